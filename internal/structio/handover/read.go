package handover

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/parse"
)

var errDamaged = errors.New("the frame is damaged, or was written by another version of the Python package")

// Recognize waits for no more of a pipe than a word, unless that word is ours.
func Recognize(src *parse.Source) bool {
	const word = len("soapmap")
	return string(src.Head(word)) == Magic[:word] && string(src.Head(len(Magic))) == Magic
}

// Read emits the frames of a source.
func Read(src *parse.Source) error {
	var body bytes.Buffer
	for len(src.Head(1)) > 0 {
		var head [len(Magic) + wordSize]byte
		if _, err := io.ReadFull(src.Lines, head[:]); err != nil || string(head[:len(Magic)]) != Magic {
			return src.ErrorAt(0, "%v", errDamaged)
		}
		// The buffer grows only as bytes arrive, so a false size costs nothing.
		body.Reset()
		if _, err := io.CopyN(&body, src.Lines, int64(min(order.Uint64(head[len(Magic):]), math.MaxInt64))); err != nil {
			return src.CutShort("within it")
		}
		var s *atoms.Structure
		var err error
		if src.Wanted(src.Frame) {
			if s, err = decode(body.Bytes()); err != nil {
				err = src.ErrorAt(0, "%v", err)
			}
		}
		if !src.Emit(s, err) {
			return nil
		}
	}
	return src.Broken()
}

func decode(body []byte) (*atoms.Structure, error) {
	d := &decoder{rest: body}
	d.record() // the file and the frame are those of this source
	d.record()
	numbers, positions, cell, periodic := next[int64](d), next[float64](d), next[float64](d), next[bool](d)
	if d.damaged || len(positions) != 3*len(numbers) || len(cell) != 9 || len(periodic) != 3 {
		return nil, errDamaged
	}
	s := &atoms.Structure{Cell: atoms.Cell{Periodic: [3]bool(periodic)}}
	for axis := range 3 {
		s.Cell.Vectors[axis] = atoms.Vec(cell[3*axis:])
	}
	for i, number := range numbers {
		if number < 1 || number > int64(atoms.LastElement) {
			return nil, fmt.Errorf("atom %d has the atomic number %d, which is no element; remove dummy atoms first", i, number)
		}
		parse.AddAtom(s, atoms.Element(number), atoms.Vec(positions[3*i:]), len(numbers))
	}
	for len(d.rest) > 0 && s.Len() > 0 {
		switch r := d.record(); {
		case d.damaged || r.count == 0:
			return nil, errDamaged
		case r.scope == single:
			s.Properties = append(s.Properties, atoms.Property{Name: r.name, Value: r.first})
		case r.scope == list:
			s.Properties = append(s.Properties, atoms.Property{Name: r.name, Value: r.values})
		case r.scope == perAtom && r.count%s.Len() == 0:
			s.AtomProperties = append(s.AtomProperties, atoms.AtomProperty{Name: r.name, Width: r.count / s.Len(), Values: r.values})
		default:
			return nil, errDamaged
		}
	}
	return s, nil
}

type record struct {
	name          string
	scope         byte
	count         int
	values, first any
}

// decoder gives zeros once it has found damage.
type decoder struct {
	rest    []byte
	damaged bool
}

func (d *decoder) take(size uint64) []byte {
	if size > uint64(len(d.rest)) {
		d.rest, d.damaged = nil, true
		return make([]byte, wordSize)
	}
	taken := d.rest[:size]
	d.rest = d.rest[size:]
	return taken
}

func (d *decoder) word() uint64 { return order.Uint64(d.take(wordSize)) }
func (d *decoder) text() string { return string(d.take(d.word())) }

func (d *decoder) record() record {
	r := record{name: d.text(), scope: d.take(1)[0]}
	switch d.take(1)[0] {
	case 'f':
		fill(&r, d, wordSize, func() float64 { return math.Float64frombits(d.word()) })
	case 'i':
		fill(&r, d, wordSize, func() int64 { return int64(d.word()) })
	case 'b':
		fill(&r, d, 1, func() bool { return d.take(1)[0] != 0 })
	case 'U':
		fill(&r, d, wordSize, d.text)
	default:
		d.damaged = true
	}
	return r
}

// fill reads a count, and as many values of at least leastSize bytes each.
func fill[T any](r *record, d *decoder, leastSize int, read func() T) {
	count := d.word()
	if count > uint64(len(d.rest)/leastSize) {
		d.damaged = true
		return
	}
	values := slices.Grow([]T(nil), int(count))
	for range count {
		values = append(values, read())
	}
	if r.values, r.count = values, len(values); r.count > 0 {
		r.first = values[0]
	}
}

// next returns the values of a record that must be of one kind.
func next[T any](d *decoder) []T {
	values, ok := d.record().values.([]T)
	d.damaged = d.damaged || !ok
	return values
}
