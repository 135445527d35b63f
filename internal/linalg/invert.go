package linalg

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// InvertLower overwrites the lower triangle of l with that of L⁻¹, in n³/3
// operations. It neither reads nor writes the strict upper triangle. With the
// factor of A = LLᵀ, element (i, j) of A⁻¹ is then the dot product of columns i and j.
func InvertLower(l *mat.Dense) { invertLower(squareView(l)) }

// invertLower uses that the inverse of [A 0; B C] is [A⁻¹ 0; −C⁻¹BA⁻¹ C⁻¹].
func invertLower(l view) {
	const smallOrder = 32
	n := l.rows
	if n <= smallOrder {
		invertByRows(l)
		return
	}
	h := half(n)
	corners, below := [2]view{l.block(0, h, 0, h), l.block(h, n, h, n)}, l.block(h, n, 0, h)
	solve(corners[0].t(), false, below.t())
	solve(corners[1], true, below)
	eachRow(below.rows, h, func(i int) { floats.Scale(-1, below.row(i)) })
	spread(len(corners), h*h*h/3, func(i int) { invertLower(corners[i]) })
}

func invertByRows(l view) {
	for i := range l.rows {
		row := l.row(i)
		row[i] = 1 / row[i]
		for p := range i {
			factor := -row[p] * row[i]
			floats.AddScaled(row[:p], factor, l.row(p)[:p])
			row[p] = factor * l.at(p, p)
		}
	}
}

// InverseBlocks returns the lower triangle of the block of A⁻¹ for each group of
// indices, given the L⁻¹ that InvertLower left.
func InverseBlocks(inverse *mat.Dense, groups [][]int) []*mat.Dense {
	const band, groupsPerTask = 192, 32
	v, blocks := squareView(inverse), make([]*mat.Dense, len(groups))
	for g, group := range groups {
		blocks[g] = NewMatrix(len(group), len(group))
	}
	// The columns of a band of rows are turned into rows, whose dot products are quick.
	buffer := sharedScratch.get(v.rows * oddLines(band))
	defer sharedScratch.put(buffer)
	for lo := 0; lo < v.rows; lo += band {
		hi := min(lo+band, v.rows)
		columns := rowMajor(buffer.data, hi, hi-lo, oddLines(band))
		copyView(columns.t(), v.block(lo, hi, 0, hi))
		for j := lo; j < hi; j++ {
			clear(columns.row(j)[:j-lo])
		}
		spread(ceilDiv(len(groups), groupsPerTask), hi*band, func(task int) {
			for g := task * groupsPerTask; g < min(len(groups), (task+1)*groupsPerTask); g++ {
				addGram(viewOf(blocks[g]), columns, groups[g])
			}
		})
	}
	return blocks
}

// addGram adds the dot products of the listed rows of x to the lower triangle of
// dst. Rows beyond x count as zero.
func addGram(dst, x view, rows []int) {
	const few = 12 // so many rows do not repay the packing for a product
	if len(rows) > few {
		buffer := workerScratch.get(len(rows) * x.cols)
		defer workerScratch.put(buffer)
		listed := rowMajor(buffer.data, len(rows), x.cols, x.cols)
		clear(buffer.data)
		for r, i := range rows {
			if i < x.rows {
				copy(listed.row(r), x.row(i))
			}
		}
		multiply(blas.Lower, 1, listed, listed.t(), 1, dst)
		return
	}
	for r, i := range rows {
		for c, j := range rows[:r+1] {
			if max(i, j) < x.rows {
				dst.row(r)[c] += floats.Dot(x.row(i), x.row(j))
			}
		}
	}
}
