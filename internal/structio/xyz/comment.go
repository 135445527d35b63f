package xyz

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/lazy"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// maxProperties keeps the search for repeated keys short.
const maxProperties = 10_000

// header is what a comment line says about the lines below it.
type header struct {
	columns   []column
	isQM9     bool
	numbering numbering
	// isFromProgram marks a comment of a program that ends every line.
	isFromProgram bool
	// unit is that of the positions, in Å, if the line names one.
	unit float64
}

// readComment puts the cell and the properties of a comment line into s.
func (r *reader) readComment(s *atoms.Structure, line []byte) (header, error) {
	h := header{columns: plainColumns}
	line = textio.Trim(line)
	if isFromIPI(line) {
		s.SetProperty("comment", textio.String(line))
		r.pairs, _ = splitPairs(r.pairs[:0], line) // it is free text, with a pair here and there
		for _, p := range r.pairs[:min(len(r.pairs), maxProperties)] {
			if !p.isFlag {
				s.SetProperty(r.name(p.key), p.value())
			}
		}
		var err error
		h.unit, err = r.readIPIComment(s, line)
		h.isFromProgram = true
		return h, err
	}
	if bytes.IndexByte(line, '=') >= 0 {
		var err error
		if r.pairs, err = splitPairs(r.pairs[:0], line); err == nil {
			err = r.readPairs(s, &h)
			return h, err
		}
		if declaresLayout().Match(line) {
			return h, fmt.Errorf("in the comment line, %w", err)
		}
	}
	if bytes.HasPrefix(line, []byte("Atoms. Timestep")) || bytes.HasPrefix(line, []byte("Atoms.Timestep")) {
		h.numbering, h.isFromProgram = atomTypes, true
	}
	if h.isQM9 = readQM9Comment(s, line); !h.isQM9 && len(line) > 0 {
		readFreeText(s, line)
	}
	return h, nil
}

var declaresLayout = lazy.Regexp(`(?i)\b(lattice|properties|pbc)\s*=`)

func (r *reader) readPairs(s *atoms.Structure, h *header) error {
	if len(r.pairs) > maxProperties {
		return fmt.Errorf("the comment line has more than the limit of %d properties", maxProperties)
	}
	var hasLattice, hasPBC, hasColumns bool
	s.Properties = make([]atoms.Property, 0, len(r.pairs))
	for _, p := range r.pairs {
		var err error
		switch {
		case r.isKey(p, "Lattice") && (string(p.key) == "Lattice" || r.looksLikeCell(p)):
			hasLattice, err = true, r.readLattice(&s.Cell, p)
			if string(p.key) != "Lattice" && len(r.words) == 3 {
				r.warnOnce(s, fmt.Sprintf(`the three numbers of %s are read as the edges of the cell; if they are not, add pbc="F F F"`, p.key))
			}
		case r.isKey(p, "pbc"):
			hasPBC, err = true, r.readPBC(&s.Cell, p)
		case r.isKey(p, "Properties") && (string(p.key) == "Properties" || bytes.Count(p.text, []byte(":")) >= 2):
			if h.columns, err = r.declaredColumns(p.text); err == nil {
				hasColumns, h.numbering = true, numberingOf(h.columns)
			}
		default:
			name := r.name(p.key)
			if s.Property(name) != nil && !p.isFlag {
				s.Warn("the comment line gives %q more than once; the last value is used", name)
			}
			p.setIn(s, name)
		}
		if err != nil {
			return err
		}
	}
	switch {
	case hasLattice && !hasPBC:
		s.Cell.Periodic = [3]bool{true, true, true}
	case !hasLattice && s.Cell.IsPeriodic():
		return errors.New(`pbc makes the frame periodic, but there is no Lattice; add one, or write pbc="F F F"`)
	case !hasLattice && !hasPBC && !hasColumns:
		if err := cellFromProperties(s); err != nil {
			return err
		}
	}
	// CP2K writes "i = 10, time = 5.0, E = -17.2".
	if energy := s.Property("E"); energy != nil && s.Property("i") != nil && s.Property("energy") == nil {
		s.SetProperty("energy", energy)
	}
	return nil
}

func (p pair) is(key string) bool {
	return !p.isFlag && len(p.key) == len(key) && bytes.EqualFold(p.key, []byte(key))
}

// isKey reports whether p is a key of the format. Another letter case counts
// only on a line without the proper one, since ASE tells them apart.
func (r *reader) isKey(p pair, key string) bool {
	return p.is(key) && (string(p.key) == key || !slices.ContainsFunc(r.pairs, func(other pair) bool { return other.is(key) && string(other.key) == key }))
}

// looksLikeCell tells a cell from a user's property named lattice. It has nine
// numbers, or several on a line that does not deny being periodic.
func (r *reader) looksLikeCell(p pair) bool {
	words := items(nil, bytes.TrimPrefix(p.text, []byte(jsonPrefix)))
	if len(words) < 2 {
		return false
	}
	_, isNumber := textio.Float(words[0])
	return isNumber && (len(words) == 9 || !slices.ContainsFunc(r.pairs, func(other pair) bool {
		var cell atoms.Cell
		return other.is("pbc") && r.readPBC(&cell, other) == nil && !cell.IsPeriodic()
	}))
}

// name returns one string for a key that comes back in every frame.
func (r *reader) name(key []byte) string {
	name, ok := r.names[string(key)]
	if !ok {
		if name = textio.String(key); len(r.names) < maxProperties {
			r.names[string(key)] = name
		}
	}
	return name
}

func (r *reader) readLattice(cell *atoms.Cell, p pair) error {
	r.words = items(r.words[:0], bytes.TrimPrefix(textio.PlainSpaces(p.text), []byte(jsonPrefix)))
	for i, word := range r.words {
		x, ok := textio.Float(word)
		if !ok || math.IsNaN(x) || math.IsInf(x, 0) {
			return parse.BadNumber(word, "Lattice value")
		}
		if i < 9 {
			cell.Vectors[i/3][i%3] = x
		}
	}
	if edges := cell.Vectors[0]; len(r.words) == 3 && min(edges[0], edges[1], edges[2]) > 0 {
		cell.Vectors = [3]atoms.Vec{{edges[0], 0, 0}, {0, edges[1], 0}, {0, 0, edges[2]}}
	} else if len(r.words) != 9 {
		return fmt.Errorf(`the Lattice has %d numbers and needs 9, in quotes: Lattice="ax ay az bx by bz cx cy cz"`, len(r.words))
	}
	return nil
}

func (r *reader) readPBC(cell *atoms.Cell, p pair) error {
	r.words = items(r.words[:0], bytes.TrimPrefix(p.text, []byte(jsonPrefix)))
	valid := len(r.words) == 1 || len(r.words) == 3
	for axis := 0; axis < 3 && valid; axis++ {
		cell.Periodic[axis], valid = logical(r.words[axis%len(r.words)])
	}
	if !valid {
		return fmt.Errorf(`pbc is %s and needs a T or an F for each axis, as in pbc="T T F"`, textio.Quote(p.text))
	}
	return nil
}

// logical reads a word that is known to be a truth value.
func logical(word []byte) (value, ok bool) {
	if value, ok = parse.Bool(word); ok {
		return value, true
	}
	i := slices.Index([]string{"0", "1", "f", "t", ".f.", ".t.", ".false.", ".true."}, string(bytes.ToLower(word)))
	return i%2 == 1, i >= 0
}
