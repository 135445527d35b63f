package pwx

import (
	"bytes"
	"errors"
	"fmt"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/steps"
)

// geometry is the last that was printed. The summary gives the cell's vectors
// for every ibrav, so none needs working out.
type geometry struct {
	line      int // of the positions; 0 before the first
	alat      float64
	count     int
	species   map[string]atoms.Element // by label, as the potentials name them
	elements  []atoms.Element
	positions []atoms.Vec
	cell      atoms.Cell
	// What is wrong with a card counts only if an energy follows.
	cellFlaw, atomFlaw flaw
}

type flaw struct {
	line int
	err  error
}

func (r *reader) readGeometry(line []byte) error {
	switch {
	case steps.Starts(line, "number of atoms/cell"):
		count, err := steps.After(line, "=", "number of atoms")
		if err != nil || count < 1 || count > parse.MaxAtoms {
			return fmt.Errorf("the number of atoms must be from 1 to %d", parse.MaxAtoms)
		}
		r.count, r.line = int(count), 0
	case r.count == 0: // an echo of the input may come first
	case steps.Starts(line, "celldm(1)="):
		// It has more digits than the line "lattice parameter".
		alat, err := steps.After(line, "=", "lattice parameter")
		r.alat = alat * atoms.Bohr
		return err
	case steps.Starts(line, "crystal axes:"):
		r.cellFlaw = r.flawOf(r.readCell(r.alat))
	case steps.Starts(line, "atomic species") && steps.Has(line, "valence"):
		r.readSpecies()
	case steps.Starts(line, "site n.") && steps.Has(line, "units)"):
		r.atomFlaw = r.flawOf(r.readAtoms([]byte("alat"), true))
	case r.line == 0:
	case steps.Starts(line, "CELL_PARAMETERS"):
		unit, err := r.unitOf(line[len("CELL_PARAMETERS"):])
		if r.cellFlaw = r.flawOf(err); err == nil {
			r.cellFlaw = r.flawOf(r.readCell(unit))
		}
	case steps.Starts(line, "ATOMIC_POSITIONS"):
		r.atomFlaw = r.flawOf(r.readAtoms(line[len("ATOMIC_POSITIONS"):], false))
	}
	return nil
}

func (r *reader) flawOf(err error) flaw { return flaw{r.Number(), err} }

// unitOf returns the length in Å of a card's unit, such as "(alat= 10.2)".
func (r *reader) unitOf(option []byte) (float64, error) {
	switch option = bytes.Trim(option, " \t(){}"); {
	case steps.Starts(option, "angstrom"):
		return 1, nil
	case steps.Starts(option, "bohr"):
		return atoms.Bohr, nil
	case steps.Has(option, "="):
		alat, err := steps.After(option, "=", "lattice parameter")
		return alat * atoms.Bohr, err
	case len(option) == 0, steps.Starts(option, "alat"):
		return r.alat, nil
	}
	return 0, fmt.Errorf("the unit %s is unknown", textio.Quote(option))
}

// vectorOf reads a row of a card, or of the summary: "a(1) = ( 1.0 0.0 0.0 )".
func vectorOf(text []byte, what string) (v atoms.Vec, err error) {
	if _, after, found := bytes.Cut(text, []byte("= (")); found {
		text, _, _ = bytes.Cut(after, []byte(")"))
	}
	err = steps.Numbers(v[:], text, what)
	return v, err
}

func (r *reader) readCell(unit float64) error {
	r.cell = atoms.Cell{Periodic: [3]bool{true, true, true}}
	for axis := range r.cell.Vectors {
		line, _ := r.Line()
		v, err := vectorOf(line, "cell vector's component")
		if err != nil {
			return err
		}
		r.cell.Vectors[axis] = v.Scale(unit)
	}
	return nil
}

// readSpecies reads rows such as "Fe1  16.00  55.84500  Fe( 1.00)".
func (r *reader) readSpecies() {
	r.species = map[string]atoms.Element{}
	for {
		line, _ := r.Line()
		words := textio.Fields(nil, line)
		if len(words) < 4 {
			return
		}
		r.species[string(words[0])] = parse.Label(words[3])
	}
}

// elementOf trusts a label that is spelled like a symbol, as Fe2 is, and else
// the potential: CA may be any carbon, and Feu is iron.
func (r *reader) elementOf(label []byte) atoms.Element {
	e := parse.Label(label)
	if e != 0 && steps.Starts(label, e.String()) {
		return e
	}
	for _, e := range []atoms.Element{r.species[string(label)], e, parse.Symbol(label[:min(2, len(label))])} {
		if e != 0 {
			return e
		}
	}
	return parse.Symbol(label[:min(1, len(label))])
}

// readAtoms reads a card, or the summary's rows: "1  Al  tau(1) = ( 0.0 0.5 0.0 )".
func (r *reader) readAtoms(option []byte, isNumbered bool) error {
	r.line, r.current = r.Number(), nil
	r.elements, r.positions = r.elements[:0], r.positions[:0]
	if !r.cell.HasVectors() {
		return errors.New(`no "celldm(1)" and "crystal axes" come before the atoms`)
	}
	axes := r.cell
	if !steps.Has(option, "crystal") {
		unit, err := r.unitOf(option)
		if err != nil {
			return err
		}
		axes.Vectors = [3]atoms.Vec{{unit, 0, 0}, {0, unit, 0}, {0, 0, unit}}
	}
	for len(r.positions) < r.count {
		line, _ := r.Line()
		if isNumbered {
			_, line = textio.Field(line)
		}
		label, text := textio.Field(line)
		v, err := vectorOf(text, "coordinate")
		if err != nil {
			return fmt.Errorf("%w (atom %d of %d)", err, len(r.positions)+1, r.count)
		}
		e := r.elementOf(label)
		if e == 0 {
			return errors.New(parse.UnknownElement(label))
		}
		r.elements, r.positions = append(r.elements, e), append(r.positions, axes.Cartesian(v))
	}
	return nil
}
