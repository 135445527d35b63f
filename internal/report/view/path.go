package view

import (
	"slices"

	"soapmap/internal/atoms"
)

// Previous links the samples of projected trajectories: it returns for each the
// same sample one frame earlier in its file, or -1. It is nil without any link.
func (p *Points) Previous() ([]int, error) {
	if p.Frame.Reference == nil {
		return nil, nil
	}
	mixed, err := p.mixedFiles()
	if err != nil {
		return nil, err
	}
	previous := slices.Repeat([]int{-1}, len(p.Samples))
	lastOfAtom := map[int32]int{}
	linked := false
	for i, point := range p.Samples {
		if j, ok := lastOfAtom[point.Atom]; ok {
			before, now := p.Frame.Origins[p.Samples[j].Structure], p.Frame.Origins[point.Structure]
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
func (p *Points) mixedFiles() (map[string]bool, error) {
	origins, mixed := p.Frame.Origins, map[string]bool{}
	var before []atoms.Element
	err := p.Frame.EachStructure(func(index int, s *atoms.Structure) error {
		if file := origins[index].File; index > 0 && file == origins[index-1].File && !slices.Equal(s.Elements, before) {
			mixed[file] = true
		}
		before = s.Elements
		return nil
	})
	return mixed, err
}
