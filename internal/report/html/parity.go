package html

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
	"soapmap/internal/report/view"
)

// parity is a plot of predictions against values. Those of the map's own points
// are in its columns; those of a structure model come with it.
type parity struct {
	Name       string `json:"name"`
	Target     int    `json:"target"`
	Ruler      ruler  `json:"ruler"`
	Value      int    `json:"value"`
	Prediction int    `json:"prediction"`
	Own        *pairs `json:"own,omitempty"`

	HeldOut array  `json:"heldOut"`
	Low     *array `json:"low,omitempty"`
	High    *array `json:"high,omitempty"`
	// Errors has a line for the chosen α and then, if the predictions change, one for each other fit.
	Errors []string `json:"errors"`
}

type pairs struct {
	Values      array `json:"values"`
	Predictions array `json:"predictions"`
	Points      array `json:"points"` // one of each structure, or none
}

func (b *builder) parities() []parity {
	list := []parity{}
	if whole := b.frame.StructureFrame(); whole != nil {
		structures := view.Select(whole, maxPoints)
		for _, value := range structures.Columns.Of(report.Value) {
			if x, y := judged(structures, value); x != nil {
				p := b.parity(structures, *x, *y)
				p.Name += ", whole structures"
				p.Own = &pairs{b.exact(structures.Numbers(*x)), b.exact(structures.Numbers(*y)), b.whole(mapped(structures.Rows, b.firstPoint))}
				list = append(list, p)
			}
		}
	}
	for _, value := range b.columns.Of(report.Value) {
		if x, y := judged(b.points, value); x != nil {
			p := b.parity(b.points, *x, *y)
			if b.frame.LocalFromGlobal {
				p.Name += ", atoms’ contributions"
			}
			p.Value, p.Prediction = b.index(x.Role, x.Name), b.index(y.Role, y.Name)
			for _, fit := range b.otherFits() {
				if moved := b.points.AtAlpha(fit, *y); moved != nil {
					p.Errors = append(p.Errors, errorLine(b.points, *x, moved))
				}
			}
			list = append(list, p)
		}
	}
	return list
}

// judged returns the columns that show how well a target is predicted, or nil.
// Totals would lie on the diagonal for their size alone, so an excess comes first.
func judged(points *view.Points, value report.Column) (x, y *report.Column) {
	for _, roles := range [][2]report.Role{{report.Excess, report.PredictedExcess}, {report.Value, report.Prediction}} {
		x, y = points.Columns.Find(roles[0], value.Name), points.Columns.Find(roles[1], value.Name)
		if x != nil && y != nil && !x.IsText() && style.Known(points.Numbers(*x)) > 0 {
			return x, y
		}
	}
	return nil, nil
}

func (b *builder) parity(points *view.Points, x, y report.Column) parity {
	predictions := points.Numbers(y)
	p := parity{
		Name: points.Columns.Find(report.Value, x.Name).Heading, Value: none, Prediction: none,
		Target: slices.IndexFunc(b.columns.Of(report.Value), func(c report.Column) bool { return c.Name == x.Name }),
		Ruler:  newRuler(points.Caption(x), style.Spanning(x.Log, points.Numbers(x), predictions)),
		Errors: []string{errorLine(points, x, predictions)},
		HeldOut: b.whole(mapped(points.Samples, func(s sample.Sample) int {
			if points.Frame.HeldOut(s.Split) {
				return 1
			}
			return 0
		})),
	}
	bound := func(role report.Role) *array {
		c := points.Columns.Find(role, x.Name)
		if c == nil {
			return nil
		}
		numbers := points.Numbers(*c)
		for point, row := range points.Rows {
			if x.FromTarget != nil {
				numbers[point] = x.FromTarget(row, numbers[point])
			}
		}
		if x.Log {
			return new(b.single(numbers))
		}
		return new(b.coarse(numbers))
	}
	p.Low, p.High = bound(report.Low), bound(report.High)
	return p
}

// errorLine gives the errors of the held-out points or, without any, of all that have a value.
func errorLine(points *view.Points, x report.Column, predictions []float64) string {
	tested := slices.ContainsFunc(points.Samples, func(s sample.Sample) bool { return points.Frame.HeldOut(s.Split) })
	var values, squares []float64
	for point, value := range points.Numbers(x) {
		if miss := predictions[point] - value; style.IsFinite(miss) && (!tested || points.Frame.HeldOut(points.Samples[point].Split)) {
			values, squares = append(values, value), append(squares, miss*miss)
		}
	}
	if len(values) == 0 {
		return ""
	}
	squared := stat.Mean(squares, nil)
	line := "RMSE " + style.Rounded(math.Sqrt(squared))
	if x.Unit != "" {
		line += " " + x.Unit
	}
	if variance := stat.PopVariance(values, nil); variance > 0 {
		line += ", R² " + style.RoundedR2(1-squared/variance)
	}
	switch {
	case points.Frame.OutOfFold:
		return "out-of-fold " + line
	case tested:
		return "test " + line
	}
	return line
}

// firstPoint returns the first point of a structure, or none.
func (b *builder) firstPoint(origin int) int {
	if point, ok := slices.BinarySearchFunc(b.points.Samples, origin, func(s sample.Sample, origin int) int { return cmp.Compare(s.Structure, origin) }); ok {
		return point
	}
	return none
}
