package motifs

import (
	"cmp"
	"math"
	"strconv"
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
	Raw                    // a bond length, which mostly follows from the others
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
	// Family, such as "diamond-like", names the samples that are made of this motif.
	Family string

	singular string // the Label of a Count of one
}

// describe words k for a map of atoms, of molecules or of other structures.
func describe(k key, l level, elements []atoms.Element) Descriptor {
	w := k.words(elements)
	d := Descriptor{Name: w.name, Label: strings.ReplaceAll(w.noun, "#", ""), Unit: w.unit}
	d.IsElement, d.IsSite = k.kind() == ofElement, k.kind() == site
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
		if d.Unit = "per " + d.Element.String(); l == ofMolecules {
			d.Unit = "per molecule"
		}
	case d.Element == 0 || d.IsElement:
		d.Form, d.Unit = Share, "share of the atoms"
	default:
		d.Form, d.Unit = Share, "share of the "+d.Element.String()+" atoms"
	}
	switch {
	case k.kind() == lattice:
		d.Family = lattices[k.argument(0)] + "-like"
	case k.kind() == bondLength:
		d.Detail = Raw
	case k.kind() >= coordination:
		d.Detail = Specific
	}
	return d
}

// Number prints a value without its unit, but for a share's per cent sign.
func (d Descriptor) Number(x float64) string {
	if d.Form == Share || d.Form == Flag {
		return strconv.FormatFloat(math.Round(100*x), 'f', -1, 64) + "%"
	}
	return strconv.FormatFloat(rounded(x, 3), 'f', -1, 64)
}

// Quantity prints a value with its unit.
func (d Descriptor) Quantity(x float64) string { return d.withUnit(d.Number(x)) }

func (d Descriptor) withUnit(text string) string {
	if d.Unit == "" || d.Form == Share {
		return text
	}
	if d.Unit == "°" {
		return text + d.Unit
	}
	return text + " " + d.Unit
}

// Between words the condition low ≤ value ≤ high, either of which may be infinite.
func (d Descriptor) Between(low, high float64) string {
	switch {
	case d.Form == Flag && high < 1 && strings.HasPrefix(d.Label, "a "):
		return "no" + d.Label[1:]
	case d.Form == Flag && high < 1:
		return "not " + d.Label
	case d.Form == Flag:
		return d.Label
	case d.Form != Measure && high <= 0:
		return "no " + d.Label
	}
	amount, last := d.Number(low)+" to "+d.Number(high), high
	switch {
	case low == high || d.Form == Share && low >= 1:
		amount = d.Number(low)
	case math.IsInf(high, 1):
		amount, last = "at least "+d.Number(low), low
	case math.IsInf(low, -1):
		amount = "at most " + d.Number(high)
	}
	switch {
	case d.Form == Measure:
		return d.withUnit(d.Label + " " + amount)
	case d.Form == Count && last == 1:
		return d.withUnit(amount + " " + d.singular)
	}
	return d.withUnit(amount + " " + d.Label)
}

// Amount words the descriptor as something that rises and falls, such as "the
// number of carbonyl groups". A Flag does not, and is its Label.
func (d Descriptor) Amount() string {
	return [...]string{Measure: "the ", Flag: "", Share: "the share of ", Count: "the number of "}[d.Form] + d.Label
}

// rounded keeps some significant digits, and all before the point.
func rounded(x float64, digits int) float64 {
	if x == 0 || math.IsNaN(x) || math.IsInf(x, 0) {
		return x
	}
	scale := math.Pow10(max(0, digits-1-int(math.Floor(math.Log10(math.Abs(x))))))
	return math.Round(x*scale) / scale
}
