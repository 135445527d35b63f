// Package style decides how numbers, labels and elements look: digits, ticks,
// colour scales and categories. The figures, the page and the terminal all take
// these rules from here.
package style

import "math"

// IsFinite reports whether x is neither missing nor infinite.
func IsFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// OrNull returns nil for a figure that is not finite, which JSON cannot hold.
func OrNull(x float64) *float64 {
	if !IsFinite(x) {
		return nil
	}
	return &x
}

// Known counts the finite values.
func Known(values []float64) int {
	count := 0
	for _, x := range values {
		if IsFinite(x) {
			count++
		}
	}
	return count
}

// Extent returns the least and the greatest finite value, or zeros if there is none.
func Extent(lists ...[]float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, values := range lists {
		for _, x := range values {
			if IsFinite(x) {
				low, high = min(low, x), max(high, x)
			}
		}
	}
	if low > high {
		return 0, 0
	}
	return low, high
}

// Scale maps values from Low to High onto 0 to 1.
type Scale struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	Log  bool    `json:"log"`
}

// Between returns a scale that has some length, and is logarithmic only if it can be.
func Between(low, high float64, log bool) Scale {
	if size := max(math.Abs(low), math.Abs(high)); high-low <= 1e-12*size {
		margin := 0.1 * size
		if size == 0 {
			margin = 1
		}
		low, high = low-margin, high+margin
	}
	return Scale{low, high, log && low > 0}
}

// Spanning returns a scale that holds all the values, with a margin.
func Spanning(log bool, lists ...[]float64) Scale {
	low, high := Extent(lists...)
	return Between(low, high, log).Widened(0.04, 0.04)
}

// Fraction returns how far along the scale x lies.
func (s Scale) Fraction(x float64) float64 {
	if s.Log {
		return math.Log(x/s.Low) / math.Log(s.High/s.Low)
	}
	return (x - s.Low) / (s.High - s.Low)
}

// Value is the inverse of Fraction.
func (s Scale) Value(fraction float64) float64 {
	if s.Log {
		return s.Low * math.Pow(s.High/s.Low, fraction)
	}
	return s.Low + fraction*(s.High-s.Low)
}

// Widened adds fractions of the length below and above.
func (s Scale) Widened(below, above float64) Scale {
	return Scale{s.Value(-below), s.Value(1 + above), s.Log}
}
