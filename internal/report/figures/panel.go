package figures

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"soapmap/internal/report/colors"
	"soapmap/internal/report/figures/canvas"
	"soapmap/internal/report/style"
)

// panel is a box on a page with data coordinates.
type panel struct {
	page
	box  vg.Rectangle
	x, y axis
}

// The room around a chart's box.
const (
	marginLeft, marginBottom vg.Length = 42, 32
	marginRight, marginTop   vg.Length = 10, 8
)

// chart draws a pair of axes that fill cell. Charts in cells of one size line
// up, unless their numbers are long.
func (p page) chart(cell vg.Rectangle, x, y axis) panel {
	box := vg.Rectangle{Min: cell.Min.Add(point(0, marginBottom)), Max: cell.Max.Sub(point(marginRight, marginTop))}
	y.ticks = y.marks(box.Size().Y, true)
	box.Min.X += max(marginLeft, widest(y.ticks)+26)
	x.ticks = x.marks(box.Size().X, false)
	if n := len(x.ticks); n > 0 {
		beyond := widest(x.ticks[n-1:])/2 - vg.Length(1-x.Fraction(x.ticks[n-1].Value))*box.Size().X
		box.Max.X -= max(0, beyond+2-marginRight)
	}

	axes := plot.New()
	axes.BackgroundColor = nil
	x.configure(&axes.X, box.Size().X)
	y.configure(&axes.Y, box.Size().Y)
	// gonum sizes the data area from the outside in, so the outside is moved until it fits.
	outer := draw.Canvas{Canvas: p.surface, Rectangle: cell}
	for range 3 {
		inner := axes.DataCanvas(outer)
		outer.Min, outer.Max = outer.Min.Add(box.Min.Sub(inner.Min)), outer.Max.Add(box.Max.Sub(inner.Max))
	}
	axes.Draw(outer)
	box = axes.DataCanvas(outer).Rectangle
	p.outline(colors.Ink, box)
	return panel{p, box, x, y}
}

func (a axis) configure(to *plot.Axis, length vg.Length) {
	to.Min, to.Max, to.Padding = a.Low, a.High, 0
	if a.Log {
		to.Scale = plot.LogScale{}
	}
	to.Width, to.Color = 0, colors.Paper // the panel's outline takes the line's place
	to.Label.Text, to.Label.Padding = shorten(a.label, labelSize, length), 3
	to.Label.TextStyle.Font, to.Label.TextStyle.Color = lettering(labelSize, text.XLeft).Font, colors.Ink
	to.Tick.Label.Font, to.Tick.Label.Color = lettering(smallSize, text.XLeft).Font, colors.Ink
	to.Label.TextStyle.Handler, to.Tick.Label.Handler = canvas.Lettering, canvas.Lettering
	var ticks plot.ConstantTicks
	for _, tick := range a.ticks {
		ticks = append(ticks, plot.Tick(tick))
	}
	to.Tick.Marker, to.Tick.Length = ticks, 3
	to.Tick.Width, to.Tick.Color = hairline, colors.Ink
}

// thumbnail is a panel with an outline in place of axes.
func (p page) thumbnail(box vg.Rectangle, xs, ys []float64) panel {
	p.outline(colors.Missing, box)
	x, y := mapAxes("", "", [][]float64{xs}, [][]float64{ys})
	return panel{p, box, x, y}
}

func (p panel) at(x, y float64) vg.Point { return p.inBox(p.x.Fraction(x), p.y.Fraction(y)) }

func (p panel) inBox(across, up float64) vg.Point {
	return p.box.Min.Add(point(vg.Length(across)*p.box.Size().X, vg.Length(up)*p.box.Size().Y))
}

// title writes above the box; its cell needs a line of room there.
func (p panel) title(label string) {
	p.text(shorten(label, labelSize, p.box.Size().X+2*marginRight), labelSize, text.XCenter, p.inBox(0.5, 1).Add(point(0, 8)))
}

// pointsPerArea bounds the dots of a small panel, where more would only hide each other.
const pointsPerArea = 0.75

// scatter draws the given rows in their order, as many of the last as the panel has room for.
func (p panel) scatter(xs, ys []float64, rows []int, c colouring) {
	area := float64(p.box.Size().X * p.box.Size().Y)
	if p.box.Size().X < chartWidth/2 {
		rows = rows[max(0, len(rows)-int(pointsPerArea*area)):]
	}
	var missing, dots []canvas.Dot
	for _, row := range rows {
		dot := canvas.Dot{At: p.at(xs[row], ys[row]), Color: c.of(row)}
		switch {
		case !style.IsFinite(float64(dot.At.X + dot.At.Y)):
		case dot.Color == colors.Missing:
			missing = append(missing, dot)
		default:
			dots = append(dots, dot)
		}
	}
	radius := vg.Length(min(max(0.3*math.Sqrt(area/float64(len(rows))), 0.6), math.Sqrt(area)/80, 2.6))
	p.surface.Dots(append(missing, dots...), radius)
}
