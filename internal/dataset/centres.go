package dataset

import (
	"encoding/binary"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/target"
)

// Centres returns the atoms of s that are centres. No elements means all.
func Centres(s *atoms.Structure, elements []atoms.Element) []int {
	centres := make([]int, 0, s.Len())
	for i, element := range s.Elements {
		if len(elements) == 0 || slices.Contains(elements, element) {
			centres = append(centres, i)
		}
	}
	return centres
}

// Acceptor returns a check that a structure has only the given species, and
// some centre. No elements means all. owner names the list of species.
func Acceptor(species, centres []atoms.Element, owner string) func(*atoms.Structure) error {
	return func(s *atoms.Structure) error {
		hasCentre := false
		for _, element := range s.Elements {
			if len(species) > 0 && !slices.Contains(species, element) {
				return fault.Input("%s: the element %v is not among %s (%s)", s.Where(), element, owner, atoms.Symbols(species))
			}
			hasCentre = hasCentre || len(centres) == 0 || slices.Contains(centres, element)
		}
		if !hasCentre {
			return fault.Input("%s: %s has no atom of soap.centers (%s); widen soap.centers, or set input.on_error: skip",
				s.Where(), s.Formula(), atoms.Symbols(centres))
		}
		return nil
	}
}

// CompositionOf counts some atoms of s by element.
func CompositionOf(s *atoms.Structure, centres []int) (of target.Composition) {
	var counts [atoms.LastElement + 1]int
	for _, atom := range centres {
		counts[s.Elements[atom]]++
	}
	for element, n := range counts {
		if n > 0 {
			of = append(of, target.Count{Element: atoms.Element(element), N: n})
		}
	}
	return of
}

// compositions gives each distinct composition a number.
type compositions map[string]int32

func (known compositions) add(c *Catalogue, of target.Composition) int32 {
	var key []byte
	for _, count := range of {
		key = binary.AppendUvarint(append(key, byte(count.Element)), uint64(count.N))
	}
	number, found := known[string(key)]
	if !found {
		number = int32(len(c.Compositions))
		known[string(key)], c.Compositions = number, append(c.Compositions, of)
	}
	return number
}
