package linalg

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"
)

// Syrk computes the lower triangle of C = α op(A) op(A)ᵀ + βC, with the bits that
// Gemm gives. It neither reads nor writes the strict upper triangle.
func Syrk(t blas.Transpose, alpha float64, a *mat.Dense, beta float64, c *mat.Dense) {
	v := viewOf(a).op(t)
	multiply(blas.Lower, alpha, v, v.t(), beta, viewOf(c))
}
