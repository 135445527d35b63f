package figures

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/report/colors"
	"soapmap/internal/report/view"
)

// plane is two coordinates of every sample, and of the saved map's if there is one.
type plane struct {
	x, y         axis
	xs, ys       []float64
	oldXs, oldYs []float64
}

// mapAxes keeps a component with almost no variance flat, and does not magnify its noise.
func mapAxes(xLabel, yLabel string, xs, ys [][]float64) (x, y axis) {
	const flattest = 0.2
	x = spanning(xLabel, false, xs...)
	low, high := view.Extent(ys...)
	lacking := max(0, flattest*(x.high-x.low)-(high-low))
	return x, spanning(yLabel, false, []float64{low - lacking/2, high + lacking/2})
}

func (s *scene) componentLabel(k int) string {
	return view.MethodName(s.Result) + " " + strconv.Itoa(k+1)
}

// plane returns components i and j. A map with one component is drawn against the samples' order.
func (s *scene) plane(i, j int) plane {
	p := plane{xs: s.Components[i].Numbers}
	if j >= len(s.Components) {
		for row := range p.xs {
			p.ys = append(p.ys, float64(row))
		}
		p.x, p.y = spanning(s.componentLabel(i), false, p.xs), spanning("sample", false, p.ys)
		return p
	}
	p.ys = s.Components[j].Numbers
	if old := s.Result.Reference; old != nil && old.Map != nil {
		p.oldXs, p.oldYs = mat.Col(nil, i, old.Map), mat.Col(nil, j, old.Map)
	}
	p.x, p.y = mapAxes(s.componentLabel(i), s.componentLabel(j), [][]float64{p.xs, p.oldXs}, [][]float64{p.ys, p.oldYs})
	return p
}

func (s *scene) maps() []figure {
	if len(s.Components) == 0 {
		return nil
	}
	whole := s.plane(0, 1)
	withInset, inset := whole, vg.Rectangle{}
	if s.hasSweep() {
		withInset, inset = whole.makeRoom()
	}
	var figures []figure
	for t, c := range s.byTarget {
		figures = append(figures, s.mapFigure("map-"+s.Values[t].Name, withInset, inset, c))
	}
	switch len(s.byTarget) {
	case 0:
		figures = append(figures, s.mapFigure("map", whole, vg.Rectangle{}, s.usualColours()))
	case 1:
	default:
		figures = append(figures, s.mapFigure("map-"+s.Values[0].Name+"-"+s.Values[1].Name, withInset, inset, s.firstPair()))
	}
	for _, c := range slices.Concat(s.Annotations, s.Novelty) {
		figures = append(figures, s.mapFigure("map-"+c.Name, whole, vg.Rectangle{}, colourBy(c, false)))
	}
	if len(s.byTarget) > 0 && len(s.Components) > 2 {
		figures = append(figures, s.relatedComponents())
	}
	return figures
}

// firstPair colours by the first two targets. Its legend's short sides have room only for their names.
func (s *scene) firstPair() pair {
	c := pair{first: s.byTarget[0], second: s.byTarget[1]}
	if s.Result.LocalFromGlobal {
		c.title = contributionTo
		c.first.scale.label = strings.TrimPrefix(c.first.scale.label, contributionTo)
		c.second.scale.label = strings.TrimPrefix(c.second.scale.label, contributionTo)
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
		if shown, all := len(s.Samples), len(s.Result.Samples); shown < all {
			p.text(strconv.Itoa(shown)+" of "+strconv.Itoa(all), 7, text.XRight, point(chart.box.Max.X, 9))
		}
		if inset == (vg.Rectangle{}) {
			return
		}
		box := vg.Rectangle{
			Min: chart.inBox(float64(inset.Min.X), float64(inset.Min.Y)).Add(point(4, 4)),
			Max: chart.inBox(float64(inset.Max.X), float64(inset.Max.Y)).Sub(point(4, 4)),
		}
		xs, ys := s.sweepPlane(s.Result.Sweep[len(s.Result.Sweep)-1])
		small := p.thumbnail(box, xs, ys)
		small.y = small.y.widened(0, 0.2)
		small.scatter(xs, ys, s.order, c)
		p.text(view.AlphaOneName(s.Result), 7.5, text.XLeft, small.inBox(0, 1).Add(point(3, -6)))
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
		if math.Abs(p.x.fraction(x)-corner[0]) < side && math.Abs(p.y.fraction(p.ys[row])-corner[1]) < side {
			return false
		}
	}
	return true
}

// relatedComponents shows each target on the two components that correlate most with it.
func (s *scene) relatedComponents() figure {
	const width, height = 185, 170
	legendWidth := vg.Length(0)
	planes := make([]plane, len(s.byTarget))
	for t, c := range s.byTarget {
		legendWidth = max(legendWidth, c.legendWidth())
		planes[t] = s.plane(s.mostRelated(c))
	}
	cells := newGrid(len(planes), 3, point(width+legendWidth, height))
	return figure{"related-components", cells.size(), func(p page) {
		for t, c := range s.byTarget {
			cell := cells.at(t)
			cell.Max.X -= legendWidth
			c.legend(p, s.drawMap(p, cell, planes[t], c).box)
		}
	}}
}

func (s *scene) mostRelated(c gradient) (first, second int) {
	rows := slices.DeleteFunc(slices.Clone(s.order), func(row int) bool { return !view.IsFinite(c.values[row]) })
	values := view.Pick(c.values, rows)
	for i, x := range values {
		values[i] = c.scale.fraction(x)
	}
	strength := make([]float64, len(s.Components))
	for k, component := range s.Components {
		strength[k] = math.Abs(stat.Correlation(view.Pick(component.Numbers, rows), values, nil))
	}
	ranked := view.Spaced(len(strength), len(strength))
	slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(strength[b], strength[a]) })
	return ranked[0], ranked[1]
}
