package style

import (
	"cmp"
	"image/color"
	"maps"
	"math"
	"slices"
	"strconv"

	"soapmap/internal/report/colors"
)

// Colouring gives the values of a column their colours: by Classes if it has
// any, else along the Scale.
type Colouring struct {
	Scale
	// Below and Above say that values lie beyond the scale; they take its ends' colours.
	Below, Above bool
	Diverging    bool // around zero

	Classes []Class
	// Rest names what is grey, such as "no value" or "3 more"; "" if nothing is.
	Rest string
}

// Class is a value that has a colour of its own.
type Class struct {
	Value  float64
	Name   string
	Colour color.RGBA
}

const (
	// outlierShare of the values, at either end, do not stretch a scale.
	outlierShare = 0.005
	// fewCounts is the most whole numbers that are taken for categories.
	fewCounts = 6
)

// NoValue is what a legend calls a missing value.
const NoValue = "no value"

// Of returns the colour of a value.
func (c Colouring) Of(x float64) color.RGBA {
	for _, class := range c.Classes {
		if class.Value == x {
			return class.Colour
		}
	}
	if c.Classes != nil || !IsFinite(x) {
		return colors.Missing
	}
	return c.Ramp().At(c.Fraction(min(max(x, c.Low), c.High)))
}

// Ramp returns the colours along the scale.
func (c Colouring) Ramp() colors.Ramp {
	if c.Diverging {
		return colors.Diverging
	}
	return colors.Sequential
}

// Gradient colours numbers on a scale that a few outliers do not stretch.
func Gradient(values []float64, log bool) Colouring {
	sorted := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !IsFinite(x) })
	slices.Sort(sorted)
	least, greatest := Extent(sorted)
	low, high := least, greatest
	if skip := int(outlierShare * float64(len(sorted))); skip > 0 && sorted[skip] < sorted[len(sorted)-1-skip] {
		low, high = sorted[skip], sorted[len(sorted)-1-skip]
	}
	// An end that is not far out stays on the scale.
	slack := 0.1 * (high - low)
	if low-least < slack && !log {
		low = least
	}
	if greatest-high < slack {
		high = greatest
	}
	c := Colouring{Scale: Between(low, high, log), Below: least < low, Above: greatest > high}
	if len(sorted) < len(values) {
		c.Rest = NoValue
	}
	return c
}

// Diverging is Gradient for errors: zero is in the middle.
func Diverging(values []float64) Colouring {
	c := Gradient(values, false)
	reach := max(-c.Low, c.High)
	least, greatest := Extent(values)
	c.Scale, c.Diverging, c.Below, c.Above = Between(-reach, reach, false), true, least < -reach, greatest > reach
	return c
}

// Categories gives a colour to each distinct value, or if they are too many, to
// the most common. Values index labels, unless that is nil. Classes are in the
// order of CompareLabels.
func Categories(values []float64, labels []string) Colouring {
	counts := map[float64]int{}
	for _, x := range values {
		if IsFinite(x) {
			counts[x]++
		}
	}
	name := func(x float64) string {
		if labels != nil {
			return labels[int(x)]
		}
		return Digits{}.Format(x)
	}
	byName := func(a, b float64) int { return cmp.Or(CompareLabels(name(a), name(b)), cmp.Compare(a, b)) }
	common := slices.SortedFunc(maps.Keys(counts), func(a, b float64) int {
		if counts[a] != counts[b] {
			return cmp.Compare(counts[b], counts[a])
		}
		return byName(a, b)
	})
	common = common[:min(len(common), len(colors.Categories))]
	slices.SortFunc(common, byName)
	c := Colouring{Classes: []Class{}}
	for i, x := range common {
		c.Classes = append(c.Classes, Class{x, name(x), colors.Categories[i]})
	}
	if rest := len(counts) - len(common); rest > 0 {
		c.Rest = strconv.Itoa(rest) + " more"
	} else if Known(values) < len(values) {
		c.Rest = NoValue
	}
	return c
}

// AreCounts reports whether values are a few whole numbers, such as
// coordination numbers, which read better as categories.
func AreCounts(values []float64) bool {
	var seen []float64
	for _, x := range values {
		if IsFinite(x) && !slices.Contains(seen, x) {
			if seen = append(seen, x); x != math.Round(x) || len(seen) > fewCounts {
				return false
			}
		}
	}
	return len(seen) > 0
}

// CompareLabels puts numbers first and in their order, so that 2 precedes 10.
func CompareLabels(a, b string) int {
	number := func(label string) float64 {
		if x, err := strconv.ParseFloat(label, 64); err == nil && IsFinite(x) {
			return x
		}
		return math.Inf(1)
	}
	return cmp.Or(cmp.Compare(number(a), number(b)), cmp.Compare(a, b))
}
