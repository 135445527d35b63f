package view

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/report"
)

// MaxAtoms bounds the atoms of all the structures that a viewer's file holds.
const MaxAtoms = 1_000_000

// Input is what a view takes from the input files.
type Input struct {
	// Structures has the structures of the shown samples, by their index in
	// Result.Origins. Past the atom limit it has a seeded subset of them.
	Structures map[int]*atoms.Structure
	Properties []Property
}

// ReadInput goes through the input once, and keeps at most maxAtoms atoms.
func (v *View) ReadInput(maxAtoms int) (*Input, error) {
	kept := reservoir{limit: maxAtoms}
	properties := newPropertyTable(len(v.Samples))
	extremes := v.extremeStructures()
	chance := rand.New(rand.NewPCG(0, 0))
	next := 0
	err := v.Result.EachStructure(func(index int, s *atoms.Structure) error {
		first := next
		for ; next < len(v.Samples) && v.Samples[next].Structure == index; next++ {
			properties.addRow(next, s, v.Samples[next].Atom)
		}
		if next > first {
			rank := chance.Float64()
			if extremes[index] {
				rank--
			}
			kept.add(candidate{index, rank, s})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	kept.trim()
	input := &Input{Structures: make(map[int]*atoms.Structure, len(kept.candidates)), Properties: properties.finish(v)}
	for _, c := range kept.candidates {
		input.Structures[c.index] = c.structure
	}
	return input, nil
}

// extremeStructures returns the structures that viewers offer as starting points.
func (v *View) extremeStructures() map[int]bool {
	structures := map[int]bool{}
	for _, group := range [][]report.Column{v.Values, v.Predicted, v.Novelty} {
		for _, c := range group {
			finite := slices.DeleteFunc(slices.Clone(c.Numbers), func(x float64) bool { return !IsFinite(x) })
			if len(finite) > 0 {
				structures[v.Samples[slices.Index(c.Numbers, slices.Min(finite))].Structure] = true
				structures[v.Samples[slices.Index(c.Numbers, slices.Max(finite))].Structure] = true
			}
		}
	}
	return structures
}

type candidate struct {
	index     int
	rank      float64
	structure *atoms.Structure
}

// reservoir keeps the structures of lowest rank that fit in limit atoms.
type reservoir struct {
	candidates   []candidate
	atoms, limit int
}

func (r *reservoir) add(c candidate) {
	r.candidates = append(r.candidates, c)
	if r.atoms += c.structure.Len(); r.atoms > r.limit+r.limit/4 {
		r.trim()
	}
}

func (r *reservoir) trim() {
	if r.atoms <= r.limit {
		return
	}
	slices.SortStableFunc(r.candidates, func(a, b candidate) int { return cmp.Compare(a.rank, b.rank) })
	r.atoms = 0
	r.candidates = slices.DeleteFunc(r.candidates, func(c candidate) bool {
		if r.atoms+c.structure.Len() > r.limit {
			return true
		}
		r.atoms += c.structure.Len()
		return false
	})
}
