package figures

import (
	"image/color"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/report/colors"
	"soapmap/internal/report/style"
)

// colouring gives each point a colour, and explains them in a legend.
type colouring interface {
	of(point int) color.RGBA
	legendWidth() vg.Length
	// legend draws to the right of a panel's box.
	legend(p page, beside vg.Rectangle)
}

const (
	legendGap   vg.Length = 10
	barWidth    vg.Length = 9
	maxKeyWidth vg.Length = 100
)

type plain color.RGBA

func (c plain) of(int) color.RGBA       { return color.RGBA(c) }
func (plain) legendWidth() vg.Length    { return 0 }
func (plain) legend(page, vg.Rectangle) {}

// shading colours the points by their values.
type shading struct {
	style.Colouring
	values []float64
	title  string
}

func (s shading) of(point int) color.RGBA { return s.Of(s.values[point]) }

// gradient is a shading by numbers. Its bar is pointed where values lie beyond it.
type gradient struct{ shading }

func (g gradient) axis() axis { return axis{Scale: g.Scale, label: g.title} }

func (g gradient) legendWidth() vg.Length {
	width := widest(g.axis().marks(chartHeight, true)) + 26
	if g.Rest != "" {
		width = max(width, widthOf(g.Rest, smallSize)+8)
	}
	return barWidth + width
}

func (g gradient) legend(p page, beside vg.Rectangle) {
	left, bottom, top := beside.Max.X+legendGap, beside.Min.Y, beside.Max.Y
	if g.Rest != "" {
		p.dot(colors.Missing, 3, point(left+barWidth/2, bottom+3))
		p.text(g.Rest, smallSize, text.XLeft, point(left+barWidth+3, bottom+3))
		bottom += 16
	}
	ticks := g.bar(top-bottom, true, p, func(along, across vg.Length) vg.Point { return point(left+across, bottom+along) })
	p.upright(shorten(g.title, labelSize, beside.Size().Y), labelSize, point(left+barWidth+widest(ticks)+15, (bottom+top)/2))
}

// bar draws the colours and their ticks, where at places a point of the bar.
func (g gradient) bar(length vg.Length, upright bool, p page, at func(along, across vg.Length) vg.Point) []style.Tick {
	const bands, tip = 64, 6
	from, to := vg.Length(0), length
	if g.Below {
		from += tip
		p.FillPolygon(g.Ramp().At(0), []vg.Point{at(from+0.2, 0), at(from+0.2, barWidth), at(0, barWidth/2)})
	}
	if g.Above {
		to -= tip
		p.FillPolygon(g.Ramp().At(1), []vg.Point{at(to-0.2, 0), at(to-0.2, barWidth), at(length, barWidth/2)})
	}
	for band := range bands {
		// Bands overlap, or viewers show seams between them.
		start := from + (to-from)*vg.Length(band)/bands
		p.fill(g.Ramp().At((float64(band)+0.5)/bands), vg.Rectangle{Min: at(start, 0), Max: at(min(start+2*(to-from)/bands, to), barWidth)})
	}
	ticks := g.axis().marks(to-from, upright)
	for _, tick := range ticks {
		along := from + (to-from)*vg.Length(g.Fraction(tick.Value))
		p.line(colors.Ink, hairline, at(along, barWidth), at(along, barWidth+2.5))
		if upright {
			p.text(tick.Label, smallSize, text.XLeft, at(along, barWidth+4.5))
		} else {
			p.text(tick.Label, smallSize, text.XCenter, at(along, barWidth+8))
		}
	}
	return ticks
}

// categories is a shading by classes.
type categories struct{ shading }

type key struct {
	label  string
	colour color.RGBA
}

func (c categories) keys() []key {
	var keys []key
	for _, class := range c.Classes {
		keys = append(keys, key{shorten(class.Name, smallSize, maxKeyWidth-10), class.Colour})
	}
	if c.Rest != "" {
		keys = append(keys, key{c.Rest, colors.Missing})
	}
	return keys
}

func (c categories) heading() string { return shorten(c.title, labelSize, maxKeyWidth) }

func (c categories) legendWidth() vg.Length {
	return max(widthOf(c.heading(), labelSize)+6, keysWidth(c.keys()))
}

func (c categories) legend(p page, beside vg.Rectangle) {
	corner := beside.Max.Add(point(legendGap, -5))
	p.text(c.heading(), labelSize, text.XLeft, corner)
	for i, k := range c.keys() {
		k.draw(p, corner.Add(point(3, -3-lineHeight*vg.Length(i+1))))
	}
}

func (k key) draw(p page, at vg.Point) {
	p.dot(k.colour, 3, at)
	p.text(k.label, smallSize, text.XLeft, at.Add(point(7, 0)))
}

func keysWidth(keys []key) vg.Length {
	width := vg.Length(0)
	for _, k := range keys {
		width = max(width, widthOf(k.label, smallSize))
	}
	return width + 16
}

// pair colours by two numbers at once.
type pair struct {
	first, second gradient
	title         string
}

func (c pair) of(point int) color.RGBA {
	a, b := c.first.values[point], c.second.values[point]
	if !style.IsFinite(a) || !style.IsFinite(b) {
		return colors.Missing
	}
	return colors.Pair(c.first.Fraction(a), c.second.Fraction(b))
}

func (pair) legendWidth() vg.Length { return 172 }

func (c pair) legend(p page, beside vg.Rectangle) {
	const cells = 20
	square := p.chart(rectangle(beside.Max.X+legendGap, (beside.Min.Y+beside.Max.Y)/2-92, 172, 160), c.first.axis(), c.second.axis())
	square.title(c.title)
	for i := range cells * cells {
		x, y := float64(i%cells), float64(i/cells)
		p.fill(colors.Pair((x+0.5)/cells, (y+0.5)/cells),
			vg.Rectangle{Min: square.inBox(x/cells, y/cells), Max: square.inBox(min(x+2, cells)/cells, min(y+2, cells)/cells)})
	}
	p.outline(colors.Ink, square.box)
}
