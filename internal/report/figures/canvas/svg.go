package canvas

import (
	"bytes"
	"encoding/hex"
	"encoding/xml"
	"fmt"
	"image/color"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// svg keeps text as text, so that labels can be edited.
type svg struct{ vector }

func newSVG(size vg.Point) Canvas {
	s := &svg{newVector(size)}
	s.out = fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]gpt" height="%[2]gpt" viewBox="0 0 %[1]g %[2]g"`+
		` font-family="Liberation Sans, Arial, Helvetica, sans-serif" stroke-linejoin="round">`+"\n"+
		`<rect width="%[1]g" height="%[2]g" fill="#fff"/>`+"\n", size.X, size.Y)
	return s
}

// paint writes a colour, the quote that ends its attribute, and after.
func (s *svg) paint(c color.RGBA, after string) {
	s.out = append(hex.AppendEncode(append(s.out, '#'), []byte{c.R, c.G, c.B}), '"')
	s.raw(after)
}

func (s *svg) path(path vg.Path) {
	corner := func(command string) func(vg.Point) {
		return func(p vg.Point) {
			s.raw(command)
			s.number(p.X, " ")
			s.number(s.size.Y-p.Y, "")
		}
	}
	s.raw(`<path d="`)
	s.trace(path, corner("M"), corner("L"), func() { s.raw("Z") })
}

func (s *svg) Stroke(path vg.Path) {
	if s.width <= 0 {
		return
	}
	s.path(path)
	if len(s.dashes) > 0 {
		s.raw(`" stroke-dasharray="`)
		for _, dash := range s.dashes {
			s.number(dash, " ")
		}
	}
	s.raw(`" fill="none" stroke-width="`)
	s.number(s.width, `" stroke="`)
	s.paint(s.color, "/>\n")
}

func (s *svg) Fill(path vg.Path) {
	s.path(path)
	s.raw(`" fill="`)
	s.paint(s.color, "/>\n")
}

func (s *svg) FillString(face font.Face, at vg.Point, text string) {
	at = s.onPage(at)
	s.out = fmt.Appendf(s.out, `<text transform="translate(%.2f %.2f) rotate(%.0f)" font-size="%g" fill="`,
		at.X, s.size.Y-at.Y, 0-s.angle(), face.Font.Size)
	s.paint(s.color, ">")
	var escaped bytes.Buffer
	_ = xml.EscapeText(&escaped, []byte(text)) // a Buffer does not fail
	s.raw(escaped.String() + "</text>\n")
}

func (s *svg) Dots(dots []Dot, radius vg.Length) {
	s.raw("<g>\n")
	for _, dot := range dots {
		s.raw(`<circle cx="`)
		s.number(dot.At.X, `" cy="`)
		s.number(s.size.Y-dot.At.Y, `" r="`)
		s.number(radius, `" fill="`)
		s.paint(dot.Color, "/>\n")
	}
	s.raw("</g>\n")
}

func (s *svg) Stick(from, to vg.Point, width vg.Length, c color.RGBA) {
	s.path(vg.Path{{Type: vg.MoveComp, Pos: from}, {Type: vg.LineComp, Pos: to}})
	s.raw(`" stroke-linecap="round" stroke-width="`)
	s.number(width, `" stroke="`)
	s.paint(c, "/>\n")
}

func (s *svg) Encode() ([]byte, error) { return append(s.out, "</svg>\n"...), nil }
