// Package findings reads a map: its groups and their rules, the descriptors that
// go with a target, and the samples that lie apart. It takes columns of numbers
// and returns plain data. docs/findings.md states the methods.
//
// Whatever is chosen, is chosen on one part of the samples, and whatever is
// reported is measured on the other.
package findings

import (
	"math"
	"math/rand/v2"
	"slices"

	"soapmap/internal/annotate/motifs"
)

// Column is a named descriptor with a value for each sample; NaN where it has none.
type Column struct {
	motifs.Descriptor
	Values []float64
}

// preference weighs a descriptor's fit, so that among near equals the one wins
// that tells a chemist most.
func (c *Column) preference() float64 {
	if c.Form == motifs.Measure && c.Element == 0 && c.Detail == motifs.Plain { // a density points at no atoms
		return 0.85
	}
	return [...]float64{motifs.Plain: 1, motifs.Specific: 0.9, motifs.Raw: 0.7}[c.Detail]
}

// Samples are what findings are made from.
type Samples struct {
	Descriptors []Column
	// HeldOut marks the samples that test what the others suggest.
	HeldOut []bool
	// Units is the same for samples that are not independent: the atoms of a
	// structure, or copies of one.
	Units []int
}

// Len returns the number of samples.
func (s *Samples) Len() int { return len(s.HeldOut) }

// Subset returns some of the samples.
func (s *Samples) Subset(rows []int) *Samples {
	some := &Samples{HeldOut: Pick(s.HeldOut, rows), Units: Pick(s.Units, rows)}
	for _, c := range s.Descriptors {
		some.Descriptors = append(some.Descriptors, Column{c.Descriptor, Pick(c.Values, rows)})
	}
	return some
}

// Pick returns the values at some rows.
func Pick[T any](values []T, rows []int) []T {
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = values[row]
	}
	return picked
}

// Where returns the numbers below n that pass a test.
func Where(n int, test func(i int) bool) []int {
	var rows []int
	for i := range n {
		if test(i) {
			rows = append(rows, i)
		}
	}
	return rows
}

// Every returns the numbers below n.
func Every(n int) []int {
	rows := make([]int, n)
	for i := range rows {
		rows[i] = i
	}
	return rows
}

// Thinned returns at most limit of the rows, drawn at random, in their order.
func Thinned(rows []int, limit int, seed uint64) []int {
	if len(rows) <= limit {
		return rows
	}
	rng := rand.New(rand.NewPCG(seed, 1))
	kept := make([]int, 0, limit)
	for i, row := range rows {
		if rng.IntN(len(rows)-i) < limit-len(kept) {
			kept = append(kept, row)
		}
	}
	return kept
}

// HoldOutHalf marks about half of the samples, by whole units. A few units of
// many samples each, such as one large cell, are split by sample instead, and
// units is changed to say so.
func HoldOutHalf(units []int, seed uint64) []bool {
	const fewestUnits = 10
	distinct := slices.Compact(slices.Sorted(slices.Values(units)))
	if len(distinct) < fewestUnits {
		distinct = make([]int, len(units))
		for i := range units {
			units[i], distinct[i] = i, i
		}
	}
	half := Thinned(distinct, len(distinct)/2, seed)
	heldOut := make([]bool, len(units))
	for i, unit := range units {
		_, heldOut[i] = slices.BinarySearch(half, unit)
	}
	return heldOut
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// sortedFinite returns a sorted copy of the finite values.
func sortedFinite(values []float64) []float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !isFinite(x) })
	slices.Sort(sorted)
	return sorted
}

func quantile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	return sorted[int(math.Round(p*float64(len(sorted)-1)))]
}

// Quantile returns one of the finite values, or NaN if there is none.
func Quantile(values []float64, p float64) float64 { return quantile(sortedFinite(values), p) }

// Mean returns that of the finite values, or NaN if there is none.
func Mean(values []float64) float64 { return MeanAt(values, func(x float64) float64 { return x }) }

// MeanAt is Mean for the values at some places.
func MeanAt[T any](places []T, value func(T) float64) float64 {
	var sum, n float64
	for _, place := range places {
		if x := value(place); isFinite(x) {
			sum, n = sum+x, n+1
		}
	}
	return sum / n
}
