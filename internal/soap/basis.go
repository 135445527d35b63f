package soap

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"
)

// maxRadial is the largest basis whose overlap matrix has a condition number
// below 1e14. That matrix does not depend on the cutoff.
const maxRadial = 20

// basis is the radial basis: the Gaussian-type orbitals rⁿ exp(-r² / 2sₙ²),
// normalised and then orthonormalised symmetrically.
type basis struct {
	widths      []float64 // sₙ
	logNorms    []float64 // of the factors that normalise the orbitals
	orthonormal mat.Dense // the overlap matrix to the power -1/2
}

func newBasis(cutoff float64, size int) (*basis, error) {
	b := &basis{widths: make([]float64, size)}
	for n := range b.widths {
		b.widths[n] = cutoff * max(math.Sqrt(float64(n)), 1) / float64(size)
		p := float64(n) + 1.5
		b.logNorms = append(b.logNorms, (math.Ln2-logGamma(p))/2-p*math.Log(b.widths[n]))
	}
	// The overlap matrix is BᵀB for the samples B. Factoring B rather than the
	// overlap loses half as many digits.
	var svd mat.SVD
	if !svd.Factorize(b.samples(), mat.SVDThinV) {
		return nil, errors.New("soap: the factorisation of the radial basis did not converge")
	}
	var v mat.Dense
	svd.VTo(&v)
	values := svd.Values(nil)
	scaled := mat.NewDense(size, size, nil)
	scaled.Apply(func(_, j int, x float64) float64 { return x / values[j] }, &v)
	b.orthonormal.Mul(scaled, v.T())
	return b, nil
}

// samples holds the orbitals at the nodes of the trapezoidal rule in log r,
// times the roots of its weights r³ d(log r). The rule is exact to rounding.
func (b *basis) samples() *mat.Dense {
	const nodes, step = 512, 0.04
	top := math.Log(12 * b.widths[len(b.widths)-1])
	samples := mat.NewDense(nodes, len(b.widths), nil)
	samples.Apply(func(i, n int, _ float64) float64 {
		logR := top - step*float64(i)
		x := math.Exp(logR) / b.widths[n]
		return math.Sqrt(step) * math.Exp(b.logNorms[n]+(float64(n)+1.5)*logR-x*x/2)
	}, samples)
	return samples
}

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}
