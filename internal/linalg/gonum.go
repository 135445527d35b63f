package linalg

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/blas/gonum"
)

func init() { blas64.Use(tunedBLAS{}) }

// tunedBLAS is gonum's BLAS with the routines of this package in place of its own.
type tunedBLAS struct{ gonum.Implementation }

// operand returns op(A), which is rows×cols.
func operand(t blas.Transpose, a []float64, rows, cols, stride int) view {
	if t == blas.NoTrans {
		return rowMajor(a, rows, cols, stride)
	}
	return rowMajor(a, cols, rows, stride).t()
}

func (tunedBLAS) Dgemm(tA, tB blas.Transpose, m, n, k int, alpha float64, a []float64, lda int,
	b []float64, ldb int, beta float64, c []float64, ldc int,
) {
	gemm(alpha, operand(tA, a, m, k, lda), operand(tB, b, k, n, ldb), beta, rowMajor(c, m, n, ldc))
}

func (tunedBLAS) Dsyrk(part blas.Uplo, t blas.Transpose, n, k int, alpha float64, a []float64, lda int,
	beta float64, c []float64, ldc int,
) {
	v := operand(t, a, n, k, lda)
	multiply(part, alpha, v, v.t(), beta, rowMajor(c, n, n, ldc))
}

func (impl tunedBLAS) Dtrsm(side blas.Side, part blas.Uplo, t blas.Transpose, diag blas.Diag, m, n int,
	alpha float64, a []float64, lda int, b []float64, ldb int,
) {
	if diag == blas.Unit || alpha != 1 {
		impl.Implementation.Dtrsm(side, part, t, diag, m, n, alpha, a, lda, b, ldb)
		return
	}
	order := m
	if side == blas.Right {
		order = n
	}
	trsm(side, operand(t, a, order, order, lda), (part == blas.Lower) == (t == blas.NoTrans), rowMajor(b, m, n, ldb))
}
