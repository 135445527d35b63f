// Package aims reads the geometry.in of FHI-aims.
package aims

import (
	"bytes"
	"errors"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

func split(line []byte) (keyword string, rest []byte) {
	line, _, _ = bytes.Cut(textio.PlainSpaces(line), []byte("#"))
	word, rest := textio.Field(line)
	return string(word), rest
}

// Recognize reports whether an atom is among the first few keywords. The output
// of FHI-aims, which repeats geometry.in further down, does not pass.
func Recognize(src *parse.Source) bool {
	const mostKeywords = 20
	seen := 0
	for _, line := range src.HeadLines() {
		keyword, rest := split(line)
		if keyword == "" {
			continue
		}
		if seen++; seen > mostKeywords || keyword[0]-'a' >= 26 {
			break
		}
		if _, rest, err := parse.Vector(rest, ""); (keyword == "atom" || keyword == "atom_frac") && err == nil {
			return len(textio.Trim(rest)) > 0
		}
	}
	return false
}

type reader struct {
	s          *atoms.Structure
	axes       int
	fractional []int // the atoms that need the cell, which may come later
	ghosts     int
	isGhost    bool // whether the last site was one
	columns    [len(atomKeywords)][]float64
}

// atomKeywords say more about the atom above them.
var atomKeywords = [...]struct {
	keyword, property string
	width             int
}{{"initial_moment", "initial_magmoms", 1}, {"initial_charge", "initial_charges", 1}, {"velocity", "velocities", 3}}

// Read emits the one structure of the file.
func Read(src *parse.Source) error {
	r := reader{s: &atoms.Structure{Line: 1}}
	for line, ok := src.Next(); ok; line, ok = src.Next() {
		if err := r.readLine(split(line)); err != nil {
			return src.Errorf("%v", err)
		} else if src.Unterminated() && parse.EndsInsideNumber(line) {
			r.s.Warn(parse.CutWarning)
		}
	}
	switch {
	case src.Err() != nil:
		return src.Broken()
	case r.s.Len() == 0:
		return src.ErrorAt(1, "no line starts with atom or atom_frac")
	case len(r.fractional) > 0 && r.axes != 3:
		return src.Errorf("atom_frac needs three lines of lattice_vector, and there are %d", r.axes)
	case r.ghosts > 0:
		r.s.Warn("%d empty sites and pseudocores are left out", r.ghosts)
	}
	for _, i := range r.fractional {
		r.s.Positions[i] = r.s.Cell.Cartesian(r.s.Positions[i])
	}
	for i, k := range atomKeywords {
		if values := r.columns[i]; values != nil {
			r.s.AtomProperties = append(r.s.AtomProperties, atoms.AtomProperty{Name: k.property, Width: k.width, Values: padded(values, k.width*r.s.Len())})
		}
	}
	src.Emit(r.s, nil)
	return nil
}

func padded(values []float64, length int) []float64 {
	return append(values, make([]float64, length-len(values))...)
}

func (r *reader) readLine(keyword string, text []byte) (err error) {
	switch keyword {
	case "lattice_vector":
		if r.axes == 3 {
			return errors.New("this is a fourth lattice_vector; a file holds one structure")
		}
		r.s.Cell.Vectors[r.axes], _, err = parse.Vector(text, "cell vector's component")
		r.s.Cell.Periodic[r.axes] = true
		r.axes++
		return err
	case "atom_frac":
		r.fractional = append(r.fractional, r.s.Len())
		return r.readAtom(text)
	case "atom":
		return r.readAtom(text)
	case "empty", "pseudocore":
		r.ghosts, r.isGhost = r.ghosts+1, true
	}
	for i, k := range atomKeywords {
		if keyword != k.keyword || r.isGhost || r.s.Len() == 0 {
			continue
		}
		r.columns[i] = padded(r.columns[i], k.width*r.s.Len())
		for j := k.width; j > 0; j-- {
			var word []byte
			var ok bool
			word, text = textio.Field(text)
			if r.columns[i][len(r.columns[i])-j], ok = textio.Float(word); !ok {
				return parse.BadNumber(word, keyword)
			}
		}
	}
	return nil
}

func (r *reader) readAtom(text []byte) error {
	position, text, err := parse.Vector(text, "coordinate")
	if err != nil {
		return err
	}
	species, _ := textio.Field(text)
	e := parse.Label(species)
	if e == 0 {
		return errors.New(parse.UnknownElement(species))
	} else if r.s.Len() == parse.MaxAtoms {
		return parse.ErrTooManyAtoms
	}
	r.s.Elements, r.s.Positions, r.isGhost = append(r.s.Elements, e), append(r.s.Positions, position), false
	return nil
}
