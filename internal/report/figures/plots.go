package figures

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/style"
	"soapmap/internal/report/view"
)

// sectionFigures draws the plot of each section that has one.
func sectionFigures(sections []report.Section) []figure {
	var figures []figure
	for _, section := range sections {
		switch plot := section.Plot; {
		case plot == nil || !slices.ContainsFunc(plot.Series, func(s report.Series) bool { return style.Known(s.X) > 0 }):
		case plot.Series[0].Mark == report.Bars:
			figures = append(figures, barFigure(section.ID, plot))
		default:
			figures = append(figures, plotFigure(section.ID, plot))
		}
	}
	return figures
}

func plotAxis(a report.PlotAxis, lists ...[]float64) axis {
	return spanning(style.Label(a.Label, a.Unit), a.Log, lists...)
}

func seriesColour(i int) color.RGBA { return colors.Categories[i%len(colors.Categories)] }

func plotFigure(name string, plot *report.Plot) figure {
	var xs, ys [][]float64
	for _, series := range plot.Series {
		xs, ys = append(xs, series.X), append(ys, series.Y)
	}
	x, y := plotAxis(plot.X, xs...), plotAxis(plot.Y, ys...)
	return figure{name, point(chartWidth+seriesLegendWidth(plot), chartHeight), func(p page) {
		chart := p.chart(rectangle(0, 0, chartWidth, chartHeight), x, y)
		for i, series := range plot.Series {
			count := min(len(series.X), len(series.Y))
			if series.Mark == report.Points {
				chart.scatter(series.X, series.Y, view.Spaced(count, maxPoints), plain(seriesColour(i)))
				continue
			}
			var corners []vg.Point
			for j := range count {
				if at := chart.at(series.X[j], series.Y[j]); style.IsFinite(float64(at.X + at.Y)) {
					corners = append(corners, at)
				}
			}
			p.series(series.Mark, i, corners, corners)
		}
		seriesLegend(p, plot, chart.box)
	}}
}

// series draws the ith line of a plot through corners, and unless it is dashed, dots on it.
func (p page) series(mark report.Mark, i int, corners, dots []vg.Point) {
	line := lineStyle(i)
	if mark == report.Dashed {
		line.Dashes, dots = []vg.Length{4, 2}, nil
	}
	p.StrokeLines(line, corners)
	for _, at := range dots {
		p.dot(seriesColour(i), 1.8, at)
	}
}

func seriesLegendWidth(plot *report.Plot) vg.Length {
	width := vg.Length(0)
	for _, series := range plot.Series {
		if series.Name != "" && len(plot.Series) > 1 {
			width = max(width, widthOf(shorten(series.Name, smallSize, 1.5*maxKeyWidth), smallSize)+24)
		}
	}
	return width
}

func seriesLegend(p page, plot *report.Plot, beside vg.Rectangle) {
	at := beside.Max.Add(point(legendGap, -5))
	for i, series := range plot.Series {
		if series.Name == "" || len(plot.Series) == 1 {
			continue
		}
		switch middle := at.Add(point(6.5, 0)); series.Mark {
		case report.Points:
			p.dot(seriesColour(i), 2.5, middle)
		case report.Bars:
			p.fill(seriesColour(i), rectangle(at.X, at.Y-3, 13, 6))
		default:
			p.series(series.Mark, i, []vg.Point{at, at.Add(point(13, 0))}, []vg.Point{middle})
		}
		p.text(shorten(series.Name, smallSize, 1.5*maxKeyWidth), smallSize, text.XLeft, at.Add(point(17, 0)))
		at.Y -= lineHeight
	}
}

// barFigure sets the bars of all series under each label of the first.
func barFigure(name string, plot *report.Plot) figure {
	const barHeight, mostLabels = 8, 40
	labels := plot.Series[0].Labels[:min(len(plot.Series[0].Labels), mostLabels)]
	lengths := [][]float64{{0}}
	for _, series := range plot.Series {
		lengths = append(lengths, series.X)
	}
	x := plotAxis(plot.X, lengths...)
	if low, _ := style.Extent(lengths...); low == 0 {
		x.Low = 0
	}
	y := axis{Scale: style.Between(-float64(len(labels))+0.4, 0.6, false), label: plot.Y.Label, ticks: []style.Tick{}}
	for i, label := range labels {
		y.ticks = append(y.ticks, style.Tick{Value: -float64(i), Label: shorten(label, smallSize, 2*maxKeyWidth)})
	}
	thickness := vg.Length(barHeight * len(plot.Series))
	cell := rectangle(0, 0, chartWidth+widest(y.ticks), max(70, (thickness+7)*vg.Length(len(labels)))+marginBottom+marginTop)
	return figure{name, cell.Max.Add(point(seriesLegendWidth(plot), 0)), func(p page) {
		chart := p.chart(cell, x, y)
		for k, series := range plot.Series {
			for i, length := range series.X[:min(len(series.X), len(labels))] {
				if style.IsFinite(length) {
					top := point(0, thickness/2-barHeight*vg.Length(k))
					p.fill(seriesColour(k), vg.Rectangle{
						Min: chart.at(min(length, 0), -float64(i)).Add(top).Sub(point(0, barHeight)), Max: chart.at(max(length, 0), -float64(i)).Add(top),
					})
				}
			}
		}
		seriesLegend(p, plot, chart.box)
	}}
}
