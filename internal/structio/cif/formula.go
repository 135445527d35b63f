package cif

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/lazy"
	"soapmap/internal/structio/parse"
)

// formula is what a block says that it holds. Counts is nil if it says nothing
// that can be read.
type formula struct {
	text   string
	counts map[atoms.Element]float64
	units  float64 // Z, or 0
}

var formulaPart = lazy.Regexp(`^[ ,]*(?:([A-Z][A-Z]\b|[A-Z][a-z]?|[()]))(\d*\.?\d*)`)

func (b *block) formula() formula {
	f := formula{text: b.value("chemical_formula_sum").text}
	f.units, _ = b.value("cell_formula_units_z").number()
	groups := []map[atoms.Element]float64{{}}
	for rest := f.text; rest != ""; {
		part := formulaPart().FindStringSubmatch(rest)
		if part == nil {
			return f
		}
		rest = rest[len(part[0]):]
		count, err := strconv.ParseFloat(part[2], 64)
		if err != nil {
			count = 1
		}
		last := len(groups) - 1
		switch e := parse.Symbol([]byte(part[1])); {
		case part[1] == "(":
			groups = append(groups, map[atoms.Element]float64{})
		case part[1] == ")" && last > 0:
			for e, n := range groups[last] {
				groups[last-1][e] += count * n
			}
			groups = groups[:last]
		case e != 0:
			groups[last][e] += count
		default:
			return f
		}
	}
	if len(groups) == 1 && len(groups[0]) > 0 {
		f.counts = groups[0]
	}
	return f
}

// conflict says how the atoms, weighted by occupancy, contradict the formula,
// and returns "" if they do not.
func (f formula) conflict(images []image) string {
	if f.counts == nil {
		return ""
	}
	found, tolerance := tally(images)
	if f.matches(found, tolerance, 0) {
		return ""
	}
	var parts []string
	for _, e := range slices.Sorted(maps.Keys(found)) {
		parts = append(parts, fmt.Sprintf("%v%.5g", e, found[e]))
	}
	stated := fmt.Sprintf("%q", f.text)
	if f.units > 0 {
		stated += fmt.Sprintf(" with Z = %g", f.units)
	}
	hint := ""
	if f.matches(found, tolerance, hydrogen) {
		hint = ", in hydrogen only"
	}
	return fmt.Sprintf("the sites give %s per cell, which contradicts the stated formula %s%s", strings.Join(parts, " "), stated, hint)
}

// tally adds up occupancies. Refined ones agree with a formula only roughly.
func tally(images []image) (found map[atoms.Element]float64, tolerance float64) {
	found, tolerance = map[atoms.Element]float64{}, 0.002
	for _, image := range images {
		if found[image.element] += image.occupancy; image.isPartial() {
			tolerance = 0.05
		}
	}
	return found, tolerance
}

// matches reports whether found is Z formulas, or one, which many programs
// write for the whole cell. Without Z, any multiple will do.
func (f formula) matches(found map[atoms.Element]float64, tolerance float64, ignored atoms.Element) bool {
	multiples := []float64{f.units, 1}
	if f.units <= 0 {
		heaviest := slices.Max(slices.Collect(maps.Keys(f.counts)))
		multiples = []float64{found[heaviest] / f.counts[heaviest], math.Round(found[heaviest] / f.counts[heaviest])}
	}
	return slices.ContainsFunc(multiples, func(multiple float64) bool {
		for e := hydrogen; e <= atoms.LastElement; e++ {
			// A formula is rounded to about two decimals.
			want := multiple * f.counts[e]
			if e != ignored && !(math.Abs(found[e]-want) <= tolerance*want+0.011*multiple) {
				return false
			}
		}
		return true
	})
}
