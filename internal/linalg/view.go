package linalg

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"
)

// A view is a matrix whose element (i, j) is data[i·rowStep + j·colStep]. One of
// the steps is 1. Transposing is free, which folds the cases of BLAS into one.
type view struct {
	data             []float64
	rows, cols       int
	rowStep, colStep int
}

// rowMajor checks the length of data, which the assembly kernels rely on.
func rowMajor(data []float64, rows, cols, stride int) view {
	if rows < 0 || cols < 0 || stride < cols || rows > 0 && cols > 0 && len(data) < (rows-1)*stride+cols {
		panic(mat.ErrShape)
	}
	return view{data, rows, cols, stride, 1}
}

func viewOf(m *mat.Dense) view {
	raw := m.RawMatrix()
	return rowMajor(raw.Data, raw.Rows, raw.Cols, raw.Stride)
}

// newView returns a row-major matrix of zeros without gaps. It may be empty.
func newView(rows, cols int) view { return rowMajor(NewSlice(rows*cols), rows, cols, cols) }

// dense wraps a view that newView made.
func (v view) dense() *mat.Dense { return mat.NewDense(v.rows, v.cols, v.data[:v.rows*v.cols]) }

func (v view) t() view { return view{v.data, v.cols, v.rows, v.colStep, v.rowStep} }

func (v view) op(t blas.Transpose) view {
	if t == blas.NoTrans {
		return v
	}
	return v.t()
}

func (v view) at(i, j int) float64 { return v.data[i*v.rowStep+j*v.colStep] }

// from returns the data from element (i, j) on.
func (v view) from(i, j int) []float64 { return v.data[i*v.rowStep+j*v.colStep:] }

// row returns row i of a row-major view.
func (v view) row(i int) []float64 { return v.data[i*v.rowStep:][:v.cols] }

// block returns rows [i0, i1) and columns [j0, j1), clipped at the far ends.
func (v view) block(i0, i1, j0, j1 int) view {
	b := view{nil, min(i1, v.rows) - i0, min(j1, v.cols) - j0, v.rowStep, v.colStep}
	if b.rows > 0 && b.cols > 0 {
		b.data = v.from(i0, j0)
	}
	return b
}

func (v view) rowRange(lo, hi int) view { return v.block(lo, hi, 0, v.cols) }

func (v view) colRange(lo, hi int) view { return v.block(0, v.rows, lo, hi) }

// clone returns a row-major copy without gaps.
func (v view) clone() view {
	c := newView(v.rows, v.cols)
	copyView(c, v)
	return c
}

// copyView copies src to the top left corner of dst.
func copyView(dst, src view) {
	if src.colStep != 1 {
		dst, src = dst.t(), src.t()
	}
	if dst.colStep == 1 {
		for i, to, from := 0, 0, 0; i < src.rows && src.cols > 0; i, to, from = i+1, to+dst.rowStep, from+src.rowStep {
			copy(dst.data[to:], src.data[from:from+src.cols])
		}
		return
	}
	rows, cols := src.rows&^3, src.cols&^3
	for i := 0; i < rows; i += 4 {
		kernels.transpose(cols, dst.data[i*dst.rowStep:], dst.colStep, src.data[i*src.rowStep:], src.rowStep)
	}
	for j := cols; j < src.cols; j++ {
		for i := range rows {
			dst.data[j*dst.colStep+i] = src.data[i*src.rowStep+j]
		}
	}
	for i := rows; i < src.rows; i++ {
		for j, v := range src.row(i) {
			dst.data[j*dst.colStep+i] = v
		}
	}
}

func squareView(m *mat.Dense) view {
	v := viewOf(m)
	if v.rows != v.cols {
		panic(mat.ErrSquare)
	}
	return v
}
