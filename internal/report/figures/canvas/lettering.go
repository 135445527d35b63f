package canvas

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// Lettering sets lines of text in the built-in font, and what that lacks in one
// of the machine's.
var Lettering text.Handler = lettering{plot.DefaultTextHandler}

type lettering struct{ text.Handler }

func (l lettering) Box(line string, f font.Font) (width, height, depth vg.Length) {
	_, height, depth = l.Handler.Box("", f)
	face := l.Cache().Lookup(f, f.Size)
	for _, r := range runsOf(face, line) {
		width += r.width(face)
	}
	return width, height, depth
}

// Draw aligns the line itself, as gonum measures in the built-in font alone.
func (l lettering) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	width, _, _ := l.Box(line, style.Font)
	sin, cos := math.Sincos(style.Rotation)
	at = at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(vg.Length(style.XAlign) * width))
	style.XAlign = text.XLeft
	l.Handler.Draw(c, line, style, at)
}

// run is text in the built-in font, or else one character that it lacks.
type run struct {
	text    string
	foreign bool
	glyph   *glyph // of a foreign character; nil if no font has it
}

func runsOf(face font.Face, line string) []run {
	var runs []run
	for line != "" {
		end := strings.IndexFunc(line, func(r rune) bool {
			index, err := face.Face.GlyphIndex(nil, r)
			return err != nil || index == 0
		})
		if end < 0 {
			return append(runs, run{text: line})
		}
		letters := []rune(line[end:])
		runs = append(runs, run{text: line[:end]}, run{"?", true, installed.find(letters[0])})
		line = string(letters[1:])
	}
	return runs
}

func (r run) width(face font.Face) vg.Length {
	switch {
	case r.glyph != nil:
		return r.glyph.advance * face.Font.Size
	case r.foreign: // the viewer of an SVG file may have it, and most are square
		return face.Font.Size
	}
	return face.Width(r.text)
}

// shaped are the scripts whose letters join, reorder or run from right to left.
var shaped = []*unicode.RangeTable{
	unicode.Arabic, unicode.Hebrew, unicode.Syriac, unicode.Thaana, unicode.Devanagari, unicode.Bengali, unicode.Gurmukhi, unicode.Gujarati,
	unicode.Oriya, unicode.Tamil, unicode.Telugu, unicode.Kannada, unicode.Malayalam, unicode.Sinhala, unicode.Khmer, unicode.Myanmar, unicode.Tibetan,
}

// misprints are the lines that a canvas could not set as they should look.
type misprints []string

// Misprints implements Canvas.
func (m misprints) Misprints() []string { return m }

// set draws a line: with builtIn what the built-in font has, and the rest as outlines.
func (m *misprints) set(c vg.Canvas, builtIn func(font.Face, vg.Point, string), face font.Face, at vg.Point, line string) {
	runs := runsOf(face, line)
	if slices.ContainsFunc(runs, func(r run) bool { return r.foreign && r.glyph == nil }) ||
		strings.ContainsFunc(line, func(r rune) bool { return r > unicode.MaxLatin1 && unicode.In(r, shaped...) }) {
		*m = append(*m, line)
	}
	for i, r := range runs {
		if r.glyph != nil {
			outline := slices.Clone(r.glyph.outline)
			for k := range outline {
				outline[k].Pos = at.Add(outline[k].Pos.Scale(face.Font.Size))
			}
			c.Fill(outline)
		} else if r.text != "" {
			builtIn(face, at, r.text)
		}
		if i+1 < len(runs) {
			at.X += r.width(face)
		}
	}
}
