package linalg

import (
	"bytes"
	"slices"
	"unsafe"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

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
	if p.groups[0].width == 0 {
		(&stage{part: part, c: dst}).scale()
	}
	for i, g := range p.groups {
		product := groupProduct{origin: p.origin, part: part, a: a, b: b, dst: dst, inPlace: i == 0}
		product.aRows = p.rowsWith(g, product.inPlace, a)
		if product.bRows = product.aRows; part == blas.All {
			product.bRows = p.rowsWith(g, product.inPlace, b)
		}
		product.add(g)
	}
}

// rowsWith lists all rows of x, or else those that are off the origin in a group.
func (p *Pattern) rowsWith(g group, all bool, x view) (rows []int) {
	present := make([]bool, x.rows)
	eachRow(x.rows, g.width, func(i int) {
		present[i] = all || slices.ContainsFunc(g.runs, func(r run) bool {
			return !bytes.Equal(bytesOf(x.row(i)[r.lo:r.hi]), bytesOf(p.origin[r.lo:r.hi]))
		})
	})
	for i := range present {
		if present[i] {
			rows = append(rows, i)
		}
	}
	return rows
}

// bytesOf lets numbers be compared by the runtime's vector code.
func bytesOf(x []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(x))), 8*len(x))
}
