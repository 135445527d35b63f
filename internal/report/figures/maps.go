package figures

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/style"
	"soapmap/internal/report/view"
)

// plane is two coordinates of every sample, and of the saved map's if there is one.
type plane struct {
	x, y         axis
	xs, ys       []float64
	oldXs, oldYs []float64
}

// apart returns the distance of two points, in fractions of the axes.
func (p plane) apart(i, j int) float64 {
	return math.Hypot(p.x.Fraction(p.xs[i])-p.x.Fraction(p.xs[j]), p.y.Fraction(p.ys[i])-p.y.Fraction(p.ys[j]))
}

// mapAxes keeps a component with almost no variance flat, and does not magnify its noise.
func mapAxes(xLabel, yLabel string, xs, ys [][]float64) (x, y axis) {
	const flattest = 0.2
	x = spanning(xLabel, false, xs...)
	low, high := style.Extent(ys...)
	lacking := max(0, flattest*(x.High-x.Low)-(high-low))
	return x, spanning(yLabel, false, []float64{low - lacking/2, high + lacking/2})
}

// plane returns components i and j. A map with one component is drawn against the samples' order.
func (s *scene) plane(i, j int) plane {
	p := plane{xs: s.coordinates[i]}
	if j >= len(s.axes) {
		for row := range p.xs {
			p.ys = append(p.ys, float64(row))
		}
		p.x, p.y = spanning(s.Caption(s.axes[i]), false, p.xs), spanning("sample", false, p.ys)
		return p
	}
	p.ys = s.coordinates[j]
	p.oldXs, p.oldYs = s.OfReference(s.axes[i]), s.OfReference(s.axes[j])
	p.x, p.y = mapAxes(s.Caption(s.axes[i]), s.Caption(s.axes[j]), [][]float64{p.xs, p.oldXs}, [][]float64{p.ys, p.oldYs})
	return p
}

func (s *scene) maps() []figure {
	if len(s.axes) == 0 {
		return nil
	}
	whole := s.plane(0, 1)
	withInset, inset := whole, vg.Rectangle{}
	if s.hasSweep() {
		withInset, inset = whole.makeRoom()
	}
	var figures []figure
	var numbers []gradient
	var names []string
	for _, target := range s.targets {
		c := s.colourBy(s.OnMap(target.Name))
		figures = append(figures, s.mapFigure("map-"+target.Heading, withInset, inset, c))
		if g, ok := c.(gradient); ok {
			numbers, names = append(numbers, g), append(names, target.Heading)
		}
	}
	if len(s.targets) == 0 {
		figures = append(figures, s.mapFigure("map", whole, vg.Rectangle{}, plain(colors.Categories[0])))
	}
	if len(numbers) > 1 {
		figures = append(figures, s.mapFigure("map-"+names[0]+"-"+names[1], withInset, inset, newPair(numbers[0], numbers[1])))
	}
	for _, c := range s.Columns.Of(report.Annotation, report.Novelty, report.Measure) {
		if c.Role != report.Novelty || s.Frame.IsProjection() { // of a fit's own samples it says little
			figures = append(figures, s.mapFigure("map-"+c.Heading, whole, vg.Rectangle{}, s.colourBy(c)))
		}
	}
	if len(numbers) > 0 && len(s.axes) > 2 {
		figures = append(figures, s.relatedComponents(numbers))
	}
	return figures
}

// newPair shortens the titles, as the legend's sides have room only for the targets' names.
func newPair(first, second gradient) pair {
	c := pair{first: first, second: second}
	if before, name, ok := strings.Cut(first.title, view.ContributionTo); ok {
		c.title, c.first.title = before+view.ContributionTo, name
		c.second.title = strings.TrimPrefix(second.title, c.title)
	}
	return c
}

// mapFigure draws a plane, with the map at α = 1 in inset, given in fractions of the box, unless that is empty.
func (s *scene) mapFigure(name string, in plane, inset vg.Rectangle, c colouring) figure {
	return figure{name, point(chartWidth+c.legendWidth(), chartHeight), func(p page) {
		chart := s.drawMap(p, rectangle(0, 0, chartWidth, chartHeight), in, c)
		c.legend(p, chart.box)
		if in.oldXs != nil {
			p.dot(colors.Backdrop, 3, point(chart.box.Min.X+3, 9))
			p.text("saved map", smallSize, text.XLeft, point(chart.box.Min.X+10, 9))
		}
		if shown, all := len(s.Samples), len(s.Frame.Samples); shown < all {
			p.text(strconv.Itoa(shown)+" of "+strconv.Itoa(all), 7, text.XRight, point(chart.box.Max.X, 9))
		}
		if inset == (vg.Rectangle{}) {
			return
		}
		box := vg.Rectangle{
			Min: chart.inBox(float64(inset.Min.X), float64(inset.Min.Y)).Add(point(4, 4)),
			Max: chart.inBox(float64(inset.Max.X), float64(inset.Max.Y)).Sub(point(4, 4)),
		}
		xs, ys := s.sweepPlane(s.Frame.Sweep[len(s.Frame.Sweep)-1])
		small := p.thumbnail(box, xs, ys)
		small.y = small.y.widened(0, 0.2)
		small.scatter(xs, ys, s.order, c)
		p.text(s.Frame.AlphaOneName(), 7.5, text.XLeft, small.inBox(0, 1).Add(point(3, -6)))
	}}
}

func (s *scene) drawMap(p page, cell vg.Rectangle, in plane, c colouring) panel {
	chart := p.chart(cell, in.x, in.y)
	if in.oldXs != nil {
		chart.scatter(in.oldXs, in.oldYs, view.Spaced(len(in.oldXs), maxPoints), plain(colors.Backdrop))
	}
	for row, before := range s.previous {
		if before >= 0 {
			p.line(colors.Muted, 0.4, chart.at(in.xs[before], in.ys[before]), chart.at(in.xs[row], in.ys[row]))
		}
	}
	chart.scatter(in.xs, in.ys, s.order, c)
	return chart
}

// makeRoom lengthens the axes as little as it takes to leave a corner without
// points, and returns that corner in fractions of the box.
func (p plane) makeRoom() (plane, vg.Rectangle) {
	const side, step = 0.34, 0.04
	for steps := 0; ; steps++ {
		for _, corner := range [][2]float64{{1, 1}, {0, 1}, {1, 0}, {0, 0}} {
			for across := range steps + 1 {
				wider, dx, dy := p, step*float64(across), step*float64(steps-across)
				wider.x = p.x.widened(dx*(1-corner[0]), dx*corner[0])
				wider.y = p.y.widened(dy*(1-corner[1]), dy*corner[1])
				if wider.isClear(corner, side) {
					return wider, rectangle(vg.Length(corner[0]*(1-side)), vg.Length(corner[1]*(1-side)), side, side)
				}
			}
		}
	}
}

func (p plane) isClear(corner [2]float64, side float64) bool {
	for row, x := range p.xs {
		if math.Abs(p.x.Fraction(x)-corner[0]) < side && math.Abs(p.y.Fraction(p.ys[row])-corner[1]) < side {
			return false
		}
	}
	return true
}

// relatedComponents shows each target on the two components that correlate most with it.
func (s *scene) relatedComponents(targets []gradient) figure {
	const width, height = 185, 170
	legendWidth := vg.Length(0)
	planes := make([]plane, len(targets))
	for t, c := range targets {
		legendWidth = max(legendWidth, c.legendWidth())
		planes[t] = s.plane(s.mostRelated(c))
	}
	cells := newGrid(len(planes), 3, point(width+legendWidth, height))
	return figure{"related-components", cells.size(), func(p page) {
		for t, c := range targets {
			cell := cells.at(t)
			cell.Max.X -= legendWidth
			c.legend(p, s.drawMap(p, cell, planes[t], c).box)
		}
	}}
}

func (s *scene) mostRelated(c gradient) (first, second int) {
	rows := slices.DeleteFunc(slices.Clone(s.order), func(row int) bool { return !style.IsFinite(c.values[row]) })
	values := view.Pick(c.values, rows)
	for i, x := range values {
		values[i] = c.Fraction(x)
	}
	strength := make([]float64, len(s.axes))
	for k, component := range s.coordinates {
		strength[k] = math.Abs(stat.Correlation(view.Pick(component, rows), values, nil))
	}
	ranked := view.Spaced(len(strength), len(strength))
	slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(strength[b], strength[a]) })
	return ranked[0], ranked[1]
}
