package atomname

import (
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// Names remembers the names of a file, which repeat from atom to atom. The zero
// value is ready for use.
type Names struct {
	known map[string]*Name
	key   []byte
}

// Name is an atom's name in a residue, and its reading or why it has none.
type Name struct {
	Atom, Residue string
	Reading
	Err error
}

// Lookup is Read with a memory.
func (n *Names) Lookup(atom, residue []byte) *Name {
	const mostKnown = 1 << 16
	n.key = append(append(append(n.key[:0], atom...), '\n'), residue...)
	name := n.known[string(n.key)]
	if name == nil {
		if n.known == nil || len(n.known) == mostKnown {
			n.known = map[string]*Name{}
		}
		name = &Name{Atom: textio.String(atom), Residue: textio.String(residue)}
		name.Reading, name.Err = Read(atom, residue)
		n.known[string(n.key)] = name
	}
	return name
}

// Frame gathers named atoms into a structure.
type Frame struct {
	*atoms.Structure
	names, residues []string
	numbers         []int64
	doubts          []doubt
	virtual         examples
}

type doubt struct {
	atom    int
	ifAlone atoms.Element
}

type examples struct {
	count int
	names []string
}

func (e *examples) add(name string) {
	if e.count++; len(e.names) < parse.MostExamples && !slices.Contains(e.names, name) {
		e.names = append(e.names, name)
	}
}

// Add appends an atom, and reports false for a site that is none.
func (f *Frame) Add(name *Name, reading Reading, residueNumber int64, position atoms.Vec) bool {
	if reading.Element == 0 {
		f.virtual.add(name.Atom)
		return false
	}
	if reading.IfAlone != 0 {
		f.doubts = append(f.doubts, doubt{f.Len(), reading.IfAlone})
	}
	f.Elements, f.Positions = append(f.Elements, reading.Element), append(f.Positions, position)
	f.names, f.residues, f.numbers = append(f.names, name.Atom), append(f.residues, name.Residue), append(f.numbers, residueNumber)
	return true
}

// Finish settles the names with two readings, which needs the cell, and adds
// the names to the atoms' properties.
func (f *Frame) Finish() *atoms.Structure {
	if f.virtual.count > 0 {
		f.Warn("%d sites that are not atoms are left out: %s", f.virtual.count, parse.Some(f.virtual.names, 0))
	}
	if len(f.doubts) > 0 && parse.CheckCell(f.Cell) == nil && !slices.ContainsFunc(f.Positions, func(p atoms.Vec) bool { return !parse.InRange(p) }) {
		f.settle()
	}
	columns := []atoms.AtomProperty{{Name: "atom_name", Width: 1, Values: f.names}}
	if slices.ContainsFunc(f.residues, func(residue string) bool { return residue != "" }) {
		columns = append(columns, atoms.AtomProperty{Name: "residue_name", Width: 1, Values: f.residues}, atoms.AtomProperty{Name: "residue_number", Width: 1, Values: f.numbers})
	}
	f.AtomProperties = append(columns, f.AtomProperties...)
	return f.Structure
}

func (f *Frame) settle() {
	var grid atoms.Grid
	grid.Reset(f.Cell, longestBond, f.Len())
	for _, position := range f.Positions {
		grid.Add(position)
	}
	var metals examples
	for _, d := range f.doubts {
		// Ca is a carbon in some force fields, but Pt and Be are never P and B.
		isSymbol := string(parse.Letters([]byte(f.names[d.atom]))) == d.ifAlone.String()
		if (!isSymbol || strings.ContainsAny(f.Elements[d.atom].String(), "HCNO")) && f.isBonded(d.atom, &grid) {
			continue
		}
		if f.Elements[d.atom] = d.ifAlone; !isSymbol {
			metals.add(f.names[d.atom] + " as " + d.ifAlone.String())
		}
	}
	if metals.count > 0 {
		f.Warn("%d atoms with a name of two meanings have no covalent bond, and are read by both letters: %s", metals.count, parse.Some(metals.names, 0))
	}
}

// isBonded reports whether an atom has a neighbour as near as only its organic reading allows.
func (f *Frame) isBonded(atom int, grid *atoms.Grid) (found bool) {
	const slack = 0.15 // Å
	e := f.Elements[atom]
	grid.Near(f.Positions[atom], func(other int, distance float64) bool {
		found = other != atom && distance < min(bondLimit(e), e.CovalentRadius()+f.Elements[other].CovalentRadius()+slack)
		return !found
	})
	return found
}
