package linalg

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
)

// PrincipalAxes returns about the k leading eigenvalues of XᵀX, descending, and
// their vectors as rows. Those below 10⁻¹⁰ of the first are left out, and both
// are nil if X is zero.
//
// It takes a fixed number of steps of subspace iteration, so it is cheap at any
// width, and exact only where the spectrum falls quickly. TopEigen converges.
func PrincipalAxes(x *mat.Dense, k int) (values []float64, axes *mat.Dense) {
	const steps, spare, least = 3, 16, 1e-10
	a := viewOf(x)
	scores, random := newView(min(k+spare, a.rows, a.cols), a.rows), rand.New(rand.NewPCG(0, 0xa8e5))
	for i := range scores.rows {
		for j := range scores.cols {
			scores.row(i)[j] = random.NormFloat64()
		}
	}
	var span view
	for step := range steps {
		if step > 0 {
			scores = orthonormal(scores)
		}
		if span = orthonormal(times(scores, a)); span.rows == 0 {
			return nil, nil
		}
		scores = times(a, span.t()).t().clone()
	}
	values, mixtures := denseEigen(times(scores, scores.t()), min(k, span.rows))
	for values[len(values)-1] < least*values[0] {
		values = values[:len(values)-1]
	}
	return values, times(mixtures.rowRange(0, len(values)), span).dense()
}

// orthonormal returns a basis for the span of the rows, less what is only rounding.
func orthonormal(x view) view {
	basis := NewBasis(x.cols)
	basis.extend(x, 1e-12*norm(x.row(0)))
	return basis.rows(0, basis.Len())
}
