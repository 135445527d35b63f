package sdf

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// molecule is what the connection table gives.
type molecule struct {
	s           *atoms.Structure
	charge      int64
	halfBonds   []int // twice the sum of each atom's bond orders
	isDrawing   bool
	isPastTable bool
}

func isTableEnd(line []byte) bool {
	first, rest := textio.Field(line)
	return string(first) == "M" && string(textio.Trim(rest)) == "END"
}

func (r *reader) readTable() error {
	line, ok := r.line()
	if !ok {
		return r.cutShort("before the line of counts")
	}
	if bytes.HasSuffix(bytes.ToUpper(textio.Trim(line)), []byte("V3000")) {
		return r.readV3000()
	}
	// Counts of 100 and more touch.
	count, hasAtoms := textio.Int(parse.Columns(line, 0, 3))
	bonds, hasBonds := textio.Int(parse.Columns(line, 3, 6))
	if words := textio.Fields(nil, line); len(words) >= 2 && len(words[0]) <= 3 && len(words[1]) <= 3 {
		count, hasAtoms = textio.Int(words[0])
		bonds, hasBonds = textio.Int(words[1])
	}
	if !hasAtoms || !hasBonds || count < 0 {
		return r.Errorf("the line %s should give the counts of atoms and bonds, as the fourth of a record", textio.Quote(line))
	}
	for i := range count {
		if line, ok = r.line(); !ok {
			return r.cutShort(fmt.Sprintf("after %d of its %d atoms", i, count))
		}
		if err := r.readAtom(line); err != nil {
			return r.Errorf("%v (atom %d of %d)", err, i+1, count)
		}
	}
	return r.readBondsAndCharges(bonds)
}

func (m *molecule) addAtom(symbol []byte, position atoms.Vec) error {
	e := parse.Symbol(symbol)
	if e == 0 {
		return errors.New(parse.UnknownElement(symbol))
	}
	m.s.Elements, m.s.Positions, m.halfBonds = append(m.s.Elements, e), append(m.s.Positions, position), append(m.halfBonds, 0)
	return nil
}

// addBond takes atoms from 1, and orders in which 4 is aromatic.
func (m *molecule) addBond(first, second, order int64) {
	for _, atom := range []int64{first, second} {
		if atom >= 1 && atom <= int64(len(m.halfBonds)) && order >= 1 && order <= 4 {
			m.halfBonds[atom-1] += []int{2, 4, 6, 3}[order-1]
		}
	}
}

func (m *molecule) readAtom(line []byte) error {
	position, rest, err := parse.TouchingVector(line, "coordinate")
	if err != nil { // numbers of 10,000 and more touch without a sign
		var failure error
		if position, failure = parse.ColumnVector(line, 0, 10, ""); failure != nil || len(line) < 30 {
			return err
		}
		rest = line[30:]
	}
	symbol, rest := textio.Field(rest)
	_, rest = textio.Field(rest) // the isotope
	code, _ := textio.Field(rest)
	if n, _ := textio.Int(code); n >= 1 && n <= 7 { // 1 is +3, 4 a radical, and 7 is -3
		m.charge += 4 - n
	}
	return m.addAtom(symbol, position)
}

func (r *reader) readBondsAndCharges(bonds int64) error {
	hasList := false
	for row := int64(0); !r.isPastTable; row++ {
		if line, _ := r.Peek(0); bytes.HasPrefix(line, []byte(">")) {
			break
		}
		line, ok := r.line()
		if !ok && row < bonds {
			return r.cutShort(fmt.Sprintf("after %d of its %d bonds", row, bonds))
		} else if !ok {
			break
		}
		switch r.isPastTable = isTableEnd(line); {
		case row == 0 && bytes.Count(line, []byte(".")) >= 3:
			return r.Errorf("there are more atoms than the %d of the line of counts; correct it", r.s.Len())
		case bytes.HasPrefix(line, []byte("M  CHG")): // it overrules the atom lines
			if !hasList {
				r.charge, hasList = 0, true
			}
			for words, i := textio.Fields(nil, line), 4; i < len(words); i += 2 {
				n, _ := textio.Int(words[i])
				r.charge += n
			}
		case row < bonds:
			first, _ := textio.Int(parse.Columns(line, 0, 3))
			second, _ := textio.Int(parse.Columns(line, 3, 6))
			order, _ := textio.Int(parse.Columns(line, 6, 9))
			r.addBond(first, second, order)
		}
	}
	return nil
}

// finish warns of what makes a molfile unfit to stand for a geometry.
func (m *molecule) finish() {
	const hydrogen, carbon = 1, 6
	m.s.SetProperty("formal_charge", m.charge)
	if m.isDrawing && m.s.Len() > 1 && !slices.ContainsFunc(m.s.Positions, func(p atoms.Vec) bool { return p[2] != 0 }) {
		m.s.Warn("the coordinates are a 2D drawing; generate a 3D conformer first")
	}
	for i, e := range m.s.Elements {
		// A carbon has four bonds, except in CO.
		if e == carbon && m.halfBonds[i] > 0 && m.halfBonds[i] <= 6 && m.s.Len() > 2 {
			if !slices.Contains(m.s.Elements, hydrogen) {
				m.s.Warn("the hydrogens are implicit, and none are added")
			}
			break
		}
	}
}
