// Package lammps reads the text files of LAMMPS's dump atom and dump custom.
package lammps

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// LengthUnits are those of the unit styles that do not use Å, in Å.
var LengthUnits = map[string]float64{"nano": 10, "micro": 1e4, "cgs": 1e8, "si": 1e10, "electron": atoms.Bohr}

const noCount = -1

type reader struct {
	*parse.Source
	unit           float64
	warnedOfLabels bool

	// These belong to the current frame.
	s      *atoms.Structure
	count  int
	origin atoms.Vec
}

// Read emits the frames of a dump, with the atoms in the order of their ids.
func Read(src *parse.Source) error {
	r := reader{Source: src, unit: 1}
	for r.skipRemarks() {
		line, _ := r.Next()
		item, isItem := bytes.CutPrefix(textio.Trim(line), []byte("ITEM:"))
		if !isItem {
			return r.Errorf("expected a line that starts with ITEM: and found %s; check the number of atoms above it", textio.Quote(line))
		}
		if r.s == nil {
			r.s, r.count = &atoms.Structure{Line: r.Number()}, noCount
		}
		words := strings.Fields(textio.String(item))
		if len(words) == 0 || words[0] != "ATOMS" {
			if err := r.readItem(words); err != nil {
				return err
			}
			continue
		}
		if r.count == noCount || r.count > 0 && !r.s.Cell.HasVectors() {
			return r.Errorf("the atoms need a NUMBER OF ATOMS, and BOX BOUNDS that are not empty, before them")
		}
		if more, err := r.readAtoms(words[1:]); !more {
			return err
		}
		r.s = nil
	}
	if r.s != nil {
		return r.CutShort("before ITEM: ATOMS")
	}
	return r.Broken()
}

// skipRemarks passes over empty lines and comments, and reports whether a line is left.
func (r *reader) skipRemarks() bool {
	for r.SkipBlank() {
		if line, _ := r.Peek(0); textio.Trim(line)[0] != '#' {
			return true
		}
		r.Next()
	}
	return false
}

func (r *reader) nextLine(item string) ([]byte, error) {
	r.skipRemarks()
	line, ok := r.Next()
	if !ok {
		return nil, r.CutShort("inside ITEM: %s", item)
	}
	return textio.Trim(textio.PlainSpaces(line)), nil
}

func (r *reader) readItem(words []string) error {
	if len(words) > 1 && words[0] == "BOX" {
		return r.readBox(words[2:])
	}
	item := strings.Join(words, " ")
	line, err := r.nextLine(item)
	if err != nil {
		return err
	}
	switch item {
	case "NUMBER OF ATOMS":
		count, ok := textio.Int(line)
		if !ok {
			return r.Errorf("%s is not an atom count", textio.Quote(line))
		}
		if r.count = int(count); count != 0 {
			return r.CheckCount(count)
		}
	case "UNITS":
		r.unit = cmp.Or(LengthUnits[string(line)], 1)
	case "NUMBER OF ENTRIES", "DIMENSION":
		return r.Errorf("this dump holds no atoms; write one with dump atom or dump custom")
	default:
		r.s.SetProperty(strings.ToLower(strings.Join(words, "_")), parse.Scalar(line))
	}
	return nil
}

// readBox reads bounds, bounds with tilts (xy xz yz), or vectors (abc origin).
func (r *reader) readBox(words []string) error {
	isGeneral, isTilted := slices.Contains(words, "abc"), slices.Contains(words, "xy")
	width := 2
	if isGeneral {
		width = 4
	} else if isTilted {
		width = 3
	}
	var rows [3][4]float64
	for axis := range rows {
		line, err := r.nextLine("BOX BOUNDS")
		if err != nil {
			return err
		}
		for i := range width {
			var word []byte
			var ok bool
			word, line = textio.Field(line)
			if rows[axis][i], ok = textio.Float(word); !ok {
				return r.Errorf("%v", parse.BadNumber(word, "box bound"))
			}
			rows[axis][i] *= r.unit
		}
		if _, _, more := textio.FloatField(line); more {
			return r.Errorf("the box bounds have more than %d numbers; a triclinic box needs xy xz yz in its heading", width)
		}
	}
	r.setBox(rows, isGeneral)
	flags := slices.DeleteFunc(words, func(word string) bool { return len(word) != 2 || strings.Trim(word, "pfsm") != "" })
	for axis := range 3 {
		r.s.Cell.Periodic[axis] = len(flags) != 3 || flags[axis] == "pp" // old dumps have no flags
	}
	return nil
}

func (r *reader) setBox(rows [3][4]float64, isGeneral bool) {
	if isGeneral {
		for axis, row := range rows {
			r.s.Cell.Vectors[axis], r.origin[axis] = atoms.Vec(row[:3]), row[3]
		}
		return
	}
	// The bounds are those of the upright box around the tilted one.
	xy, xz, yz := rows[0][2], rows[1][2], rows[2][2]
	r.origin = atoms.Vec{rows[0][0] - min(0, xy, xz, xy+xz), rows[1][0] - min(0, yz), rows[2][0]}
	size := atoms.Vec{rows[0][1] - max(0, xy, xz, xy+xz), rows[1][1] - max(0, yz), rows[2][1]}.Sub(r.origin)
	r.s.Cell.Vectors = [3]atoms.Vec{{size[0], 0, 0}, {xy, size[1], 0}, {xz, yz, size[2]}}
}

// readAtoms emits the frame, and reports whether to go on.
func (r *reader) readAtoms(names []string) (bool, error) {
	if r.count == 0 {
		return r.Emit(nil, r.EmptyFrame(r.s.Line)), nil
	}
	t, err := newTable(names, r)
	if err != nil {
		return false, r.Errorf("%v", err)
	}
	wanted := r.Wanted(r.Frame)
	var fault error
	for read := 0; read < r.count; {
		line, ok := r.Next()
		switch line = textio.Trim(textio.PlainSpaces(line)); {
		case !ok:
			return false, cmp.Or(fault, r.CutShort("after %d of its %d atoms", read, r.count))
		case len(line) == 0 || line[0] == '#':
			continue
		case bytes.HasPrefix(line, []byte("ITEM:")):
			return false, cmp.Or(fault, r.Errorf("the frame is cut short: another starts after %d of its %d atoms", read, r.count))
		case r.Unterminated():
			return false, cmp.Or(fault, r.CutShort("inside this line, which LAMMPS would have ended; if the line is whole, add a line end"))
		case wanted && fault == nil:
			if err := t.readRow(line); err != nil {
				fault = r.Errorf("%v", err)
			}
		}
		read++
	}
	if !wanted || fault != nil {
		return r.Emit(nil, fault), nil
	}
	if err := t.finish(); err != nil {
		return false, r.ErrorAt(r.s.Line, "%v", err)
	}
	return r.Emit(r.s, nil), nil
}
