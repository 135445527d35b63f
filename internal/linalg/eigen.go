package linalg

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/parallel"
)

// EigenProblem asks for the top eigenpairs of aK + bVVᵀ for several a and b.
type EigenProblem struct {
	N       int                     // the order of the symmetric matrix K
	Apply   func(dst, x *mat.Dense) // dst = K x, both N×b
	Count   int                     // the number of eigenpairs, k ≥ 1
	Update  *mat.Dense              // V, N×p; may be nil
	Mixings []Mixing                // at least one
}

// A Mixing is the matrix Matrix·K + Update·VVᵀ. Neither weight is negative.
type Mixing struct{ Matrix, Update float64 }

// Subspace holds the answers to an EigenProblem in one basis.
type Subspace struct {
	Q       *mat.Dense   // N×b, orthonormal columns whose span holds V; b ≥ min(k, N)
	H       *mat.Dense   // QᵀKQ
	Values  [][]float64  // per mixing, min(k, N) descending eigenvalues
	Vectors []*mat.Dense // per mixing, b×min(k, N) coordinates in Q
}

const (
	// A pair has converged when its residual is this share of its eigenvalue,
	eigenTolerance = 1e-11
	// or this share of the largest one, which is the rounding in a product with K.
	eigenNoise = 1e-14
	// Pairs that take more steps lie in a tight cluster, in which any vector serves
	// as well as another. The tolerance then widens tenfold every ten steps.
	patientSteps = 60
)

var errNotFinite = errors.New("the eigenproblem's matrix holds an infinity or a NaN")

// TopEigen solves p by the block Lanczos method with full orthogonalisation. The
// space starts from V and random vectors, so it is a Krylov space of every mixing.
func TopEigen(p EigenProblem) (*Subspace, error) {
	// A block of r random vectors finds at most r copies of an eigenvalue, so k are
	// safe. But narrow blocks need a much smaller space, and seldom meet that limit.
	const narrow = 14
	if p.Count = min(p.Count, p.N); p.Count > narrow {
		s, err := lanczos(p, narrow)
		if err != nil || s != nil && !repeats(s.Values, narrow) {
			return s, err
		}
	}
	return lanczos(p, p.Count)
}

// repeats reports whether a spectrum has a value other than zero about n times.
func repeats(spectra [][]float64, n int) bool {
	for _, values := range spectra {
		noise := 10 * eigenNoise * values[0]
		for i, last := range values[n-1:] {
			if last > noise && values[i]-last <= 1e-6*last+noise {
				return true
			}
		}
	}
	return false
}

// lanczos starts from at least the given number of random vectors. It returns nil
// if they lead to a space of fewer than k dimensions.
func lanczos(p EigenProblem, random int) (*Subspace, error) {
	space, err := newKrylov(p, random)
	if err != nil {
		return nil, err
	}
	// Until it converges, only the mixing that lagged most is watched.
	watched, checked := 0, 0
	for i, mixing := range p.Mixings {
		if mixing.Matrix > p.Mixings[watched].Matrix {
			watched = i
		}
	}
	for step := 1; ; step++ {
		if err := space.grow(); err != nil {
			return nil, err
		}
		// In a large space a check costs more than a step, so checks thin out.
		size := space.h.rows
		if !space.invariant() && size < max(p.Count, checked+checked/8) {
			continue
		}
		if checked = size; size < p.Count {
			return nil, nil
		}
		late := max(0, step-patientSteps-4*p.Count/random)
		allowed := math.Pow(10, float64(late)/10)
		answers := make([]ritzPairs, len(p.Mixings))
		if answers[watched] = space.ritz(p.Mixings[watched]); answers[watched].excess > allowed {
			continue
		}
		parallel.For(len(answers), func(_, i int) {
			if i != watched {
				answers[i] = space.ritz(p.Mixings[i])
			}
		})
		for i, answer := range answers {
			if answer.excess > answers[watched].excess {
				watched = i
			}
		}
		if answers[watched].excess <= allowed {
			return space.result(answers), nil
		}
	}
}
