package dataset

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/selection"
	"soapmap/internal/target"
)

// Table lists samples in input order.
type Table struct {
	Catalogue *Catalogue
	Samples   []sample.Sample
	// Y has a column per target, in the user's units, and NaN where a value is
	// missing. It is nil without targets.
	Y *mat.Dense
	// Classes has the labels that each column of Y indexes, or nil for a number.
	Classes [][]string
	// Apart lets the atoms of one structure fall on different sides.
	Apart bool
	// Strays are the samples whose values lie far outside those of the others.
	Strays []Stray
}

// In returns the indices of the samples in one part of the data.
func (t *Table) In(split sample.Split) []int { return t.Within(0, len(t.Samples), split) }

// Within is In for the samples from lo to hi.
func (t *Table) Within(lo, hi int, split sample.Split) []int {
	indices := make([]int, 0, (&Table{Samples: t.Samples[lo:hi]}).Count(split))
	for i := lo; i < hi; i++ {
		if t.Samples[i].Split == split {
			indices = append(indices, i)
		}
	}
	return indices
}

// Labelled returns the training and the test samples, in ascending order.
func (t *Table) Labelled() []int {
	indices := make([]int, 0, len(t.Samples))
	for i, s := range t.Samples {
		if s.Split == sample.Train || s.Split == sample.Test {
			indices = append(indices, i)
		}
	}
	return indices
}

// Count returns the number of samples in one part of the data.
func (t *Table) Count(split sample.Split) int {
	n := 0
	for _, s := range t.Samples {
		if s.Split == split {
			n++
		}
	}
	return n
}

// OfAtoms reports whether the samples are atoms.
func (t *Table) OfAtoms() bool { return t.Samples[0].Atom >= 0 }

// Composition returns that of sample i.
func (t *Table) Composition(i int) target.Composition {
	s := t.Samples[i]
	switch {
	case s.Atom >= 0:
		return target.OfAtom(s.Element)
	case t.Catalogue.Compositions == nil: // stored without them, for targets that need none
		return nil
	}
	return t.Catalogue.Compositions[t.Catalogue.Entries[s.Structure].Composition]
}

// Group returns a number that sample i shares with those that are held out with it.
func (t *Table) Group(i int) int {
	if t.Apart {
		return i
	}
	return int(t.Catalogue.Entries[t.Samples[i].Structure].Group)
}

// Groups sorts some samples by group. It returns their positions in indices,
// with the groups in the order of their first members.
func (t *Table) Groups(indices []int) [][]int {
	var groups [][]int
	numbers := map[int]int{}
	for position, i := range indices {
		number, known := numbers[t.Group(i)]
		if !known {
			number = len(groups)
			numbers[t.Group(i)], groups = number, append(groups, nil)
		}
		groups[number] = append(groups[number], position)
	}
	return groups
}

// Draw returns the positions of at most count of some samples, by chance. The
// groups of structures take turns, since a second copy teaches nothing new.
func (t *Table) Draw(indices []int, count int, seed uint64) []int {
	if t.OfAtoms() {
		return selection.Random(len(indices), count, seed)
	}
	order, turn, met := selection.Random(len(indices), len(indices), seed), make([]int32, len(indices)), map[int]int32{}
	for _, position := range order {
		turn[position] = met[t.Group(indices[position])]
		met[t.Group(indices[position])]++
	}
	slices.SortStableFunc(order, func(a, b int) int { return int(turn[a] - turn[b]) })
	return order[:min(count, len(order))]
}

// Data returns a function that gives each target's values for some samples.
func (t *Table) Data(indices []int) func(j int) target.Data {
	return func(j int) target.Data {
		return target.Data{Len: len(indices), At: func(i int) (float64, target.Composition) {
			return t.Y.At(indices[i], j), t.Composition(indices[i])
		}}
	}
}

// NewTargets returns the table's targets, fitted to its training samples.
func (t *Table) NewTargets(settings []config.Target) target.Set {
	var targets target.Set
	training := t.Data(t.In(sample.Train))
	for j, s := range settings {
		options := target.Options{
			Name: s.Name, Unit: s.Unit, Classes: t.Classes[j],
			Total: s.Extensive.Value && !t.OfAtoms(), Log: s.Transform == config.Log, Baseline: s.Baseline == config.Elements,
		}
		targets = append(targets, target.New(options, training(j)))
	}
	return targets
}

// Folds returns the number of folds, which is 0 without cross-validation.
func (t *Table) Folds() int {
	folds := uint8(0)
	for _, s := range t.Samples {
		folds = max(folds, s.Fold)
	}
	return int(folds)
}

// HoldingOut returns a table in which one fold, from 1, is the test samples.
// For 0 it is t itself.
func (t *Table) HoldingOut(fold int) *Table {
	if fold == 0 {
		return t
	}
	held := *t
	held.Samples = slices.Clone(t.Samples)
	for i, s := range held.Samples {
		if int(s.Fold) == fold {
			held.Samples[i].Split = sample.Test
		}
	}
	return &held
}

// HeldOut returns the samples whose predictions test the model: the test
// samples, or all that are in a fold.
func (t *Table) HeldOut() []int {
	if t.Folds() > 0 {
		return t.In(sample.Train)
	}
	return t.In(sample.Test)
}

func (t *Table) labelled(i int) bool {
	return t.Y == nil || !slices.ContainsFunc(t.Y.RawRowView(i), math.IsNaN)
}
