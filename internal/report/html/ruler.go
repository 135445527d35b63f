package html

import (
	"math"
	"slices"

	"soapmap/internal/report/style"
)

// ruler is an axis with its ticks at every magnification. The page takes the
// finest that has room, and so needs no rule for round numbers or their digits.
type ruler struct {
	Label string `json:"label"`
	style.Scale
	// Steps run from coarse to fine. Ticks stand at their multiples.
	Steps []step `json:"steps"`
	// Decades, from few to many, are for more than a decade of a logarithmic axis.
	Decades [][]style.Tick `json:"decades,omitempty"`
}

type step struct {
	Size float64 `json:"size"`
	style.Digits
}

const (
	// widest and narrowest are the steps, as shares of the axis, that the page
	// can need when it is zoomed out or in, or at another α.
	widest, narrowest = 100, 1e-7
	// mostTicks is what a long axis has room for, times a deep zoom.
	mostTicks = 256
)

func newRuler(label string, scale style.Scale) ruler {
	scale = finiteScale(scale)
	r := ruler{Label: label, Scale: scale}
	span, size := scale.High-scale.Low, max(-scale.Low, scale.High)
	finest := narrowest * span
	if scale.Log {
		finest = narrowest * min(span, scale.Low)
	}
	// A third of a round step is too little for itself, and too much for the next but one.
	for length := style.Step(widest*span, 1); length > finest; length = style.Step(length, 3) {
		digits := style.DigitsForStep(length, size)
		r.Steps = append(r.Steps, step{length, digits})
	}
	if scale.Log && scale.High > 10*scale.Low {
		for intervals := 2; intervals <= mostTicks; intervals += 1 + intervals/4 {
			r.Decades = append(r.Decades, finiteScale(scale.Widened(0.1, 0.1)).Ticks(intervals))
		}
		r.Decades = slices.CompactFunc(r.Decades, slices.Equal)
	}
	return r
}

// finiteScale keeps a scale, and what is computed from it, within what JSON can hold.
func finiteScale(s style.Scale) style.Scale {
	const huge, tiny = 1e300, 1e-290
	if math.IsNaN(s.Low + s.High) {
		return style.Between(0, 0, false)
	}
	low, high := min(max(s.Low, -huge), huge), min(max(s.High, -huge), huge)
	if s.Log {
		low = max(low, tiny)
	}
	return style.Between(low, max(high, low+tiny), s.Log)
}
