package deepmd

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/parse"
)

// padding is the type of the atoms that fill up a frame of a mixed system.
const padding = -1

func (sys *system) frame(tables []*table, rows [][]float64) (*atoms.Structure, error) {
	n, types := len(sys.types), sys.types
	widths := map[string]int{"coord": 3 * n, "force": 3 * n, "real_atom_types": n, "box": 9, "virial": 9, "energy": 1}
	s := &atoms.Structure{}
	for i, t := range tables {
		switch row := rows[i]; {
		case t.name == "box" && !sys.isPeriodic:
		case isEssential(t.name) && len(row) != widths[t.name]:
			return nil, fmt.Errorf("%s: a row has %d numbers, and needs %d for the %d atoms of type.raw", t.where(), len(row), widths[t.name], n)
		case t.name == "real_atom_types":
			types = row
		case t.name == "box":
			s.Cell.Vectors = [3]atoms.Vec{atoms.Vec(row), atoms.Vec(row[3:]), atoms.Vec(row[6:])}
			s.Cell.Periodic = [3]bool{s.Cell.HasVectors(), s.Cell.HasVectors(), s.Cell.HasVectors()}
		}
	}
	for i, number := range types {
		if number == padding {
			continue
		}
		e, err := sys.elementOf(number)
		if err != nil {
			return nil, err
		}
		parse.AddAtom(s, e, atoms.Vec(rows[0][3*i:]), n)
	}
	for i, t := range tables {
		if !slices.Contains([]string{"coord", "box", "real_atom_types", "real_atom_numbs"}, t.name) && len(rows[i]) > 0 {
			setProperty(s, t.name, rows[i], types)
		}
	}
	return s, nil
}

// elementOf falls back on input.types, whose first is type 0.
func (sys *system) elementOf(number float64) (atoms.Element, error) {
	if number < 0 || number > parse.MaxAtoms || number != math.Floor(number) {
		return 0, fmt.Errorf("an atom has the type %v; types are counted from 0", number)
	}
	index := int(number)
	if index < len(sys.names) {
		if e := parse.Label([]byte(sys.names[index])); e != 0 {
			return e, nil
		}
	}
	switch {
	case index < len(sys.Types):
		return sys.Types[index], nil
	case index < len(sys.names):
		return 0, fmt.Errorf("type_map.raw: %s", parse.UnknownElement([]byte(sys.names[index])))
	}
	return 0, fmt.Errorf("no element is named for the type %d (from 0); list them in type_map.raw, or as in --set 'input.types=[O, H]'", index)
}

// isPerAtom goes by the name, and else by the width if that cannot be a
// vector's or a tensor's of the whole frame.
func isPerAtom(name string, width, count int) bool {
	if width%count != 0 || slices.Contains([]string{"energy", "virial", "dipole", "polarizability", "fparam", "dos"}, name) {
		return false
	}
	return slices.Contains([]string{"force", "force_mag", "spin", "aparam", "charge", "hubbard_u"}, name) || strings.HasPrefix(name, "atom") ||
		(width == count || width == 3*count) && width != 1 && width != 3 && width != 9
}

func setProperty(s *atoms.Structure, name string, row, types []float64) {
	if !isPerAtom(name, len(row), len(types)) {
		if len(row) == 1 {
			s.SetProperty(name, row[0])
		} else {
			s.SetProperty(name, row)
		}
		return
	}
	width := len(row) / len(types)
	values := row[:0]
	for i, number := range types {
		if number != padding {
			values = append(values, row[i*width:][:width]...)
		}
	}
	if name == "force" {
		name = "forces"
	}
	if s.AtomProperty(name) == nil {
		s.AtomProperties = append(s.AtomProperties, atoms.AtomProperty{Name: name, Width: width, Values: values})
	}
}
