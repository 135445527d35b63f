package dataset

import (
	"fmt"
	"math"
	"slices"

	"soapmap/internal/base/digits"
	"soapmap/internal/config"
	"soapmap/internal/target"
)

// Stray is a sample with a value that is most likely wrong.
type Stray struct {
	Row  int
	Text string // the value, beside the range of the others
}

// findStrays names such samples, on whichever side they are. They stay in the fit.
func (v *survey) findStrays(t *Table, targets []config.Target) {
	const mostNamed = 5
	labelled := t.Labelled()
	for j, settings := range targets {
		if t.Classes[j] != nil {
			continue
		}
		var rows, structures []int
		for _, position := range target.Strays(t.Data(labelled)(j), settings.Transform == config.Log) {
			rows, structures = append(rows, labelled[position]), append(structures, t.Samples[labelled[position]].Structure)
		}
		describe := t.strayDescriber(j, labelled, rows)
		for k, row := range rows {
			text := settings.Name + " " + describe(row)
			if t.Strays = append(t.Strays, Stray{row, text}); k < mostNamed {
				v.warn("%s: %s. It may be a bad label; to leave it out, add %s", t.Where(row), text,
					v.HowToExclude(v.settings.Split, structures[:min(len(rows), mostNamed)]...))
			}
		}
		if len(rows) > mostNamed {
			v.warn("%d more values of %s lie far outside the others; findings.json lists them", len(rows)-mostNamed, settings.Name)
		}
	}
}

// strayDescriber compares a stray with the other samples of its composition or,
// if those are few, with all others.
func (t *Table) strayDescriber(j int, labelled, strays []int) func(row int) string {
	const leastAlike = 5
	type extent struct {
		low, high float64
		n         int
	}
	if len(strays) == 0 {
		return nil
	}
	const everything = -1
	kind := func(row int) int {
		if s := t.Samples[row]; s.Atom < 0 {
			return int(t.Catalogue.Entries[s.Structure].Composition)
		}
		return int(t.Samples[row].Element)
	}
	sorted, extents := slices.Sorted(slices.Values(strays)), map[int]extent{}
	for _, row := range labelled {
		if _, isStray := slices.BinarySearch(sorted, row); isStray {
			continue
		}
		for _, key := range []int{kind(row), everything} {
			e, known := extents[key]
			if !known {
				e = extent{low: math.Inf(1), high: math.Inf(-1)}
			}
			extents[key] = extent{min(e.low, t.Y.At(row, j)), max(e.high, t.Y.At(row, j)), e.n + 1}
		}
	}
	return func(row int) string {
		x, others, which := t.Y.At(row, j), extents[everything], "the others"
		if alike := extents[kind(row)]; others.low <= x && x <= others.high {
			if alike.n < leastAlike {
				return fmt.Sprintf("is %.6g, far from what its size and composition give for the others", x)
			}
			others, which = alike, "the others of its composition"
		}
		n := digits.Significant(others.low, others.high, 4)
		return fmt.Sprintf("is %s, while %s lie between %s and %s", digits.Format(x, n), which, digits.Format(others.low, n), digits.Format(others.high, n))
	}
}

// Where names a sample at the start of a message.
func (t *Table) Where(row int) string {
	s := t.Samples[row]
	if s.Atom < 0 {
		return t.Catalogue.Where(s.Structure)
	}
	return fmt.Sprintf("%s, atom %d", t.Catalogue.Where(s.Structure), s.Atom)
}
