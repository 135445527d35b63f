package style

import (
	"math"
	"strconv"
)

// Tick is a labelled value on a Scale.
type Tick struct {
	Value float64 `json:"value"`
	Label string  `json:"label"`
}

// Step returns the least of 1, 2 or 5 times a power of ten that covers span in
// at most so many intervals.
func Step(span float64, intervals int) float64 {
	rough := span / float64(intervals)
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= rough {
			return factor * power
		}
	}
	return 10 * power
}

// DigitsForStep returns the digits that tell apart the multiples of step up to size.
func DigitsForStep(step, size float64) Digits { return resolving(exponent(step), size, 1e-3, 1e6) }

// Ticks returns round values, with at most so many intervals between them.
func (s Scale) Ticks(intervals int) []Tick {
	if s.Log && s.High > 10*s.Low {
		return s.decadeTicks(intervals)
	}
	step := Step(s.High-s.Low, intervals)
	digits := DigitsForStep(step, max(-s.Low, s.High))
	var ticks []Tick
	for i := math.Ceil(s.Low/step - 1e-9); i <= s.High/step+1e-9; i++ {
		x := i*step + 0 // adding zero turns -0 into 0
		ticks = append(ticks, Tick{x, Typeset(digits.Format(x))})
	}
	return ticks
}

func (s Scale) decadeTicks(intervals int) []Tick {
	decades := math.Log10(s.High / s.Low)
	factors := []float64{1}
	if 3*decades <= float64(intervals) {
		factors = []float64{1, 2, 5}
	} else if 2*decades <= float64(intervals) {
		factors = []float64{1, 3}
	}
	format, digits := byte('g'), 6
	if s.Low < 5e-5 || s.High > 1e6 {
		format, digits = 'e', 0
	}
	var ticks []Tick
	for power := math.Floor(math.Log10(s.Low)); power <= math.Log10(s.High); power += math.Ceil(decades / float64(intervals)) {
		for _, factor := range factors {
			if x := factor * math.Pow(10, power); x >= s.Low && x <= s.High {
				ticks = append(ticks, Tick{x, Typeset(strconv.FormatFloat(x, format, digits, 64))})
			}
		}
	}
	return ticks
}
