// Package atoms holds the types that every stage shares: structures, cells and
// chemical elements. Lengths are in Å.
package atoms

import (
	"fmt"
	"slices"
)

// Bohr is the atomic unit of length, in Å (CODATA 2018).
const Bohr = 0.529177210903

// Structure is one frame of an input file: a molecule, a crystal, or anything
// between.
type Structure struct {
	Elements  []Element
	Positions []Vec
	Cell      Cell

	// Properties and AtomProperties are in the file's order, with unique names.
	Properties     []Property
	AtomProperties []AtomProperty

	File     string
	Frame    int // from 0, counted before any slice of the file is taken
	Line     int // where the frame starts, from 1; 0 if the format has no lines
	Warnings []string
}

// Property is a value that belongs to a whole structure: a float64, int64,
// bool, string, []float64, []int64, []bool or []string.
type Property struct {
	Name  string
	Value any
	// Spelling is the value as an XYZ comment line had it, if readers may differ on it.
	Spelling string
}

// AtomProperty is a table with a row per atom.
type AtomProperty struct {
	Name   string
	Width  int // values per atom
	Values any // []float64, []int64, []bool or []string, row by row
}

// Len returns the number of atoms.
func (s *Structure) Len() int { return len(s.Elements) }

// Where names the structure at the start of a message.
func (s *Structure) Where() string {
	if s.Line == 0 {
		return fmt.Sprintf("%s: frame %d", s.File, s.Frame)
	}
	return fmt.Sprintf("%s:%d: frame %d", s.File, s.Line, s.Frame)
}

// Property returns the value of the named property, or nil.
func (s *Structure) Property(name string) any {
	for _, p := range s.Properties {
		if p.Name == name {
			return p.Value
		}
	}
	return nil
}

// SetProperty adds a property, or replaces the value of one with that name.
func (s *Structure) SetProperty(name string, value any) {
	for i := range s.Properties {
		if s.Properties[i].Name == name {
			s.Properties[i].Value = value
			return
		}
	}
	s.Properties = append(s.Properties, Property{Name: name, Value: value})
}

// Warn adds a warning, unless the structure has it already.
func (s *Structure) Warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(s.Warnings, warning) {
		s.Warnings = append(s.Warnings, warning)
	}
}

// AtomProperty returns the named per-atom property, or nil.
func (s *Structure) AtomProperty(name string) *AtomProperty {
	for i := range s.AtomProperties {
		if s.AtomProperties[i].Name == name {
			return &s.AtomProperties[i]
		}
	}
	return nil
}

// Number returns a property's value if it is a single number.
func Number(value any) (float64, bool) {
	switch v := value.(type) {
	case float64:
		return v, true
	case int64:
		return float64(v), true
	}
	return 0, false
}

// At returns the value of one atom, or nil if there are several per atom.
func (p *AtomProperty) At(atom int) any {
	if p.Width != 1 {
		return nil
	}
	switch v := p.Values.(type) {
	case []float64:
		return v[atom]
	case []int64:
		return v[atom]
	case []bool:
		return v[atom]
	case []string:
		return v[atom]
	}
	return nil
}
