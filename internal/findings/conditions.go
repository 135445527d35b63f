package findings

import (
	"math"
	"slices"
	"strconv"

	"soapmap/internal/annotate/motifs"
)

// Condition holds where Min ≤ value ≤ Max. An open end is infinite.
type Condition struct {
	Descriptor int // an index into Samples.Descriptors
	Min, Max   float64
	Text       string
}

// Holds reports whether a value meets the condition. A missing one does not.
func (c Condition) Holds(x float64) bool { return x >= c.Min && x <= c.Max }

// In the choice among conditions, these are taken off a score that is at most 1.
const (
	detailCost  = 0.045 // for each level of motifs.Detail
	measureCost = 0.04  // a motif says more than an angle or a density
	absenceCost = 0.03  // for saying what the samples lack
	rangeCost   = 0.01  // for having two ends
	motifCost   = 0.01  // for being no element, coordination or family
)

// Cost is what a condition on d must gain over the plainest kind, to be preferred.
func (c Condition) Cost(d motifs.Descriptor) float64 {
	cost := detailCost * float64(d.Detail)
	switch {
	case d.Form == motifs.Measure:
		cost += measureCost
	case math.IsInf(c.Min, -1):
		cost += absenceCost
	case isFinite(c.Max):
		cost += rangeCost
	}
	if !d.IsElement && !d.IsSite && d.Family == "" {
		cost += motifCost
	}
	return cost
}

// Conditions returns the one-sided conditions that a rule may put on a
// descriptor with these values, worded.
func Conditions(d motifs.Descriptor, values []float64) []Condition {
	var conditions []Condition
	if d.Detail == motifs.Raw {
		return nil
	}
	sorted := sortedFinite(values)
	for _, t := range thresholds(d, sorted) {
		if t > sorted[0] {
			conditions = append(conditions, Condition{Min: t, Max: math.Inf(1), Text: d.Between(t, math.Inf(1))})
		}
		if t < sorted[len(sorted)-1] {
			conditions = append(conditions, Condition{Min: math.Inf(-1), Max: t, Text: d.Between(math.Inf(-1), t)})
		}
	}
	return conditions
}

// thresholds returns round numbers that span the bulk of the sorted values, in
// ascending order: at most about 30.
func thresholds(d motifs.Descriptor, sorted []float64) []float64 {
	const intervals = 30
	low, high := quantile(sorted, 0.005), quantile(sorted, 0.995)
	if !(high > low) {
		return nil
	}
	step := RoundStep((high - low) / intervals)
	switch {
	case !slices.ContainsFunc(sorted, func(x float64) bool { return x != math.Round(x) }):
		step = max(step, 1)
	case d.Form == motifs.Share:
		step = max(step, 0.01)
	}
	var all []float64
	for k := math.Floor(low / step); k <= math.Ceil(high/step); k++ {
		t, _ := strconv.ParseFloat(strconv.FormatFloat(k*step, 'g', 12, 64), 64) // 0.15, not 0.15000000000000002
		all = append(all, t)
	}
	return all
}

// RoundStep returns the least of 1, 2 or 5 times a power of ten that is at least x.
func RoundStep(x float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}
