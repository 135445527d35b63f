package view

import (
	"cmp"
	"slices"
	"strconv"

	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

// ContributionTo precedes a target's name on a local-from-global map.
const ContributionTo = "contribution to "

// Caption returns what an axis or a legend calls a column, with its unit.
func (p *Points) Caption(c report.Column) string {
	name := cmp.Or(c.Label, c.Heading)
	switch {
	case c.Label != "":
	case c.Role == report.Axis:
		k := slices.IndexFunc(p.Columns.Of(report.Axis), func(axis report.Column) bool { return axis.Name == c.Name })
		name = p.Frame.MethodName() + " " + strconv.Itoa(k+1)
	case c.Role == report.Value && p.Frame.LocalFromGlobal:
		name = ContributionTo + name
	case c.Role == report.Excess && p.Frame.LocalFromGlobal:
		name = "excess " + ContributionTo + c.Name
	case c.Role == report.Excess:
		name = "excess " + c.Name
	case c.Role == report.PredictedExcess:
		name = "predicted excess " + c.Name
	}
	return style.Label(name, c.Unit)
}

// OnMap returns the column that shows a target on the map: its excess if it has
// one, else its value; or their predictions, if no point has a value.
func (p *Points) OnMap(target string) report.Column {
	value := p.Columns.Find(report.Value, target)
	preferred := []report.Role{report.Excess, report.Value}
	if !slices.ContainsFunc(p.drawable, func(row int) bool { return style.IsFinite(value.Number(row)) }) {
		preferred = []report.Role{report.PredictedExcess, report.Prediction}
	}
	for _, role := range preferred {
		if c := p.Columns.Find(role, target); c != nil {
			return *c
		}
	}
	return *value
}

// FirstColour returns the column that a map is coloured by at first: the first
// target, else the groups, the element or the novelty. It is nil if there is none.
func (p *Points) FirstColour() *report.Column {
	if targets := p.Columns.Of(report.Value); len(targets) > 0 {
		return new(p.OnMap(targets[0].Name))
	}
	for _, c := range slices.Concat(p.Columns.Of(report.Group), p.Columns.Of(report.Element)) {
		if len(p.Colouring(c).Classes) > 1 {
			return &c
		}
	}
	if novelty := p.Columns.Of(report.Novelty); len(novelty) > 0 && p.Frame.IsProjection() {
		return &novelty[0]
	}
	return nil
}

// Colouring returns the colours of a column, which are the same in every picture.
func (p *Points) Colouring(c report.Column) style.Colouring {
	values := gather(c.Values, p.drawable)
	if c.Role == report.Input { // known for the points alone
		values = p.Numbers(c)
	}
	switch c.Role {
	case report.Error:
		return style.Diverging(values)
	case report.Group:
		groups := style.Categories(values, nil)
		if len(groups.Classes) > 0 && style.Known(values) < len(values) && groups.Rest == style.NoValue {
			groups.Rest = "no group"
		}
		return groups
	case report.Annotation, report.Input, report.Motif, report.Descriptor:
		if !c.IsText() && style.AreCounts(values) {
			return style.Categories(values, nil)
		}
	case report.Value, report.Prediction:
		if c.IsText() {
			return p.classColouring(c, values)
		}
	}
	if c.IsText() {
		return style.Categories(values, c.Categories)
	}
	return style.Gradient(values, c.Log)
}

// classColouring gives a class one colour, whether it is known or predicted. One
// without a sample keeps its colour, so that a projection has those of its fit.
func (p *Points) classColouring(c report.Column, values []float64) style.Colouring {
	var labels []string
	for _, own := range p.Columns.Of(report.Value, report.Prediction) {
		if own.Name != c.Name {
			continue
		}
		labels = append(labels, own.Categories...)
		for _, row := range p.drawable {
			if own.Text(row) != "" {
				labels = append(labels, own.Text(row))
			}
		}
	}
	both := report.Texts(labels)
	colouring := style.Categories(gather(both, Spaced(len(labels), len(labels))), both.Categories)
	for i, class := range colouring.Classes {
		colouring.Classes[i].Value = float64(slices.Index(c.Categories, class.Name))
	}
	if colouring.Rest == "" && style.Known(values) < len(values) {
		colouring.Rest = style.NoValue
	}
	return colouring
}

// Digits returns how a column's numbers are printed. A target's value, prediction
// and interval share theirs, so that they can be compared digit by digit.
func (p *Points) Digits(c report.Column) style.Digits {
	alike := report.Columns{c}
	for _, roles := range [][]report.Role{{report.Value, report.Prediction, report.Low, report.High}, {report.Excess, report.PredictedExcess}} {
		if slices.Contains(roles, c.Role) {
			alike = slices.DeleteFunc(p.Columns.Of(roles[:2]...), func(other report.Column) bool { return other.Name != c.Name })
		}
	}
	var lists [][]float64
	for _, own := range alike {
		lists = append(lists, p.Numbers(own))
	}
	digits := style.DigitsOf(lists...)
	low, high := style.Extent(lists...)
	if c.Log && high > 100*low { // whose small values count as much as the large
		return style.Digits{Decimals: 3, Scientific: true}
	}
	// Totals of many sizes spread far more than they are in error.
	if errors := p.Columns.Find(report.Error, c.Name); errors != nil && len(alike) > 1 && alike[0].Role == report.Value {
		digits = digits.Showing(typicalSize(p.Numbers(*errors)), max(-low, high))
	}
	return digits
}

// typicalSize returns the median size of the finite values, or 0.
func typicalSize(values []float64) float64 {
	var sizes []float64
	for _, x := range values {
		if style.IsFinite(x) {
			sizes = append(sizes, max(x, -x))
		}
	}
	if len(sizes) == 0 {
		return 0
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}
