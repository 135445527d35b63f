package sdf

import (
	"bytes"
	"errors"

	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// entry returns the next entry of a V3000 table, whose lines go on after a hyphen.
func (r *reader) entry() (text []byte, ok bool) {
	for len(text) < textio.MaxLineBytes {
		line, ok := r.line()
		if r.isPastTable = isTableEnd(line); !ok || r.isPastTable {
			break
		}
		_, line, _ = bytes.Cut(line, []byte("V30"))
		line, goesOn := bytes.CutSuffix(bytes.TrimRight(line[min(1, len(line)):], " \t"), []byte("-"))
		if text = append(text, line...); !goesOn {
			return text, true
		}
	}
	return nil, false
}

// readV3000 reads the first table; further ones define R-groups and templates.
func (r *reader) readV3000() error {
	announced, block := int64(-1), ""
	for {
		text, ok := r.entry()
		if !ok {
			return r.cutShort(`before "END CTAB"`)
		}
		words := append(textio.Fields(nil, text), nil, nil, nil, nil)
		number := func(i int) int64 { n, _ := textio.Int(words[i]); return n }
		switch keyword := string(words[0]); {
		case keyword == "END" && string(words[1]) == "CTAB":
			if announced != int64(r.s.Len()) {
				return r.Errorf("COUNTS announces %d atoms, and %d are listed", max(0, announced), r.s.Len())
			}
			return nil
		case keyword == "":
		case keyword == "END":
			block = ""
		case keyword == "BEGIN":
			block = string(words[1])
		case keyword == "COUNTS":
			announced = number(1)
		case block == "BOND":
			r.addBond(number(2), number(3), number(1))
		case block == "ATOM":
			if err := r.readEntryOfAtom(text); err != nil {
				return r.Errorf("%v", err)
			}
		}
	}
}

// readEntryOfAtom reads: index, symbol, x, y, z, and options such as CHG=-1.
func (m *molecule) readEntryOfAtom(text []byte) error {
	if m.s.Len() == parse.MaxAtoms {
		return parse.ErrTooManyAtoms
	}
	_, text = textio.Field(text)
	symbol, text := textio.Field(text)
	if string(symbol) == "NOT" {
		return errors.New("the atom is a query, not an element")
	}
	position, options, err := parse.Vector(text, "coordinate")
	if err != nil {
		return err
	}
	charge, _ := parse.NumberAfter(options, "CHG=").(int64)
	m.charge += charge
	return m.addAtom(bytes.Trim(symbol, `"`), position)
}
