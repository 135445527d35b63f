package linalg

import (
	"errors"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"
)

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
