package xyz

import (
	"errors"
	"fmt"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// numbering says what numbers in the column of elements stand for.
type numbering uint8

const (
	undeclared    numbering = iota // plain XYZ: either
	atomicNumbers                  // the column Z
	atomTypes                      // the column type, or a file from LAMMPS
	probablyTypes                  // the column species, where OVITO writes unnamed types
)

// numberedElement reads a number in place of a symbol, as an atomic number for now.
func (b *body) numberedElement(word []byte) (atoms.Element, error) {
	number, ok := textio.Float(word)
	if ok && number >= 1 && number <= float64(atoms.LastElement) && number == float64(int(number)) {
		b.numbered = append(b.numbered, int32(b.s.Len()))
		return atoms.Element(number), nil
	}
	if b.zColumn() != nil && len(word) > 0 {
		return 0, nil // any name will do
	}
	return 0, errors.New(parse.UnknownElement(word))
}

// zColumn returns the atomic numbers that a frame has beside its species.
func (b *body) zColumn() *column {
	if i := slices.IndexFunc(b.columns, func(c column) bool { return c.name == "Z" && c.kind == integerKind && c.width == 1 }); i >= 0 {
		return &b.columns[i]
	}
	return nil
}

// settleElements gives the last word to Z, as ASE does, and decides whether
// numbers are atomic numbers or atom types.
func (r *reader) settleElements(b *body) error {
	elements := b.s.Elements
	if z := b.zColumn(); z != nil {
		if slices.Min(z.integers) >= 1 && slices.Max(z.integers) <= int64(atoms.LastElement) {
			for i, number := range z.integers {
				if elements[i] != 0 && elements[i] != atoms.Element(number) && b.numbered == nil {
					r.warnOnce(b.s, "the columns species and Z name different elements; those of Z are used")
				}
				elements[i] = atoms.Element(number)
			}
			return nil
		}
		if i := slices.Index(elements, 0); i >= 0 {
			return fmt.Errorf("atom %d has an unknown element, and the column Z does not hold atomic numbers; use chemical symbols such as Fe", i)
		}
	}
	if b.numbered == nil || b.numbering == atomicNumbers || b.numbering == undeclared && len(b.numbered) < b.n {
		return nil
	}
	var seen [atoms.LastElement + 1]bool
	highest := 0
	for _, atom := range b.numbered {
		seen[elements[atom]], highest = true, max(highest, int(elements[atom]))
	}
	countsUp := !slices.Contains(seen[1:highest+1], false)
	switch {
	case b.numbering == atomTypes, highest <= len(r.Types), b.numbering == probablyTypes && countsUp:
		for _, atom := range b.numbered {
			var err error
			if elements[atom], err = r.TypeElement(int64(elements[atom])); err != nil {
				return err
			}
		}
	case b.numbering == probablyTypes, countsUp && highest > 1:
		r.warnOnce(b.s, parse.TypesWarning)
	}
	return nil
}
