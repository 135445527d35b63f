package figures

import (
	"gonum.org/v1/plot/vg"

	"soapmap/internal/report/style"
)

// axis is a labelled scale.
type axis struct {
	style.Scale
	label string
	ticks []style.Tick // nil for round numbers
}

// spanning returns an axis that holds all the values, with a margin.
func spanning(label string, log bool, lists ...[]float64) axis {
	return axis{Scale: style.Spanning(log, lists...), label: label}
}

// widened adds fractions of the length below and above.
func (a axis) widened(below, above float64) axis {
	a.Scale = a.Widened(below, above)
	return a
}

// marks returns ticks whose labels fit side by side in length, or with stacked one above another.
func (a axis) marks(length vg.Length, stacked bool) []style.Tick {
	if a.ticks != nil {
		return a.ticks
	}
	for most := min(7, int(length/22)); ; most-- {
		ticks := a.Ticks(max(most, 2))
		if most <= 2 || stacked || len(ticks) < 2 {
			return ticks
		}
		if gap := a.Fraction(ticks[1].Value) - a.Fraction(ticks[0].Value); vg.Length(gap)*length > widest(ticks)+6 {
			return ticks
		}
	}
}

func widest(ticks []style.Tick) vg.Length {
	width := vg.Length(0)
	for _, t := range ticks {
		width = max(width, widthOf(t.Label, smallSize))
	}
	return width
}
