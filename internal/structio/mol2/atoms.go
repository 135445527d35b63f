package mol2

import (
	"bytes"
	"errors"

	"soapmap/internal/base/textio"
	"soapmap/internal/structio/atomname"
	"soapmap/internal/structio/parse"
)

// sulfur is the heaviest element whose one letter starts the types of a force field.
const sulfur = 16

// readAtom reads: id, name, x, y, z, type, and perhaps the residue's number and name and a charge.
func (r *reader) readAtom(line []byte) error {
	_, line = textio.Field(line)
	label, line := textio.Field(line)
	position, line, err := parse.TouchingVector(line, "coordinate")
	if err != nil {
		return err
	}
	var words [4][]byte
	for i := range words {
		words[i], line = textio.Field(line)
	}
	if len(words[0]) == 0 {
		return errors.New("the line is cut short: the atom's type is missing")
	}
	name := r.names.Lookup(label, words[2])
	reading, err := r.readType(words[0], name)
	if err != nil {
		return err
	}
	residue, _ := textio.Int(words[1])
	if charge, ok := textio.Float(words[3]); r.frame.Add(name, reading, residue, position) && ok {
		r.charges = append(r.charges, charge)
	}
	return nil
}

// readType finds the element in a type of SYBYL (C.ar, Cl), or of AMBER or GAFF
// (CA, os), where the second letter mostly tells the kind of bonding.
func (r *reader) readType(kind []byte, name *atomname.Name) (atomname.Reading, error) {
	symbol, _, isSybyl := bytes.Cut(kind, []byte("."))
	if e := parse.Symbol(symbol); isSybyl && e != 0 {
		return atomname.Reading{Element: e}, nil
	}
	switch string(symbol) {
	case "Du", "LP", "lp", "EP":
		return atomname.Reading{}, nil
	case "IM", "IP", "IB", "C0", "DU", "Any", "Hev", "Het", "Hal": // ions of AMBER, and wildcards
		return name.Reading, name.Err
	}
	byType := r.names.Lookup(symbol, nil)
	if byType.Err != nil || byType.Element == 0 { // such as M1 for a bound metal, or a number
		return name.Reading, name.Err
	}
	reading := byType.Reading
	letters := parse.Letters(symbol)
	isSpelledAsSymbol := reading.IfAlone != 0 && string(letters) == reading.IfAlone.String()
	if !isSpelledAsSymbol && name.IfAlone != reading.IfAlone && name.Element != reading.IfAlone {
		reading.IfAlone = 0
	}
	// MCPB calls the ligands of a metal Y1, Y2, ...
	if len(letters) == 1 && len(symbol) > 1 && name.Err == nil && name.Element != 0 && reading.Element > sulfur {
		return name.Reading, nil
	}
	return reading, nil
}
