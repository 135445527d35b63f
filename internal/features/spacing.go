package features

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
	"soapmap/internal/neighbors"
)

const (
	// SpacingStructures is how many structures are enough for Spacing.
	SpacingStructures = 100

	spacingAtoms = 30  // of each structure
	spacingReach = 5.5 // in Å; beyond the nearest neighbour in any solid
)

// Spacing returns the median distance from an atom to its nearest neighbour, in
// some structures in ascending order, or 0 if no atom has one.
func Spacing(catalogue *dataset.Catalogue, structures []int) (float64, error) {
	var list neighbors.List
	var shell neighbors.Shell
	var distances []float64
	err := catalogue.Each(structures[0], structures[len(structures)-1]+1, func(index int, s *atoms.Structure) error {
		if _, wanted := slices.BinarySearch(structures, index); !wanted {
			return nil
		}
		if err := list.Build(s, spacingReach); err != nil {
			return err
		}
		for atom := 0; atom < s.Len(); atom += 1 + s.Len()/spacingAtoms {
			if err := list.Around(&shell, atom); err != nil {
				return err
			}
			nearest := math.Inf(1)
			for k := range shell.Len() {
				nearest = min(nearest, shell.At(k).Norm())
			}
			if shell.Len() > 0 {
				distances = append(distances, nearest)
			}
		}
		return nil
	})
	if err != nil || distances == nil {
		return 0, err
	}
	slices.Sort(distances)
	return distances[len(distances)/2], nil
}
