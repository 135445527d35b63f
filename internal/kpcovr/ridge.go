package kpcovr

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
)

const (
	// ridgeTolerance is the share of Y by which an iterative fit may miss the exact
	// Ŷ. Maps and predictions then move by about that share of their range.
	ridgeTolerance = 5e-8
	// heldOutTolerance is the same for the fit that only measures errors.
	heldOutTolerance = 1e-4
)

// worthwhilePasses returns how many passes of conjugate gradients clearly cost less
// than a Cholesky factor, or 0 if that is too few to be worth a try. Tests replace it.
var worthwhilePasses = func(n, targets int) int {
	const least = 130                                                         // SOAP kernels need 60 to 80 at λ = 0.001, and more below
	if passes := linalg.CholeskyPasses(n, targets) * 2 / 3; passes >= least { // the preconditioner costs, too
		return passes
	}
	return 0
}

// ridgeWeights returns W = (K + λI)⁻¹ Y for the centred K, and the residuals of
// the groups' members under a fit that has not seen their group. It borrows the
// lower triangle of gram, so that no second matrix of that size is needed.
func ridgeWeights(gram *mat.Dense, centring kernels.Centring, y *mat.Dense, lambda float64, groups [][]int) (w, residuals *mat.Dense, err error) {
	diagonal := make([]float64, height(gram))
	for i := range diagonal {
		diagonal[i] = gram.At(i, i)
	}
	defer func() {
		linalg.MirrorUpper(gram)
		for i, value := range diagonal {
			gram.Set(i, i, value)
		}
	}()
	regularise(gram, gram, centring, lambda)
	if w, residuals = solveByIteration(gram, y, lambda, slices.Concat(groups...)); w != nil {
		return w, residuals, nil
	}
	return solveByFactor(gram, y, lambda, groups)
}

// regularise sets the lower triangle of dst to that of K + λI + 11ᵀ, for the centred
// K. Centring leaves K singular along 1. Adding 11ᵀ changes no result, as Y is
// centred, and keeps an eigenvalue 1/λ out of the inverse.
func regularise(dst, gram *mat.Dense, centring kernels.Centring, lambda float64) {
	centring.Overall += 1 / centring.Scale
	centring.CentreLower(dst, gram)
	addToDiagonal(dst, lambda)
}

// solveByIteration returns A⁻¹Y, and the residuals of some samples that are all
// held out together. It returns nil where a factor of A is the better way.
func solveByIteration(a, y *mat.Dense, lambda float64, heldOut []int) (w, residuals *mat.Dense) {
	n := height(a)
	passes := worthwhilePasses(n, width(y))
	if passes == 0 || 8*len(heldOut) > n {
		return nil, nil
	}
	return linalg.IterativeSolve{
		A: a, B: y, Ridge: lambda, Tolerance: ridgeTolerance, Passes: passes,
		HeldOut: heldOut, HeldOutTolerance: heldOutTolerance,
	}.Solve()
}

// solveRidge returns (A + λI)⁻¹ B, and leaves the Cholesky factor in the lower triangle of a.
func solveRidge(a, b *mat.Dense, lambda float64) (*mat.Dense, error) {
	addToDiagonal(a, lambda)
	return factorAndSolve(a, b, lambda)
}

// factorAndSolve is solveRidge for an A that has λ on its diagonal already.
func factorAndSolve(a, b *mat.Dense, lambda float64) (*mat.Dense, error) {
	if !linalg.Cholesky(a) {
		return nil, errNotPositive(lambda)
	}
	solved := mat.DenseCopyOf(b)
	linalg.CholeskySolve(a, solved)
	return solved, nil
}

func errNotPositive(lambda float64) error {
	return fault.Input("the kernel plus a regularization of %g is not positive definite; raise model.regularization", lambda)
}

// leastLambda lifts λ above the rounding of a matrix of trace n, which turns
// the inverse of a singular one into its pseudo-inverse.
func leastLambda(lambda float64, n int) float64 {
	if lambda == 0 {
		return 1e-13 * float64(n)
	}
	return lambda
}
