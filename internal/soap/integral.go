package soap

import "math"

// integrals overwrites dst[n] with I_nl(d), the overlap of radial function n
// with the part of degree l of an atom's Gaussian at distance d.
func (b *basis) integrals(dst []float64, l int, sigma, d float64) {
	clear(dst)
	for k := range b.widths {
		value := b.orbitalIntegral(k, l, sigma, d)
		for n, weight := range b.orthonormal.RawRowView(k) {
			dst[n] += weight * value
		}
	}
}

// orbitalIntegral is I_nl(d) for an orbital before orthonormalisation. With
// p = 1/2σ², q = 1/2sₙ², a = (n+l+3)/2 and z = p²d²/(p+q),
//
//	4π ∫ rⁿ⁺² exp(-qr² - p(r²+d²)) i_l(2prd) dr
//	  = π^(3/2) (pd)^l (p+q)^-a exp(-pd²) Γ(a)/Γ(l+3/2) ₁F₁(a; l+3/2; z).
//
// The factors are multiplied as logarithms, since each alone can overflow.
func (b *basis) orbitalIntegral(n, l int, sigma, d float64) float64 {
	p, q := 0.5/(sigma*sigma), 0.5/(b.widths[n]*b.widths[n])
	a, z := float64(n+l+3)/2, p*p*d*d/(p+q)
	density := -0.75 * math.Log(math.Pi*sigma*sigma)
	exponent := b.logNorm(n) + density + 1.5*math.Log(math.Pi) - a*math.Log(p+q) - p*q/(p+q)*d*d
	if l > 0 {
		exponent += float64(l) * math.Log(p*d)
	}
	sum, logScale := kummer(a, float64(l)+1.5, z)
	return sum * math.Exp(exponent+logScale)
}

// kummer returns exp(-z) Γ(a)/Γ(b) ₁F₁(a; b; z) as sum·exp(logScale), for
// positive a and b and z ≥ 0.
func kummer(a, b, z float64) (sum, logScale float64) {
	const negligible, large = 1e-17, 1e200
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
	logScale = logGamma(a) - logGamma(b) - z
	for k := 0.0; term > negligible*sum; k++ {
		term *= (a + k) * z / ((b + k) * (k + 1))
		sum += term
		if sum > large {
			sum, term, logScale = sum/large, term/large, logScale+math.Log(large)
		}
	}
	return sum, logScale
}
