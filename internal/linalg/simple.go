// Package linalg holds the dense linear algebra that has to be fast.
package linalg

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// Gemm computes C = α op(A) op(B) + β C.
func Gemm(tA, tB blas.Transpose, alpha float64, a, b *mat.Dense, beta float64, c *mat.Dense) {
	blas64.Gemm(tA, tB, alpha, a.RawMatrix(), b.RawMatrix(), beta, c.RawMatrix())
}

func symmetric(a *mat.Dense) blas64.Symmetric {
	r := a.RawMatrix()
	return blas64.Symmetric{N: r.Rows, Stride: r.Stride, Data: r.Data, Uplo: blas.Lower}
}

// Syrk computes the lower triangle of C = α op(A) op(A)ᵀ + β C.
func Syrk(t blas.Transpose, alpha float64, a *mat.Dense, beta float64, c *mat.Dense) {
	blas64.Syrk(t, alpha, a.RawMatrix(), beta, symmetric(c))
}

// MirrorLower copies the lower triangle of c to the upper one.
func MirrorLower(c *mat.Dense) {
	n, _ := c.Dims()
	for i := range n {
		for j := range i {
			c.Set(j, i, c.At(i, j))
		}
	}
}

// Cholesky overwrites the lower triangle of a with L, where A = L Lᵀ.
func Cholesky(a *mat.Dense) bool {
	_, ok := lapack64.Potrf(symmetric(a))
	return ok
}

// CholeskySolve overwrites b with (L Lᵀ)⁻¹ B.
func CholeskySolve(l, b *mat.Dense) {
	Trsm(blas.Left, blas.NoTrans, l, b)
	Trsm(blas.Left, blas.Trans, l, b)
}

// Trsm overwrites b with op(L)⁻¹ B (left) or B op(L)⁻¹ (right).
func Trsm(side blas.Side, t blas.Transpose, l, b *mat.Dense) {
	r := l.RawMatrix()
	triangle := blas64.Triangular{N: r.Cols, Stride: r.Stride, Data: r.Data, Uplo: blas.Lower, Diag: blas.NonUnit}
	blas64.Trsm(side, t, 1, triangle, b.RawMatrix())
}

// PivotedCholesky returns the n×rank factor of a and the original index of each of its rows.
func PivotedCholesky(a *mat.Dense, tol float64) (l *mat.Dense, pivots []int) {
	n, _ := a.Dims()
	largest := 0.0
	for i := range n {
		largest = max(largest, a.At(i, i))
	}
	pivots = make([]int, n)
	_, rank, _ := lapack64.Pstrf(symmetric(a), pivots, tol*largest, make([]float64, 2*n))
	if rank == 0 {
		return nil, nil
	}
	l = NewMatrix(n, rank)
	for i := range n {
		copy(l.RawRowView(i), a.RawRowView(i)[:i+1])
	}
	return l, pivots
}

// Expm1 replaces each x[i] by exp(scale·x[i]) − 1.
func Expm1(x []float64, scale float64) {
	for i, v := range x {
		x[i] = math.Expm1(scale * v)
	}
}

// EigenProblem asks for the top eigenpairs of αK + (1−α)ŶŶᵀ for several α.
type EigenProblem struct {
	N       int                     // the order of K
	Apply   func(dst, x *mat.Dense) // dst = K x, both N×b
	Count   int                     // the number of eigenpairs, k
	Update  *mat.Dense              // Ŷ, N×p; may be nil
	Mixings []float64               // the values of α
}

// Subspace holds the answers to an EigenProblem in one basis.
type Subspace struct {
	Q       *mat.Dense   // N×b, orthonormal columns whose span holds Ŷ
	H       *mat.Dense   // QᵀKQ
	Values  [][]float64  // per α, min(k, b) descending eigenvalues
	Vectors []*mat.Dense // per α, b×min(k, b) coordinates in Q
}

// TopEigen solves p.
func TopEigen(p EigenProblem) (*Subspace, error) {
	n, k := p.N, min(p.Count, p.N)
	s := &Subspace{Q: NewMatrix(n, n), H: NewMatrix(n, n)}
	for i := range n {
		s.Q.Set(i, i, 1)
	}
	p.Apply(s.H, s.Q)
	for _, alpha := range p.Mixings {
		m := NewMatrix(n, n)
		m.Scale(alpha, s.H)
		if p.Update != nil {
			Gemm(blas.NoTrans, blas.Trans, 1-alpha, p.Update, p.Update, 1, m)
		}
		var eigen mat.EigenSym
		if !eigen.Factorize(mat.NewSymDense(n, m.RawMatrix().Data), true) {
			return nil, errors.New("the eigenproblem did not converge")
		}
		eigen.VectorsTo(m)
		all, values, vectors := eigen.Values(nil), make([]float64, k), NewMatrix(n, k)
		for j := range k {
			values[j] = all[n-1-j]
			vectors.SetCol(j, mat.Col(nil, n-1-j, m))
		}
		s.Values, s.Vectors = append(s.Values, values), append(s.Vectors, vectors)
	}
	return s, nil
}
