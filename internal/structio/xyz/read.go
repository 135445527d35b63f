// Package xyz reads plain and extended XYZ, and writes extended XYZ.
package xyz

import (
	"bytes"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/cp2k"
	"soapmap/internal/structio/parse"
)

// reader keeps scratch space from frame to frame.
type reader struct {
	*parse.Source
	pairs       []pair
	words       [][]byte
	names       map[string]string
	declaration []byte
	declared    []column
	columns     []column
	warned      []string

	// These are for a trajectory of CP2K.
	cells       *cp2k.Cells
	cellsErr    error
	soughtCells bool
	content     string
}

// Read emits the frames of an XYZ file.
func Read(src *parse.Source) error {
	r := reader{Source: src, names: map[string]string{}}
	for {
		n, err := r.findFrame()
		if err != nil || n == noFrame {
			return err
		}
		start := r.Number()
		var s *atoms.Structure
		if n == 0 || !r.Wanted(r.Frame) {
			if err := r.skipFrame(n); err != nil {
				return err
			}
			if n == 0 {
				err = r.EmptyFrame(start)
			}
		} else if s, err = r.readFrame(n); err != nil && (r.cellsErr != nil || !r.resume(start+1+n)) {
			return err
		}
		if !r.Emit(s, err) {
			return nil
		}
	}
}

// warnOnce puts a warning about the whole file on the first frame that earns it.
func (r *reader) warnOnce(s *atoms.Structure, warning string) {
	if !slices.Contains(r.warned, warning) {
		r.warned = append(r.warned, warning)
		s.Warn("%s", warning)
	}
}

// IsCountLine reports whether a line can start a frame.
func IsCountLine(line []byte) bool {
	_, ok := atomCount(line)
	return ok
}

// atomCount reads a whole number that stands alone, or before a remark.
func atomCount(line []byte) (int64, bool) {
	word, rest := textio.Field(textio.PlainSpaces(line))
	if rest = textio.Trim(rest); len(rest) > 0 && rest[0] != '#' && rest[0] != '!' && !bytes.EqualFold(rest, []byte("atoms")) {
		return 0, false
	}
	if n, ok := textio.Int(word); ok {
		return n, true
	}
	return math.MaxInt64, len(word) > 0 && len(bytes.TrimLeft(word, "0123456789")) == 0
}

const noFrame = -1

// findFrame reads up to the next count line, and returns noFrame at the end. It
// passes over text, but not over atoms, which would be lost without a word.
func (r *reader) findFrame() (int, error) {
	for afterText := false; ; {
		line, ok := r.Next()
		if !ok {
			return noFrame, r.Broken()
		}
		n, isCount := atomCount(line)
		switch line = textio.Trim(line); {
		case isCount && (!afterText || r.atomsFollow()):
			if n == 0 {
				return 0, nil
			}
			return int(n), r.CheckCount(n)
		case len(line) == 0 || line[0] == '#':
		case r.Frame == 0:
			return 0, r.Errorf("an XYZ frame starts with its number of atoms, but this line is %s", textio.Quote(line))
		case isAtomLine(line):
			return 0, r.Errorf("the atom %s is in no frame; check the atom count above it", textio.Quote(line))
		default:
			afterText = true
		}
	}
}

// atomsFollow tells a count line from a number in the text after a frame.
func (r *reader) atomsFollow() bool {
	comment, _ := r.Peek(0)
	if declaresLayout().Match(comment) {
		return true
	}
	line, _ := r.Peek(1)
	return isAtomLine(line)
}

// resume goes to the last line of a bad frame, and reports whether a frame or
// the end of the file comes next.
func (r *reader) resume(lastLine int) bool {
	for r.Number() < lastLine {
		if line, ok := r.Next(); !ok || IsCountLine(line) {
			return false
		}
	}
	if r.Live || !r.SkipBlank() {
		return r.Err() == nil
	}
	line, _ := r.Peek(0)
	return IsCountLine(line)
}

func (r *reader) skipFrame(n int) error {
	comment, _ := r.Next()
	if step, ok := CP2KStep(comment); ok {
		r.followCP2K(nil, step)
	}
	for read := 0; read < n; {
		line, ok := r.Next()
		if !ok {
			return r.CutShort("after %d of its %d atoms", read, n)
		}
		if len(textio.Trim(line)) > 0 {
			read++
		}
	}
	if r.Live {
		return nil
	}
	return r.readVectorLines(new(atoms.Structure))
}

func (r *reader) readFrame(n int) (*atoms.Structure, error) {
	s := &atoms.Structure{Line: r.Number()}
	comment, ok := r.Next()
	if !ok {
		return nil, r.CutShort("after the atom count")
	}
	h, err := r.readComment(s, comment)
	if err != nil {
		return nil, r.Errorf("%v", err)
	}
	if step, ok := CP2KStep(comment); ok {
		if r.followCP2K(s, step); r.cellsErr != nil {
			return nil, r.cellsErr
		}
		h.isFromProgram = true
	}
	commentIsAtom := s.Property("comment") != nil && isAtomLine(comment)
	r.columns = append(r.columns[:0], h.columns...)
	h.columns = r.columns
	b := body{header: h, s: s, n: n}
	for s.Len() < n {
		line, ok := r.Next()
		if ok {
			if line = textio.Trim(textio.PlainSpaces(line)); len(line) == 0 {
				continue
			}
			if r.Unterminated() && parse.EndsInsideNumber(line) {
				if h.isFromProgram {
					return nil, r.CutShort("inside its last number")
				}
				s.Warn(parse.CutWarning)
			}
			if err = b.readLine(line); err == nil {
				continue
			}
		}
		switch {
		case commentIsAtom && s.Len() == n-1:
			return nil, r.ErrorAt(s.Line+1, "the comment line is missing; put a line, which may be empty, after the atom count")
		case !ok:
			return nil, r.CutShort("after %d of its %d atoms", s.Len(), n)
		case IsCountLine(line):
			return nil, r.Errorf("the frame is cut short: another starts after %d of its %d atoms", s.Len(), n)
		default:
			return nil, r.Errorf("%v", err)
		}
	}
	b.finish()
	if err := r.settleElements(&b); err != nil {
		return nil, r.ErrorAt(s.Line, "%v", err)
	}
	if h.isQM9 {
		r.readQM9Footer(s)
	} else if !r.Live {
		return s, r.readVectorLines(s)
	}
	return s, nil
}
