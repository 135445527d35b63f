package dataset

import (
	"maps"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
)

// Dataset is an input that has been read and split.
type Dataset struct {
	*Catalogue
	Table *Table // the points of the map

	// A local-from-global map also has a table of all structures, with the
	// targets that Partitioned lists, and all of their centres: samples.limit may
	// keep some off the map.
	Structures  *Table
	Partitioned []int
	Centres     []sample.Sample

	Species []atoms.Element    // ascending
	Pairs   [][2]atoms.Element // the elements that meet in a structure, the lighter first

	Warnings []string
	Notes    []string // how the samples were split, and why

	names map[string]bool
}

// Read goes through the input once, and calls seen after each structure. It
// keeps the structures in memory while they have no more than keepAtoms atoms.
// The choices are the level, the targets' types, and the way of splitting. After
// an error, only the data set's Warnings count.
func Read(in *Input, c *config.Config, keepAtoms int, seen func()) (*Dataset, config.Choices, error) {
	v := newSurvey(in, c)
	choices := config.Choices{Level: config.Structure}
	if err := v.read(keepAtoms, seen); err != nil {
		return v.Dataset, choices, err
	}
	if err := v.tabulate(); err != nil {
		return v.Dataset, choices, err
	}
	if v.atomLevel() {
		choices.Level = config.Atom
	}
	choices.Targets = slices.Clone(c.Targets)
	for j, p := range v.targets {
		if choices.Targets[j].Type = config.Number; p.classes != nil {
			choices.Targets[j].Type = config.Class
		}
	}
	v.chooseLabels()
	err := v.exclude()
	if err == nil {
		choices.Group, choices.SplitBy, err = v.divide(v.Fitted())
	}
	if err != nil {
		return v.Dataset, choices, err
	}
	if v.Structures != nil {
		v.inheritSplit()
	}
	v.findStrays(v.Fitted(), v.TargetsOf(v.Fitted(), c))
	return v.Dataset, choices, nil
}

// Fitted returns the table that holds the user's values: that of the structures
// of a local-from-global map, and else the map's own.
func (d *Dataset) Fitted() *Table {
	if d.Structures != nil {
		return d.Structures
	}
	return d.Table
}

// TargetsOf returns the targets that one of the tables has columns for.
func (d *Dataset) TargetsOf(t *Table, c *config.Config) []config.Target {
	if t != d.Structures {
		return c.Targets
	}
	var targets []config.Target
	for _, j := range d.Partitioned {
		targets = append(targets, c.Targets[j])
	}
	return targets
}

// HasProperty reports whether any structure has a property of this name.
func (d *Dataset) HasProperty(name string) bool { return d.names[name] }

// PropertyNames returns the names of the structures' properties, sorted.
func (d *Dataset) PropertyNames() []string { return slices.Sorted(maps.Keys(d.names)) }

// Reopen attaches a stored data set to its input.
func (d *Dataset) Reopen(c *config.Config) (err error) {
	if d.input, err = OpenFiles(d.Files, c.Input, nil); err != nil {
		return err
	}
	d.input.Accept = Acceptor(c.SOAP.Species, c.SOAP.Centers, "soap.species")
	d.Species = c.SOAP.Species
	return nil
}

// RecallCompositions reads the compositions and the atoms' elements, if the data
// set was stored without them. They stay unknown if the input is gone.
func (d *Dataset) RecallCompositions(centres []atoms.Element) {
	if d.Compositions != nil {
		return
	}
	known, samples := compositions{}, d.Table.Samples
	err := d.Each(0, len(d.Entries), func(index int, s *atoms.Structure) error {
		d.Entries[index].Composition = known.add(d.Catalogue, CompositionOf(s, Centres(s, centres)))
		for ; len(samples) > 0 && samples[0].Structure == index; samples = samples[1:] {
			if atom := samples[0].Atom; atom >= 0 {
				samples[0].Element = s.Elements[atom]
			}
		}
		return nil
	})
	if err != nil {
		d.Compositions = nil
	}
}
