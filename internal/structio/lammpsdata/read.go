// Package lammpsdata reads the data files of LAMMPS's read_data and write_data.
package lammpsdata

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/lammps"
	"soapmap/internal/structio/parse"
)

// splitComment parts a line at its #.
func splitComment(line []byte) (text, comment []byte) {
	text, comment, _ = bytes.Cut(textio.PlainSpaces(line), []byte("#"))
	return textio.Trim(text), textio.Trim(comment)
}

// splitHeader parts a line into its leading numbers and its keyword.
func splitHeader(text []byte) (numbers []float64, keyword string) {
	for {
		x, rest, ok := textio.FloatField(text)
		if !ok {
			return numbers, string(bytes.Join(textio.Fields(nil, text), []byte(" ")))
		}
		numbers, text = append(numbers, x), rest
	}
}

// Recognize reports whether a title is followed by a header that counts the
// atoms and gives a box. It peeks no further than a line that is of no header.
func Recognize(src *parse.Source) bool {
	const mostLines = 200
	var hasTitle, hasCount, hasBox bool
	for skip := 0; skip < mostLines && (!hasCount || !hasBox); skip++ {
		line, ok := src.Peek(skip)
		text, _ := splitComment(line)
		numbers, keyword := splitHeader(text)
		if !ok || hasTitle && len(text) > 0 && (numbers == nil || keyword == "") {
			break
		}
		hasTitle = hasTitle || len(text) > 0
		hasCount = hasCount || keyword == "atoms" && len(numbers) == 1
		hasBox = hasBox || (keyword == "xlo xhi" || keyword == "avec") && len(numbers) > 1
	}
	return hasCount && hasBox
}

type reader struct {
	*parse.Source
	count, typeCount int
	cell             atoms.Cell
	unit             float64
	types            map[int64]*atomType
	byLabel          map[string]int64
	table
}

// Read emits the one structure of the file.
func Read(src *parse.Source) error {
	r := reader{Source: src, types: map[int64]*atomType{}, byLabel: map[string]int64{}}
	s := &atoms.Structure{Line: 1}
	r.SkipBlank()
	title, _ := r.Peek(0)
	// The first line is a title, unless an empty one was.
	if numbers, keyword := splitHeader(title); len(numbers) != 1 || keyword != "atoms" && keyword != "atom types" {
		r.readTitle(s, title)
		r.Next()
	}
	section := ""
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		text, comment := splitComment(line)
		var err error
		switch {
		case len(text) == 0:
		case isSectionName(text):
			if _, section = splitHeader(text); section == "Atoms" {
				err = r.startAtoms(comment)
			}
		case section == "":
			err = r.readHeader(splitHeader(text))
		case section == "Atom Type Labels":
			err = r.readLabel(text)
		case section == "Masses":
			err = r.readMass(text, comment)
		case section == "Atoms":
			if err = r.readRow(text); r.Unterminated() && parse.EndsInsideNumber(line) {
				s.Warn(parse.CutWarning)
			}
		}
		if err != nil {
			return r.Errorf("%v", err)
		}
	}
	if r.Err() != nil || r.rows() < r.count {
		return r.CutShort("with %d of its %d atoms", r.rows(), r.count)
	}
	if err := r.build(s); err != nil {
		return r.ErrorAt(max(1, r.headingLine), "%v", err)
	}
	r.Emit(s, nil)
	return nil
}

// isSectionName tells a heading from a row, which may start with a type's label but has a number.
func isSectionName(text []byte) bool {
	if text[0]-'A' >= 26 {
		return false
	}
	_, rest := textio.Field(text)
	_, _, hasNumber := textio.FloatField(rest)
	return !hasNumber
}

// readTitle reads what write_data puts there: "..., timestep = 100, units = metal".
func (r *reader) readTitle(s *atoms.Structure, title []byte) {
	if text := textio.Trim(bytes.TrimLeft(title, "# ")); len(text) > 0 {
		s.SetProperty("comment", textio.String(text))
	}
	if step := parse.NumberAfter(title, "timestep ="); step != nil {
		s.SetProperty("timestep", step)
	}
	_, units, _ := bytes.Cut(title, []byte("units ="))
	units, _ = textio.Field(units)
	if r.unit = lammps.LengthUnits[string(units)]; string(units) == "lj" {
		s.Warn("the file is in reduced units, which are read as Å")
	}
}

var headerWidths = map[string]int{
	"atoms": 1, "atom types": 1, "xlo xhi": 2, "ylo yhi": 2, "zlo zhi": 2, "xy xz yz": 3, "avec": 3, "bvec": 3, "cvec": 3,
}

func (r *reader) readHeader(numbers []float64, keyword string) error {
	width, isKnown := headerWidths[keyword]
	if !isKnown {
		// A damaged number must not pass for a keyword that is of no concern.
		for known := range headerWidths {
			if strings.HasSuffix(keyword, " "+known) {
				word, _ := textio.Field([]byte(keyword))
				return parse.BadNumber(word, "value")
			}
		}
		return nil
	}
	if len(numbers) != width {
		return fmt.Errorf("%q needs %d numbers before it, and has %d", keyword, width, len(numbers))
	}
	v := &r.cell.Vectors
	switch keyword {
	case "atoms", "atom types":
		if !(numbers[0] >= 1 && numbers[0] <= parse.MaxAtoms) {
			return fmt.Errorf("the count of %s must be from 1 to %d", keyword, parse.MaxAtoms)
		}
		if keyword == "atoms" {
			r.count = int(numbers[0])
		} else {
			r.typeCount = int(numbers[0])
		}
	case "xy xz yz":
		v[1][0], v[2][0], v[2][1] = numbers[0], numbers[1], numbers[2]
	case "avec", "bvec", "cvec":
		v[keyword[0]-'a'], r.cell.Periodic[keyword[0]-'a'] = atoms.Vec(numbers), true
	default:
		axis := keyword[0] - 'x'
		v[axis][axis], r.cell.Periodic[axis] = numbers[1]-numbers[0], true
	}
	return nil
}

func (r *reader) build(s *atoms.Structure) error {
	if r.count == 0 {
		return errors.New(`the header has no line such as "8 atoms"`)
	} else if !r.cell.Periodic[0] || !r.cell.Periodic[1] {
		return errors.New(`the header gives no box, as in "0 10 xlo xhi"`)
	}
	unit := cmp.Or(r.unit, 1)
	s.Cell = r.cell
	for axis, v := range r.cell.Vectors {
		s.Cell.Vectors[axis] = v.Scale(unit)
	}
	columns, err := r.layout()
	if err != nil {
		return err
	}
	types, err := r.fill(s, columns, unit)
	if err != nil {
		return err
	}
	return r.nameAtoms(s, types)
}
