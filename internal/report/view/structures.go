package view

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

// MaxAtoms bounds the atoms of all the structures that a viewer's file holds.
const MaxAtoms = 1_000_000

// Input is what a view takes from the input files.
type Input struct {
	// Structures has the structures of the shown samples, by their index in
	// Frame.Origins. Past the atom limit it has a seeded subset of them.
	Structures map[int]*atoms.Structure
	Properties []Property
}

// ReadInput goes through the input once, and keeps at most maxAtoms atoms.
func (p *Points) ReadInput(maxAtoms int) (*Input, error) {
	kept := reservoir{limit: maxAtoms}
	properties := newPropertyTable(len(p.Samples))
	wanted := p.structuresToKeep()
	chance := rand.New(rand.NewPCG(0, 0))
	next := 0
	err := p.Frame.EachStructure(func(index int, s *atoms.Structure) error {
		first := next
		for ; next < len(p.Samples) && p.Samples[next].Structure == index; next++ {
			properties.addRow(next, s, int(p.Samples[next].Atom))
		}
		if next > first {
			rank := chance.Float64()
			if wanted[index] {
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
	input := &Input{Structures: make(map[int]*atoms.Structure, len(kept.candidates)), Properties: properties.finish(p)}
	for _, c := range kept.candidates {
		input.Structures[c.index] = c.structure
	}
	return input, nil
}

// structuresToKeep returns those that sections and viewers offer as starting points.
func (p *Points) structuresToKeep() map[int]bool {
	structures := map[int]bool{}
	for _, row := range namedRows(p.Frame) {
		structures[p.Frame.Samples[row].Structure] = true
	}
	for _, c := range p.Columns.Of(report.Value, report.Prediction, report.Excess, report.Novelty) {
		if numbers := p.Numbers(c); style.Known(numbers) > 0 && !c.IsText() {
			low, high := style.Extent(numbers)
			structures[p.Samples[slices.Index(numbers, low)].Structure] = true
			structures[p.Samples[slices.Index(numbers, high)].Structure] = true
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
