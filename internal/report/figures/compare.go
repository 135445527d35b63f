package figures

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/style"
)

// Compare draws the figures of a comparison, as Write does.
func Compare(c *report.Comparison, to Output) error {
	if len(c.Fits) == 0 {
		return nil
	}
	active := trendOf(c.ActiveSets, func(p report.ActiveSetLoss) (float64, report.Losses) { return float64(p.Active), p.Losses })
	return writeAll(slices.Concat(
		[]figure{sideBySide(c)},
		componentFigures(c),
		curveFigure("compare-active", newCurves(countAxis("active samples", active.settings), "test loss", active.terms()...)),
	), to)
}

// sideBySide shows each method's map above its parity plot, for the first target.
func sideBySide(c *report.Comparison) figure {
	const width, height, heading vg.Length = 170, 155, 16
	scenes, plots := make([]*scene, len(c.Fits)), make([]parity, len(c.Fits))
	var ranges [][]float64
	for i, fit := range c.Fits {
		if scenes[i] = newScene(fit.Frame); len(scenes[i].targets) > 0 && !scenes[i].targets[0].IsText() {
			plots[i] = scenes[i].parity(scenes[i].targets[0])
			plots[i].low, plots[i].high, plots[i].caption = nil, nil, plots[i].caption[:min(len(plots[i].caption), 3)] // no room for intervals
			ranges = append(ranges, plots[i].values, plots[i].predicted)
		}
	}
	// The methods share their samples, so they share the colours too.
	colours, cell := scenes[0].usualColours(), point(width, heading+height)
	if i := slices.IndexFunc(plots, func(p parity) bool { return len(p.values) > 0 }); i >= 0 {
		colours, cell.Y = scenes[i].usualColours(), cell.Y+height
	}
	cells := newGrid(len(c.Fits), 5, cell)
	return figure{"compare", cells.size().Add(point(colours.legendWidth(), 0)), func(p page) {
		for i, s := range scenes {
			corner := cells.at(i).Min
			upper := rectangle(corner.X, corner.Y+cell.Y-heading-height, width, height)
			middle := upper.Min.X + (marginLeft+width-marginRight)/2
			p.text(c.Fits[i].Name, 11.5, text.XCenter, point(middle, upper.Max.Y+2))
			if len(s.axes) > 0 {
				in := s.plane(0, 1)
				s.drawMap(p, upper, in, colours)
			} else {
				p.text("predicts without a map", smallSize, text.XCenter, point(middle, upper.Min.Y+0.6*height))
			}
			if plot := plots[i]; len(plot.values) > 0 {
				plot.x = spanning(plot.x.label, plot.x.Log, ranges...)
				plot.y, plot.y.label = plot.x, style.Label("predicted", plot.unit)
				plot.draw(p, rectangle(corner.X, corner.Y, width, height), plain(colors.Sequential.At(0.3)))
			}
		}
		top := cells.size().Sub(point(marginRight, heading+marginTop))
		colours.legend(p, vg.Rectangle{Min: top.Sub(point(0, height-marginTop-marginBottom)), Max: top})
	}}
}

// componentFigures show each method's losses against the number of components,
// and those of each target for the last method that has them.
func componentFigures(c *report.Comparison) []figure {
	var regr, proj []curve
	var counts []float64
	var byTarget curves
	for _, fit := range c.Fits {
		trend := componentTrend(&fit.Frame.Metrics)
		terms := trend.terms()
		terms[0].name, terms[1].name = fit.Name, fit.Name
		regr, proj, counts = append(regr, terms[0]), append(proj, terms[1]), append(counts, trend.settings...)
		if own := trend.byTarget(countAxis("components", trend.settings), fit.Frame.Columns.Of(report.Value)); len(own.lines) > 0 && fit.Frame.Metrics.NActive == 0 {
			byTarget = own
			byTarget.y.label += " of " + fit.Name
		}
	}
	x := countAxis("components", counts)
	return slices.Concat(
		curveFigure("compare-components", newCurves(x, "test regression loss", regr...).logarithmic(), newCurves(x, "test projection loss", proj...)),
		curveFigure("compare-components-by-target", byTarget),
	)
}
