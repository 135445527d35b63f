package vaspxml

import (
	"errors"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/steps"
)

// header is what a job prints before its first step.
type header struct {
	steps.VASP
	pressure float64 // in eV/Å³
	elements []atoms.Element
}

// readParameters takes the first of each setting: NELM comes again for the
// response functions.
func (r *reader) readParameters() {
	values := map[string]float64{}
	for r.until("/parameters") {
		name := string(r.name())
		if _, seen := values[name]; !seen && string(r.element()) == "i" {
			values[name], _, _ = textio.FloatField(r.text())
		}
	}
	r.VASP = steps.VASP{
		NELM: int(values["NELM"]), NSW: int(values["NSW"]), IBRION: int(values["IBRION"]),
		EDIFF: values["EDIFF"], EDIFFG: values["EDIFFG"],
	}
	r.pressure = values["PSTRESS"] * steps.Kilobar
}

// clippedSymbols are what VASP makes of the symbols in two of its potentials.
var clippedSymbols = map[string]string{"r": "Zr", "X": "Xe"}

// readElements reads the first cell of each row of the array "atoms".
func (r *reader) readElements() error {
	r.elements = nil
	for r.until("/array") {
		if string(r.element()) != "rc" || !r.next() {
			continue
		}
		symbol := textio.Trim(r.text())
		if whole, ok := clippedSymbols[string(symbol)]; ok {
			symbol = []byte(whole)
		}
		switch e := parse.Label(symbol); {
		case e == 0 && r.Unterminated():
		case e == 0:
			return errors.New(parse.UnknownElement(symbol))
		case len(r.elements) == parse.MaxAtoms:
			return parse.ErrTooManyAtoms
		default:
			r.elements = append(r.elements, e)
		}
	}
	return nil
}
