package dataset

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
)

func (v *survey) atomLevel() bool {
	if level := v.settings.Samples.Level; level != config.Automatic {
		return level == config.Atom
	}
	return len(v.targets) > 0 && !slices.ContainsFunc(v.targets, func(p *property) bool { return !p.isPerAtom(false) })
}

// tabulate makes the tables, in which every sample is still for training.
func (v *survey) tabulate() (err error) {
	if !v.atomLevel() {
		v.Table, err = v.structureTable(v.settings.Samples.Limit, v.targets, v.settings.Targets)
		return err
	}
	v.Table = v.atomTable()
	var properties []*property
	var targets []config.Target
	for j, p := range v.targets {
		if !p.isPerAtom(true) {
			v.Partitioned, properties, targets = append(v.Partitioned, j), append(properties, p), append(targets, v.settings.Targets[j])
		}
	}
	if v.Partitioned != nil {
		v.Structures, err = v.structureTable(0, properties, targets)
	}
	return err
}

func (v *survey) newTable(samples []sample.Sample, properties []*property) *Table {
	t := &Table{Catalogue: v.Catalogue, Samples: samples}
	for _, p := range properties {
		t.Classes = append(t.Classes, p.classes)
	}
	if len(properties) > 0 {
		t.Y = mat.NewDense(len(samples), len(properties), nil)
	}
	return t
}

// eachCentre visits a seeded choice of limit centres, or all for 0, with their
// numbers among all.
func (v *survey) eachCentre(limit int, visit func(s sample.Sample, number int)) {
	keep, number := newDraw(len(v.centres), limit, v.settings.Split.Seed, limitStream), 0
	for i, entry := range v.Entries {
		for end := number + entry.Centres; number < end; number++ {
			if keep.next() {
				visit(sample.Sample{Structure: i, Atom: v.centres[number].atom, Element: v.centres[number].element}, number)
			}
		}
	}
}

func limited(n, limit int) int {
	if limit > 0 {
		return min(n, limit)
	}
	return n
}

// atomTable gives a partitioned target its structure's value.
func (v *survey) atomTable() *Table {
	limit := v.settings.Samples.Limit
	t, row := v.newTable(make([]sample.Sample, limited(len(v.centres), limit)), v.targets), 0
	v.eachCentre(limit, func(s sample.Sample, number int) {
		for j, p := range v.targets {
			if p.isPerAtom(true) {
				t.Y.Set(row, j, p.byCentre.at(number))
			} else {
				t.Y.Set(row, j, p.byStructure.at(s.Structure))
			}
		}
		t.Samples[row] = s
		row++
	})
	return t
}

func (v *survey) structureTable(limit int, properties []*property, targets []config.Target) (*Table, error) {
	for _, p := range properties {
		if p.classes != nil && p.isPerAtom(false) {
			return nil, fault.Input("%q is a class of atoms, which a structure cannot average; set samples.level: atom", p.name)
		}
	}
	t, row, first := v.newTable(make([]sample.Sample, limited(len(v.Entries), limit)), properties), 0, 0
	keep := newDraw(len(v.Entries), limit, v.settings.Split.Seed, limitStream)
	for i, entry := range v.Entries {
		if first += entry.Centres; !keep.next() {
			continue
		}
		for j, p := range properties {
			x := p.byStructure.at(i)
			if p.isPerAtom(false) {
				x = 0
				for number := first - entry.Centres; number < first; number++ {
					x += p.byCentre.at(number)
				}
			}
			t.Y.Set(row, j, structureValue(x, entry.Centres, p.isPerAtom(false), targets[j], v.settings.Samples))
		}
		t.Samples[row] = sample.Sample{Structure: i, Atom: -1}
		row++
	}
	return t, nil
}

// inheritSplit gives each atom the side of its structure, unless it lacks a
// target of its own. The partitioned targets need no value.
func (v *survey) inheritSplit() {
	inherit := func(s *sample.Sample) {
		s.Split, s.Fold = v.Structures.Samples[s.Structure].Split, v.Structures.Samples[s.Structure].Fold
	}
	for i := range v.Table.Samples {
		s := &v.Table.Samples[i]
		inherit(s)
		for j, x := range v.Table.Y.RawRowView(i) {
			if math.IsNaN(x) && !slices.Contains(v.Partitioned, j) && s.Split != sample.Excluded {
				s.Split, s.Fold = sample.Unlabelled, 0
			}
		}
	}
	if v.Centres = v.Table.Samples; len(v.Centres) < len(v.centres) {
		v.Centres = make([]sample.Sample, 0, len(v.centres))
		v.eachCentre(0, func(s sample.Sample, _ int) {
			inherit(&s)
			v.Centres = append(v.Centres, s)
		})
	}
}

// labelNames are those under which data sets sort their structures into kinds,
// the most telling first.
var labelNames = []string{"config_type", "Config_type", "configtype", "config_name", "category", "phase", "family", "subset", "kind", "type", "label"}

// MostLabels is the most values that a property may have to count as a label.
const MostLabels = 40

// chooseLabels picks the first of them that has a few values, and no other use.
func (v *survey) chooseLabels() {
	for _, p := range v.labels {
		isUsed := slices.ContainsFunc(v.targets, func(t *property) bool { return t.name == p.name }) || p.name == v.settings.Split.Property
		if isUsed || p.settle("") != nil || len(p.classes) < 2 || len(p.classes) > MostLabels {
			continue
		}
		v.Labels = Labels{Name: p.name, Values: p.classes}
		for i := range v.Entries {
			if class := p.byStructure.at(i); class >= 0 {
				v.Entries[i].Label = int32(class) + 1
			}
		}
		return
	}
}
