package reading

import (
	"math"

	"soapmap/internal/findings"
	"soapmap/internal/report"
)

// towards returns the samples whose descriptor is at or beyond a quantile, seen from the median.
func (r *reader) towards(descriptor int, p float64) (samples []int, bound float64) {
	values := r.samples.Descriptors[descriptor].Values
	bound = findings.Quantile(values, p)
	if bound == findings.Quantile(values, 1-p) { // nearly all have one value
		bound = findings.Quantile(values, math.Round(p))
	}
	return findings.Where(len(values), func(i int) bool { return p > 0.5 && values[i] >= bound || p < 0.5 && values[i] <= bound }), bound
}

// endOf returns the row of a typical sample at one end of a descriptor's range.
func (r *reader) endOf(descriptor int, p float64) int {
	samples, _ := r.towards(descriptor, p)
	return r.typical(samples)
}

// endCards shows the two ends of the first driver, where there are no groups to show.
func (r *reader) endCards(e explanation) (cards []report.Card) {
	if len(r.found.Groups) > 0 {
		return nil
	}
	j := e.drivers[0].Descriptor
	d := r.table.Descriptors[j]
	for _, p := range []float64{0.1, 0.9} {
		samples, bound := r.towards(j, p)
		low, high := math.Inf(-1), bound
		if p > 0.5 {
			low, high = bound, math.Inf(1)
		}
		rows := findings.Pick(r.rows, samples)
		card := report.Card{
			Title: d.Gist(low, high), Text: d.Between(low, high), Focus: r.use(j),
			Facts: []string{percent(float64(len(rows))/float64(len(r.rows))) + " of the " + r.noun() + "s"},
		}
		if mean := findings.MeanAt(rows, e.Number); !e.IsText() && !math.IsNaN(mean) {
			card.Facts = append(card.Facts, "mean "+e.Heading+" "+e.format(mean))
		}
		card.Focus.Example = &report.Example{Row: r.typical(samples)}
		cards = append(cards, card)
	}
	return cards
}
