// Package mol2 reads the Tripos format, with SYBYL, AMBER or GAFF atom types.
package mol2

import (
	"bytes"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/atomname"
	"soapmap/internal/structio/parse"
)

const marker = "@<TRIPOS>"

// sectionOf returns the name of the section that a line opens, in upper case, or "".
func sectionOf(line []byte) string {
	if len(line) <= len(marker) || line[0] != '@' || !bytes.EqualFold(line[:len(marker)], []byte(marker)) {
		return ""
	}
	name, _ := textio.Field(line[len(marker):])
	return string(bytes.ToUpper(name))
}

// Recognize reports whether a line near the start opens a molecule.
func Recognize(src *parse.Source) bool {
	return slices.ContainsFunc(src.HeadLines(), func(line []byte) bool { return sectionOf(textio.Trim(line)) == "MOLECULE" })
}

type reader struct {
	*parse.Source
	names   atomname.Names
	section string
	row     int // of the section, from 0
	molecule
	// scores are the properties that DOCK writes above the next molecule.
	scores atoms.Structure
}

type molecule struct {
	frame            atomname.Frame
	announced, count int64
	charges          []float64
	hasNoCharges     bool
	flaw             error
}

// Read emits each molecule.
func Read(src *parse.Source) error {
	r := reader{Source: src}
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		line = textio.Trim(line)
		switch section := sectionOf(line); {
		case section == "MOLECULE":
			if !r.emit() {
				return nil
			}
			r.molecule = molecule{frame: atomname.Frame{Structure: &atoms.Structure{Line: r.Number(), Properties: r.scores.Properties}}, announced: -1}
			r.section, r.row, r.scores.Properties = section, 0, nil
		case section != "":
			r.section, r.row = section, 0
		case len(line) > 0 && line[0] == '#' && (r.section != "MOLECULE" || r.row > 0):
			r.readComment(line)
		case r.frame.Structure != nil && r.flaw == nil:
			if err := r.readRow(line); err != nil {
				r.flaw = r.Errorf("%v", err)
			}
		}
	}
	if r.Err() != nil || r.flaw == nil && r.count < r.announced {
		return r.CutShort("after %d of its %d atoms", r.count, r.announced)
	}
	r.emit()
	return nil
}

func (r *reader) readComment(line []byte) {
	const mostScores = 1000
	text, isScore := bytes.CutPrefix(line, []byte("##########"))
	name, value, found := bytes.Cut(text, []byte(":"))
	if name, value = textio.Trim(name), textio.Trim(value); isScore && found && len(name) > 0 && len(value) > 0 && len(r.scores.Properties) < mostScores {
		r.scores.SetProperty(textio.String(name), parse.Scalar(value))
	}
}

func (r *reader) readRow(line []byte) (err error) {
	switch {
	case r.section == "MOLECULE":
		err = r.readHeader(line)
	case len(line) == 0:
	case r.section == "ATOM":
		if r.count++; r.Wanted(r.Frame) && r.count <= r.announced {
			err = r.readAtom(line)
		}
	case r.section == "CRYSIN":
		r.frame.Cell, err = parse.CellOf(line)
		if words := textio.Fields(nil, line); len(words) > 6 && string(words[6]) != "1" {
			r.frame.Warn("the space group is number %s, but only the atoms that are listed are read; for the whole crystal, use a CIF", textio.String(words[6]))
		}
	}
	return err
}

// readHeader reads the name, the counts, the kind of molecule and the kind of charges.
func (r *reader) readHeader(line []byte) error {
	if r.row++; r.row == 1 && len(bytes.Trim(line, "*")) > 0 {
		r.frame.SetProperty("name", textio.String(line))
	}
	if word, _ := textio.Field(line); r.row > 1 && r.announced < 0 && len(word) > 0 {
		count, ok := textio.Int(word)
		if !ok || count < 0 || count > parse.MaxAtoms {
			return parse.BadNumber(word, "atom count")
		}
		r.announced = count
	}
	r.hasNoCharges = r.hasNoCharges || r.row > 1 && string(line) == "NO_CHARGES"
	return nil
}

func (r *reader) emit() bool {
	switch {
	case r.frame.Structure == nil:
		return true
	case r.flaw != nil:
		return r.Emit(nil, r.flaw)
	case r.announced < 0:
		return r.Emit(nil, r.ErrorAt(r.frame.Line, "the molecule has no line of counts after its name"))
	case r.count != r.announced:
		return r.Emit(nil, r.ErrorAt(r.frame.Line, "the molecule announces %d atoms and lists %d", r.announced, r.count))
	case !r.hasNoCharges && len(r.charges) == r.frame.Len():
		r.frame.AtomProperties = []atoms.AtomProperty{{Name: "charges", Width: 1, Values: r.charges}}
	}
	return r.Emit(r.frame.Finish(), nil)
}
