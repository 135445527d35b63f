package dataset

import (
	"fmt"
	"slices"
	"strings"

	"soapmap/internal/annotate/duplicates"
	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset/inspect"
)

// survey is what one pass over the input finds.
type survey struct {
	*Dataset
	settings *config.Config

	targets      []*property
	split, group *property // either may be nil
	labels       []*property
	centres      []centre // structure after structure

	compositions compositions
	elementSets  map[[2]uint64]bool
	duplicates   *duplicates.Collector // nil if they are not wanted
	trajectories trajectories
	lone         []loneAtom
	warner       inspect.Warner
	file         int
}

type centre struct {
	atom    int32
	element atoms.Element
}

func newSurvey(in *Input, settings *config.Config) *survey {
	v := &survey{
		Dataset:  &Dataset{Catalogue: &Catalogue{Files: in.Files, input: in}, names: map[string]bool{}},
		settings: settings, compositions: compositions{}, elementSets: map[[2]uint64]bool{},
	}
	v.warner.Warn = v.warn
	for _, target := range settings.Targets {
		v.targets = append(v.targets, targetProperty(target))
	}
	if settings.Split.Property != "" {
		v.split = &property{name: settings.Split.Property, parse: parseSplit}
	}
	switch name := settings.Split.Group; name {
	case config.None, config.File:
	case config.Automatic, config.Copies, config.Stretches:
		if v.hasGeometry() {
			v.duplicates = &duplicates.Collector{}
		}
	default:
		v.group = labelProperty(name)
	}
	for _, name := range labelNames {
		v.labels = append(v.labels, labelProperty(name))
	}
	return v
}

// hasGeometry is false where a file stands in for SOAP, as the structures may
// then be mere placeholders.
func (v *survey) hasGeometry() bool { return v.settings.FeatureFile() == "" }

// read goes through all of in, and calls seen after each structure. It keeps the
// structures in memory while they have no more than keepAtoms atoms.
func (v *survey) read(keepAtoms int, seen func()) error {
	in := v.input
	in.Accept = Acceptor(v.settings.SOAP.Species, v.settings.SOAP.Centers, "soap.species")
	mustKeep := !in.Repeatable()
	for s, err := range in.Structures() {
		if err != nil {
			return err
		}
		if err := v.add(s); err != nil {
			return err
		}
		if keepAtoms -= s.Len(); keepAtoms >= 0 || mustKeep || len(v.Entries) == 1 {
			v.kept = append(v.kept, s)
		} else {
			v.kept = nil
		}
		seen()
	}
	v.warner.Done()
	v.Warnings = append(v.Warnings, in.TableWarnings()...)
	v.listElements()
	return v.settleProperties()
}

func (v *survey) warn(format string, args ...any) {
	v.Warnings = append(v.Warnings, fmt.Sprintf(format, args...))
}

func (v *survey) note(format string, args ...any) {
	v.Notes = append(v.Notes, fmt.Sprintf(format, args...))
}

func (v *survey) add(s *atoms.Structure) error {
	centres := Centres(s, v.settings.SOAP.Centers)
	for _, p := range slices.Concat(v.properties(), v.labels) {
		if err := p.read(s, len(v.Entries), centres, len(v.centres)); err != nil {
			return err
		}
	}
	for _, atom := range centres {
		v.centres = append(v.centres, centre{int32(atom), s.Elements[atom]})
	}
	for v.file < len(v.Files)-1 && v.Files[v.file] != s.File {
		v.file++
	}
	v.watchGeometry(s)
	v.Entries = append(v.Entries, Entry{
		File: v.file, Frame: s.Frame, Atoms: s.Len(), Centres: len(centres), Fingerprint: Fingerprint(s),
		Composition: v.compositions.add(v.Catalogue, CompositionOf(s, centres)), Group: int32(len(v.Entries)),
	})

	var present [2]uint64
	for _, element := range s.Elements {
		present[element/64] |= 1 << (element % 64)
	}
	v.elementSets[present] = true
	for _, p := range s.Properties {
		v.names[p.Name] = true
	}
	for _, p := range s.AtomProperties {
		v.names[p.Name] = true
	}
	v.warner.Add(s)
	return nil
}

func (v *survey) watchGeometry(s *atoms.Structure) {
	if !v.hasGeometry() {
		return
	}
	if v.duplicates != nil {
		v.duplicates.Add(s)
		v.trajectories.add(len(v.Entries), s)
	}
	if IsLoneAtom(s) {
		v.lone = append(v.lone, loneAtom{len(v.Entries), s.Elements[0]})
	}
}

// properties returns those that the config names.
func (v *survey) properties() []*property {
	return slices.DeleteFunc(append(slices.Clone(v.targets), v.split, v.group), func(p *property) bool { return p == nil })
}

func (v *survey) listElements() {
	var meet [atoms.LastElement + 1][atoms.LastElement + 1]bool
	for present := range v.elementSets {
		var elements []atoms.Element
		for e := range atoms.LastElement + 1 {
			if present[e/64]&(1<<(e%64)) != 0 {
				elements = append(elements, e)
			}
		}
		for i, a := range elements {
			for _, b := range elements[i:] {
				meet[a][b] = true
			}
		}
	}
	for a := range atoms.LastElement + 1 {
		if meet[a][a] {
			v.Species = append(v.Species, a)
		}
		for b := range atoms.LastElement + 1 {
			if meet[a][b] {
				v.Pairs = append(v.Pairs, [2]atoms.Element{a, b})
			}
		}
	}
}

func (v *survey) settleProperties() error {
	for _, p := range v.properties() {
		if err := p.settle(v.input.Name()); err != nil {
			return err
		}
		switch {
		case len(p.respelled) > 0:
			v.warn("%d frames lack %q but have %q, which is taken for it; the first is %s", len(p.respelled), p.name, p.otherSpelling, v.Where(p.respelled[0]))
		case p.onFrames || p.onAtoms:
		case v.names[p.name]:
			return fault.Input("%s: the property %q has no value in any frame", v.input.Name(), p.name)
		default:
			return v.missingProperty(p.name)
		}
	}
	return nil
}

func (v *survey) missingProperty(name string) error {
	const maxListed = 20
	names := v.PropertyNames()
	found := "found: " + strings.Join(names[:min(len(names), maxListed)], ", ")
	switch {
	case len(names) == 0:
		found = "they have none; a CSV file can give them, through input.table or --table"
	case len(names) > maxListed:
		found += ", …"
	}
	return fault.Input("%s: no frame has the property %q (%s)%s%s", v.input.Name(), name, found, fault.Suggest(name, names), v.input.PropertyHint())
}
