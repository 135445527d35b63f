package figures

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"soapmap/internal/report/colors"
	"soapmap/internal/report/style"
)

// curve is a named line through points.
type curve struct {
	name   string
	xs, ys []float64
}

// add appends a point if it exists.
func (c *curve) add(x float64, y *float64) {
	if y != nil && style.IsFinite(*y) {
		c.xs, c.ys = append(c.xs, x), append(c.ys, *y)
	}
}

// curves is a chart of losses. Once the colours run out, lines are dashed.
type curves struct {
	x, y  axis
	lines []curve
}

// newCurves draws losses from zero, or on a logarithmic axis if they span a wide range.
func newCurves(x axis, yLabel string, lines ...curve) curves {
	lines = slices.DeleteFunc(lines, func(c curve) bool { return len(c.xs) == 0 })
	var ys [][]float64
	for i, c := range lines {
		ys = append(ys, c.ys)
		lines[i].name = shorten(c.name, smallSize, maxKeyWidth)
	}
	_, high := style.Extent(ys...)
	return curves{x, axis{Scale: style.Between(0, 1.06*high, false), label: yLabel}, lines}
}

// logarithmic suits losses that fall by orders of magnitude.
func (c curves) logarithmic() curves {
	var ys [][]float64
	for _, line := range c.lines {
		ys = append(ys, line.ys)
	}
	if low, high := style.Extent(ys...); low > 0 && high > 20*low {
		c.y = spanning(c.y.label, true, ys...)
	}
	return c
}

// countAxis has its ticks at whole numbers.
func countAxis(label string, counts []float64) axis {
	low, high := style.Extent(counts)
	a := spanning(label, high > 20*low, counts)
	if high-low < 8 {
		for n := low; n <= high; n++ {
			a.ticks = append(a.ticks, style.Tick{Value: n, Label: strconv.Itoa(int(n))})
		}
	}
	return a
}

func lineStyle(i int) draw.LineStyle {
	line := draw.LineStyle{Color: seriesColour(i), Width: 1.2}
	if round := i / len(colors.Categories); round > 0 {
		line.Dashes = []vg.Length{3 / vg.Length(round), 1.5}
	}
	return line
}

func (c curves) draw(p page, cell vg.Rectangle) panel {
	chart := p.chart(cell, c.x, c.y)
	for i, line := range c.lines {
		corners := make([]vg.Point, len(line.xs))
		for j := range corners {
			corners[j] = chart.at(line.xs[j], line.ys[j])
			p.dot(seriesColour(i), 1.6, corners[j])
		}
		p.StrokeLines(lineStyle(i), corners)
	}
	return chart
}

const keysPerColumn = 16

func (c curves) columnWidth() vg.Length {
	keys := make([]key, len(c.lines))
	for i, line := range c.lines {
		keys[i].label = line.name
	}
	return keysWidth(keys) + 8
}

func (c curves) legendWidth() vg.Length {
	return c.columnWidth() * vg.Length(math.Ceil(float64(len(c.lines))/keysPerColumn))
}

func (c curves) legend(p page, beside vg.Rectangle) {
	width := c.columnWidth()
	for i, line := range c.lines {
		at := beside.Max.Add(point(legendGap+width*vg.Length(i/keysPerColumn), -5-lineHeight*vg.Length(i%keysPerColumn)))
		p.StrokeLines(lineStyle(i), []vg.Point{at, at.Add(point(13, 0))})
		p.text(line.name, smallSize, text.XLeft, at.Add(point(17, 0)))
	}
}

// curveFigure sets charts of the same lines side by side, with one legend. It
// returns no figure if there is nothing to draw.
func curveFigure(name string, charts ...curves) []figure {
	charts = slices.DeleteFunc(charts, func(c curves) bool { return len(c.lines) == 0 })
	if len(charts) == 0 {
		return nil
	}
	cells, last := newGrid(len(charts), len(charts), point(chartWidth, chartHeight)), charts[len(charts)-1]
	return []figure{{name, cells.size().Add(point(last.legendWidth(), 0)), func(p page) {
		var chart panel
		for i, c := range charts {
			chart = c.draw(p, cells.at(i))
		}
		last.legend(p, chart.box)
	}}}
}
