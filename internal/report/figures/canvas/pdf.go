package canvas

import (
	"bytes"
	"image/color"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdf writes the operators for shapes itself, and leaves text, the embedded
// font and the file's structure to fpdf.
type pdf struct {
	vector
	doc *fpdf.Fpdf
}

func newPDF(size vg.Point) Canvas {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: size.X.Points(), Ht: size.Y.Points()}})
	// A fixed date and order make the file the same on every run.
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCatalogSort(true)
	// fpdf writes into the font's bytes while it makes a subset.
	doc.AddUTF8FontFromBytes("LiberationSans", "", bytes.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetFont("LiberationSans", "", 10)
	return &pdf{newVector(size), doc}
}

func (p *pdf) paint(c color.RGBA, operator string) {
	p.number(vg.Length(c.R)/0xff, " ")
	p.number(vg.Length(c.G)/0xff, " ")
	p.number(vg.Length(c.B)/0xff, operator)
}

func (p *pdf) point(at vg.Point, operator string) {
	p.number(at.X, " ")
	p.number(at.Y, operator)
}

func (p *pdf) path(path vg.Path) {
	p.trace(path, func(at vg.Point) { p.point(at, " m ") }, func(at vg.Point) { p.point(at, " l ") }, func() { p.raw("h ") })
}

// flush hands over the operators so far, in a graphics state of their own.
func (p *pdf) flush() {
	if len(p.out) > 0 {
		p.doc.RawWriteStr("q 1 j " + string(p.out) + "Q")
		p.out = p.out[:0]
	}
}

func (p *pdf) Stroke(path vg.Path) {
	if p.width <= 0 {
		return
	}
	p.paint(p.color, " RG ")
	p.number(p.width, " w 0 J [")
	for _, dash := range p.dashes {
		p.number(dash, " ")
	}
	p.raw("] 0 d ")
	p.path(path)
	p.raw("S\n")
}

func (p *pdf) Fill(path vg.Path) {
	p.paint(p.color, " rg ")
	p.path(path)
	p.raw("f\n")
}

// Dots are very short lines with round ends, a fifth of the bytes of a circle's curves.
func (p *pdf) Dots(dots []Dot, radius vg.Length) {
	p.number(2*radius, " w 1 J [] 0 d\n")
	for _, dot := range dots {
		p.paint(dot.Color, " RG ")
		p.point(dot.At, " m ")
		p.point(dot.At.Add(vg.Point{X: 0.01}), " l S\n")
	}
}

func (p *pdf) Stick(from, to vg.Point, width vg.Length, c color.RGBA) {
	p.number(width, " w 1 J [] 0 d ")
	p.paint(c, " RG ")
	p.point(from, " m ")
	p.point(to, " l S\n")
}

func (p *pdf) FillString(face font.Face, at vg.Point, text string) {
	p.set(p, p.embedded, face, at, text)
}

// embedded writes text in the built-in font, which stays text in the file.
func (p *pdf) embedded(face font.Face, at vg.Point, text string) {
	p.flush()
	at = p.onPage(at)
	x, y := at.X.Points(), (p.size.Y - at.Y).Points()
	p.doc.SetFontSize(face.Font.Size.Points())
	p.doc.SetTextColor(int(p.color.R), int(p.color.G), int(p.color.B))
	p.doc.TransformBegin()
	p.doc.TransformRotate(p.angle(), x, y)
	p.doc.Text(x, y, text)
	p.doc.TransformEnd()
}

func (p *pdf) Encode() ([]byte, error) {
	p.flush()
	var file bytes.Buffer
	err := p.doc.Output(&file)
	return file.Bytes(), err
}
