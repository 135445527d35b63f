// Package vasp reads POSCAR, CONTCAR and XDATCAR files.
package vasp

import (
	"bytes"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// Recognize reports whether the text starts with a title, a scale and a cell.
func Recognize(src *parse.Source) bool {
	for skip := range mostEmptyLines {
		if headerAt(src, skip) {
			return true
		}
		if line, _ := src.Peek(skip); len(textio.Trim(line)) > 0 {
			break
		}
	}
	return false
}

// Read emits the structure of a POSCAR, or each of several in a row, or each
// configuration of an XDATCAR, whose cell may change.
func Read(src *parse.Source) error {
	src.KeepsImages = true
	// The title may be empty, so an empty line is dropped only if a title follows.
	for line, ok := src.Peek(0); ok && len(textio.Trim(line)) == 0 && !headerAt(src, 0); line, ok = src.Peek(0) {
		src.Next()
	}
	h, err := readHeader(src)
	if err != nil {
		return err
	}
	for start := h.line; ; {
		f := frame{Source: src, header: h, s: &atoms.Structure{Line: start, Cell: h.cell}}
		if err := f.read(); err != nil {
			return err
		}
		// An atom beyond the count must stop this frame, if it can be seen in time.
		if !src.Live {
			if err := f.checkEnd(); err != nil {
				return err
			}
		}
		if !src.Emit(f.s, nil) {
			return nil
		}
		if err := f.checkEnd(); err != nil {
			return err
		}
		switch f.findNext() {
		case nothing:
			return src.Broken()
		case newHeader:
			if h, err = readHeader(src); err != nil {
				return err
			}
			start = h.line
		default:
			start = src.Number() + 1
		}
	}
}

type frame struct {
	*parse.Source
	*header
	s                                    *atoms.Structure
	isCartesian, isSelective, isInSeries bool
}

// readMode reads "Selective dynamics", and "Direct" or "Cartesian".
func (f *frame) readMode() {
	for f.SkipBlank() {
		line, _ := f.Peek(0)
		if line = textio.Trim(line); !parse.IsLetter(line[0]) {
			f.isInSeries = true // old XDATCARs have an empty line here
			return
		}
		f.Next()
		if first := line[0] | 0x20; first != 's' || f.isSelective {
			f.isCartesian = first == 'c' || first == 'k' && !bytes.HasPrefix(line, []byte("Konfig"))
			if _, after, found := bytes.Cut(line, []byte("=")); found {
				f.isInSeries = true
				if step, ok := textio.Int(textio.Trim(after)); ok {
					f.s.SetProperty("step", step)
				}
			}
			return
		}
		f.isSelective = true
	}
}

func (f *frame) read() error {
	f.readMode()
	var free []bool
	var words [][]byte
	for f.s.Len() < f.total {
		line, ok := f.Next()
		if !ok {
			return f.CutShort("after %d of its %d atoms", f.s.Len(), f.total)
		}
		if line = textio.Trim(textio.PlainSpaces(line)); len(line) == 0 {
			// In a CONTCAR, velocities follow an empty line.
			if f.s.Len() > 0 && !f.isSpaced {
				return f.Errorf("the frame is cut short: an empty line comes after %d of its %d atoms", f.s.Len(), f.total)
			}
			continue
		}
		if f.Unterminated() && parse.EndsInsideNumber(line) {
			if f.isInSeries {
				return f.CutShort("inside its last number")
			}
			f.s.Warn(parse.CutWarning)
		}
		position, rest, err := parse.TouchingVector(line, "coordinate")
		if err != nil {
			return f.Errorf("%v (atom %d of %d)", err, f.s.Len()+1, f.total)
		}
		words = textio.Fields(words, rest)
		var label atoms.Element
		free, label = f.readRemarks(free, words)
		if f.isCartesian {
			position = f.scaled(position)
		} else {
			position = f.cell.Cartesian(position)
		}
		parse.AddAtom(f.s, label, position, f.total)
	}
	if f.isSelective && len(free) == 3*f.total {
		f.s.AtomProperties = []atoms.AtomProperty{{Name: "selective_dynamics", Width: 3, Values: free}}
	}
	if f.title != "" {
		f.s.SetProperty("comment", f.title)
	}
	return f.nameAtoms()
}

// readRemarks reads the flags and the label that may follow the coordinates.
func (f *frame) readRemarks(free []bool, words [][]byte) ([]bool, atoms.Element) {
	if f.isSelective && len(words) >= 3 {
		for _, word := range words[:3] {
			free = append(free, bytes.ContainsAny(word, "Tt"))
		}
		words = words[3:]
	}
	for _, word := range words {
		if word = bytes.TrimLeft(word, "!#"); len(word) > 0 && string(word) != "T" {
			return free, parse.Label(word)
		}
	}
	return free, 0
}

// nameAtoms keeps the labels of the atom lines only if the header has no names.
func (f *frame) nameAtoms() (err error) {
	elements := f.elements
	if elements == nil {
		if !slices.Contains(f.s.Elements, 0) {
			return nil
		}
		if elements, err = f.findElements(f.Source, f.s); err != nil {
			return err
		}
	}
	f.s.Elements = f.s.Elements[:0]
	for species, count := range f.counts {
		for range count {
			f.s.Elements = append(f.s.Elements, elements[species])
		}
	}
	return nil
}

func isCoordinates(line []byte) bool {
	_, _, err := parse.TouchingVector(line, "")
	return err == nil
}

func (f *frame) checkEnd() error {
	if line, _ := f.Peek(0); isCoordinates(line) && !headerAt(f.Source, 0) {
		return f.ErrorAt(f.Number()+1, "there are more atoms than the %d of the atom counts; correct the counts", f.total)
	}
	return nil
}

type sequel int

const (
	nothing sequel = iota
	newHeader
	newConfiguration
)

// findNext goes to the start of the next frame, past velocities and the like.
func (f *frame) findNext() sequel {
	for {
		line, ok := f.Peek(0)
		line = textio.Trim(line)
		switch {
		case !ok:
			return nothing
		case f.isInSeries && (bytes.Contains(line, []byte("onfig")) && bytes.Contains(line, []byte("=")) || isCoordinates(line)):
			return newConfiguration
		case isCoordinates(line):
		case headerAt(f.Source, 0):
			return newHeader
		case f.isInSeries && bytes.EqualFold(line, []byte("direct")):
			return newConfiguration
		case f.isInSeries && len(line) > 0:
			return newHeader // a damaged one, which readHeader explains
		}
		f.Next()
	}
}
