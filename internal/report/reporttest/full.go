package reporttest

import (
	"math"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
)

// Full adds to a Frame that has a map and a target every other kind of column
// and section. Its last row is excluded, and far from the others. The target y1
// is a total of three atoms, and phase is a class.
func Full(shape Shape) *report.Frame {
	f := Frame(shape)
	last := len(f.Samples) - 1
	f.Samples[last].Split = sample.Excluded
	for i, c := range f.Columns {
		if !c.IsText() {
			Set(&f.Columns[i], last, 1e6)
		}
	}
	t1, value, predicted := *f.Columns.Find(report.Axis, "t1"), *f.Columns.Find(report.Value, "y1"), *f.Columns.Find(report.Prediction, "y1")
	column := func(role report.Role, name string, number func(row int) float64) report.Column {
		return report.Column{Role: role, Name: name, Values: report.Computed(number)}
	}
	side := func(row int) float64 { return 0.5 + math.Copysign(0.5, t1.Number(row)) }
	phases := []string{"liquid", "ice"}
	f.Add(
		column(report.Measure, "hull_distance", func(row int) float64 { return math.Abs(t1.Number(row)) }),
		column(report.Link, "duplicate_of", func(row int) float64 { return []float64{math.NaN(), 0}[min(row/last, 1)] }),
		column(report.Group, "group", func(row int) float64 { return []float64{1 + side(row), math.NaN()}[row%7/6] }),
		column(report.Novelty, "novelty", func(row int) float64 { return float64(row%5) / 4 }),
		report.ExcessOf(value, "eV/atom", func(_ int, y float64) float64 { return y/3 + 50 }),
		column(report.High, "y1", func(row int) float64 { return predicted.Number(row) + 0.16 }),
		column(report.Low, "y1", func(row int) float64 { return predicted.Number(row) - 0.16 }),
		report.Column{Role: report.Value, Name: "phase", Values: report.Computed(func(row int) float64 { return float64(row / 2 % 2) }).Labelled(phases)},
		report.Column{Role: report.Prediction, Name: "phase", Values: report.Computed(func(row int) float64 { return float64(row / 4 % 2) }).Labelled(phases)},
		column(report.Probability, "phase", func(int) float64 { return 0.75 }),
		report.Column{Role: report.Motif, Name: "hbond_O-H_O", Label: "O–H···O bonds", Values: report.Computed(side)},
		report.Column{Role: report.Descriptor, Name: "density", Unit: "g/cm³", Values: t1.Values},
	)
	f.Sections, f.Findings = sections(), map[string]any{"duplicates": [][]int{{0, last}}}
	return f
}

// Set changes one value of a column.
func Set(c *report.Column, row int, x float64) {
	before := c.Number
	c.Number = func(i int) float64 {
		if i == row {
			return x
		}
		return before(i)
	}
}

func sections() []report.Section {
	card := func(group, row int, title string) report.Card {
		return report.Card{
			Title: title, Text: "O–H···O bonds above 1 a molecule", Facts: []string{"10 structures", "mean y1 −150 eV"}, Brief: group == 1,
			Focus: report.Focus{Group: group, Example: &report.Example{Row: row, Atoms: []int{1}}},
		}
	}
	errors := &report.Table{Header: []string{"target", "MAE", "baseline"}, Brief: true}
	errors.Add("y1 (eV)", "0.0800", "12.5")
	errors.Add("能量", "10.0", "-")
	sizes := report.Floats{10, 20, 40}
	return []report.Section{
		{ID: "groups", Topic: report.Reading, Title: "Groups", Cards: []report.Card{card(1, 3, "ice-like"), card(2, 5, "vapour-like")}, Sentences: []report.Sentence{
			{Text: "The map has two groups.", Brief: true, Focus: report.Focus{Colour: report.Key{Role: report.Group, Name: "group"}}},
			{Text: "Two samples are outliers.", Focus: report.Focus{Rows: []int{7, 9}}},
		}},
		{ID: "drivers-y1", Topic: report.Reading, Title: "Drivers", Plot: &report.Plot{
			X:      report.PlotAxis{Label: "share explained"},
			Series: []report.Series{{Mark: report.Bars, X: report.Floats{0.5, 0.2}, Labels: []string{"O–H···O bonds", "density"}}},
		}},
		{ID: "errors", Topic: report.Accuracy, Title: "Errors", Table: errors},
		{ID: "classes-phase", Topic: report.Accuracy, Title: "Classes", Confusion: &report.Confusion{
			Target: "phase", Classes: []string{"ice", "liquid"}, Counts: [][]int{{2, 3}, {3, 3}}, Brief: true,
		}},
		{ID: "learning-curve-y1", Topic: report.Accuracy, Title: "Learning curve", Plot: &report.Plot{
			X: report.PlotAxis{Label: "training samples", Log: true}, Y: report.PlotAxis{Label: "MAE", Unit: "eV", Log: true},
			Series: []report.Series{
				{Name: "model", Mark: report.Line, X: sizes, Y: report.Floats{0.4, math.NaN(), 0.08}},
				{Name: "elements alone", Mark: report.Dashed, X: sizes, Y: report.Floats{1, 1, 1}},
				{Name: "this run", Mark: report.Points, X: sizes[2:], Y: report.Floats{0.08}},
			},
		}},
		{ID: "choices", Topic: report.Details, Title: "What was chosen", Sentences: []report.Sentence{{Text: "The cutoff is 3.5 Å.", Brief: true}}},
	}
}
