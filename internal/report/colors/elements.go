package colors

import (
	"image/color"
	"math"

	"soapmap/internal/atoms"
)

// usualElements have the colours that chemists expect.
var usualElements = map[string]uint32{
	"H": 0xe3e5e8, "B": 0xf2a9a9, "C": 0x6b7078, "N": 0x3b5fe0, "O": 0xe5352b, "F": 0x8fd957, "Si": 0xe3b778, "P": 0xf58a1f,
	"S": 0xf0d830, "Cl": 0x35c24a, "Ti": 0x8fb4cc, "Fe": 0xd06a35, "Cu": 0xc27d3a, "Br": 0xa02c2c, "Ag": 0xbfc3c9, "I": 0x8d2a9c, "Au": 0xf0c530,
}

// Element returns the colour of an atom. The less usual elements get hues that
// are far from those of their neighbours in the table.
func Element(e atoms.Element) color.RGBA {
	if code, ok := usualElements[e.String()]; ok {
		return rgb(code)
	}
	channel := func(shift float64) uint8 { return uint8(math.Round(155 + 75*math.Cos(2.4*float64(e)+shift))) }
	return color.RGBA{R: channel(0), G: channel(2.1), B: channel(4.2), A: 0xff}
}
