// Package gro reads the coordinate files of GROMACS.
package gro

import (
	"bytes"
	"errors"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/atomname"
	"soapmap/internal/structio/parse"
)

const (
	nanometre = 10 // Å
	// numbersStart is the column after the residue's number and name and the atom's name and number.
	numbersStart = 20
)

// Recognize reports whether a title is followed by a count and an atom line.
// It peeks at no more lines than a frame of XYZ has.
func Recognize(src *parse.Source) bool {
	const mostEmptyLines = 8
	for skip := range mostEmptyLines {
		if frameAt(src, skip) {
			return true
		}
		if line, _ := src.Peek(skip); len(textio.Trim(line)) > 0 {
			break
		}
	}
	return false
}

func frameAt(src *parse.Source, skip int) bool {
	count, _ := src.Peek(skip + 1)
	if _, ok := textio.Int(textio.Trim(count)); !ok {
		return false
	}
	line, _ := src.Peek(skip + 2)
	_, hasResidue := textio.Int(parse.Columns(line, 0, 5))
	_, err := parse.ColumnVector(line, numbersStart, widthOf(line), "")
	return hasResidue && err == nil && bytes.ContainsFunc(parse.Columns(line, 10, 15), func(c rune) bool { return c >= 'A' })
}

// widthOf finds the width of the numbers as GROMACS does: from point to point.
func widthOf(line []byte) int {
	_, rest, _ := bytes.Cut(line[min(numbersStart, len(line)):], []byte("."))
	return bytes.IndexByte(rest, '.') + 1
}

// Read emits each frame.
func Read(src *parse.Source) error {
	var names atomname.Names
	for {
		// The title may be empty, so an empty line is dropped only if a title follows.
		for line, ok := src.Peek(0); ok && len(textio.Trim(line)) == 0 && !frameAt(src, 0); line, ok = src.Peek(0) {
			src.Next()
		}
		title, ok := src.Next()
		if !ok {
			return src.Broken()
		}
		f := frame{Source: src, names: &names, atoms: atomname.Frame{Structure: &atoms.Structure{Line: src.Number()}}}
		parse.SetTitle(f.atoms.Structure, title)
		if err := f.read(); err != nil {
			return err
		}
		if !src.Emit(f.atoms.Finish(), f.flaw) {
			return nil
		}
	}
}

type frame struct {
	*parse.Source
	names      *atomname.Names
	atoms      atomname.Frame
	width      int
	velocities []float64
	flaw       error // of an atom; the next frame can still be found
}

func (f *frame) read() error {
	line, ok := f.Next()
	if !ok {
		return f.CutShort("before the atom count")
	}
	word, _ := textio.Field(line)
	count, ok := textio.Int(word)
	if !ok {
		return f.Errorf("the atom count %s is not a whole number", textio.Quote(line))
	}
	if err := f.CheckCount(count); err != nil {
		return err
	}
	isWanted := f.Wanted(f.Frame)
	for i := range count {
		if line, ok = f.Next(); !ok {
			return f.CutShort("after %d of its %d atoms", i, count)
		}
		if isWanted && f.flaw == nil {
			if err := f.readAtom(line); err != nil {
				f.flaw = f.Errorf("%v (atom %d of %d)", err, i+1, count)
			}
		}
	}
	if len(f.velocities) == 3*f.atoms.Len() {
		f.atoms.AtomProperties = []atoms.AtomProperty{{Name: "velocities", Width: 3, Values: f.velocities}}
	}
	if line, ok = f.Next(); !ok {
		return f.CutShort("before the box")
	}
	if f.Unterminated() && parse.EndsInsideNumber(line) {
		f.atoms.Warn(parse.CutWarning)
	}
	if err := f.readBox(line); err != nil {
		return f.Errorf("%v; a box of 3 or 9 numbers must follow the %d atoms", err, count)
	}
	return nil
}

func (f *frame) readAtom(line []byte) error {
	if f.width == 0 {
		f.width = widthOf(line)
	}
	// In a line that is shifted, the columns would cut through numbers.
	if widthOf(line) != f.width || len(line) < numbersStart+3*f.width || f.width < 2 || !f.isAligned(line) {
		if _, _, err := parse.TouchingVector(line[min(numbersStart, len(line)):], "coordinate"); err != nil {
			return err
		}
		return errors.New("the coordinates are not in columns of one width that start after the 20th character")
	}
	position, err := parse.ColumnVector(line, numbersStart, f.width, "coordinate")
	if err != nil {
		return err
	}
	name := f.names.Lookup(parse.Columns(line, 10, 15), parse.Columns(line, 5, 10))
	if name.Err != nil {
		return name.Err
	}
	residue, _ := textio.Int(parse.Columns(line, 0, 5))
	if f.atoms.Add(name, name.Reading, residue, position.Scale(nanometre)) && len(line) > numbersStart+5*f.width {
		if velocity, err := parse.ColumnVector(line, numbersStart+3*f.width, f.width, ""); err == nil {
			f.velocities = append(f.velocities, velocity[:]...)
		}
	}
	return nil
}

// isAligned reports whether the last coordinate ends with its column.
func (f *frame) isAligned(line []byte) bool {
	end := numbersStart + 3*f.width
	return line[end-1] > ' ' && (len(line) == end || line[end] <= ' ' || line[end] == '-' || len(line) >= end+3*f.width)
}

// readBox reads xx yy zz, and then xy xz yx yz zx zy.
func (f *frame) readBox(line []byte) error {
	var x [9]float64
	count := 0
	for ; count < len(x) && len(textio.Trim(line)) > 0; count += 3 {
		v, rest, err := parse.TouchingVector(line, "box length")
		if err != nil { // lengths of 1000 nm and more touch
			const width = 10
			var failure error
			if v, failure = parse.ColumnVector(line, 0, width, ""); failure != nil || len(line) < 3*width || len(line)%width != 0 {
				return err
			}
			rest = line[3*width:]
		}
		v = v.Scale(nanometre)
		copy(x[count:], v[:])
		line = rest
	}
	if count != 3 && count != 9 {
		return errors.New("this is no box")
	}
	cell := atoms.Cell{Vectors: [3]atoms.Vec{{x[0], x[3], x[4]}, {x[5], x[1], x[6]}, {x[7], x[8], x[2]}}}
	for axis, v := range cell.Vectors {
		cell.Periodic[axis] = v != atoms.Vec{}
	}
	f.atoms.Cell = cell
	return nil
}
