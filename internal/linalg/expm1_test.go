package linalg

import (
	"math"
	"slices"
	"testing"
)

func TestExpm1MatchesTheStandardLibrary(t *testing.T) {
	rng := seeded()
	x := []float64{0, 1e-300, -1e-20, -37, -745, -1e300, 709.7, 709.9, 1e300, math.Inf(-1), math.Inf(1), math.NaN()}
	for range 20000 {
		x = append(x, rng.NormFloat64()*math.Pow(10, 2-6*rng.Float64()))
	}
	atEachLevel(t, func(t *testing.T) {
		for _, scale := range []float64{1, -0.37} {
			got := slices.Clone(x)
			Expm1(got, scale)
			for i, v := range x {
				want := math.Expm1(scale * v)
				same := got[i] == want || math.IsNaN(want) && math.IsNaN(got[i])
				if near := math.Abs(got[i]/want-1) <= 3*0x1p-52; !same && !near {
					t.Fatalf("expm1(%v · %v) = %v, want %v", scale, v, got[i], want)
				}
			}
			part := slices.Clone(x[100:200])
			Expm1(part[:37], scale)
			if !slices.Equal(part[:37], got[100:137]) || !slices.Equal(part[37:], x[137:200]) {
				t.Error("a short slice gives other bits, or is overrun")
			}
		}
	})
}
