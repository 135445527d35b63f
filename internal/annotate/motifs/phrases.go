package motifs

import (
	"math"
	"strconv"
	"strings"
)

// Number prints a value without its unit, but for a share's per cent sign.
func (d Descriptor) Number(x float64) string {
	if d.Form == Share || d.Form == Flag {
		return strconv.FormatFloat(math.Round(100*x), 'f', -1, 64) + "%"
	}
	return strconv.FormatFloat(rounded(x, 3), 'f', -1, 64)
}

// Quantity prints a value with its unit.
func (d Descriptor) Quantity(x float64) string { return d.withUnit(d.Number(x)) }

func (d Descriptor) withUnit(text string) string {
	if d.Unit == "" || d.Form == Share {
		return text
	}
	if d.Unit == "°" {
		return text + d.Unit
	}
	return text + " " + d.Unit
}

// Between words the condition low ≤ value ≤ high, either of which may be infinite.
func (d Descriptor) Between(low, high float64) string {
	switch {
	case d.Form == Flag && high < 1 && d.IsPart:
		_, noun, _ := strings.Cut(d.Label, " ")
		return "no " + noun
	case d.Form == Flag && high < 1:
		return "not " + d.Label
	case d.Form == Flag:
		return d.Label
	case d.Form != Measure && high <= 0:
		return "no " + d.Label
	}
	amount, last := d.Number(low)+" to "+d.Number(high), high
	switch {
	case low == high || d.Form == Share && low >= 1:
		amount = d.Number(low)
	case math.IsInf(high, 1):
		amount, last = "at least "+d.Number(low), low
	case math.IsInf(low, -1):
		amount = "at most " + d.Number(high)
	}
	switch {
	case d.Form == Measure:
		return d.withUnit(d.Label + " " + amount)
	case d.Form == Count && last == 1:
		return d.withUnit(amount + " " + d.singular)
	}
	return d.withUnit(amount + " " + d.Label)
}

// Gist is Between in a few words, as a label on a map.
func (d Descriptor) Gist(low, high float64) string {
	label, isUpper := d.Label, math.IsInf(low, -1)
	if d.Form != Count {
		label = strings.TrimPrefix(label, "atoms in ")
	}
	switch {
	case d.Form == Flag || d.IsElement && !isUpper && low < 0.9 || d.Form == Count && !isUpper && !math.IsInf(high, 1):
		return strings.TrimSuffix(d.Between(low, high), " per molecule")
	case d.Form == Measure && isUpper:
		return "low " + label
	case d.Form == Measure:
		return "high " + label
	case isUpper && d.Family != "":
		return "not " + d.Family
	case isUpper && high <= 0:
		return "no " + label
	case isUpper && (d.Form == Count || strings.HasSuffix(label, "s")):
		return "fewer " + label
	case isUpper && high <= 1.0/3:
		return "little " + label
	case isUpper:
		return "less " + label
	case d.Form == Count && low <= 1:
		return "with " + label
	case d.Form == Count:
		return d.Number(low) + "+ " + label
	case label != d.Label && low < 0.5:
		return "some " + label
	case label != d.Label || low >= 0.9:
		return label
	case low >= 0.5:
		return "mostly " + label
	}
	return "partly " + label
}

// Amount words the descriptor as something that rises and falls, such as "the
// number of carbonyl groups". A Flag does not, and is its Label.
func (d Descriptor) Amount() string {
	return [...]string{Measure: "the ", Flag: "", Share: "the share of ", Count: "the number of "}[d.Form] + d.Label
}

// rounded keeps some significant digits, and all before the point.
func rounded(x float64, digits int) float64 {
	if x == 0 || math.IsNaN(x) || math.IsInf(x, 0) {
		return x
	}
	scale := math.Pow10(max(0, digits-1-int(math.Floor(math.Log10(math.Abs(x))))))
	return math.Round(x*scale) / scale
}
