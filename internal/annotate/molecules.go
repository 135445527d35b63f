package annotate

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
)

// A hydrogen bond D–H···A has H···A shorter than about the sum of their van der
// Waals radii, and a wide angle at the hydrogen.
const (
	hydrogenBondLength = 2.7 // Å
	hydrogenBondAngle  = 120 // degrees
)

var donors = []atoms.Element{carbon, nitrogen, oxygen, fluorine, sulfur}

func isAcceptor(e atoms.Element) bool { return e == nitrogen || e == oxygen || e == fluorine }

// sameImage is the distance in Å within which two routes end on the same
// periodic image of an atom. It is above rounding and below any cell vector.
const sameImage = 1e-3

// molecules returns the atoms of each bonded group, and positions at which no
// cell boundary cuts a group. It returns no groups if one of them is bonded to
// its own periodic image, as in a framework, a sheet or a polymer.
func (f *frame) molecules() (groups [][]int, positions []atoms.Vec) {
	positions = slices.Clone(f.Positions)
	placed := make([]bool, f.Len())
	for first := range placed {
		if placed[first] {
			continue
		}
		placed[first] = true
		group := []int{first}
		for next := 0; next < len(group); next++ {
			for _, b := range f.bonds[group[next]] {
				end := positions[group[next]].Add(b.vector)
				if !placed[b.index] {
					placed[b.index], positions[b.index] = true, end
					group = append(group, b.index)
				} else if end.Sub(positions[b.index]).Norm() > sameImage {
					return nil, nil
				}
			}
		}
		groups = append(groups, group)
	}
	return groups, positions
}

// gyrationRadius is that of all atoms or, in a periodic cell, the mean over the molecules.
func gyrationRadius(f *frame, _ int) any {
	groups, positions := f.molecules()
	if !f.Cell.IsPeriodic() && len(groups) > 1 {
		groups = [][]int{slices.Concat(groups...)}
	}
	var sum float64
	for _, group := range groups {
		var mass, moment float64
		var center atoms.Vec
		for _, i := range group {
			mass += f.Elements[i].Mass()
			center = center.Add(positions[i].Scale(f.Elements[i].Mass()))
		}
		for _, i := range group {
			r := positions[i].Sub(center.Scale(1 / mass))
			moment += f.Elements[i].Mass() * r.Dot(r)
		}
		sum += math.Sqrt(moment / mass)
	}
	return ratio(sum, float64(len(groups)))
}

// hydrogenBonds counts them per molecule.
func hydrogenBonds(f *frame, _ int) any {
	var count float64
	for h, contacts := range f.contacts {
		for _, acceptor := range contacts {
			donates := func(donor bond) bool {
				// Where a proton is shared, the nearer atom is the donor.
				return slices.Contains(donors, f.Elements[donor.index]) && donor.length < acceptor.length &&
					angle(donor.vector, acceptor.vector) >= hydrogenBondAngle
			}
			if slices.ContainsFunc(f.bonds[h], donates) {
				count++
			}
		}
	}
	groups, _ := f.molecules()
	return ratio(count, float64(len(groups)))
}
