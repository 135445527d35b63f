package linalg

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/parallel"
)

// EigenProblem asks for the top eigenpairs of αK + (1−α)ŶŶᵀ for several α.
type EigenProblem struct {
	N       int                     // the order of the symmetric matrix K
	Apply   func(dst, x *mat.Dense) // dst = K x, both N×b
	Count   int                     // the number of eigenpairs, k ≥ 1
	Update  *mat.Dense              // Ŷ, N×p; may be nil
	Mixings []float64               // the values of α; at least one
}

// Subspace holds the answers to an EigenProblem in one basis.
type Subspace struct {
	Q       *mat.Dense   // N×b, orthonormal columns whose span holds Ŷ; b ≥ min(k, N)
	H       *mat.Dense   // QᵀKQ
	Values  [][]float64  // per α, min(k, N) descending eigenvalues
	Vectors []*mat.Dense // per α, b×min(k, N) coordinates in Q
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
// space starts from Ŷ and random vectors, so it is a Krylov space of every mixing.
func TopEigen(p EigenProblem) (*Subspace, error) {
	p.Count = min(p.Count, p.N)
	space, err := newKrylov(p)
	if err != nil {
		return nil, err
	}
	// Until it converges, only the mixing that lagged most is watched.
	watched, checked := floats.MaxIdx(p.Mixings), 0
	for step := 1; ; step++ {
		if err := space.grow(); err != nil {
			return nil, err
		}
		size, allowed := space.h.rows, math.Pow(10, float64(max(0, step-patientSteps))/10)
		if !space.invariant() {
			// In a large space a check costs more than a step.
			if size < checked+checked/8 {
				continue
			}
			checked = size
		}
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
