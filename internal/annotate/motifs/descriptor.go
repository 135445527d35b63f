package motifs

import (
	"cmp"
	"strings"

	"soapmap/internal/atoms"
)

// Form says what kind of number a descriptor is.
type Form uint8

// The forms.
const (
	Measure Form = iota // a quantity with a unit; NaN where it is not defined
	Flag                // 1 or 0
	Share               // of a structure's atoms, or of those of one element, from 0 to 1
	Count               // per molecule or per atom
)

// Detail says how much a chemist learns from a descriptor. Among those that fit
// about equally well, the plainer is to be preferred.
type Detail uint8

// The levels of detail.
const (
	Plain    Detail = iota // has a name of its own: a functional group, a coordination, a ring
	Specific               // a combination of neighbours, or one dihedral
	Raw                    // a bond length, which mostly follows from the others, or what an atom has from its structure
)

// Descriptor is a named column.
type Descriptor struct {
	Name   string // of the column, such as "C_4fold"
	Label  string // in a chemist's words, such as "four-fold carbon"
	Unit   string // such as "share of the C atoms", "per molecule" or "°"
	Form   Form
	Detail Detail
	// Element is that of the atoms that it is about, or 0 for any.
	Element atoms.Element
	// IsElement says that it asks for nothing but the element, and IsSite for
	// nothing but the element and its number of bonds.
	IsElement, IsSite bool
	// IsPart says that a Flag is something that a sample has, not something that it is.
	IsPart bool
	// Family, such as "diamond-like", names the samples that are made of this motif.
	Family string

	singular string // the Label of a Count of one
}

// describe words k for a map of atoms, of molecules or of other structures.
func describe(k key, l level, elements []atoms.Element) Descriptor {
	w := k.words(elements)
	d := Descriptor{Name: w.name, Label: strings.NewReplacer("#", "", "$", "s").Replace(w.noun), Unit: w.unit}
	d.IsElement, d.IsSite, d.IsPart = k.kind() == ofElement, k.kind() == site, k.isNumbered()
	if k.kind() != dihedral {
		d.Element = k.element()
	}
	switch {
	case k.isMeasure():
		if k.kind() == overall && l == ofAtoms {
			d.Label += " of its structure"
		}
	case k.isNumbered() || l == ofAtoms && !k.isTally():
		d.Form = Flag
	case l == ofMolecules || k.isTally():
		counted := cmp.Or(w.counted, strings.ReplaceAll(w.noun, "#", " atom$"))
		d.Form, d.Label, d.singular = Count, strings.ReplaceAll(counted, "$", "s"), strings.ReplaceAll(counted, "$", "")
		d.Unit = [...]string{ofAtoms: "", ofMolecules: "per molecule", ofStructures: "per " + d.Element.String()}[l]
	case d.Element == 0 || d.IsElement:
		d.Form, d.Unit = Share, "share of the atoms"
	default:
		d.Form, d.Unit = Share, "share of the "+d.Element.String()+" atoms"
	}
	switch {
	case k.kind() == lattice:
		d.Family = lattices[k.argument(0)] + "-like"
	case k.kind() == bondLength || k.kind() == overall && l == ofAtoms:
		d.Detail = Raw
	case k.kind() >= coordination:
		d.Detail = Specific
	}
	return d
}
