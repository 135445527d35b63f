package figures

import (
	"image/color"
	"math"
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"soapmap/internal/report/colors"
	"soapmap/internal/report/figures/canvas"
)

// Sizes in points. A chart with a colour bar fills a journal's column at about 80%.
const (
	chartWidth, chartHeight vg.Length = 250, 232
	labelSize, smallSize    vg.Length = 10, 8.5
	lineHeight              vg.Length = 11.5
	hairline                vg.Length = 0.6
)

// page is a canvas with the helpers that all figures use.
type page struct {
	draw.Canvas
	surface canvas.Canvas
}

func newPage(surface canvas.Canvas, size vg.Point) page {
	return page{draw.Canvas{Canvas: surface, Rectangle: vg.Rectangle{Max: size}}, surface}
}

func point(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: y} }

func rectangle(x, y, width, height vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: point(x, y), Max: point(x+width, y+height)}
}

// lettering returns the style of text that is centred on its anchor vertically.
func lettering(size vg.Length, align text.XAlignment) text.Style {
	return text.Style{
		Color: colors.Ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign: align, YAlign: text.YCenter, Handler: canvas.Lettering,
	}
}

func widthOf(label string, size vg.Length) vg.Length { return lettering(size, text.XLeft).Width(label) }

// shorten makes one line of at most width, by cutting out the middle, which
// spares the unit at the end.
func shorten(label string, size, width vg.Length) string {
	const mostLetters = 120
	label = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, label)
	letters := []rune(label)
	for keep := min(len(letters)/2, mostLetters/2); keep > 0 && widthOf(label, size) > width; keep-- {
		label = string(letters[:keep]) + "…" + string(letters[len(letters)-keep+1:])
	}
	return label
}

func (p page) text(label string, size vg.Length, align text.XAlignment, at vg.Point) {
	p.textIn(colors.Ink, label, size, align, at)
}

func (p page) textIn(ink color.RGBA, label string, size vg.Length, align text.XAlignment, at vg.Point) {
	style := lettering(size, align)
	style.Color = ink
	// gonum centres the box from the baseline up by the ascent and a descent.
	p.FillText(style, at.Add(point(0, 0.12*size)), label)
}

// upright writes a label that reads upwards, centred on at.
func (p page) upright(label string, size vg.Length, at vg.Point) {
	style := lettering(size, text.XCenter)
	style.Rotation = math.Pi / 2
	p.FillText(style, at, label)
}

func (p page) line(c color.Color, width vg.Length, corners ...vg.Point) {
	p.StrokeLines(draw.LineStyle{Color: c, Width: width}, corners)
}

func (p page) dashed(corners ...vg.Point) {
	p.StrokeLines(draw.LineStyle{Color: colors.Muted, Width: hairline, Dashes: []vg.Length{3, 2}}, corners)
}

func (p page) fill(c color.Color, box vg.Rectangle) {
	p.SetColor(c)
	p.Fill(box.Path())
}

func (p page) outline(c color.Color, box vg.Rectangle) {
	p.SetLineStyle(draw.LineStyle{Color: c, Width: hairline})
	p.Stroke(box.Path())
}

func (p page) dot(c color.RGBA, radius vg.Length, at vg.Point) {
	p.surface.Dots([]canvas.Dot{{At: at, Color: c}}, radius)
}

// grid cuts a page into cells of one size, numbered in reading order.
type grid struct {
	cell          vg.Point
	columns, rows int
}

func newGrid(cells, maxColumns int, cell vg.Point) grid {
	rows := (cells + maxColumns - 1) / maxColumns
	return grid{cell, (cells + rows - 1) / rows, rows}
}

func (g grid) size() vg.Point {
	return point(vg.Length(g.columns)*g.cell.X, vg.Length(g.rows)*g.cell.Y)
}

func (g grid) at(i int) vg.Rectangle {
	return rectangle(vg.Length(i%g.columns)*g.cell.X, vg.Length(g.rows-1-i/g.columns)*g.cell.Y, g.cell.X, g.cell.Y)
}
