// Package parse holds what the readers of all formats share: the source of
// their lines, the sink for their frames, and the spelling of elements.
package parse

import (
	"fmt"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/textio"
)

// MaxAtoms is the most atoms that one frame may hold.
const MaxAtoms = 20_000_000

// Warnings that several packages give, or must know again.
const (
	// CutWarning is for a file that may have been typed, where EndsInsideNumber.
	CutWarning = "the file ends without a line end, in a number that is shorter than those before it; it may be cut short"
	// NoCellWarning is dropped when input.cell gives the frame a cell.
	NoCellWarning = "CP2K's XYZ has no cell, so the frames are read as molecules; for a periodic run, set input.cell, " +
		"or keep the run's .cell file beside it"
	// TypesWarning explains odd distances better than a wrong unit does.
	TypesWarning = "the elements are numbers that look like atom types, but are read as atomic numbers; " +
		"name the element of each type in input.types, as in --set 'input.types=[O, H]'"
)

// Source is one file that is being read. A reader takes its lines, calls Emit
// once per frame, and returns an error if it cannot find the next frame.
type Source struct {
	*textio.Lines
	Name string
	// Live marks a pipe, on which a reader must not look beyond its frame.
	Live bool
	// Types are the elements of the atom types 1, 2, ...
	Types []atoms.Element
	// RefuseDisorder makes partly occupied sites an error.
	RefuseDisorder bool

	// Wanted reports whether a frame will be used; a reader may pass over one
	// that is not, and emit nil for it.
	Wanted func(frame int) bool
	// Sink takes each frame or its error, and reports whether to go on.
	Sink func(*atoms.Structure, error) bool

	// KeepsImages is set by a reader whose files may list an atom on two faces
	// of the cell: that then gets a warning instead of an error.
	KeepsImages bool
	// Frame counts the frames emitted so far.
	Frame int
}

// Emit hands on the current frame, or what is wrong with it, and reports
// whether the reader should go on.
func (src *Source) Emit(s *atoms.Structure, err error) bool {
	if err != nil {
		s = nil
	} else if s != nil {
		s.File, s.Frame = src.Name, src.Frame
	}
	src.Frame++
	if src.Lines != nil { // a folder has none
		src.StartFrame()
	}
	return src.Sink(s, err)
}

// Errorf makes an error about the line that was read last.
func (src *Source) Errorf(format string, args ...any) error {
	return src.ErrorAt(src.Number(), format, args...)
}

// ErrorAt makes an error about a line of the current frame; line may be 0.
func (src *Source) ErrorAt(line int, format string, args ...any) error {
	where := atoms.Structure{File: src.Name, Frame: src.Frame, Line: line}
	return fault.Input("%s: %s", where.Where(), fmt.Sprintf(format, args...))
}

// Broken returns the error of a stream that could not be read to its end.
func (src *Source) Broken() error {
	if err := src.Err(); err != nil {
		return src.ErrorAt(src.Number()+1, "cannot read on: %v", err)
	}
	return nil
}

// CutShort explains that the lines ran out before something that was expected.
func (src *Source) CutShort(format string, args ...any) error {
	if err := src.Broken(); err != nil {
		return err
	}
	return src.Errorf("the frame is cut short: the file ends %s", fmt.Sprintf(format, args...))
}

// CheckCount refuses a number of atoms that no frame can have.
func (src *Source) CheckCount(n int64) error {
	switch {
	case n <= 0:
		return src.Errorf("the atom count is %d; a frame needs at least one atom", n)
	case n > MaxAtoms:
		return src.Errorf("the atom count is above the limit of %d atoms per frame; check this line", MaxAtoms)
	}
	return nil
}

// EmptyFrame is the error to Emit for a well-formed frame of no atoms.
func (src *Source) EmptyFrame(line int) error {
	return src.ErrorAt(line, "the frame has no atoms; leave it out with input.frames, or with input.on_error: skip")
}

// Grow makes room for extra more items of an announced total. It trusts the
// total only as far as the items keep coming, so a false count costs nothing.
func Grow[T any](items []T, extra, total int) []T {
	if len(items)+extra <= cap(items) {
		return items
	}
	const firstBatch = 4096
	size := max(len(items)+extra, min(total, max(firstBatch, 8*len(items))))
	return append(make([]T, 0, size), items...)
}

// AddAtom appends one of total atoms.
func AddAtom(s *atoms.Structure, e atoms.Element, position atoms.Vec, total int) {
	s.Elements = append(Grow(s.Elements, 1, total), e)
	s.Positions = append(Grow(s.Positions, 1, total), position)
}

// MostExamples is the number of items that a message lists.
const MostExamples = 5

// Some lists the first few of count examples.
func Some(examples []string, count int) string {
	shown := examples[:min(len(examples), MostExamples)]
	if count > len(shown) {
		return strings.Join(shown, ", ") + ", …"
	}
	return strings.Join(shown, ", ")
}
