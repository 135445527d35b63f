package style

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"soapmap/internal/base/digits"
)

// Digits is a way to print the numbers of one quantity, all to the same place.
type Digits struct {
	// Decimals follow the point; if Scientific, that of the mantissa.
	Decimals   int  `json:"decimals"`
	Scientific bool `json:"scientific"`
}

// DigitsOf returns the digits for a quantity that has these values. They follow
// its spread, not its size, and whole numbers get no decimals.
func DigitsOf(lists ...[]float64) Digits {
	const least = 4
	low, high := Extent(lists...)
	size := max(-low, high)
	fractional := func(values []float64) bool {
		return slices.ContainsFunc(values, func(x float64) bool { return IsFinite(x) && x != math.Trunc(x) })
	}
	if size < 1e15 && !slices.ContainsFunc(lists, fractional) {
		return Digits{}
	}
	return resolving(exponent(size)+1-digits.Significant(low, high, least), size, 1e-3, 1e9)
}

// Showing returns d, with more decimals if it takes that to show two digits of a
// difference between numbers up to size.
func (d Digits) Showing(difference, size float64) Digits {
	const mostDigits = 12
	if d.Scientific || !(difference > 0) {
		return d
	}
	d.Decimals = max(d.Decimals, min(1-exponent(difference), d.Decimals+4, mostDigits-1-exponent(max(size, 1))))
	return d
}

// resolving returns the digits down to a power of ten, for numbers up to size.
// Outside small to large they take an exponent, unless that saves no room.
func resolving(place int, size, small, large float64) Digits {
	if size > 0 && size < small || size >= large && place > 1 {
		return Digits{Decimals: max(0, exponent(size)-place), Scientific: true}
	}
	return Digits{Decimals: max(0, -place)}
}

func exponent(x float64) int { return int(math.Floor(math.Log10(x) + 1e-9)) }

// Format prints x, or "-" for a missing value. Zero has no sign and no exponent.
func (d Digits) Format(x float64) string {
	switch {
	case math.IsNaN(x):
		return "-"
	case d.Scientific && x == 0:
		return "0"
	case d.Scientific:
		return strconv.FormatFloat(x, 'e', d.Decimals, 64)
	}
	text := strconv.FormatFloat(x, 'f', d.Decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// Rounded prints a figure that stands alone, such as an error, to three
// significant digits, or as a whole number if it is large.
func Rounded(x float64) string {
	size := math.Abs(x)
	if !(size >= 1e-4 && size < 1e7) {
		return strconv.FormatFloat(x, 'g', 3, 64)
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-exponent(size)), 64)
}

// RoundedR2 prints enough digits to tell a close fit from a perfect one.
func RoundedR2(r2 float64) string {
	if r2 > 0.999 {
		return strconv.FormatFloat(r2, 'f', 5, 64)
	}
	return strconv.FormatFloat(r2, 'f', 3, 64)
}

// Typeset gives a number true minus signs and a short exponent.
var Typeset = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace

// Count returns such as "4,062".
func Count(n int) string { return humanize.Comma(int64(n)) }

// Counted returns such as "4,062 structures".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Label returns a name with its unit, as axes and legends show it.
func Label(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}
