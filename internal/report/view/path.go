package view

import (
	"slices"

	"soapmap/internal/atoms"
)

// Previous links the samples of projected trajectories: it returns for each the
// same sample one frame earlier in its file, or -1. It is nil without any link.
func (v *View) Previous() ([]int, error) {
	if v.Result.Reference == nil {
		return nil, nil
	}
	mixed, err := v.mixedFiles()
	if err != nil {
		return nil, err
	}
	previous := slices.Repeat([]int{-1}, len(v.Samples))
	lastOfAtom := map[int]int{}
	linked := false
	for i, point := range v.Samples {
		if j, ok := lastOfAtom[point.Atom]; ok {
			before, now := v.Result.Origins[v.Samples[j].Structure], v.Result.Origins[point.Structure]
			if before.File == now.File && before.Frame != now.Frame && !mixed[now.File] {
				previous[i], linked = j, true
			}
		}
		lastOfAtom[point.Atom] = i
	}
	if !linked {
		return nil, nil
	}
	return previous, nil
}

// mixedFiles finds the files whose frames differ in their atoms, and so are no trajectory.
func (v *View) mixedFiles() (map[string]bool, error) {
	origins, mixed := v.Result.Origins, map[string]bool{}
	var before []atoms.Element
	err := v.Result.EachStructure(func(index int, s *atoms.Structure) error {
		if file := origins[index].File; index > 0 && file == origins[index-1].File && !slices.Equal(s.Elements, before) {
			mixed[file] = true
		}
		before = s.Elements
		return nil
	})
	return mixed, err
}
