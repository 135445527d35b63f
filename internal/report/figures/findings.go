package figures

import (
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/report"
	"soapmap/internal/report/colors"
)

// findings is the figure for print: the map with its groups outlined, and
// around it a typical structure of each.
func (s *scene) findings() ([]figure, error) {
	if len(s.axes) < 2 || len(s.Rows) == 0 || s.Frame.IsProjection() {
		return nil, nil
	}
	in, colours := s.plane(0, 1), s.usualColours()
	cards, err := s.cards(in)
	if err != nil {
		return nil, err
	}
	layout := s.arrange(cards, in)
	letter := 'a'
	for _, i := range layout.readingOrder() {
		if cards[i].badge == "" {
			cards[i].badge, letter = string(letter), letter+1
		}
	}
	box, legendTop := layout.mapBox()
	var outlines [][]vg.Point
	for _, c := range cards {
		outlines = append(outlines, s.groupOutline(panel{box: box, x: in.x, y: in.y}, in, c.Focus.Group))
	}
	return []figure{{"findings", layout.size, func(p page) {
		chart := panel{p, box, in.x, in.y}
		for i, outline := range outlines {
			p.FillPolygon(colors.Mix(cards[i].colour, colors.Paper, 0.9), outline)
		}
		chart.scatter(in.xs, in.ys, s.order, colours)
		for i, outline := range outlines {
			p.line(colors.Mix(cards[i].colour, colors.Paper, 0.15), 0.7, outline...)
		}
		legendBelow(p, colours, in, rectangle(box.Min.X, legendTop-ringLegendHeight, box.Size().X, ringLegendHeight))
		for i, c := range cards {
			layout.slots[i].draw(p, c, chart.at(in.xs[c.point], in.ys[c.point]))
		}
		for i, at := range badgePlaces(anchors(chart, in, cards), layout.slots) {
			cards[i].drawBadge(p, at)
		}
	}}}, nil
}

// arrange returns the layout with the shortest lines, its slots in the order of the cards.
func (s *scene) arrange(cards []card, in plane) ring {
	caption := vg.Length(0)
	for _, c := range cards {
		caption = max(caption, c.captionHeight())
	}
	best, shortest := ring{}, math.Inf(1)
	for _, rowOnTop := range []bool{true, false} {
		layout := newRing(len(cards), caption, rowOnTop)
		box, _ := layout.mapBox()
		if length := layout.assign(anchors(panel{box: box, x: in.x, y: in.y}, in, cards)); length < shortest || rowOnTop {
			best, shortest = layout, length
		}
	}
	return best
}

func anchors(chart panel, in plane, cards []card) []vg.Point {
	points := make([]vg.Point, len(cards))
	for i, c := range cards {
		points[i] = chart.at(in.xs[c.point], in.ys[c.point])
	}
	return points
}

// draw draws a card, and the line to its sample.
func (s slot) draw(p page, c card, anchor vg.Point) {
	p.surface.Stick(s.nearest(anchor), anchor, 0.6, c.colour)
	p.dot(colors.Paper, 2.3, anchor)
	p.dot(colors.Ink, 1.5, anchor)
	p.structure(c.picture, s.picture)
	if s.captionAbove {
		c.drawCaption(p, point(s.picture.Min.X, s.picture.Max.Y+c.captionHeight()))
	} else {
		c.drawCaption(p, s.picture.Min)
	}
}

// badgePlaces puts each badge on its line, as near to the sample as it can be
// without covering another badge or sample.
func badgePlaces(anchors []vg.Point, slots []slot) []vg.Point {
	const step, apart = 3, float64(2*badgeRadius + 1.5)
	places := make([]vg.Point, len(anchors))
	for i, anchor := range anchors {
		start := slots[i].nearest(anchor)
		length := distance(start, anchor)
		for along, crowded := apart+3, true; crowded; along += step {
			places[i], crowded = anchor.Add(start.Sub(anchor).Scale(vg.Length(min(along/length, 1)))), false
			for j := range anchors {
				crowded = crowded || along < length && (distance(places[i], anchors[j]) < 0.8*apart || j < i && distance(places[i], places[j]) < apart)
			}
		}
	}
	return places
}

// groupOutline returns a closed line around a group's points, or nil for no group.
func (s *scene) groupOutline(chart panel, in plane, group int) []vg.Point {
	columns := s.Columns.Of(report.Group)
	if group == 0 || len(columns) == 0 {
		return nil
	}
	var members []vg.Point
	for i, row := range s.Rows {
		if columns[0].Number(row) == float64(group) {
			members = append(members, chart.at(in.xs[i], in.ys[i]))
		}
	}
	return outlineOf(members)
}

// legendBelow names the axes, whose numbers mean nothing, and explains the colours in a strip.
func legendBelow(p page, c colouring, in plane, strip vg.Rectangle) {
	const arrow, compass = 24, 78
	corner := strip.Min.Add(point(0, 10))
	for _, direction := range []vg.Point{point(1, 0), point(0, 1)} {
		tip, across := corner.Add(direction.Scale(arrow)), point(direction.Y, direction.X)
		p.line(colors.Ink, hairline, corner, tip)
		p.FillPolygon(colors.Ink, []vg.Point{tip.Add(direction.Scale(3.5)), tip.Add(across.Scale(1.4)), tip.Sub(across.Scale(1.4))})
	}
	p.text(in.x.label, noteSize, text.XLeft, corner.Add(point(arrow+6, 0)))
	p.text(in.y.label, noteSize, text.XLeft, corner.Add(point(4, arrow)))
	left, width := strip.Min.X+compass+10, strip.Size().X-compass-20
	switch c := c.(type) {
	case gradient:
		p.text(shorten(c.title, smallSize, width), smallSize, text.XCenter, point(left+width/2, strip.Max.Y-6))
		c.bar(width, false, p, func(along, across vg.Length) vg.Point { return point(left+along, strip.Max.Y-13-across) })
	case categories:
		at := point(left, strip.Max.Y-6)
		p.text(c.heading(), smallSize, text.XLeft, at)
		at.X += widthOf(c.heading(), smallSize) + 10
		for _, k := range c.keys() {
			room := widthOf(k.label, smallSize) + 15
			if at.X+room > strip.Max.X+10 {
				at = point(left+3, at.Y-10)
			}
			if at.Y > strip.Min.Y {
				k.draw(p, at)
			}
			at.X += room
		}
	}
}
