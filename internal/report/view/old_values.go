package view

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

// IsFinite reports whether x is neither missing nor infinite.
func IsFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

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

// Categories returns the distinct labels, sorted, and each row's place among
// them, which is -1 for an empty label.
func Categories(labels []string) (names []string, codes []int) {
	index := map[string]int{"": -1}
	names = []string{}
	for _, label := range labels {
		if _, ok := index[label]; !ok {
			index[label], names = 0, append(names, label)
		}
	}
	slices.SortFunc(names, compareLabels)
	for i, name := range names {
		index[name] = i
	}
	codes = make([]int, len(labels))
	for row, label := range labels {
		codes[row] = index[label]
	}
	return names, codes
}

// compareLabels puts numbers first and in their order, so that 2 precedes 10.
func compareLabels(a, b string) int {
	number := func(label string) float64 {
		if x, err := strconv.ParseFloat(label, 64); err == nil {
			return x
		}
		return math.Inf(1)
	}
	return cmp.Or(cmp.Compare(number(a), number(b)), cmp.Compare(a, b))
}

// Rounded prints x to three significant digits, or as a whole number if it is large.
func Rounded(x float64) string {
	size := math.Abs(x)
	if size < 1e-4 || size >= 1e7 {
		return strconv.FormatFloat(x, 'g', 3, 64)
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(size)))), 64)
}

// RoundedR2 prints enough digits to tell a close fit from a perfect one.
func RoundedR2(r2 float64) string {
	if r2 > 0.999 {
		return strconv.FormatFloat(r2, 'f', 5, 64)
	}
	return strconv.FormatFloat(r2, 'f', 3, 64)
}
