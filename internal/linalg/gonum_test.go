package linalg

import (
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/blas/testblas"
	"gonum.org/v1/gonum/mat"
)

func TestGonumsConformanceSuite(t *testing.T) {
	tuned, ok := blas64.Implementation().(tunedBLAS)
	if !ok {
		t.Fatalf("gonum runs on %T", blas64.Implementation())
	}
	atEachLevel(t, func(t *testing.T) {
		testblas.TestDgemm(t, tuned)
		testblas.DsyrkTest(t, tuned)
		testblas.DtrsmTest(t, tuned)
	})
}

// gonum keeps symmetric matrices in the upper triangle, which nothing else here does.
func TestGonumsUpperTriangles(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		l, x := randomFactor(203), random(seeded(), 203, 5)
		var a mat.SymDense
		a.SymOuterK(1, l)
		wantClose(t, "LLᵀ", &a, outer(l), 1e-12)

		var factor mat.Cholesky
		if !factor.Factorize(&a) {
			t.Fatal("not positive definite")
		}
		var got mat.Dense
		if err := factor.SolveTo(&got, reference(blas.NoTrans, blas.NoTrans, outer(l), x)); err != nil {
			t.Fatal(err)
		}
		wantClose(t, "solution", &got, x, 1e-11)
	})
}
