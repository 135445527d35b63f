package kpcovr

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
)

// product returns op(a) op(b).
func product(tA, tB blas.Transpose, a, b *mat.Dense) *mat.Dense {
	rows, columns := height(a), width(b)
	if tA == blas.Trans {
		rows = width(a)
	}
	if tB == blas.Trans {
		columns = height(b)
	}
	c := linalg.NewMatrix(rows, columns)
	linalg.Gemm(tA, tB, 1, a, b, 0, c)
	return c
}

// times returns a b.
func times(a, b *mat.Dense) *mat.Dense { return product(blas.NoTrans, blas.NoTrans, a, b) }

// inner returns aᵀ b.
func inner(a, b *mat.Dense) *mat.Dense { return product(blas.Trans, blas.NoTrans, a, b) }

func height(a *mat.Dense) int { return a.RawMatrix().Rows }

// width is 0 for a nil matrix, such as the targets of a fit that has none.
func width(a *mat.Dense) int {
	if a == nil {
		return 0
	}
	return a.RawMatrix().Cols
}

// columnRange returns a view of the columns of a from lo to hi.
func columnRange(a *mat.Dense, lo, hi int) *mat.Dense {
	return a.Slice(0, height(a), lo, hi).(*mat.Dense)
}

// sideBySide returns [a b], where either may be nil.
func sideBySide(a, b *mat.Dense) *mat.Dense {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	var joined mat.Dense
	joined.Augment(a, b)
	return &joined
}

func columnSums(a *mat.Dense) []float64 {
	sums := make([]float64, width(a))
	for i := range height(a) {
		floats.Add(sums, a.RawRowView(i))
	}
	return sums
}

func columnMeans(a *mat.Dense) []float64 {
	means := columnSums(a)
	floats.Scale(1/float64(height(a)), means)
	return means
}

func subtractFromRows(a *mat.Dense, values []float64) {
	kernels.EachRow(a, func(_ int, row []float64) { floats.Sub(row, values) })
}

func addToDiagonal(a *mat.Dense, value float64) {
	for i := range height(a) {
		a.RawRowView(i)[i] += value
	}
}

func eye(n int) *mat.Dense {
	m := mat.NewDense(n, n, nil)
	addToDiagonal(m, 1)
	return m
}

func centreColumns(a *mat.Dense) { subtractFromRows(a, columnMeans(a)) }
