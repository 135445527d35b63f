// Package colors holds the colour scales of the figures and the page. All of
// them stay readable with the common kinds of colour blindness.
package colors

import (
	"fmt"
	"image/color"
)

// Ramp is a continuous scale through evenly spaced colours.
type Ramp []color.RGBA

// The scales. Sequential samples viridis (van der Walt and Smith); Diverging has
// a middle that shows on white; Categories are those of Okabe and Ito, then of Tol.
var (
	Sequential = Ramp(list(0x440154, 0x482475, 0x414487, 0x355f8d, 0x2a788e, 0x21918c, 0x22a884, 0x44bf70, 0x7ad151, 0xbddf26, 0xfde725))
	Diverging  = Ramp(list(0x12407f, 0x2f74b5, 0x7eb0d5, 0xcbc8c4, 0xeba274, 0xcf5a32, 0x8c1515))
	Categories = list(0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0x332288, 0x999933, 0x882255, 0x222222)
	// Corners span the scale for two values: both low, first high, second high, both high.
	Corners = list(0x22075e, 0xe8341c, 0x0cb4f0, 0xfbe826)
)

// Colours with one use each.
var (
	Missing   = rgb(0xb4b8bf)
	Backdrop  = rgb(0xd5d8dd)
	Marked    = rgb(0xd7263d) // the ring around a central atom or a motif
	Cell      = rgb(0x0b63b6)
	Highlight = rgb(0xffd84d) // behind marked atoms, in print
	Ink       = rgb(0x1c2330)
	Muted     = rgb(0x5d6675)
	Paper     = rgb(0xffffff)
)

func rgb(code uint32) color.RGBA {
	return color.RGBA{R: uint8(code >> 16), G: uint8(code >> 8), B: uint8(code), A: 0xff}
}

func list(codes ...uint32) []color.RGBA {
	colors := make([]color.RGBA, len(codes))
	for i, code := range codes {
		colors[i] = rgb(code)
	}
	return colors
}

// Hex returns c as CSS and SVG write it.
func Hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// Mix goes from a at t = 0 to b at t = 1, and stays there beyond.
func Mix(a, b color.RGBA, t float64) color.RGBA {
	t = min(max(t, 0), 1)
	mix := func(x, y uint8) uint8 { return uint8(float64(x) + t*(float64(y)-float64(x)) + 0.5) }
	return color.RGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: 0xff}
}

// At returns the colour at t, from 0 to 1.
func (r Ramp) At(t float64) color.RGBA {
	if !(t > 0) { // NaN too
		return r[0]
	}
	position := min(t, 1) * float64(len(r)-1)
	i := min(int(position), len(r)-2)
	return Mix(r[i], r[i+1], position-float64(i))
}

// Pair returns the colour of two values, each from 0 to 1.
func Pair(first, second float64) color.RGBA {
	return Mix(Mix(Corners[0], Corners[1], first), Mix(Corners[2], Corners[3], first), second)
}
