// Package bonds finds the bonds of a structure as a chemist counts them, by one
// rule for molecules, covalent and ionic crystals, and metals.
// docs/annotations.md states it.
package bonds

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/neighbors"
)

// Bond leads from an atom to another atom, or to a periodic image of any.
type Bond struct {
	To     int
	Vector atoms.Vec
	Length float64
}

// Graph holds the bonds of one structure, each from both its ends. The zero
// value is ready for Build, and a Graph that is built again reuses its memory.
type Graph struct {
	*atoms.Structure
	bonds    table
	contacts table // from each hydrogen to the acceptors within hydrogenBondLength

	list  neighbors.List
	shell neighbors.Shell
}

// table is a list of bonds for each atom.
type table struct {
	all  []Bond
	ends []int
}

func (t *table) reset() { t.all, t.ends = t.all[:0], append(t.ends[:0], 0) }

// endAtom closes the list of one of n atoms. Early on it makes room for them all,
// as growing step by step would take several times the memory.
func (t *table) endAtom(n int) {
	const sampled = 4096
	if t.ends = append(t.ends, len(t.all)); len(t.ends) == sampled {
		t.all = slices.Grow(t.all, len(t.all)*n/sampled*11/10)
	}
}

func (t *table) of(atom int) []Bond { return t.all[t.ends[atom]:t.ends[atom+1]:t.ends[atom+1]] }

// Find returns the bonds of s.
func Find(s *atoms.Structure) (*Graph, error) {
	g := &Graph{}
	return g, g.Build(s)
}

// Of returns the bonds of an atom. They are valid until the next Build.
func (g *Graph) Of(atom int) []Bond { return g.bonds.of(atom) }

// Build replaces the graph with that of s.
func (g *Graph) Build(s *atoms.Structure) error {
	g.Structure = s
	g.bonds.reset()
	g.contacts.reset()
	if s.Len() == 0 {
		return nil
	}
	if err := g.list.Build(s, searchRadius(s.Elements)); err != nil {
		return err
	}
	for i, from := range s.Elements {
		if err := g.list.Around(&g.shell, i); err != nil {
			return err
		}
		for k, j := range g.shell.Atom {
			to, vector := s.Elements[j], g.shell.At(k)
			square := vector.Dot(vector)
			if from == hydrogen && isAcceptor(to) && square < hydrogenBondLength*hydrogenBondLength {
				g.contacts.all = append(g.contacts.all, Bond{int(j), vector, math.Sqrt(square)})
			}
			if limit := longest(from, to); square < limit*limit {
				if b := (Bond{int(j), vector, math.Sqrt(square)}); !g.isScreened(i, b) {
					g.bonds.all = append(g.bonds.all, b)
				}
			}
		}
		g.bonds.endAtom(s.Len())
		g.contacts.endAtom(s.Len())
	}
	if slices.ContainsFunc(s.Elements, IsMetal) {
		g.keepFirstShells()
	}
	return nil
}

// AppendAngles appends the angle between each pair of an atom's bonds, in degrees.
func (g *Graph) AppendAngles(angles []float64, atom int) []float64 {
	own := g.Of(atom)
	for i, first := range own {
		for _, second := range own[:i] {
			angles = append(angles, Angle(first.Vector, second.Vector))
		}
	}
	return angles
}
