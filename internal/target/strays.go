package target

import (
	"cmp"
	"math"
	"slices"
)

const (
	// At most this share of the values, on either side, can be strays. More are a
	// part of the data.
	mostStrays = 0.02
	// A stray lies beyond a gap of this many times the whole range of the rest.
	strayGap = 2
	// Among fewer values, chance alone leaves such gaps.
	leastForStrays = 12
	// The robust baseline is fitted on at most about this many values.
	mostForBaseline = 20_000
)

// Strays returns the samples whose values lie far outside those of all others,
// such as the energy of a calculation that did not converge. A value is judged
// after its size and composition are allowed for, by a fit that strays cannot pull.
func Strays(data Data, log bool) []int {
	if data.Len < leastForStrays {
		return nil
	}
	residuals, typical := robustResiduals(data, Options{Log: log})
	if onlySize(data) == 0 {
		if ofTotals, less := robustResiduals(data, Options{Log: log, Total: true}); less < typical {
			residuals = ofTotals
		}
	}
	sorted := slices.Clone(residuals)
	slices.Sort(sorted)
	tail := max(1, int(mostStrays*float64(data.Len)))
	lo, hi := tail, data.Len-1-tail
	if sorted[lo] == sorted[hi] { // nearly all are one value, which gives no scale
		return nil
	}
	for grown := true; grown; {
		reach := strayGap * (sorted[hi] - sorted[lo])
		up, down := hi+1 < data.Len && sorted[hi+1]-sorted[hi] <= reach, lo > 0 && sorted[lo]-sorted[lo-1] <= reach
		hi, lo, grown = hi+int(indicator(up)), lo-int(indicator(down)), up || down
	}
	var strays []int
	for i, residual := range residuals {
		if residual < sorted[lo] || residual > sorted[hi] {
			strays = append(strays, i)
		}
	}
	slices.SortStableFunc(strays, func(a, b int) int { return cmp.Compare(math.Abs(residuals[b]), math.Abs(residuals[a])) })
	return strays
}

// robustResiduals returns each value's distance from a baseline of least
// absolute deviation, and the median size of that in the user's units.
func robustResiduals(data Data, options Options) (residuals []float64, typical float64) {
	t, baseline := New(options, data), &Baseline{}
	transformed := func(i int) (float64, Composition) {
		value, of := data.At(i)
		return t.Transform(value, of), of
	}
	every := 1 + data.Len/mostForBaseline
	some := Data{(data.Len + every - 1) / every, func(i int) (float64, Composition) { return transformed(i * every) }}
	misses := slices.Repeat([]float64{1}, some.Len)
	for range 12 { // iteratively reweighted least squares
		floor := median(misses) + math.SmallestNonzeroFloat64
		baseline.fitWeighted(some, func(i int) float64 { return max(floor/max(misses[i], floor), 1e-9) })
		for i := range misses {
			misses[i] = math.Abs(baseline.Forward(some.At(i)))
		}
	}
	for i := range misses {
		value, of := data.At(i * every)
		misses[i] = math.Abs(t.undo(baseline.Of(of), of) - value)
	}
	residuals = make([]float64, data.Len)
	for i := range residuals {
		y, of := transformed(i)
		if residual := y - baseline.Of(of); baseline.Spans(of) && math.Abs(residual) > 1e-9*math.Abs(y) {
			residuals[i] = residual
		}
	}
	return residuals, median(misses)
}

func median(values []float64) float64 {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return sorted[len(sorted)/2]
}
