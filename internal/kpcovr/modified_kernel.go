package kpcovr

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/parallel"
	"soapmap/internal/linalg"
)

const (
	// rankCut is the share of the largest eigenvalue or pivot below which one is zero.
	rankCut = 1e-12
	// sweptComponents is how far the curve over the number of components goes, at least.
	sweptComponents = 8
	// sweepTolerance is how exactly the basis holds the axes of the other α.
	sweepTolerance = 1e-8
)

// modifiedKernel is the matrix whose top eigenpairs U, Λ make the map,
//
//	K̃ = αK + (1−α) ŶŶᵀ,
//
// in any orthonormal basis of sample space. It is never formed: products with K
// build one Krylov space, which holds Ŷ and so serves every α.
type modifiedKernel struct {
	order  int
	timesK func(dst, x *mat.Dense)
	yHat   *mat.Dense // nil if it is not mixed in
	y      *mat.Dense // for P_TY; nil without targets
}

// eigenpairs returns the top count of K̃ at each α.
func (m modifiedKernel) eigenpairs(alphas []float64, count int) (*linalg.Subspace, error) {
	kTilde := linalg.EigenProblem{N: m.order, Apply: m.timesK, Update: m.yHat, Count: min(count, m.order)}
	for _, alpha := range alphas {
		kTilde.Mixings = append(kTilde.Mixings, linalg.Mixing{Matrix: alpha, Update: 1 - alpha})
	}
	return linalg.TopEigen(kTilde)
}

// fit returns Q, and the projectors at s.Alpha followed by those of the sweep.
func (m modifiedKernel) fit(s Settings) (*mat.Dense, []Projectors, error) {
	alphas, count := []float64{s.Alpha}, s.Components
	if s.Sweep && !s.AlphaOnly {
		count = max(count, sweptComponents)
	}
	if s.Sweep && m.yHat != nil {
		alphas = append(alphas, AlphaGrid()...)
	}
	space, err := m.eigenpairs(alphas, count)
	if err != nil {
		return nil, nil, err
	}
	common := spectrum{k: space.H}
	if m.y != nil {
		common.y = inner(space.Q, m.y)
	}
	if m.yHat != nil {
		common.yHat = inner(space.Q, m.yHat)
	}
	spectra := make([]spectrum, len(alphas))
	for i, alpha := range alphas {
		spectra[i] = common
		spectra[i].alpha = alpha
		spectra[i].axes, spectra[i].rank = scaledAxes(space.Values[i], space.Vectors[i], count)
	}
	if spectra[0].rank == 0 {
		return nil, nil, ErrSameSamples
	}

	q, fits := spanOf(space.Vectors, spectra), make([]Projectors, len(alphas))
	parallel.For(len(fits), func(_, i int) { fits[i] = spectra[i].projectors(q) })
	return times(space.Q, q), fits, nil
}

// scaledAxes returns U Λ^(-1/2) with count columns, of which rank are not zero.
func scaledAxes(values []float64, vectors *mat.Dense, count int) (axes *mat.Dense, rank int) {
	axes = mat.NewDense(height(vectors), count, nil)
	for rank < min(count, len(values)) && values[rank] > rankCut*values[0] && values[rank] > 0 {
		for i := range height(vectors) {
			axes.Set(i, rank, vectors.At(i, rank)/math.Sqrt(values[rank]))
		}
		rank++
	}
	return axes, rank
}

// spanOf returns orthonormal columns that span every fit's eigenvectors. They
// are far fewer than the solver needed, and each costs a product with K.
func spanOf(vectors []*mat.Dense, spectra []spectrum) *mat.Dense {
	var basis [][]float64
	for i, s := range spectra {
		for j := range s.rank {
			v := mat.Col(nil, j, vectors[i])
			for range 2 { // the second pass restores orthogonality
				for _, u := range basis {
					floats.AddScaled(v, -floats.Dot(u, v), u)
				}
			}
			if norm := floats.Norm(v, 2); norm > sweepTolerance {
				floats.Scale(1/norm, v)
				basis = append(basis, v)
			}
		}
	}
	q := mat.NewDense(len(basis[0]), len(basis), nil)
	for j, v := range basis {
		q.SetCol(j, v)
	}
	return q
}
