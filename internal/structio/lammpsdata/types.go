package lammpsdata

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// atomType is what the file says about a numbered type.
type atomType struct {
	mass  float64 // 0 if not given
	label []byte  // its label, or the comment on its mass
}

func (r *reader) typeOf(word []byte) (*atomType, int64, error) {
	number, ok := textio.Int(word)
	if !ok {
		if number, ok = r.byLabel[string(word)]; !ok {
			return nil, 0, fmt.Errorf("the type %s is neither a number nor in Atom Type Labels", textio.Quote(word))
		}
	}
	if r.types[number] == nil {
		r.types[number] = &atomType{}
	}
	return r.types[number], number, nil
}

func (r *reader) readLabel(text []byte) error {
	word, label := textio.Field(text)
	t, number, err := r.typeOf(word)
	if label = textio.Trim(label); err == nil && len(label) > 0 {
		t.label, r.byLabel[string(label)] = bytes.Clone(label), number
	}
	return err
}

func (r *reader) readMass(text, comment []byte) error {
	word, text := textio.Field(text)
	t, _, err := r.typeOf(word)
	if err != nil {
		return err
	}
	word, _ = textio.Field(text)
	var ok bool
	if t.mass, ok = textio.Float(word); !ok {
		return parse.BadNumber(word, "mass")
	}
	if t.label == nil {
		t.label = bytes.Clone(comment)
	}
	return nil
}

// nameAtoms takes the elements from input.types if that covers every type, and else from the file.
func (r *reader) nameAtoms(s *atoms.Structure, types []int64) error {
	isListed := slices.Max(types) <= int64(len(r.Types))
	// Masses of 1 throughout are placeholders.
	hasMasses := false
	for _, t := range r.types {
		hasMasses = hasMasses || t.mass != 0 && t.mass != 1
	}
	elements := map[int64]atoms.Element{}
	s.Elements = make([]atoms.Element, len(types))
	for i, number := range types {
		if elements[number] == 0 {
			t := atomType{}
			if r.types[number] != nil {
				t = *r.types[number]
			}
			if !hasMasses {
				t.mass = 0
			}
			e, err := t.element()
			switch {
			case isListed && err == nil && e != r.Types[number-1]:
				s.Warn("type %d is %v by input.types, which is followed, but %v by the file", number, r.Types[number-1], e)
			case !isListed && err != nil:
				return fmt.Errorf("type %d %w; name the element of each type in input.types, as in --set 'input.types=[O, H]'", number, err)
			}
			if elements[number] = e; isListed {
				elements[number] = r.Types[number-1]
			}
		}
		s.Elements[i] = elements[number]
	}
	return nil
}

// element goes by the mass, since a label may be a force field's: os is oxygen.
// The label decides where the mass fits several elements, or none.
func (t atomType) element() (atoms.Element, error) {
	word, rest := textio.Field(t.label)
	named := parse.Label(word)
	fitting := elementsOfMass(t.mass)
	isPlain := named != 0 && bytes.HasPrefix(word, []byte(named.String())) && len(textio.Trim(rest)) == 0
	switch {
	case slices.Contains(fitting, named), isPlain && math.Abs(t.mass-named.Mass()) < 0.1:
		return named, nil
	case len(fitting) > 0 && isPlain && len(word) == len(named.String()) && word[0] != fitting[0].String()[0]:
		return 0, fmt.Errorf("is called %v but has the mass of %v", named, fitting[0])
	case len(fitting) == 1:
		return fitting[0], nil
	case len(fitting) > 1:
		return 0, fmt.Errorf("has the mass %v, which fits each of %s", t.mass, atoms.Symbols(fitting))
	case isPlain:
		return named, nil
	case t.mass == 0:
		return 0, errors.New("has no mass and no label that names an element")
	}
	return 0, fmt.Errorf("has the mass %v, which is no element's", t.mass)
}

// elementsOfMass allows for rounding, and for the revisions of atomic weights.
// The united atoms CH2 (14.027) and CH4 (16.043) must not pass for N and O.
func elementsOfMass(mass float64) (fitting []atoms.Element) {
	// Polonium has the mass of bismuth, and the elements after curium share theirs.
	const deuterium, polonium, lastUsual = 2.014, 84, 96
	tolerance := 0.012
	if mass > 20 {
		tolerance = 0.001 * mass
	}
	if mass == math.Round(mass) {
		tolerance = 0.5
	} else if tenths := 10 * mass; math.Abs(tenths-math.Round(tenths)) < 1e-9 {
		tolerance = max(tolerance, 0.051)
	}
	if math.Abs(mass-deuterium) < 0.015 {
		return []atoms.Element{1}
	}
	var exact []atoms.Element
	for e := atoms.Element(1); e <= lastUsual; e++ {
		if e == polonium {
			continue
		}
		if miss := math.Abs(mass - e.Mass()); miss < 0.006 && mass != math.Round(mass) {
			exact = append(exact, e)
		} else if miss <= tolerance {
			fitting = append(fitting, e)
		}
	}
	if exact != nil {
		return exact
	}
	return fitting
}
