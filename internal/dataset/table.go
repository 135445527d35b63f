package dataset

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
)

// Table lists samples in input order.
type Table struct {
	Samples []sample.Sample `json:"-" npz:"samples"`
	// Y has a column per target, in the user's units, and NaN where a value is
	// missing. It is nil without targets.
	Y *mat.Dense `json:"-" npz:"y"`
}

// In returns the indices of the samples in one part of the data.
func (t *Table) In(split sample.Split) []int {
	var indices []int
	for i, s := range t.Samples {
		if s.Split == split {
			indices = append(indices, i)
		}
	}
	return indices
}

// AtomLevel reports whether the samples are atoms.
func (v *Survey) AtomLevel() bool {
	if level := v.settings.Samples.Level; level != config.Automatic {
		return level == config.Atom
	}
	return len(v.targets) > 0 && !slices.ContainsFunc(v.targets, func(p *property) bool { return !p.isPerAtom(false) })
}

// Partitioned returns the targets that an atom map must first share out from
// structures to atoms.
func (v *Survey) Partitioned() []int {
	var targets []int
	for j, p := range v.targets {
		if v.AtomLevel() && !p.isPerAtom(true) {
			targets = append(targets, j)
		}
	}
	return targets
}

// Samples returns the points of the map, not yet split. A partitioned target
// has its structure's value.
func (v *Survey) Samples() *Table {
	if !v.AtomLevel() {
		return v.structureTable(v.settings.Samples.Limit, v.targets, v.settings.Targets)
	}
	t, centre := &Table{}, 0
	var values []float64
	keep := newDraw(len(v.centreAtoms), v.settings.Samples.Limit, v.settings.Split.Seed, limitStream)
	for i, entry := range v.Entries {
		for end := centre + entry.Centres; centre < end; centre++ {
			if !keep.next() {
				continue
			}
			t.Samples = append(t.Samples, sample.Sample{Structure: i, Atom: int(v.centreAtoms[centre])})
			for _, p := range v.targets {
				if p.isPerAtom(true) {
					values = append(values, p.ofCentre(centre))
				} else {
					values = append(values, p.byStructure[i])
				}
			}
		}
	}
	t.setY(values)
	return t
}

// Structures returns every structure with the partitioned targets, not yet split.
func (v *Survey) Structures() *Table {
	var properties []*property
	var targets []config.Target
	for _, j := range v.Partitioned() {
		properties, targets = append(properties, v.targets[j]), append(targets, v.settings.Targets[j])
	}
	return v.structureTable(0, properties, targets)
}

func (v *Survey) structureTable(limit int, properties []*property, targets []config.Target) *Table {
	t, first := &Table{}, 0
	var values []float64
	keep := newDraw(len(v.Entries), limit, v.settings.Split.Seed, limitStream)
	for i, entry := range v.Entries {
		if keep.next() {
			t.Samples = append(t.Samples, sample.Sample{Structure: i, Atom: -1})
			for j, p := range properties {
				value := p.byStructure[i]
				if p.isPerAtom(false) {
					value = 0
					for centre := first; centre < first+entry.Centres; centre++ {
						value += p.ofCentre(centre)
					}
				}
				values = append(values, structureValue(value, entry.Centres, p.isPerAtom(false), targets[j], v.settings.Samples))
			}
		}
		first += entry.Centres
	}
	t.setY(values)
	return t
}

// KnownValue returns the target of one atom of s, or with atom -1 of the
// structure with the given centres. It is NaN if s has no usable value.
func KnownValue(s *atoms.Structure, atom int, centres []int, target config.Target, samples config.Samples) float64 {
	number := func(raw any) float64 {
		if value, err := targetValue(raw); err == nil {
			return value
		}
		return math.NaN()
	}
	column, value := s.AtomProperty(target.Name), number(s.Property(target.Name))
	switch {
	case atom >= 0 && column == nil:
		return math.NaN()
	case atom >= 0:
		return number(column.At(atom))
	case column == nil || !math.IsNaN(value):
		return structureValue(value, len(centres), false, target, samples)
	}
	sum := 0.0
	for _, centre := range centres {
		sum += number(column.At(centre))
	}
	return structureValue(sum, len(centres), true, target, samples)
}

// structureValue returns a structure's target, given its property or, if
// pooled, the sum of a per-atom property over its centres.
func structureValue(value float64, centres int, pooled bool, target config.Target, samples config.Samples) float64 {
	if target.PerAtom || pooled && samples.Pooling == config.Mean {
		return value / float64(centres)
	}
	return value
}

func (t *Table) setY(values []float64) {
	if len(values) > 0 {
		t.Y = mat.NewDense(len(t.Samples), len(values)/len(t.Samples), values)
	}
}

func (t *Table) labelled(i int) bool {
	return t.Y == nil || !slices.ContainsFunc(t.Y.RawRowView(i), math.IsNaN)
}
