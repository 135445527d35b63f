package parse

import (
	"bytes"
	"math"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
)

// Columns returns the text from one column of a line up to another, counted
// from 0, without spaces around it.
func Columns(line []byte, from, to int) []byte {
	return textio.Trim(line[min(from, len(line)):min(to, len(line))])
}

// ColumnVector reads three finite numbers from columns of one width.
func ColumnVector(line []byte, from, width int, what string) (v atoms.Vec, err error) {
	for axis := range v {
		field := Columns(line, from+axis*width, from+(axis+1)*width)
		var ok bool
		if v[axis], ok = textio.Float(field); !ok || !(math.Abs(v[axis]) <= math.MaxFloat64) {
			return v, BadNumber(field, what)
		}
	}
	return v, nil
}

// Opens reports whether the first character of the text is one of those given.
// It waits for no more of a pipe than any frame has.
func (src *Source) Opens(characters string) bool {
	const shortestFrame = len("1\n\nH 0 0 0\n")
	start := bytes.TrimLeft(src.Head(shortestFrame), "\uFEFF \t\r\n")
	return len(start) > 0 && bytes.ContainsAny(start[:1], characters)
}

// HeadLines returns the lines at the start of a file, for a format that is known by one of them.
func (src *Source) HeadLines() [][]byte {
	head := bytes.TrimPrefix(src.Head(HeadBytes), []byte("\uFEFF"))
	if bytes.IndexByte(head, 0) >= 0 {
		return nil
	}
	return bytes.FieldsFunc(head, func(c rune) bool { return c == '\n' || c == '\r' })
}

// CellOf reads three lengths and three angles.
func CellOf(text []byte) (atoms.Cell, error) {
	lengths, rest, err := Vector(text, "cell length")
	if err != nil {
		return atoms.Cell{}, err
	}
	angles, _, err := Vector(rest, "cell angle")
	return atoms.CellFromParameters(lengths, angles), err
}

// NumberAfter returns the number that follows a word such as "t=" in a title, or nil.
func NumberAfter(title []byte, word string) any {
	for rest, found := title, true; found; {
		var before []byte
		if before, rest, found = bytes.Cut(rest, []byte(word)); !found || len(before) > 0 && IsLetter(before[len(before)-1]) {
			continue
		}
		field, _ := textio.Field(rest)
		value := Scalar(bytes.TrimRight(field, ",;"))
		if _, isNumber := atoms.Number(value); isNumber {
			return value
		}
	}
	return nil
}

// SetTitle keeps a title as the comment, with the time and step that GROMACS writes into it.
func SetTitle(s *atoms.Structure, title []byte) {
	if title = textio.Trim(title); len(title) > 0 {
		s.SetProperty("comment", textio.String(title))
	}
	if time, ok := atoms.Number(NumberAfter(title, "t=")); ok {
		s.SetProperty("time", time)
	}
	if step := NumberAfter(title, "step="); step != nil {
		s.SetProperty("step", step)
	}
}
