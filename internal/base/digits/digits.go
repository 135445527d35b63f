// Package digits decides how many digits of a quantity people get to see. They
// follow the spread of its values, not their size, so that total energies such
// as -999999.75 and -999999.51 can be told apart.
package digits

import (
	"math"
	"strconv"
)

const (
	// ofSpread is the number of digits to which the spread is resolved.
	ofSpread = 4
	// most is what a float64 holds without showing its binary rounding.
	most = 15
)

// Significant returns the significant digits for values from low to high, which
// are no fewer than least.
func Significant(low, high float64, least int) int {
	spread := math.Abs(high - low)
	if !(spread > 0) || math.IsInf(spread, 0) {
		return least
	}
	size := max(math.Abs(low), math.Abs(high))
	return max(least, min(most, exponent(size)-exponent(spread)+ofSpread))
}

func exponent(x float64) int { return int(math.Floor(math.Log10(x))) }

// Format rounds x to so many significant digits, and drops trailing zeros. It
// uses an exponent only for what is tiny, or has more whole digits than that.
func Format(x float64, significant int) string {
	return strconv.FormatFloat(x, 'g', significant, 64)
}
