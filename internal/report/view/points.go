// Package view picks from a Frame what pictures and viewers show: a bounded
// number of samples, their columns with captions and colours, and their structures.
package view

import (
	"math"
	"slices"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
)

// Citation is the paper that describes the method.
const Citation = "B. A. Helfrecht, R. K. Cersonsky, G. Fraux and M. Ceriotti, " +
	"“Structure-property maps with kernel principal covariates regression”, " +
	"Mach. Learn.: Sci. Technol. 1, 045021 (2020)."

// Points are the samples of a Frame that a picture draws. A point is an index
// into Rows. Excluded samples are never among them.
type Points struct {
	Frame   *report.Frame
	Rows    []int           // of the Frame, ascending
	Samples []sample.Sample // of each point
	// Columns are the Frame's, headed, and then those that only pictures have:
	// Error, PredictedExcess and Split. Numbers gives their values by point.
	Columns report.Columns

	// drawable are the rows that scales are made for. They do not depend on the
	// limit, so that all pictures have the same colours.
	drawable []int
	inShown  []int // each point's position in Frame.Shown
	taken    report.Names
}

// Select returns limit points at the most, evenly spaced among f.Shown, and
// besides them those that a section gives as an example or names one by one.
func Select(f *report.Frame, limit int) *Points {
	p := &Points{Frame: f, Columns: f.Headed(), taken: report.Names{"file": true, "frame": true, "atom": true, "split": true}}
	var positions []int
	for i, row := range f.Shown {
		if !f.IsExcluded(row) {
			positions = append(positions, i)
		}
	}
	p.drawable, p.inShown = Pick(f.Shown, positions), Pick(positions, Spaced(len(positions), limit))
	for _, row := range namedRows(f) {
		if i, ok := slices.BinarySearch(p.drawable, row); ok {
			p.inShown = append(p.inShown, positions[i])
		}
	}
	slices.Sort(p.inShown)
	p.inShown = slices.Compact(p.inShown)
	p.Rows = Pick(f.Shown, p.inShown)
	p.Samples = Pick(f.Samples, p.Rows)
	for _, c := range p.Columns {
		p.taken[c.Heading] = true
	}
	p.addDerived()
	return p
}

// namedRows returns the rows that sections point to one by one, examples first.
func namedRows(f *report.Frame) []int {
	const fewRows = 20
	var examples, rows []int
	for focus := range f.Foci {
		if focus.Example != nil {
			examples = append(examples, focus.Example.Row)
		}
		if len(focus.Rows) <= fewRows {
			rows = append(rows, focus.Rows...)
		}
	}
	return append(examples, rows...)
}

func (p *Points) addDerived() {
	add := func(c report.Column) {
		c.Heading, c.Description = p.taken.Claim(p.Columns.Find(report.Value, c.Name).Heading+c.Role.Suffix()), c.Role.Description()
		p.Columns = append(p.Columns, c)
	}
	for _, value := range p.Columns.Of(report.Value) {
		predicted := p.Columns.Find(report.Prediction, value.Name)
		if predicted == nil || value.IsText() {
			continue
		}
		for _, role := range []report.Role{report.Error, report.PredictedExcess} {
			if from, unit := p.fromPrediction(report.Key{Role: role, Name: value.Name}); from != nil {
				add(report.Column{
					Role: role, Name: value.Name, Unit: unit,
					Values: report.Computed(func(row int) float64 { return from(row, predicted.Number(row)) }),
				})
			}
		}
	}
	p.Columns = append(p.Columns, p.Frame.SplitColumn())
}

// fromPrediction returns how a column follows from its target's prediction, or
// nil if it does not.
func (p *Points) fromPrediction(key report.Key) (from func(row int, predicted float64) float64, unit string) {
	if value := p.Columns.Find(report.Value, key.Name); key.Role == report.Error && value != nil {
		return func(row int, predicted float64) float64 { return predicted - value.Number(row) }, value.Unit
	}
	if excess := p.Columns.Find(report.Excess, key.Name); key.Role == report.PredictedExcess && excess != nil {
		return excess.FromTarget, excess.Unit
	}
	return nil, ""
}

// Point returns the point of a Frame's row, or -1 if it is not drawn.
func (p *Points) Point(row int) int {
	if point, ok := slices.BinarySearch(p.Rows, row); ok {
		return point
	}
	return -1
}

// Numbers returns a column's value for each point: NaN where it is missing, and
// for text an index into its Categories.
func (p *Points) Numbers(c report.Column) []float64 { return gather(c.Values, p.Rows) }

// AtAlpha returns Numbers for another fit of the sweep, or nil if c is the same there.
func (p *Points) AtAlpha(fit report.SweepFit, c report.Column) []float64 {
	if swept := fit.Columns.Find(c.Role, c.Name); swept != nil {
		return gather(swept.Values, p.inShown)
	}
	from, _ := p.fromPrediction(c.Key())
	predicted := fit.Columns.Find(report.Prediction, c.Name)
	if from == nil || predicted == nil {
		return nil
	}
	numbers := gather(predicted.Values, p.inShown)
	for point, row := range p.Rows {
		numbers[point] = from(row, numbers[point])
	}
	return numbers
}

// OfReference returns a column's values on the saved map, or nil if that has none.
func (p *Points) OfReference(c report.Column) []float64 {
	if old := p.Frame.Reference; old != nil {
		if own := old.Columns.Find(c.Role, c.Name); own != nil {
			return gather(own.Values, Spaced(old.Rows, math.MaxInt))
		}
	}
	return nil
}

func gather(v report.Values, rows []int) []float64 {
	numbers := make([]float64, len(rows))
	for i, row := range rows {
		numbers[i] = v.Number(row)
	}
	return numbers
}

// Spaced returns min(n, limit) evenly spaced indices below n.
func Spaced(n, limit int) []int {
	indices := make([]int, min(n, limit))
	for i := range indices {
		indices[i] = i * n / len(indices)
	}
	return indices
}

// Pick returns the values at the given indices, or nil if values is nil.
func Pick[T any](values []T, indices []int) []T {
	if values == nil {
		return nil
	}
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = values[index]
	}
	return picked
}
