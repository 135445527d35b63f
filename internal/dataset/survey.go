package dataset

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset/inspect"
)

// maxListedWarnings bounds the structures' warnings that a run repeats.
const maxListedWarnings = 10

// Survey is what one pass over the input finds.
type Survey struct {
	*Catalogue
	Species  []atoms.Element    // ascending
	Pairs    [][2]atoms.Element // the elements that meet in a structure, the lighter first
	Warnings []string

	settings     *config.Config
	targets      []*property
	split        *property
	centreAtoms  []int32 // the atom of each centre, structure after structure
	names        map[string]bool
	compositions map[[2]uint64]bool
	file, warned int
}

// NewSurvey reads all of in, and calls seen after each structure. It keeps the
// structures in memory while they have no more than keepAtoms atoms.
func NewSurvey(in *Input, settings *config.Config, keepAtoms int, seen func()) (*Survey, error) {
	v := &Survey{
		Catalogue: &Catalogue{Files: in.Files, input: in},
		settings:  settings, names: map[string]bool{}, compositions: map[[2]uint64]bool{},
	}
	for _, target := range settings.Targets {
		v.targets = append(v.targets, &property{name: target.Name, parse: targetParser(target)})
	}
	if settings.Split.Property != "" {
		v.split = &property{name: settings.Split.Property, parse: parseSplit}
	}
	in.Accept = Acceptor(settings.SOAP.Species, settings.SOAP.Centers, "soap.species")
	mustKeep := !in.Repeatable()
	for s, err := range in.Structures() {
		if err != nil {
			return nil, err
		}
		if err := v.add(s); err != nil {
			return nil, err
		}
		if keepAtoms -= s.Len(); keepAtoms >= 0 || mustKeep || len(v.Entries) == 1 {
			v.kept = append(v.kept, s)
		} else {
			v.kept = nil
		}
		seen()
	}
	if v.warned > maxListedWarnings {
		v.Warnings = append(v.Warnings, fmt.Sprintf("%d more warnings on structures; `pipeline inspect` lists them", v.warned-maxListedWarnings))
	}
	v.Warnings = append(v.Warnings, in.TableWarnings()...)
	v.listElements()
	return v, v.checkProperties()
}

// Centres returns the atoms of s that are centres. No elements means all.
func Centres(s *atoms.Structure, elements []atoms.Element) []int {
	centres := make([]int, 0, s.Len())
	for i, element := range s.Elements {
		if len(elements) == 0 || slices.Contains(elements, element) {
			centres = append(centres, i)
		}
	}
	return centres
}

// Acceptor returns a check that a structure has only the given species, and
// some centre. No elements means all. owner names the list of species.
func Acceptor(species, centres []atoms.Element, owner string) func(*atoms.Structure) error {
	return func(s *atoms.Structure) error {
		hasCentre := false
		for _, element := range s.Elements {
			if len(species) > 0 && !slices.Contains(species, element) {
				return fault.Input("%s: the element %v is not among %s (%s)", s.Where(), element, owner, atoms.Symbols(species))
			}
			hasCentre = hasCentre || len(centres) == 0 || slices.Contains(centres, element)
		}
		if !hasCentre {
			return fault.Input("%s: %s has no atom of soap.centers (%s); widen soap.centers, or set input.on_error: skip",
				s.Where(), s.Formula(), atoms.Symbols(centres))
		}
		return nil
	}
}

func (v *Survey) add(s *atoms.Structure) error {
	centres := Centres(s, v.settings.SOAP.Centers)
	for _, p := range v.properties() {
		if err := p.read(s, centres, len(v.centreAtoms)); err != nil {
			return err
		}
	}
	for _, atom := range centres {
		v.centreAtoms = append(v.centreAtoms, int32(atom))
	}
	for v.file < len(v.Files)-1 && v.Files[v.file] != s.File {
		v.file++
	}
	v.Entries = append(v.Entries, Entry{File: v.file, Frame: s.Frame, Atoms: s.Len(), Centres: len(centres), Fingerprint: fingerprint(s)})

	var present [2]uint64
	for _, element := range s.Elements {
		present[element/64] |= 1 << (element % 64)
	}
	v.compositions[present] = true
	for _, p := range s.Properties {
		v.names[p.Name] = true
	}
	for _, p := range s.AtomProperties {
		v.names[p.Name] = true
	}
	warnings := s.Warnings
	if n := len(v.Entries); n == 1 || v.Entries[n-2].File != v.file { // a file has one unit of length
		warnings = inspect.Warnings(s)
	}
	for _, warning := range warnings {
		if v.warned++; v.warned <= maxListedWarnings {
			v.Warnings = append(v.Warnings, s.Where()+": "+warning)
		}
	}
	return nil
}

func (v *Survey) properties() []*property {
	if v.split == nil {
		return v.targets
	}
	return append(slices.Clip(v.targets), v.split)
}

func (v *Survey) listElements() {
	var meet [atoms.LastElement + 1][atoms.LastElement + 1]bool
	for present := range v.compositions {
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

func (v *Survey) checkProperties() error {
	for _, p := range v.properties() {
		if !p.onFrames && !p.onAtoms {
			if v.names[p.name] {
				return fault.Input("%s: the property %q has no value in any frame", v.input.Name(), p.name)
			}
			return v.missingProperty(p.name)
		}
	}
	return nil
}

// HasProperty reports whether any structure has a property of this name.
func (v *Survey) HasProperty(name string) bool { return v.names[name] }

// PropertyNames returns the names of the structures' properties, sorted.
func (v *Survey) PropertyNames() []string { return slices.Sorted(maps.Keys(v.names)) }

func (v *Survey) missingProperty(name string) error {
	const maxListed = 20
	names := v.PropertyNames()
	found := "found: " + strings.Join(names[:min(len(names), maxListed)], ", ")
	switch {
	case len(names) == 0:
		found = "they have none; a CSV file can give them, through input.table or --table"
	case len(names) > maxListed:
		found += ", …"
	}
	return fault.Input("%s: no frame has the property %q (%s)%s", v.input.Name(), name, found, fault.Suggest(name, names))
}
