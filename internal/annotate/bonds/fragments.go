package bonds

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
)

// SameImage is the distance in Å within which two routes end on the same
// periodic image of an atom. It is above rounding and below any cell vector.
const SameImage = 1e-3

// Fragment is a set of atoms that bonds connect.
type Fragment struct {
	Atoms []int
	// Dimensions counts the directions in which the fragment is bonded to its
	// own images: 0 for a molecule, 1 for a chain, 2 for a sheet, 3 for a framework.
	Dimensions int
}

// Fragments returns them, and positions at which no cell boundary cuts a molecule.
func (g *Graph) Fragments() (fragments []Fragment, positions []atoms.Vec) {
	positions = slices.Clone(g.Positions)
	placed := make([]bool, g.Len())
	order := make([]int, 0, g.Len())
	for first := range placed {
		if placed[first] {
			continue
		}
		placed[first] = true
		start := len(order)
		order = append(order, first)
		var repeats []atoms.Vec
		for next := start; next < len(order); next++ {
			for _, b := range g.Of(order[next]) {
				end := positions[order[next]].Add(b.Vector)
				if !placed[b.To] {
					placed[b.To], positions[b.To] = true, end
					order = append(order, b.To)
				} else if len(repeats) < 3 {
					repeats = extendBasis(repeats, end.Sub(positions[b.To]))
				}
			}
		}
		fragments = append(fragments, Fragment{Atoms: slices.Clip(order[start:]), Dimensions: len(repeats)})
	}
	return fragments, positions
}

// extendBasis adds to an orthonormal basis the part of v that lies outside it.
func extendBasis(basis []atoms.Vec, v atoms.Vec) []atoms.Vec {
	for _, b := range basis {
		v = v.Sub(b.Scale(v.Dot(b)))
	}
	if v.Dot(v) <= SameImage*SameImage {
		return basis
	}
	return append(basis, v.Scale(1/v.Norm()))
}

// AreMolecules reports whether there are fragments, and none of them is endless.
func AreMolecules(fragments []Fragment) bool {
	return len(fragments) > 0 && !slices.ContainsFunc(fragments, func(f Fragment) bool { return f.Dimensions > 0 })
}

// GyrationRadius is the mass-weighted radius of all atoms or, in a periodic
// cell, its mean over the molecules. It takes what Fragments returns, and is
// NaN unless those are molecules.
func (g *Graph) GyrationRadius(fragments []Fragment, positions []atoms.Vec) float64 {
	if !AreMolecules(fragments) {
		return math.NaN()
	}
	if !g.Cell.IsPeriodic() && len(fragments) > 1 {
		var all Fragment
		for _, f := range fragments {
			all.Atoms = append(all.Atoms, f.Atoms...)
		}
		fragments = []Fragment{all}
	}
	var sum float64
	for _, f := range fragments {
		var mass, moment float64
		var center atoms.Vec
		for _, i := range f.Atoms {
			mass += g.Elements[i].Mass()
			center = center.Add(positions[i].Scale(g.Elements[i].Mass()))
		}
		for _, i := range f.Atoms {
			r := positions[i].Sub(center.Scale(1 / mass))
			moment += g.Elements[i].Mass() * r.Dot(r)
		}
		sum += math.Sqrt(moment / mass)
	}
	return sum / float64(len(fragments))
}
