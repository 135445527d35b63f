// Package pdb reads files in the format of the Protein Data Bank.
package pdb

import (
	"bytes"
	"errors"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/atomname"
	"soapmap/internal/structio/parse"
)

// hartree is in eV (CODATA 2018).
const hartree = 27.211386245988

var openingRecords = []string{"HEADER", "TITLE", "COMPND", "AUTHOR", "REMARK", "CRYST1", "MODEL", "ATOM", "HETATM", "EXPDTA", "SEQRES"}

// Recognize reports whether the text starts with a record and has an atom, or
// a header so long that it hides them.
func Recognize(src *parse.Source) bool {
	lines := src.HeadLines()
	if len(lines) == 0 || !slices.Contains(openingRecords, string(recordOf(lines[0]))) {
		return false
	}
	return string(recordOf(lines[0])) == "HEADER" && len(src.Head(parse.HeadBytes)) == parse.HeadBytes ||
		slices.ContainsFunc(lines, func(line []byte) bool {
			line = textio.PlainSpaces(line)
			_, err := positionOf(line)
			return isAtom(recordOf(line)) && err == nil
		})
}

// recordOf returns a line's kind. A serial number of six digits runs into ATOM.
func recordOf(line []byte) []byte {
	record, _ := textio.Field(line[:min(6, len(line))])
	if bytes.HasPrefix(record, []byte("ATOM")) {
		return record[:4]
	}
	return record
}

func isAtom(record []byte) bool { return string(record) == "ATOM" || string(record) == "HETATM" }

type reader struct {
	*parse.Source
	names atomname.Names
	// The crystal and the title hold until they are given again.
	crystal
	cellLine    int
	title       []byte
	isTitleOpen bool
	model
	lastCount int // of the model before
	// needsEnd marks a file of a kind that ends in END or ENDMDL.
	needsEnd, isUnended bool
	firstHasCell        bool
}

// model is the frame that is being read.
type model struct {
	line, count int
	sites       []site
	energy      any
	flaw        error
}

// Read emits each model. MODEL, ENDMDL and END all part them.
func Read(src *parse.Source) error {
	r := reader{Source: src}
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		line = textio.PlainSpaces(line)
		record := recordOf(line)
		// A second CRYST1 opens the next frame of a file that has no other mark.
		if kind := string(record); r.count > 0 && (kind == "MODEL" || kind == "ENDMDL" || kind == "END" || kind == "CRYST1" && r.isNew) {
			if !r.emit() {
				return nil
			}
		}
		if err := r.readRecord(record, line); err != nil && r.flaw == nil {
			r.flaw = r.Errorf("%v", err)
		}
	}
	if r.Err() != nil || r.count > 0 && r.count < r.lastCount {
		return r.CutShort("after %d atoms, where the model before has %d", r.count, r.lastCount)
	}
	if r.count > 0 {
		r.isUnended = r.needsEnd
		r.emit()
	} else if r.lastCount > 0 && r.isNew && r.cell.HasVectors() && !r.firstHasCell {
		return r.ErrorAt(r.cellLine, "CRYST1 follows the last model, and the first has none; put each before the atoms of its model")
	}
	return nil
}

func (r *reader) readRecord(record, line []byte) error {
	switch text := line[min(6, len(line)):]; string(record) {
	case "ATOM", "HETATM":
		if r.count++; r.count == 1 {
			r.line, r.isTitleOpen = r.Number(), false
		}
		if r.flaw == nil && r.Wanted(r.Frame) {
			return r.readAtom(line)
		}
	case "HEADER", "MODEL":
		r.needsEnd = true
	case "CRYST1":
		r.cellLine = r.Number()
		return r.readCell(line)
	case "SCALE1", "SCALE2", "SCALE3":
		r.scale[record[5]-'1'], _, _ = parse.TouchingVector(text, "") // a damaged one fits no cell
	case "TITLE":
		if _, isNumbered := textio.Int(parse.Columns(line, 8, 10)); !r.isTitleOpen {
			r.title = append(r.title[:0], textio.Trim(text)...)
		} else if isNumbered && len(r.title) < 1<<10 {
			r.title = append(append(r.title, ' '), parse.Columns(line, 10, 80)...)
		}
		r.isTitleOpen = true
	case "REMARK": // CP2K writes "Step 5, time = 2.5, E = -34.4"
		if energy, ok := atoms.Number(parse.NumberAfter(text, "E =")); ok && bytes.HasPrefix(textio.Trim(text), []byte("Step ")) {
			r.energy = energy * hartree
		}
	default:
		start := bytes.ToUpper(line[:min(16, len(line))])
		if len(start) > 0 && line[0]-'A' >= 26 && line[0] != '#' && (bytes.Contains(start, []byte("ATOM ")) || bytes.Contains(start, []byte("HETATM"))) {
			r.count++
			return errors.New("ATOM and HETATM must start the line, in capitals")
		}
	}
	return nil
}

func (r *reader) emit() bool {
	var s *atoms.Structure
	err := r.flaw
	if err == nil && r.Wanted(r.Frame) {
		s, err = r.structure()
	}
	if r.lastCount == 0 {
		r.firstHasCell = r.cell.HasVectors()
	}
	r.lastCount, r.model, r.isNew = r.count, model{sites: r.sites[:0]}, false
	return r.Emit(s, err)
}

func (r *reader) structure() (*atoms.Structure, error) {
	f := atomname.Frame{Structure: &atoms.Structure{Line: r.line, Cell: r.orientedCell()}}
	parse.SetTitle(f.Structure, r.title)
	if r.energy != nil {
		f.SetProperty("energy", r.energy)
	}
	if r.isUnended {
		f.Warn("there is no END, so the file may be cut short")
	}
	if r.group != "" {
		f.Warn("the space group is %s, but only the atoms that are listed are read; for the whole crystal, use a CIF", r.group)
	}
	sites, dropped := likeliest(r.sites)
	if dropped != nil && r.RefuseDisorder {
		return nil, r.ErrorAt(dropped.line, "the atom has several locations; set input.disorder to majority to keep the best occupied")
	} else if dropped != nil {
		f.Warn("partial occupancy: of a residue's alternate locations, the best occupied is kept")
	}
	var factors []float64
	for _, at := range sites {
		if f.Add(at.name, at.reading, at.residueNumber, at.position) {
			factors = append(factors, at.temperatureFactor)
		}
	}
	if slices.ContainsFunc(factors, func(b float64) bool { return b != 0 }) {
		f.AtomProperties = []atoms.AtomProperty{{Name: "bfactor", Width: 1, Values: factors}}
	}
	return f.Finish(), nil
}
