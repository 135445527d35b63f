// Package annotate computes the columns that a map is coloured by: bonding,
// shape and composition. docs/annotations.md states the rules.
package annotate

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
)

// Kinds of annotation that the table of scalars does not cover.
const (
	kindDihedral      = "dihedral"
	kindHybridization = "hybridization"
	kindProperty      = "property"
)

// Spec asks for one annotation.
type Spec struct {
	Kind  string // one of Kinds, or "property" to copy the input property Name
	Name  string // of the column; default: Kind
	Atoms []int  // the four atoms of a dihedral, from 0
}

// A rule gives a value per column of one annotation, for an atom of a
// structure or for the whole of it.
type rule func(f *frame, atom int) ([]any, error)

// whole stands in for an atom's index where the sample is a structure.
const whole = -1

// scalars are the annotations with one column and no settings.
var scalars = map[string]struct {
	value   func(f *frame, atom int) any
	perAtom bool // if not, atoms get the value of their structure
	bonds   bool
}{
	"coordination":    {value: averaged(coordination), perAtom: true, bonds: true},
	"bond_angle":      {value: averaged(bondAngle), perAtom: true, bonds: true},
	"hydrogen_bonds":  {value: hydrogenBonds, bonds: true},
	"gyration_radius": {value: gyrationRadius, bonds: true},
	"unsaturation":    {value: unsaturation},
	"formula":         {value: func(f *frame, _ int) any { return f.Formula() }},
	"n_atoms":         {value: func(f *frame, _ int) any { return float64(f.Len()) }},
	"volume":          {value: volume},
	"density":         {value: density},
}

// Kinds returns the names of the computed annotations, in alphabetical order.
func Kinds() []string {
	kinds := append(slices.Collect(maps.Keys(scalars)), kindDihedral, kindHybridization)
	slices.Sort(kinds)
	return kinds
}

type annotation struct {
	columns []string
	rule    rule
	perAtom bool
	bonds   bool // the rule reads the frame's bonds
}

// Annotator computes a fixed list of columns. It is safe for concurrent use.
type Annotator struct {
	annotations []annotation
	names       []string
	atomLevel   bool
	bonds       bool
}

// New checks the specs. With atomLevel the samples are atoms, else structures.
func New(specs []Spec, atomLevel bool) (*Annotator, error) {
	a := &Annotator{atomLevel: atomLevel}
	for _, spec := range specs {
		next, err := newAnnotation(spec, atomLevel)
		if err != nil {
			return nil, err
		}
		for _, name := range next.columns {
			if slices.Contains(a.names, name) {
				return nil, fault.Input("annotations: two columns are called %q; remove one or give it another name", name)
			}
			a.names = append(a.names, name)
		}
		a.annotations = append(a.annotations, next)
		a.bonds = a.bonds || next.bonds
	}
	return a, nil
}

func newAnnotation(spec Spec, atomLevel bool) (annotation, error) {
	name := cmp.Or(spec.Name, spec.Kind)
	switch spec.Kind {
	case kindDihedral:
		return newDihedral(name, spec.Atoms)
	case kindHybridization:
		return newHybridization(name, atomLevel), nil
	case kindProperty:
		return annotation{columns: []string{name}, rule: property(name), perAtom: true}, nil
	}
	scalar, ok := scalars[spec.Kind]
	if !ok {
		return annotation{}, fault.Input("annotations: %q is not one of %s%s",
			spec.Kind, strings.Join(Kinds(), ", "), fault.Suggest(spec.Kind, Kinds()))
	}
	single := func(f *frame, atom int) ([]any, error) { return []any{scalar.value(f, atom)}, nil }
	return annotation{columns: []string{name}, rule: single, perAtom: scalar.perAtom, bonds: scalar.bonds}, nil
}

// Names returns the names of the columns.
func (a *Annotator) Names() []string { return a.names }

// Values returns a row for each atom in sites or, at the structure level, one
// row for all of s. A value is a float64, a string, or nil where undefined.
func (a *Annotator) Values(s *atoms.Structure, sites []int) ([][]any, error) {
	if !a.atomLevel {
		sites = []int{whole}
	}
	f := &frame{Structure: s}
	if a.bonds {
		var err error
		if f.bonds, err = bonds.Find(s); err != nil {
			return nil, err
		}
	}
	rows := make([][]any, len(sites))
	for _, next := range a.annotations {
		var values []any
		for i, atom := range sites {
			if i == 0 || next.perAtom {
				var err error
				if values, err = next.rule(f, atom); err != nil {
					return nil, err
				}
			}
			rows[i] = append(rows[i], values...)
		}
	}
	return rows, nil
}

// averaged extends a number of each atom to structures, as its mean over the
// atoms that have one.
func averaged(ofAtom func(f *frame, atom int) any) func(f *frame, atom int) any {
	return func(f *frame, atom int) any {
		if atom != whole {
			return ofAtom(f, atom)
		}
		var sum, count float64
		for i := range f.Len() {
			if v, ok := ofAtom(f, i).(float64); ok {
				sum += v
				count++
			}
		}
		return ratio(sum, count)
	}
}

// ratio returns a / b, or nil if b is 0.
func ratio(a, b float64) any {
	if b == 0 {
		return nil
	}
	return a / b
}
