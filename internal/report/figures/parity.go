package figures

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/style"
	"soapmap/internal/report/view"
)

// maxIntervals bounds the error bars of a plot, beyond which they are a grey band.
const maxIntervals = 1_000

// parity is a target's predictions against its values.
type parity struct {
	values, predicted []float64
	low, high         []float64 // nil without intervals
	x, y              axis
	unit              string
	errors            gradient
	caption           []string
}

// judged returns the test for the rows on which a target's predictions are
// judged, and what those are: the held-out ones, or without any all that have a value.
func judged(f *report.Frame, value report.Column) (isJudged func(row int) bool, kind string) {
	isKnown := func(row int) bool { return style.IsFinite(value.Number(row)) && !f.IsExcluded(row) }
	isHeldOut := func(row int) bool { return f.HeldOut(f.Samples[row].Split) && isKnown(row) }
	switch {
	case !slices.ContainsFunc(f.Shown, isHeldOut):
		return isKnown, "all"
	case f.OutOfFold:
		return isHeldOut, "out-of-fold"
	}
	return isHeldOut, "test"
}

// parity returns a plot without values if the target has none. A target with an
// excess is shown as that, since its totals would lie on the diagonal whatever the model.
func (s *scene) parity(value report.Column) parity {
	isJudged, kind := judged(s.Frame, value)
	rows := slices.DeleteFunc(view.Pick(s.Rows, s.order), func(row int) bool { return !isJudged(row) })
	shown, convert := value, func(_ int, y float64) float64 { return y }
	if excess := s.Columns.Find(report.Excess, value.Name); excess != nil && excess.FromTarget != nil {
		shown, convert = *excess, excess.FromTarget
	}
	numbers := func(role report.Role) (converted []float64) {
		if c := s.Columns.Find(role, value.Name); c != nil {
			for _, row := range rows {
				converted = append(converted, convert(row, c.Number(row)))
			}
		}
		return converted
	}
	p := parity{predicted: numbers(report.Prediction), low: numbers(report.Low), high: numbers(report.High), unit: shown.Unit}
	if p.predicted == nil {
		return parity{}
	}
	p.values = numbers(report.Value)
	p.errors = p.errorSizes(shown.Log)
	p.x = spanning(s.Caption(shown), shown.Log, p.values, p.predicted)
	p.y = p.x
	if p.y.label = "predicted " + p.x.label; s.Frame.LocalFromGlobal {
		p.y.label = style.Label("predicted contribution", shown.Unit)
	}
	p.caption = s.score(value, isJudged, convert).lines(kind, shown.Unit)
	return p
}

func (plot parity) errorSizes(log bool) gradient {
	sizes, title := make([]float64, len(plot.values)), style.Label("absolute error", plot.unit)
	for i, value := range plot.values {
		if sizes[i] = math.Abs(plot.predicted[i] - value); log {
			sizes[i], title = max(plot.predicted[i]/value, value/plot.predicted[i]), "error, as a factor"
		}
	}
	return gradient{shading{style.Gradient(sizes, log), sizes, title}}
}

// score sums up the errors of what a parity plot shows.
type score struct {
	count, absolute, squared float64
	mean, spread             float64 // of the values; spread is their sum of squares about the mean
	covered                  float64 // NaN without intervals
}

// score takes all judged samples, also those that the plot has no room for.
func (s *scene) score(value report.Column, isJudged func(int) bool, convert func(int, float64) float64) score {
	predicted, low, high := s.Columns.Find(report.Prediction, value.Name), s.Columns.Find(report.Low, value.Name), s.Columns.Find(report.High, value.Name)
	var sum score
	if low == nil || high == nil {
		sum.covered = math.NaN()
	}
	for row := range s.Frame.Samples {
		if !isJudged(row) {
			continue
		}
		y := value.Number(row)
		if low != nil && high != nil && low.Number(row) <= y && y <= high.Number(row) {
			sum.covered++
		}
		y = convert(row, y)
		miss, step := convert(row, predicted.Number(row))-y, y-sum.mean
		sum.count++
		sum.mean += step / sum.count
		sum.absolute, sum.squared, sum.spread = sum.absolute+math.Abs(miss), sum.squared+miss*miss, sum.spread+step*(y-sum.mean)
	}
	return sum
}

func (s score) lines(kind, unit string) []string {
	if !style.IsFinite(s.squared) {
		return nil
	}
	withUnit := func(x float64) string { return strings.TrimSpace(style.Typeset(style.Rounded(x)) + " " + unit) }
	lines := []string{kind + " RMSE " + withUnit(math.Sqrt(s.squared/s.count)), "MAE " + withUnit(s.absolute/s.count)}
	if r2 := 1 - s.squared/s.spread; style.IsFinite(r2) {
		lines = append(lines, "R² "+style.Typeset(style.RoundedR2(r2)))
	}
	if !math.IsNaN(s.covered) {
		lines = append(lines, fmt.Sprintf("90%% intervals hold %.0f%%", 100*s.covered/s.count))
	}
	return lines
}

// parities judges each target: numbers by a parity plot, classes by their confusion.
func (s *scene) parities(infix string) []figure {
	var figures []figure
	for _, value := range s.targets {
		if value.IsText() {
			figures = append(figures, s.confusion("confusion-"+infix+value.Name, value)...)
		} else if plot := s.parity(value); plot.values != nil {
			figures = append(figures, figure{"parity-" + infix + value.Name, point(chartWidth+plot.errors.legendWidth(), chartHeight), func(p page) {
				plot.errors.legend(p, plot.draw(p, rectangle(0, 0, chartWidth, chartHeight), plot.errors).box)
			}})
		}
	}
	return figures
}

func (plot parity) draw(p page, cell vg.Rectangle, c colouring) panel {
	chart := p.chart(cell, plot.x, plot.y)
	for i := range min(len(plot.low), len(plot.high), maxIntervals) {
		low, high := max(plot.low[i], plot.y.Low), min(plot.high[i], plot.y.High)
		if low < high {
			p.surface.Stick(chart.at(plot.values[i], low), chart.at(plot.values[i], high), 0.5, colors.Missing)
		}
	}
	p.dashed(chart.box.Min, chart.box.Max)
	chart.scatter(plot.values, plot.predicted, view.Spaced(len(plot.values), maxPoints), c)
	for i, line := range plot.caption {
		p.text(shorten(line, smallSize, chart.box.Size().X-10), smallSize, text.XLeft, chart.inBox(0, 1).Add(point(5, -9-lineHeight*vg.Length(i))))
	}
	return chart
}
