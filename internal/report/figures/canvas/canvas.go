// Package canvas gives gonum/plot the surfaces that figures are drawn on. They
// differ from gonum's own in two ways: they take a cloud of dots in one call,
// which is many times faster and smaller, and they can show letters of any script.
package canvas

import (
	"image"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"
)

// Dot is a filled circle.
type Dot struct {
	At    vg.Point
	Color color.RGBA
}

// Canvas is a white page that becomes a file.
type Canvas interface {
	vg.Canvas
	// Dots draws in order, in the page's own coordinates.
	Dots(dots []Dot, radius vg.Length)
	// Stick draws a line with round ends, likewise.
	Stick(from, to vg.Point, width vg.Length, c color.RGBA)
	// Misprints lists the text that no font could set.
	Misprints() []string
	Encode() ([]byte, error)
}

// Formats lists the kinds of file that each figure is written as.
var Formats = []struct {
	Extension string
	New       func(size vg.Point) Canvas
}{
	{".png", func(size vg.Point) Canvas { return NewRaster(size, printDPI) }},
	{".svg", newSVG},
	{".pdf", newPDF},
}

const printDPI = 300

// pen is the state that vg's Push saves.
type pen struct {
	color  color.RGBA
	width  vg.Length
	dashes []vg.Length
	// matrix maps (x, y) to (a·x + c·y + e, b·x + d·y + f), as in SVG and PDF.
	matrix [6]float64
}

// vector is the part of vg.Canvas that SVG and PDF share.
type vector struct {
	misprints
	pen
	saved []pen
	size  vg.Point
	out   []byte
}

func newVector(size vg.Point) vector {
	return vector{size: size, pen: pen{color: color.RGBA{A: 0xff}, width: 1, matrix: [6]float64{1, 0, 0, 1, 0, 0}}}
}

func (v *vector) SetLineWidth(width vg.Length)                { v.width = width }
func (v *vector) SetLineDash(dashes []vg.Length, _ vg.Length) { v.dashes = dashes }
func (v *vector) Push()                                       { v.saved = append(v.saved, v.pen) }
func (v *vector) Pop()                                        { v.pen, v.saved = v.saved[len(v.saved)-1], v.saved[:len(v.saved)-1] }

func (v *vector) SetColor(c color.Color) {
	if c == nil {
		c = color.Black
	}
	v.color = color.RGBAModel.Convert(c).(color.RGBA)
}

func (v *vector) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	m := v.matrix
	v.matrix = [6]float64{m[0]*cos + m[2]*sin, m[1]*cos + m[3]*sin, m[2]*cos - m[0]*sin, m[3]*cos - m[1]*sin, m[4], m[5]}
}

func (v *vector) Translate(by vg.Point) {
	origin := v.onPage(by)
	v.matrix[4], v.matrix[5] = origin.X.Points(), origin.Y.Points()
}

func (v *vector) Scale(x, y float64) {
	m := v.matrix
	v.matrix = [6]float64{m[0] * x, m[1] * x, m[2] * y, m[3] * y, m[4], m[5]}
}

func (v *vector) DrawImage(vg.Rectangle, image.Image) {
	panic("canvas: figures are made of lines, dots and text")
}

func (v *vector) onPage(p vg.Point) vg.Point {
	x, y, m := p.X.Points(), p.Y.Points(), &v.matrix
	return vg.Point{X: vg.Length(m[0]*x + m[2]*y + m[4]), Y: vg.Length(m[1]*x + m[3]*y + m[5])}
}

// angle returns how far text is turned anticlockwise, in degrees.
func (v *vector) angle() float64 { return math.Atan2(v.matrix[1], v.matrix[0]) * 180 / math.Pi }

// trace visits the corners of a path of straight lines, on the page.
func (v *vector) trace(path vg.Path, move, line func(vg.Point), closePath func()) {
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			move(v.onPage(part.Pos))
		case vg.LineComp:
			line(v.onPage(part.Pos))
		case vg.CloseComp:
			closePath()
		default:
			panic("canvas: a path may have only straight lines")
		}
	}
}

func (v *vector) raw(text string) { v.out = append(v.out, text...) }

// number writes x to two decimals, and then after. It is several times as fast as AppendFloat.
func (v *vector) number(x vg.Length, after string) {
	hundredths := int64(math.Round(100 * x.Points()))
	if hundredths < 0 {
		v.out, hundredths = append(v.out, '-'), -hundredths
	}
	v.out = strconv.AppendInt(v.out, hundredths/100, 10)
	v.out = append(v.out, '.', byte('0'+hundredths/10%10), byte('0'+hundredths%10))
	v.raw(after)
}
