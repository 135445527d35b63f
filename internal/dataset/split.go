package dataset

import (
	"math"
	"math/rand/v2"
	"slices"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
)

// Each random choice has a stream of its own, so that none shifts another.
const (
	limitStream = iota + 1
	splitStream
	subsetStream
)

// draw picks an exact number of items by chance as they go by.
type draw struct {
	left, wanted int
	random       *rand.Rand
}

// newDraw picks all n items if count is 0.
func newDraw(n, count int, seed, stream uint64) *draw {
	if count == 0 {
		count = n
	}
	return &draw{left: n, wanted: count, random: rand.New(rand.NewPCG(seed, stream))}
}

func (d *draw) next() bool {
	picked := d.wanted >= d.left || d.random.IntN(d.left) < d.wanted
	if d.left--; picked {
		d.wanted--
	}
	return picked
}

// Subset returns at most count of the indices, by chance and in order.
func Subset(indices []int, count int, seed uint64) []int {
	if len(indices) <= count {
		return indices
	}
	keep := newDraw(len(indices), count, seed, subsetStream)
	return slices.DeleteFunc(slices.Clone(indices), func(int) bool { return !keep.next() })
}

// Split puts each sample of t on its side. One that lacks a target is unlabelled.
func (v *Survey) Split(t *Table) error {
	if v.split != nil {
		return v.splitByProperty(t)
	}
	var labelled []int
	structures := 0
	for i := range t.Samples {
		if t.Samples[i].Split = sample.Unlabelled; !t.labelled(i) {
			continue
		}
		if len(labelled) == 0 || t.Samples[labelled[len(labelled)-1]].Structure != t.Samples[i].Structure {
			structures++
		}
		labelled = append(labelled, i)
	}
	settings := &v.settings.Split
	if settings.By == config.Structure && structures == 1 && len(labelled) > 1 {
		settings.By = config.Sample
		v.Warnings = append(v.Warnings, "there is only one structure to learn from, so its atoms are split one by one")
	}
	units := structures
	if settings.By == config.Sample {
		units = len(labelled)
	}
	tests := min(int(math.Round(settings.TestFraction*float64(units)-1e-9)), units-1)
	test := newDraw(units, max(1, tests), settings.Seed, splitStream)
	side, structure := sample.Train, -1
	for _, i := range labelled {
		if s := &t.Samples[i]; settings.By == config.Sample || s.Structure != structure {
			if side, structure = sample.Train, s.Structure; test.next() && tests > 0 {
				side = sample.Test
			}
		}
		t.Samples[i].Split = side
	}
	return nil
}

// AllCentres returns every centre of the input, on the side of its structure.
func (v *Survey) AllCentres(structures *Table) []sample.Sample {
	centres := make([]sample.Sample, 0, len(v.centreAtoms))
	for i, entry := range v.Entries {
		for range entry.Centres {
			centres = append(centres, sample.Sample{Structure: i, Atom: int(v.centreAtoms[len(centres)]), Split: structures.Samples[i].Split})
		}
	}
	return centres
}

// CentreNumbers returns the number of each atom of t among all centres of the input.
func (v *Survey) CentreNumbers(t *Table) []int {
	numbers := make([]int, len(t.Samples))
	first, structure := 0, 0
	for i, s := range t.Samples {
		for ; structure < s.Structure; structure++ {
			first += v.Entries[structure].Centres
		}
		offset, _ := slices.BinarySearch(v.centreAtoms[first:first+v.Entries[structure].Centres], int32(s.Atom))
		numbers[i] = first + offset
	}
	return numbers
}

func (v *Survey) splitByProperty(t *Table) error {
	for i, centre := range v.CentreNumbers(t) {
		s := &t.Samples[i]
		entry, side := v.Entries[s.Structure], v.split.byStructure[s.Structure]
		if own := v.split.ofCentre(centre); s.Atom >= 0 && !math.IsNaN(own) {
			side = own
		}
		switch {
		case !t.labelled(i):
			s.Split = sample.Unlabelled
		case math.IsNaN(side):
			return fault.Input("%s: frame %d has no property %q of its own, which split.property names; give it the value train or test",
				v.Files[entry.File], entry.Frame, v.split.name)
		default:
			s.Split = sample.Split(side)
		}
	}
	return nil
}

// Inherit gives each atom of t the side of its structure, unless it lacks a
// target of its own. The partitioned targets need no value.
func (t *Table) Inherit(structures *Table, partitioned []int) {
	for i := range t.Samples {
		s := &t.Samples[i]
		s.Split = structures.Samples[s.Structure].Split
		for j, value := range t.Y.RawRowView(i) {
			if math.IsNaN(value) && !slices.Contains(partitioned, j) {
				s.Split = sample.Unlabelled
			}
		}
	}
}
