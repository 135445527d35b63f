package xyz

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// The kinds of column: extended XYZ's four letters, and two with a role.
const (
	realKind     = 'R'
	integerKind  = 'I'
	logicalKind  = 'L'
	stringKind   = 'S'
	elementKind  = 'E'
	positionKind = 'P'
)

const maxColumnWidth = 100_000

// column is one name:kind:width of Properties, and its values in one frame.
type column struct {
	name  string
	kind  byte
	width int

	reals    []float64
	integers []int64
	logicals []bool
	strings  []string
}

var plainColumns = []column{{name: "species", kind: elementKind, width: 1}, {name: "pos", kind: positionKind, width: 3}}

// declaredColumns parses the value of Properties, which seldom changes.
func (r *reader) declaredColumns(text []byte) ([]column, error) {
	if r.declared != nil && bytes.Equal(text, r.declaration) {
		return r.declared, nil
	}
	parts := strings.Split(strings.TrimSuffix(textio.String(text), ":"), ":")
	malformed := fmt.Errorf("the Properties %s should be name:kind:width, repeated, with the kinds S, R, I and L", textio.Quote(text))
	if len(parts)%3 != 0 || len(parts) > 3*maxProperties {
		return nil, malformed
	}
	var columns []column
	for triple := range slices.Chunk(parts, 3) {
		name, kind := triple[0], strings.ToUpper(triple[1])
		width, err := strconv.Atoi(triple[2])
		if err != nil || width < 1 || width > maxColumnWidth || name == "" || len(kind) != 1 || !strings.ContainsAny(kind, "SRIL") {
			return nil, malformed
		}
		if slices.ContainsFunc(columns, func(c column) bool { return c.name == name }) {
			return nil, fmt.Errorf("the Properties name %q twice; rename one of them", name)
		}
		columns = append(columns, column{name: name, kind: kind[0], width: width})
	}
	if !giveRole(columns, positionKind, 3, "pos", "positions", "position") {
		return nil, errors.New("the Properties have no positions; they need pos:R:3")
	}
	if !giveRole(columns, elementKind, 1, "species", "symbols", "element", "z", "numbers", "type") {
		return nil, errors.New("the Properties have no elements; they need species:S:1 or Z:I:1")
	}
	r.declaration, r.declared = bytes.Clone(text), columns
	return columns, nil
}

// numberingOf goes by the name of the column of elements.
func numberingOf(columns []column) numbering {
	i := slices.IndexFunc(columns, func(c column) bool { return c.kind == elementKind })
	switch name := columns[i].name; {
	case strings.EqualFold(name, "z"), strings.EqualFold(name, "numbers"):
		return atomicNumbers
	case strings.EqualFold(name, "type"):
		return atomTypes
	}
	return probablyTypes
}

// giveRole changes the kind of the column with the first of names that exists.
func giveRole(columns []column, kind byte, width int, names ...string) bool {
	for _, name := range names {
		for i, c := range columns {
			if c.width == width && strings.EqualFold(c.name, name) {
				columns[i].kind = kind
				return true
			}
		}
	}
	return false
}

// read takes one atom's values off a line, in a frame of n atoms.
func (c *column) read(line []byte, n int) (rest []byte, ok bool) {
	for range c.width {
		if c.kind == realKind {
			var x float64
			if x, rest, ok = textio.FloatField(line); ok {
				c.reals = append(parse.Grow(c.reals, 1, n*c.width), x)
			}
		} else {
			var word []byte
			word, rest = textio.Field(line)
			ok = len(word) > 0 && c.readWord(word, n*c.width)
		}
		if !ok {
			return line, false
		}
		line = rest
	}
	return line, true
}

func (c *column) readWord(word []byte, total int) bool {
	switch c.kind {
	case integerKind:
		v, ok := textio.Int(word)
		c.integers = append(parse.Grow(c.integers, 1, total), v)
		return ok
	case logicalKind:
		v, ok := logical(word)
		c.logicals = append(parse.Grow(c.logicals, 1, total), v)
		return ok
	}
	c.strings = append(parse.Grow(c.strings, 1, total), textio.String(word))
	return true
}

// refuse explains why read stopped at the start of rest.
func (c *column) refuse(rest []byte) error {
	word, _ := textio.Field(rest)
	what := fmt.Sprintf("value of %q", c.name)
	if c.kind == realKind || len(word) == 0 {
		return parse.BadNumber(word, what)
	}
	return fmt.Errorf("the %s is %s, which does not fit its kind %c in Properties", what, textio.Quote(word), c.kind)
}

func (c *column) property() atoms.AtomProperty {
	p := atoms.AtomProperty{Name: c.name, Width: c.width}
	switch c.kind {
	case realKind:
		p.Values = c.reals
	case integerKind:
		p.Values = c.integers
	case logicalKind:
		p.Values = c.logicals
	default:
		p.Values = c.strings
	}
	return p
}
