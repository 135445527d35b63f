package soap

import "math"

// integrals gives I_nl(d), the overlap of radial function n with the part of
// degree l of an atom's Gaussian at distance d, for one l.
//
// For an orbital before orthonormalisation, with p = 1/2σ², q = 1/2sₙ²,
// a = (n+l+3)/2 and z = p²d²/(p+q), it is
//
//	4π ∫ rⁿ⁺² exp(-qr² - p(r²+d²)) i_l(2prd) dr
//	  = π^(3/2) (pd)^l (p+q)^-a exp(-pd²) Γ(a)/Γ(l+3/2) ₁F₁(a; l+3/2; z).
//
// The factors are multiplied as logarithms, since each alone can overflow.
type integrals struct {
	basis    *basis
	l, p     float64
	orbitals []orbital
}

// orbital holds the parts of an integral that do not depend on the distance.
type orbital struct {
	kummer
	q, logFactor float64
}

func (b *basis) integrals(l int, sigma float64) *integrals {
	in := &integrals{basis: b, l: float64(l), p: 0.5 / (sigma * sigma)}
	logDensity := -0.75 * math.Log(math.Pi*sigma*sigma)
	for n, width := range b.widths {
		q, a := 0.5/(width*width), float64(n+l+3)/2
		logFactor := b.logNorms[n] + logDensity + 1.5*math.Log(math.Pi) - a*math.Log(in.p+q)
		in.orbitals = append(in.orbitals, orbital{newKummer(a, in.l+1.5), q, logFactor})
	}
	return in
}

// at overwrites dst[n] with I_nl(d).
func (in *integrals) at(dst []float64, d float64) {
	clear(dst)
	p, logPower := in.p, 0.0
	if in.l > 0 {
		logPower = in.l * math.Log(p*d)
	}
	for k, o := range in.orbitals {
		sum, logScale := o.at(p * p * d * d / (p + o.q))
		addScaledPlain(dst, in.basis.orthonormal.RawRowView(k), sum*math.Exp(o.logFactor-p*o.q/(p+o.q)*d*d+logPower+logScale))
	}
}

// kummer is the function exp(-z) Γ(a)/Γ(b) ₁F₁(a; b; z), for positive a and b.
type kummer struct{ a, b, logRatio float64 }

func newKummer(a, b float64) kummer { return kummer{a, b, logGamma(a) - logGamma(b)} }

// at returns the value for z ≥ 0 as sum·exp(logScale).
func (f kummer) at(z float64) (sum, logScale float64) {
	const negligible, large = 1e-17, 1e200
	a, b := f.a, f.b
	sum, term := 1.0, 1.0
	// The asymptotic series reaches full precision past 45, and its second
	// term is then small enough not to cancel the first.
	if z > 45+math.Abs((b-a)*(1-a)) {
		for k := 0.0; math.Abs(term) > negligible && k < z; k++ {
			term *= (b - a + k) * (1 - a + k) / ((k + 1) * z)
			sum += term
		}
		return sum, (a - b) * math.Log(z)
	}
	logScale = f.logRatio - z
	for k := 0.0; term > negligible*sum; k++ {
		term *= (a + k) * z / ((b + k) * (k + 1))
		sum += term
		if sum > large {
			sum, term, logScale = sum/large, term/large, logScale+math.Log(large)
		}
	}
	return sum, logScale
}
