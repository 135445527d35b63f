package dataset

import (
	"math"
	"math/rand/v2"
	"slices"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
)

// divide puts each sample of t on its side, or in its fold. One that lacks a
// target is unlabelled. It returns the values of split.group and split.by.
func (v *survey) divide(t *Table) (group, by string, err error) {
	settings := v.settings.Split
	var structures []int // those with a sample to learn from
	samples := 0
	for i := range t.Samples {
		switch s := &t.Samples[i]; {
		case s.Split == sample.Excluded:
		case !t.labelled(i):
			s.Split = sample.Unlabelled
		default:
			if samples++; len(structures) == 0 || structures[len(structures)-1] != s.Structure {
				structures = append(structures, s.Structure)
			}
		}
	}
	if by = settings.By; v.split == nil && len(structures) == 1 && samples > 1 && by == config.Structure {
		by = config.Sample
		v.warn("there is only one structure to learn from, so its atoms are split one by one")
	}
	if group, err = v.chooseGroups(structures, by); err != nil {
		return "", "", err
	}
	t.Apart = t.OfAtoms() && by == config.Sample && group == config.None
	if v.split != nil {
		err = v.splitByProperty(t)
	} else {
		err = v.splitByChance(t, structures, samples)
	}
	v.warnOfLeaks(t)
	return group, by, err
}

func (v *survey) splitByChance(t *Table, structures []int, samples int) error {
	settings := v.settings.Split
	sizes, unitOf := v.units(structures)
	units := len(sizes)
	if t.Apart {
		units, sizes = samples, nil
	}
	var parts []uint8 // by unit: its fold, or 1 for the test side
	switch {
	case settings.Folds > units:
		return fault.Input("split.folds is %d, but there are only %d samples or groups to deal out; lower it", settings.Folds, units)
	case settings.Folds > 0:
		parts = dealFolds(units, sizes, settings)
	case t.Apart || units == len(structures):
		parts = drawTests(units, settings)
	default:
		parts = drawGroups(sizes, len(structures), settings)
	}
	next := 0
	for i := range t.Samples {
		s := &t.Samples[i]
		if s.Split != sample.Train {
			continue
		}
		unit := next
		if next++; !t.Apart {
			unit = unitOf[t.Group(i)]
		}
		if settings.Folds > 0 {
			s.Fold = parts[unit]
		} else if parts[unit] == 1 {
			s.Split = sample.Test
		}
	}
	return nil
}

// units numbers the groups of some structures, and counts each one's structures.
func (v *survey) units(structures []int) (sizes []int, unitOf map[int]int) {
	unitOf = map[int]int{}
	for _, i := range structures {
		group := int(v.Entries[i].Group)
		if _, known := unitOf[group]; !known {
			unitOf[group], sizes = len(sizes), append(sizes, 0)
		}
		sizes[unitOf[group]]++
	}
	return sizes, unitOf
}

func testCount(units int, fraction float64) int {
	return min(int(math.Round(fraction*float64(units)-1e-9)), units-1)
}

// drawTests picks an exact number of equal units.
func drawTests(units int, settings config.Split) []uint8 {
	tests, parts := testCount(units, settings.TestFraction), make([]uint8, units)
	draw := newDraw(units, max(1, tests), settings.Seed, splitStream)
	for unit := range parts {
		if draw.next() && tests > 0 {
			parts[unit] = 1
		}
	}
	return parts
}

func shuffled(n int, seed uint64) []int { return rand.New(rand.NewPCG(seed, groupStream)).Perm(n) }

// drawGroups takes groups in a seeded order, each if that brings the number of
// test structures nearer to the wanted one.
func drawGroups(sizes []int, structures int, settings config.Split) []uint8 {
	wanted, parts, left := testCount(structures, settings.TestFraction), make([]uint8, len(sizes)), len(sizes)
	for _, unit := range shuffled(len(sizes), settings.Seed) {
		if sizes[unit] < 2*wanted && left > 1 {
			parts[unit], wanted, left = 1, wanted-sizes[unit], left-1
		}
	}
	if left == len(sizes) && wanted > 0 { // every group is larger than the test side should be
		parts[slices.Index(sizes, slices.Min(sizes))] = 1
	}
	return parts
}

// dealFolds gives each unit, in a seeded order and the large ones first, to the
// fold that is smallest so far. Without sizes, units are equal.
func dealFolds(units int, sizes []int, settings config.Split) []uint8 {
	order, size := shuffled(units, settings.Seed), func(int) int { return 1 }
	if sizes != nil {
		size = func(unit int) int { return sizes[unit] }
		slices.SortStableFunc(order, func(a, b int) int { return sizes[b] - sizes[a] })
	}
	parts, filled := make([]uint8, units), make([]int, settings.Folds)
	for _, unit := range order {
		fold := slices.Index(filled, slices.Min(filled))
		parts[unit], filled[fold] = uint8(fold+1), filled[fold]+size(unit)
	}
	return parts
}

func (v *survey) splitByProperty(t *Table) error {
	var sides []float64
	if t.OfAtoms() {
		v.eachCentre(v.settings.Samples.Limit, func(_ sample.Sample, number int) { sides = append(sides, v.split.byCentre.at(number)) })
	}
	validated := 0
	for i := range t.Samples {
		s := &t.Samples[i]
		side := v.split.byStructure.at(s.Structure)
		if sides != nil && !math.IsNaN(sides[i]) {
			side = sides[i]
		}
		switch entry := v.Entries[s.Structure]; {
		case s.Split != sample.Train:
		case math.IsNaN(side):
			return fault.Input("%s: frame %d has no property %q of its own, which split.property names; give it the value train or test",
				v.Files[entry.File], entry.Frame, v.split.name)
		case side == validation:
			s.Split = sample.Test
			validated++
		default:
			s.Split = sample.Split(side)
		}
	}
	if validated > 0 {
		v.note("The %d samples marked for validation are held out with the test samples.", validated)
	}
	return nil
}

// warnOfLeaks finds groups that a given split has parted.
func (v *survey) warnOfLeaks(t *Table) {
	if v.split == nil || v.Duplicates == nil {
		return
	}
	first := func(i int) int {
		if v.Duplicates[i] >= 0 {
			return v.Duplicates[i]
		}
		return i
	}
	trained := map[int]int{}
	for _, i := range t.In(sample.Train) {
		trained[first(t.Samples[i].Structure)] = t.Samples[i].Structure
	}
	leaks, tests := 0, t.In(sample.Test)
	for _, i := range tests {
		if other, found := trained[first(t.Samples[i].Structure)]; found && other != t.Samples[i].Structure {
			leaks++
		}
	}
	if leaks > 0 {
		v.warn("the test samples hold duplicates of training samples (%d of %d), so the fit may look better than it is; "+
			"without split.property, copies stay on one side", leaks, len(tests))
	}
}
