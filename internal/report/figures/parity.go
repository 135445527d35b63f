package figures

import (
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
	"soapmap/internal/report/view"
)

// parity is a target's predictions against its values.
type parity struct {
	values, predicted []float64
	rows              []int
	x, y              axis
	errors            gradient
	caption           []string
}

// newParity returns a plot without rows if the target has no values.
func newParity(t report.Target, order []int, splitOf func(int) sample.Split, errs map[string]report.TargetErrors) parity {
	rows, kind := judged(order, splitOf, t.Values)
	rows = rows[:min(len(rows), maxPoints)]
	p := parity{values: view.Pick(t.Values, rows), predicted: view.Pick(t.Predicted, rows), rows: view.Spaced(len(rows), len(rows))}
	sizes := make([]float64, len(rows))
	for i := range sizes {
		sizes[i] = math.Abs(p.predicted[i] - p.values[i])
		if t.Log {
			sizes[i] = max(p.predicted[i]/p.values[i], p.values[i]/p.predicted[i])
		}
	}
	errors := report.Column{Name: "absolute error", Unit: t.Unit, Numbers: sizes}
	if t.Log {
		errors.Name, errors.Unit = "error, as a factor", ""
	}
	p.errors = newGradient(errors, t.Log)
	p.x = spanning(view.Label(t.Name, t.Unit), t.Log, p.values, p.predicted)
	p.y = p.x
	p.y.label = "predicted " + p.x.label
	if e, ok := errs[t.Name]; ok {
		p.caption = []string{kind + " RMSE " + typeset(view.Rounded(e.RMSE)) + " " + t.Unit}
		if e.R2 != nil {
			p.caption = append(p.caption, "R² "+typeset(view.RoundedR2(*e.R2)))
		}
	}
	return p
}

func (s *scene) parity(t int) parity {
	target := s.Result.Targets[t]
	target.Values, target.Predicted = s.Values[t].Numbers, s.Predicted[t].Numbers
	p := newParity(target, s.order, s.splitOf, s.Result.Metrics.Targets)
	if s.Result.LocalFromGlobal {
		p.x.label, p.y.label = contributionTo+p.x.label, view.Label("predicted contribution", target.Unit)
	}
	return p
}

func (s *scene) parities() []figure {
	var figures []figure
	add := func(name string, plot parity) {
		if len(plot.rows) == 0 {
			return
		}
		figures = append(figures, figure{name, point(chartWidth+plot.errors.legendWidth(), chartHeight), func(p page) {
			plot.errors.legend(p, plot.draw(p, rectangle(0, 0, chartWidth, chartHeight), plot.errors).box)
		}})
	}
	for t, target := range s.Result.Targets {
		add("parity-"+target.Name, s.parity(t))
	}
	if fit := s.Result.Structures; fit != nil {
		order := shuffled(len(fit.Splits))
		for _, t := range fit.Targets {
			add("parity-structures-"+t.Name, newParity(t, order, func(i int) sample.Split { return fit.Splits[i] }, s.Result.Metrics.StructureTargets))
		}
	}
	return figures
}

func (plot parity) draw(p page, cell vg.Rectangle, c colouring) panel {
	chart := p.chart(cell, plot.x, plot.y)
	p.dashed(chart.box.Min, chart.box.Max)
	chart.scatter(plot.values, plot.predicted, plot.rows, c)
	for i, line := range plot.caption {
		p.text(shorten(line, smallSize, chart.box.Size().X-10), smallSize, text.XLeft, chart.inBox(0, 1).Add(point(5, -9-lineHeight*vg.Length(i))))
	}
	return chart
}
