package soap

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
)

// Options define the features. Lengths are in Å.
type Options struct {
	Cutoff        float64        `json:"cutoff"`
	Sigma         float64        `json:"sigma"`
	Smoothing     float64        `json:"smoothing"`
	CenterWeight  float64        `json:"center_weight"`
	NMax          int            `json:"n_max"` // the number of radial functions
	LMax          int            `json:"l_max"` // the highest degree, inclusive
	RadialScaling *RadialScaling `json:"radial_scaling"`

	Species []atoms.Element `json:"species"`
	Centers []atoms.Element `json:"centers"` // none means all

	Normalize bool `json:"normalize"`
	OneSided  bool `json:"one_sided"`  // sum the second factor over all elements
	ByElement bool `json:"by_element"` // give each centre element its own columns

	// Pairs lists the elements that occur together, in either order; nil means
	// all. An element always occurs with itself. Rows leave out the blocks that
	// need another pair, and end with the norm of what they leave out, which
	// keeps exact their distances to rows that have no such part.
	Pairs [][2]atoms.Element `json:"pairs"`
}

// RadialScaling weights a neighbour by Rate / (Rate + (r / Scale)^Exponent).
type RadialScaling struct {
	Rate     float64 `json:"rate"`
	Scale    float64 `json:"scale"`
	Exponent float64 `json:"exponent"`
}

func (s *RadialScaling) at(r float64) float64 {
	// A logarithm and an exponential take half the time of math.Pow.
	return s.Rate / (s.Rate + math.Exp(s.Exponent*math.Log(r/s.Scale)))
}

// wholeExponent returns the exponent if it is one of the usual small whole
// numbers, which the vector kernels take, and else 0.
func (s *RadialScaling) wholeExponent() int {
	if s == nil || s.Exponent > 16 || s.Exponent != math.Trunc(s.Exponent) {
		return 0
	}
	return int(s.Exponent)
}

const (
	maxDegree = 100
	// The range of the cutoff and of σ, in Å.
	minLength, maxLength = 1e-3, 1e3
)

// check is written so that NaN fails every test.
func (o *Options) check() error {
	isLength := func(x float64) bool { return x >= minLength && x <= maxLength }
	unknown := func(e atoms.Element) bool { return e < 1 || e > atoms.LastElement }
	scaling := o.RadialScaling
	switch {
	case !isLength(o.Cutoff) || !isLength(o.Sigma):
		return fault.Input("soap.cutoff (%g) and soap.sigma (%g) must be between %g and %g; both are in Å", o.Cutoff, o.Sigma, minLength, maxLength)
	case !(o.Smoothing >= 0 && o.Smoothing <= o.Cutoff):
		return fault.Input("soap.smoothing (%g) must be between 0 and soap.cutoff (%g)", o.Smoothing, o.Cutoff)
	case !(math.Abs(o.CenterWeight) <= 1e9):
		return fault.Input("soap.center_weight (%g) is too large; a neighbour weighs 1", o.CenterWeight)
	case o.NMax > maxRadial:
		return fault.Input("soap.n_max is %d: a radial basis this large cannot be orthonormalised, because its overlap matrix is singular in double precision; use n_max %d or less", o.NMax, maxRadial)
	case o.NMax < 1 || o.LMax < 0 || o.LMax > maxDegree:
		return fault.Input("soap.n_max (%d) must be at least 1, and soap.l_max (%d) between 0 and %d", o.NMax, o.LMax, maxDegree)
	case scaling != nil && !(scaling.Rate > 0 && scaling.Scale > 0 && scaling.Exponent >= 0):
		return fault.Input("soap.radial_scaling needs a positive rate, scale and exponent")
	case len(o.Species) == 0 || slices.ContainsFunc(slices.Concat(o.Species, o.Centers, flatten(o.Pairs)), unknown):
		return fault.Input("soap.species must list chemical elements")
	}
	return nil
}

func flatten(pairs [][2]atoms.Element) (elements []atoms.Element) {
	for _, pair := range pairs {
		elements = append(elements, pair[:]...)
	}
	return elements
}
