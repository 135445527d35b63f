package xyz

import (
	"bytes"
	"fmt"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// body collects the atom lines of one frame.
type body struct {
	header
	s *atoms.Structure
	n int
	// numbered lists the atoms whose element is given as a number.
	numbered []int32
	// extras are the undeclared columns in which every atom so far has a number.
	extras [][]float64
}

func (b *body) readLine(line []byte) error {
	var element atoms.Element
	var position atoms.Vec
	for i := range b.columns {
		var err error
		switch c := &b.columns[i]; c.kind {
		case elementKind:
			var word []byte
			word, line = textio.Field(line)
			if element = parse.Label(word); element == 0 {
				element, err = b.numberedElement(word)
			}
		case positionKind:
			position, line, err = parse.Vector(line, "coordinate")
		default:
			var ok bool
			if line, ok = c.read(line, b.n); !ok {
				err = c.refuse(line)
			}
		}
		if err != nil {
			return err
		}
	}
	b.readExtras(line)
	parse.AddAtom(b.s, element, position, b.n)
	return nil
}

func (b *body) readExtras(rest []byte) {
	isFirst := b.s.Len() == 0
	for i := 0; i < len(b.extras) || isFirst && len(rest) > 0 && i < maxProperties; i++ {
		x, after, ok := textio.FloatField(rest)
		if !ok {
			b.extras = b.extras[:i]
			return
		}
		if isFirst {
			b.extras = append(b.extras, nil)
		}
		b.extras[i], rest = append(b.extras[i], x), after
	}
}

// finish moves the columns into the structure.
func (b *body) finish() {
	if b.unit != 0 {
		for i, p := range b.s.Positions {
			b.s.Positions[i] = p.Scale(b.unit)
		}
	}
	position := 0
	for i := range b.columns {
		c := &b.columns[i]
		position += c.width
		if c.kind != elementKind && c.kind != positionKind {
			b.s.AtomProperties = append(b.s.AtomProperties, c.property())
		}
	}
	for i, values := range b.extras {
		name := fmt.Sprintf("column%d", position+i+1)
		if b.isQM9 && i == 0 {
			name = "charge"
		}
		if b.s.AtomProperty(name) == nil {
			b.s.AtomProperties = append(b.s.AtomProperties, atoms.AtomProperty{Name: name, Width: 1, Values: values})
		}
	}
}

// isAtomLine reports whether a line outside any frame is a name or an atomic
// number, and then three numbers.
func isAtomLine(line []byte) bool {
	word, rest := textio.Field(line)
	_, isNumber := textio.Int(word)
	_, _, err := parse.Vector(rest, "")
	return err == nil && (isNumber || parse.Label(word) != 0 || bytes.HasPrefix(word, []byte("VEC")))
}
