package soap

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
)

// radial is orthonormal function n at r.
func (b *basis) radial(n int, r float64) (sum float64) {
	for k, width := range b.widths {
		sum += b.orthonormal.At(k, n) * math.Exp(b.logNorms[k]-r*r/(2*width*width)) * math.Pow(r, float64(k))
	}
	return sum
}

func TestTheLargestBasisIsOrthonormal(t *testing.T) {
	b := must(newBasis(5, maxRadial))
	for n := range maxRadial {
		for k := n; k < maxRadial; k += 3 {
			overlap := quad.Fixed(func(r float64) float64 { return r * r * b.radial(n, r) * b.radial(k, r) }, 0, 15, 200, nil, 0)
			if n == k {
				overlap--
			}
			if !(math.Abs(overlap) < 1e-7) {
				t.Errorf("the overlap of %d and %d is off by %.2g", n, k, overlap)
			}
		}
	}
}

func legendre(l int, x float64) float64 {
	p, below := 1.0, 0.0
	for k := 0.0; k < float64(l); k++ {
		p, below = ((2*k+1)*x*p-k*below)/(k+1), p
	}
	return p
}

// The quadrature takes i_l(x) = ½ ∫ exp(xt) P_l(t) dt from its definition.
func TestIntegralsEqualQuadrature(t *testing.T) {
	b := must(newBasis(5, 8))
	got := make([]float64, 8)
	for _, c := range []struct {
		l        int
		sigma, d float64
	}{{0, 0.3, 0}, {0, 0.3, 4.9}, {3, 0.3, 1.1}, {6, 0.3, 3.4}, {25, 0.2, 2.9}, {2, 2, 1}, {5, 0.02, 3}, {90, 0.03, 1.5}} {
		b.integrals(c.l, c.sigma).at(got, c.d)
		variance := c.sigma * c.sigma
		for _, n := range []int{0, 3, 7} {
			want := quad.Fixed(func(r float64) float64 {
				x := r * c.d / variance
				bessel := quad.Fixed(func(t float64) float64 { return math.Exp(x*(t-1)) * legendre(c.l, t) / 2 }, max(-1, 1-40/x), 1, 40, nil, 0)
				return r * r * b.radial(n, r) * math.Exp(-(r-c.d)*(r-c.d)/(2*variance)) * bessel
			}, max(0, c.d-9*c.sigma), c.d+9*c.sigma, 100, nil, 0) * 4 * math.Pi * math.Pow(math.Pi*variance, -0.75)
			if !(math.Abs(got[n]-want) < 1e-10) {
				t.Errorf("%+v, n = %d: %v, want %v", c, n, got[n], want)
			}
		}
	}
}

func TestTheTableFollowsTheIntegrals(t *testing.T) {
	for _, o := range []Options{
		{Cutoff: 4, Sigma: 0.3, NMax: 6, LMax: 6},
		{Cutoff: 6, Sigma: 0.5, NMax: 12, LMax: 9},
		{Cutoff: 3, Sigma: 0.3, NMax: 16, LMax: 2},
		{Cutoff: 6, Sigma: 0.2, NMax: 2, LMax: 14},
		{Cutoff: 8, Sigma: 0.1, NMax: 10, LMax: 4},
		{Cutoff: 3, Sigma: 4, NMax: 4, LMax: 2},
		{Cutoff: 9, Sigma: 0.005, NMax: 8, LMax: 2},
	} {
		kernels := plainKernels()
		strips, b := kernels.strips(o.NMax), must(newBasis(o.Cutoff, o.NMax))
		table, want := must(newTable(&o, strips)), make([]float64, o.NMax)
		var worst float64
		for d := o.Cutoff; d > 0.3; d -= 0.0231 {
			start, argument := table.locate(d)
			b.integrals(0, o.Sigma).at(want, d)
			scale := floats.Norm(want, 2)
			for l := range o.LMax + 1 {
				b.integrals(l, o.Sigma).at(want, d)
				for n := range o.NMax {
					var got float64
					s := strips[n/wide]
					first, step := s.polynomial(l, n%wide)
					for k := range order {
						got = got*argument + table.coefficients[start+s.first*(o.LMax+1)*order+first+k*step]
					}
					worst = max(worst, math.Abs(got*math.Pow(float64(2*l+1), 0.25)-want[n])/scale)
				}
			}
		}
		if !(worst < 3e-9) {
			t.Errorf("%+v: off by %.2g", o, worst)
		}
	}
}
