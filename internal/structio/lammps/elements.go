package lammps

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/parse"
)

// elements goes by the column element, else by numbered types and input.types,
// else by the type labels.
func (t *table) elements() ([]atoms.Element, error) {
	var names, labels []string
	var types []float64
	if c := t.column("element"); c != nil {
		names = c.texts
	}
	if c := t.column("typelabel"); c != nil {
		labels = c.texts
	}
	if c := t.column("type"); c != nil {
		if types = c.numbers; c.texts != nil {
			labels = c.texts
		}
	}
	// LAMMPS calls every type C unless dump_modify names them.
	if names != nil && !slices.ContainsFunc(names, func(name string) bool { return name != "C" }) {
		if labels != nil && slices.Min(labels) != slices.Max(labels) || types != nil && len(t.Types) > 0 {
			names = nil
		} else if types != nil && slices.Min(types) != slices.Max(types) {
			t.s.Warn("all atom types have the element C, which is LAMMPS's default; if that is wrong, set input.types")
		}
	}
	switch {
	case names != nil:
		return byName(names)
	case types != nil && (labels == nil || slices.Max(types) <= float64(len(t.Types))):
		return t.byType(types, labels)
	case labels != nil:
		return t.byLabel(labels)
	}
	return nil, errors.New("the dump has no elements; it needs the column element, or type and input.types")
}

func byName(names []string) ([]atoms.Element, error) {
	elements := make([]atoms.Element, len(names))
	for i, name := range names {
		if elements[i] = parse.Label([]byte(name)); elements[i] == 0 {
			return nil, errors.New(parse.UnknownElement([]byte(name)))
		}
	}
	return elements, nil
}

func (t *table) byType(types []float64, labels []string) ([]atoms.Element, error) {
	elements := make([]atoms.Element, len(types))
	for i, number := range types {
		var err error
		if elements[i], err = t.TypeElement(int64(number)); err != nil {
			return nil, err
		}
		if labels != nil && t.Frame == 0 {
			if e, isSymbol := atoms.ElementBySymbol(labels[i]); isSymbol && e != elements[i] {
				t.s.Warn("the type with the label %v is read as %v, as input.types says", e, elements[i])
			}
		}
	}
	return elements, nil
}

// byLabel reads type labels, which are any names that the user chose: the os of
// a force field is oxygen, not osmium.
func (t *table) byLabel(labels []string) ([]atoms.Element, error) {
	var masses []float64
	if c := t.column("mass"); c != nil {
		masses = c.numbers
	}
	known := map[string]atoms.Element{}
	var guessed, unclear []string
	elements := make([]atoms.Element, len(labels))
	for i, label := range labels {
		e, seen := known[label]
		if !seen {
			mass := math.NaN()
			if masses != nil {
				mass = masses[i]
			}
			var isSure bool
			if e, isSure = labelElement(label, mass); e == 0 {
				unclear = append(unclear, label)
			} else if !isSure {
				guessed = append(guessed, label+" as "+e.String())
			}
			known[label] = e
		}
		elements[i] = e
	}
	advice := "dump the column element, or the numbered type and name the element of each in input.types"
	if c := t.column("type"); c != nil && c.numbers != nil {
		advice = "name the element of each numbered type in input.types, as in --set 'input.types=[C, O, H]'"
	}
	if unclear != nil {
		return nil, fmt.Errorf("the type labels %s do not tell their elements; %s", parse.Some(unclear, len(unclear)), advice)
	}
	if guessed != nil && !t.warnedOfLabels {
		t.warnedOfLabels = true
		t.s.Warn("type labels that are no element symbols were read by their letters: %s; to be sure, %s", parse.Some(guessed, len(guessed)), advice)
	}
	return elements, nil
}

// labelElement returns 0 if the label may as well mean another element. The
// mass is NaN if it is not known.
func labelElement(label string, mass float64) (e atoms.Element, isSure bool) {
	letters := parse.Letters([]byte(label))
	whole, first := parse.Label(letters), parse.Symbol(letters[:min(1, len(letters))])
	for _, e := range []atoms.Element{whole, first} {
		const tolerance = 0.1 // u; force fields round their masses
		if e != 0 && math.Abs(e.Mass()-mass) < tolerance {
			return e, true
		}
	}
	switch lower := strings.ToLower(string(letters)); {
	case whole == 0:
		return 0, false
	case whole.String() == string(letters), lower == "ow", lower == "hw":
		return whole, true
	case len(lower) == 2 && strings.ContainsAny(lower[:1], "hcnosp") && lower != "cl" && lower != "si":
		return 0, false
	}
	return whole, false
}
