package linalg

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// Cholesky overwrites the lower triangle of a with L, where A = LLᵀ. It neither
// reads nor writes the strict upper triangle. It returns false, and leaves the
// lower triangle spoilt, if A is not positive definite.
func Cholesky(a *mat.Dense) bool { return cholesky(squareView(a)) }

func cholesky(a view) bool {
	const smallOrder = 32
	n := a.rows
	if n <= smallOrder {
		return choleskyByRows(a)
	}
	h := half(n)
	corner, below, rest := a.block(0, h, 0, h), a.block(h, n, 0, h), a.block(h, n, h, n)
	if !cholesky(corner) {
		return false
	}
	solve(corner, true, below.t())
	multiply(blas.Lower, -1, below, below.t(), 1, rest)
	return cholesky(rest)
}

func choleskyByRows(a view) bool {
	for i := range a.rows {
		row := a.row(i)
		for j := range i {
			row[j] = (row[j] - floats.Dot(row[:j], a.row(j)[:j])) / a.at(j, j)
		}
		pivot := row[i] - floats.Dot(row[:i], row[:i])
		if pivot <= 0 || !finite(pivot) {
			return false
		}
		row[i] = math.Sqrt(pivot)
	}
	return true
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// CholeskySolve overwrites b with (LLᵀ)⁻¹B, for the factor that Cholesky left in l.
func CholeskySolve(l, b *mat.Dense) {
	const few = 3 // so many columns do not repay the packing of L
	factor, columns := squareView(l), viewOf(b).t()
	if columns.rows > few || columns.cols != factor.rows {
		Trsm(blas.Left, blas.NoTrans, l, b)
		Trsm(blas.Left, blas.Trans, l, b)
		return
	}
	x := columns.clone()
	spread(x.rows, 4*x.cols*x.cols, func(j int) { solveByRows(factor, x.row(j)) })
	copyView(columns, x)
}

// solveByRows overwrites x with (LLᵀ)⁻¹x.
func solveByRows(l view, x []float64) {
	for i := range x {
		x[i] = (x[i] - floats.Dot(l.row(i)[:i], x[:i])) / l.at(i, i)
	}
	for i := len(x) - 1; i >= 0; i-- {
		x[i] /= l.at(i, i)
		floats.AddScaled(x[:i], -x[i], l.row(i)[:i])
	}
}

// PivotedCholesky factors the positive semidefinite matrix whose lower triangle
// is in a, and overwrites that triangle. It stops when no diagonal element is left
// above tol times the largest one of A.
//
// The factor l is n×rank and lower trapezoidal. Its row i belongs to index
// pivots[i], so that A(pivots[i], pivots[j]) ≈ (LLᵀ)(i, j). Both are nil for rank 0.
func PivotedCholesky(a *mat.Dense, tol float64) (l *mat.Dense, pivots []int) {
	v := squareView(a)
	n, largest := v.rows, 0.0
	for i := range n {
		largest = max(largest, v.at(i, i))
	}
	// gonum's routine is blocked, and spends its time in this package's Syrk.
	pivots = make([]int, n)
	lower := blas64.Symmetric{N: n, Stride: v.rowStep, Data: v.data, Uplo: blas.Lower}
	_, rank, _ := lapack64.Pstrf(lower, pivots, tol*largest, make([]float64, 2*n))
	if rank == 0 {
		return nil, nil
	}
	l = NewMatrix(n, rank)
	for i := range n {
		copy(l.RawRowView(i), v.row(i)[:i+1])
	}
	return l, pivots
}
