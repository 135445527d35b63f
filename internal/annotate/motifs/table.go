package motifs

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/parallel"
)

// level says what the values of a sample are referred to.
type level uint8

const (
	ofAtoms      level = iota
	ofMolecules        // counts per molecule
	ofStructures       // shares of the atoms
)

const (
	// molecularShare of the structures must be made of molecules, for motifs to
	// be counted per molecule.
	molecularShare = 0.9
	// A motif is a descriptor if one sample in rarest has it, and at least
	// fewestSamples do.
	rarest        = 200
	fewestSamples = 3
	// mostDescriptors bounds the work on a set of many elements. The commonest stay.
	mostDescriptors = 256
)

// Table holds the descriptors that vary among the samples of a Survey.
type Table struct {
	Descriptors []Descriptor
	// Formulas has that of most of the molecules of each structure, or "".
	Formulas []string
	// Most values are zero, so each row lists only the others, by column.
	rows [][]cell
}

type cell struct {
	column uint16
	value  float32
}

// Value returns a descriptor of a sample. Samples count in the order they were added.
func (t *Table) Value(row, column int) float64 {
	cells := t.rows[row]
	if i, ok := slices.BinarySearchFunc(cells, uint16(column), func(c cell, column uint16) int { return int(c.column) - int(column) }); ok {
		return decimal(cells[i].value)
	}
	return t.absent(column)
}

func (t *Table) absent(column int) float64 {
	if t.Descriptors[column].Form == Measure {
		return math.NaN()
	}
	return 0
}

// decimal rounds to four places, so that a share of 0.9 is not just below 0.9.
func decimal(x float32) float64 { return math.Round(float64(x)*1e4) / 1e4 }

// Columns returns the values of some rows, a slice for each descriptor.
func (t *Table) Columns(rows []int) [][]float64 {
	columns := make([][]float64, len(t.Descriptors))
	for j := range columns {
		columns[j] = slices.Repeat([]float64{t.absent(j)}, len(rows))
	}
	for i, row := range rows {
		for _, c := range t.rows[row] {
			columns[c.column][i] = decimal(c.value)
		}
	}
	return columns
}

// Finish returns the descriptors of all the samples, and empties the survey.
func (v *Survey) Finish() *Table {
	v.flush()
	l := v.level()
	keys := v.commonKeys(l)
	columns := make(map[key]uint16, len(keys))
	t := &Table{rows: make([][]cell, len(v.rows)), Formulas: make([]string, len(v.rows))}
	for j, k := range keys {
		columns[k], t.Descriptors = uint16(j), append(t.Descriptors, describe(k, l, v.elements))
	}
	parallel.Ranges(len(v.rows), 512, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			t.rows[i], t.Formulas[i] = v.rows[i].cells(l, columns), v.rows[i].formula
		}
	})
	t.dropRedundant()
	*v = Survey{}
	return t
}

func (v *Survey) level() level {
	molecular := 0
	for _, r := range v.rows {
		molecular += min(1, r.molecules)
	}
	switch {
	case v.atomic:
		return ofAtoms
	case float64(molecular) >= molecularShare*float64(len(v.rows)):
		return ofMolecules
	}
	return ofStructures
}

func (v *Survey) commonKeys(l level) []key {
	samples := map[key]int{}
	for _, r := range v.rows {
		for _, e := range r.entries {
			samples[e.key]++
		}
	}
	least := max(fewestSamples, len(v.rows)/rarest)
	keys := slices.DeleteFunc(slices.Sorted(maps.Keys(samples)), func(k key) bool {
		// A structure's C–O bonds are its O–C bonds.
		mirrored := (k.kind() == bondLength || k.kind() == bondsTo && l == ofMolecules) && l != ofAtoms && !comesFirst(k.element(), atoms.Element(k.argument(0)))
		if k.isMeasure() && l != ofAtoms && samples[k] < len(v.rows)*3/4 {
			return true
		}
		return samples[k] < least || mirrored || k.isNumbered() && v.mixed || k.kind() == ionic && l == ofAtoms
	})
	// An element says more than any of its sites, however rare it is.
	weight := func(k key) int {
		if k.kind() == ofElement {
			return len(v.rows)
		}
		return samples[k]
	}
	slices.SortStableFunc(keys, func(a, b key) int { return weight(b) - weight(a) })
	keys = keys[:min(len(keys), mostDescriptors)]
	slices.Sort(keys)
	return keys
}

// comesFirst holds if a bond between the two is written a–b: hydrogen last, and
// else the less electronegative first.
func comesFirst(a, b atoms.Element) bool {
	if a == hydrogen || b == hydrogen {
		return b == hydrogen
	}
	return cmp.Or(cmp.Compare(pauling[a], pauling[b]), cmp.Compare(a, b)) <= 0
}

func (r row) cells(l level, columns map[key]uint16) []cell {
	var counts [atoms.LastElement + 1]float64 // of each element, and at 0 of all
	for _, e := range r.entries {
		if e.key.kind() == ofElement {
			counts[e.key.element()], counts[0] = e.value, counts[0]+e.value
		}
	}
	cells := make([]cell, 0, len(r.entries))
	for _, e := range r.entries {
		column, ok := columns[e.key]
		if !ok {
			continue
		}
		switch k := e.key; {
		case l == ofAtoms || k.isMeasure() || k.isNumbered():
		case l == ofMolecules:
			if e.value /= float64(max(1, r.molecules)); k.kind() == bondsTo && k.argument(0) == int(k.element()) {
				e.value /= 2 // counted from both ends
			}
		case k.kind() == ofElement:
			e.value /= counts[0]
		default:
			e.value /= counts[k.element()]
		}
		cells = append(cells, cell{column, float32(e.value)})
	}
	slices.SortFunc(cells, func(a, b cell) int { return int(a.column) - int(b.column) })
	return cells
}

// dropRedundant drops the descriptors that are constant, or equal to an earlier one.
func (t *Table) dropRedundant() {
	type moments struct {
		n, sum, squares float64
		hash            uint64
	}
	all := make([]moments, len(t.Descriptors))
	for i, cells := range t.rows {
		for _, c := range cells {
			m, x := &all[c.column], float64(c.value)
			m.n, m.sum, m.squares = m.n+1, m.sum+x, m.squares+x*x
			m.hash = (m.hash<<7 | m.hash>>57 ^ (uint64(i)<<32 | uint64(math.Float32bits(c.value)))) * 0x9e3779b97f4a7c15
		}
	}
	seen, places := map[uint64]bool{}, slices.Repeat([]int{-1}, len(all))
	var kept []Descriptor
	for j, m := range all {
		if t.Descriptors[j].Form != Measure {
			m.n = float64(len(t.rows))
		}
		mean := m.sum / m.n
		if floor := t.Descriptors[j].resolution(mean); m.squares/m.n-mean*mean > floor*floor && !seen[m.hash] {
			places[j], kept = len(kept), append(kept, t.Descriptors[j])
		}
		seen[m.hash] = true
	}
	t.Descriptors = kept
	for i, cells := range t.rows {
		t.rows[i] = cells[:0]
		for _, c := range cells {
			if place := places[c.column]; place >= 0 {
				t.rows[i] = append(t.rows[i], cell{uint16(place), c.value})
			}
		}
	}
}

// resolution is the standard deviation below which a descriptor is as good as
// constant: it would tell rigid molecules apart, but explain nothing.
func (d Descriptor) resolution(mean float64) float64 {
	switch {
	case d.Unit == "°":
		return 0.3
	case d.Unit == "Å" && d.Element == 0:
		return 0.05
	}
	return 1e-3 * max(math.Abs(mean), 1)
}
