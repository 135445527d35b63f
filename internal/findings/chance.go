package findings

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// significance is the number of standard deviations that chance passes once in 3,000 tries.
const significance = 3.4

// areCorrelated tests whether a and b rise together more than they would if
// they were independent. Samples of one unit count for less, as far as they are
// alike in both. The bar is higher where both have a few extreme values, which
// could meet by chance (the Cornish–Fisher expansion).
func areCorrelated(a, b []float64, units []int) bool {
	a, b = standardised(a), standardised(b)
	n := float64(len(a))
	type sums struct{ n, a, b float64 }
	places := map[int]int{}
	var totals []sums
	for i, unit := range units {
		if _, ok := places[unit]; !ok {
			places[unit], totals = len(totals), append(totals, sums{})
		}
		t := &totals[places[unit]]
		t.n, t.a, t.b = t.n+1, t.a+a[i], t.b+b[i]
	}
	// Over the ordered pairs of samples that share a unit: their number, and their products.
	pairs, alikeInA, alikeInB := -n, -n, -n
	for _, t := range totals {
		pairs, alikeInA, alikeInB = pairs+t.n*t.n, alikeInA+t.a*t.a, alikeInB+t.b*t.b
	}
	effective := n
	if pairs > 0 {
		effective = n * n / (n + max(0, alikeInA)*max(0, alikeInB)/pairs)
	}
	const z = significance
	skew := stat.Moment(3, a, nil) * stat.Moment(3, b, nil) / math.Sqrt(effective)
	kurtosis := (stat.Moment(4, a, nil)*stat.Moment(4, b, nil) - 9) / effective
	bar := z + max(0, skew)*(z*z-1)/6 + min(z, max(0, kurtosis)*(z*z*z-3*z)/24)
	return floats.Dot(a, b)/n*math.Sqrt(effective) > bar
}

// standardised has mean 0 and variance 1, or is NaN if x is constant.
func standardised(x []float64) []float64 {
	mean, deviation := stat.PopMeanStdDev(x, nil)
	x = slices.Clone(x)
	floats.AddConst(-mean, x)
	floats.Scale(1/deviation, x)
	return x
}
