package dataset

import (
	"slices"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
)

// leastGroups is the number of groups below which auto keeps none together, as
// too little would be left to learn from.
const leastGroups = 6

// chooseGroups sets each structure's group, and returns the value of split.group
// that gives them. structures are those that will be split.
func (v *survey) chooseGroups(structures []int, by string) (string, error) {
	group := v.settings.Split.Group
	if v.duplicates != nil {
		if v.Duplicates = v.duplicates.Find(); len(v.Entries) > 1 {
			v.Signatures = v.duplicates.Signatures()
		}
	}
	switch {
	case group == config.Automatic && (by == config.Sample || v.duplicates == nil):
		return config.None, nil
	case group == config.Automatic:
		return v.autoGroups(structures), nil
	case group == config.Copies:
		v.joinCopies()
	case group == config.Stretches:
		v.joinStretches(structures)
	case group == config.File:
		v.joinBy(func(i int) float64 { return float64(v.Entries[i].File) })
	case v.group != nil:
		v.joinBy(v.group.byStructure.at)
	}
	if sizes, _ := v.units(structures); len(sizes) == 1 && len(structures) > 1 && v.split == nil && v.settings.Split.TestFraction > 0 {
		return "", fault.Input("split.group: %s puts all structures in one group, which leaves none to test on; choose another, or none", group)
	}
	v.describeGroups(group, structures)
	return group, nil
}

func (v *survey) autoGroups(structures []int) string {
	group := config.Copies
	if len(v.trajectories.all()) > 0 {
		group = config.Stretches
		v.joinStretches(structures)
	} else {
		v.joinCopies()
	}
	switch sizes, _ := v.units(structures); {
	case len(sizes) == len(structures):
		group = config.None
	case len(sizes) < leastGroups:
		if len(v.targets) > 0 && (v.settings.Split.TestFraction > 0 || v.settings.Split.Folds > 0) && v.split == nil {
			v.warn("near copies aside, the %d structures count as only %d, too few to keep copies on one side, so the test errors are too kind",
				len(structures), len(sizes))
		}
		group = config.None
	}
	if group == config.None {
		v.separate()
	}
	v.describeGroups(group, structures)
	return group
}

func (v *survey) describeGroups(group string, structures []int) {
	sizes, _ := v.units(structures)
	switch {
	case v.split != nil || len(sizes) == len(structures):
	case group == config.Copies:
		v.note("Only %d of the %d structures differ, so the split keeps copies on one side (split.group: copies).", len(sizes), len(structures))
	case group == config.Stretches:
		frames := 0
		for _, run := range v.trajectories.all() {
			frames += run.frames
		}
		v.note("%d frames are nearly alike from one to the next, as in a trajectory, so the split holds out whole stretches "+
			"and copies (split.group: stretches).", frames)
	default:
		v.note("The split keeps each of %d groups on one side (split.group: %s).", len(sizes), group)
	}
}

func (v *survey) separate() {
	for i := range v.Entries {
		v.Entries[i].Group = int32(i)
	}
}

// join makes one group of those of a and b. Call flatten after the last.
func (v *survey) join(a, b int) {
	root := func(i int32) int32 {
		for v.Entries[i].Group != i {
			v.Entries[i].Group = v.Entries[v.Entries[i].Group].Group
			i = v.Entries[i].Group
		}
		return i
	}
	first, second := root(int32(a)), root(int32(b))
	v.Entries[max(first, second)].Group = min(first, second)
}

func (v *survey) flatten() {
	for i := range v.Entries {
		v.Entries[i].Group = v.Entries[v.Entries[i].Group].Group
	}
}

// joinBy joins the structures that have one key. NaN equals none.
func (v *survey) joinBy(key func(structure int) float64) {
	first := map[float64]int32{}
	for i := range v.Entries {
		if group, known := first[key(i)]; known {
			v.Entries[i].Group = group
		} else {
			first[key(i)] = int32(i)
		}
	}
}

func (v *survey) joinCopies() {
	for i, first := range v.Duplicates {
		if first >= 0 {
			v.join(i, first)
		}
	}
	v.flatten()
}

// joinStretches cuts each trajectory into a few stretches, or leaves it whole if
// it is a small part of the data, as a relaxation is. It joins copies too, unless
// they would chain the stretches into one: a cold crystal keeps coming back.
func (v *survey) joinStretches(structures []int) {
	const stretchesPerRun, stretchesInAll = 8, 20
	cut := func() {
		for _, run := range v.trajectories.all() {
			longest := max(2, (run.frames+stretchesPerRun-1)/stretchesPerRun, len(v.Entries)/stretchesInAll)
			stretches := (run.frames + longest - 1) / longest
			for k := 1; k < run.frames; k++ {
				if k*stretches/run.frames == (k-1)*stretches/run.frames {
					v.join(run.first+k-1, run.first+k)
				}
			}
		}
		v.flatten()
	}
	cut()
	v.joinCopies()
	if sizes, _ := v.units(structures); len(sizes) > 0 && (len(sizes) < leastGroups || slices.Max(sizes) > len(structures)/3) {
		v.separate()
		cut()
	}
}
