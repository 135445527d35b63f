package linalg

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// patternTile is about the most rows of each operand that are multiplied at once.
var patternTile = 1056

// Squares returns |aᵢ − o|² for each row of a, where o is the pattern's origin.
func (p *Pattern) Squares(a *mat.Dense) []float64 {
	v := viewOf(a)
	squares := make([]float64, v.rows)
	eachRow(v.rows, v.cols, func(i int) {
		row := v.row(i)
		if p.origin != nil {
			moved := workerScratch.get(v.cols)
			defer workerScratch.put(moved)
			row = floats.SubTo(moved.data, row, p.origin)
		}
		squares[i] = floats.Dot(row, row)
	})
	return squares
}

// Products sets dst(i, j) = (aᵢ − o)·(bⱼ − o) for the rows of a and b. As in Gemm,
// its bits depend on those two rows alone.
func (p *Pattern) Products(dst, a, b *mat.Dense) {
	p.products(blas.All, viewOf(dst), viewOf(a), viewOf(b))
}

// LowerProducts is Products of a with itself, for the lower triangle alone.
func (p *Pattern) LowerProducts(dst, a *mat.Dense) {
	p.products(blas.Lower, viewOf(dst), viewOf(a), viewOf(a))
}

func (p *Pattern) products(part blas.Uplo, dst, a, b view) {
	if p.origin == nil {
		multiply(part, 1, a, b.t(), 0, dst)
		return
	}
	if dst.rows != a.rows || dst.cols != b.rows || a.cols != len(p.origin) || b.cols != a.cols {
		panic(mat.ErrShape)
	}
	for i, g := range p.groups {
		p.addGroup(g, i == 0, part, dst, a, b)
	}
}

// addGroup adds a group's share of the products to dst. The first group overwrites dst.
func (p *Pattern) addGroup(g group, first bool, part blas.Uplo, dst, a, b view) {
	aRows, bRows := p.rowsWith(g, first, a), p.rowsWith(g, first, b)
	if len(aRows) == 0 || len(bRows) == 0 {
		return
	}
	down, across := evenSize(len(aRows), patternTile, kernels.width()), evenSize(len(bRows), patternTile, kernels.width())
	buffer := tileScratch.get((down+across)*g.width + down*across)
	defer tileScratch.put(buffer)
	aSpace, bSpace, sumSpace := buffer.data, buffer.data[down*g.width:], buffer.data[(down+across)*g.width:]

	for columns := range slices.Chunk(bRows, across) {
		bTile := p.gather(bSpace, g, b, columns).t()
		for rows := range slices.Chunk(aRows, down) {
			if part == blas.Lower && rows[0] < columns[0] {
				continue
			}
			aTile, tilePart := p.gather(aSpace, g, a, rows), blas.All
			if rows[0] == columns[0] {
				tilePart = part
			}
			if first {
				multiply(tilePart, 1, aTile, bTile, 0, dst.block(rows[0], rows[0]+len(rows), columns[0], columns[0]+len(columns)))
				continue
			}
			sums := rowMajor(sumSpace, len(rows), len(columns), len(columns))
			multiply(tilePart, 1, aTile, bTile, 0, sums)
			scatter(dst, tilePart, sums, rows, columns)
		}
	}
}

// rowsWith lists all rows of x, or else those that are off the origin in a group.
func (p *Pattern) rowsWith(g group, all bool, x view) (rows []int) {
	present := make([]bool, x.rows)
	eachRow(x.rows, g.width, func(i int) {
		present[i] = all || slices.ContainsFunc(g.runs, func(r run) bool {
			return !slices.Equal(x.row(i)[r.lo:r.hi], p.origin[r.lo:r.hi])
		})
	})
	for i := range present {
		if present[i] {
			rows = append(rows, i)
		}
	}
	return rows
}

// gather copies a group's columns of some rows to space, less the origin.
func (p *Pattern) gather(space []float64, g group, x view, rows []int) view {
	tile := rowMajor(space, len(rows), g.width, g.width)
	eachRow(len(rows), g.width, func(i int) {
		to, from := tile.row(i), x.row(rows[i])
		for _, r := range g.runs {
			floats.SubTo(to[:r.hi-r.lo], from[r.lo:r.hi], p.origin[r.lo:r.hi])
			to = to[r.hi-r.lo:]
		}
	})
	return tile
}

// scatter adds a part of sums to the listed rows and columns of dst.
func scatter(dst view, part blas.Uplo, sums view, rows, columns []int) {
	eachRow(len(rows), len(columns), func(i int) {
		to, from := dst.row(rows[i]), sums.row(i)
		if part == blas.Lower {
			from = from[:i+1]
		}
		for j, column := range columns[:len(from)] {
			to[column] += from[j]
		}
	})
}
