package atoms

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Element is an atomic number, from 1 to LastElement.
type Element uint8

// LastElement is oganesson.
const LastElement Element = 118

const (
	hydrogen Element = 1
	carbon   Element = 6
)

var bySymbol = func() map[string]Element {
	m := make(map[string]Element, LastElement)
	for e := Element(1); e <= LastElement; e++ {
		m[e.String()] = e
	}
	return m
}()

// ElementBySymbol looks up a symbol in its usual letter case, such as "Fe".
func ElementBySymbol(symbol string) (Element, bool) {
	e, ok := bySymbol[symbol]
	return e, ok
}

// String returns the element's symbol.
func (e Element) String() string { return elementTable[e].symbol }

// MarshalText makes JSON and YAML hold the symbol.
func (e Element) MarshalText() ([]byte, error) { return []byte(e.String()), nil }

// UnmarshalText reads a symbol in its usual letter case.
func (e *Element) UnmarshalText(symbol []byte) error {
	found, ok := ElementBySymbol(string(symbol))
	if !ok {
		return fmt.Errorf("%q is not the symbol of an element", symbol)
	}
	*e = found
	return nil
}

// Mass returns the atomic weight in u.
func (e Element) Mass() float64 { return elementTable[e].mass }

// CovalentRadius returns the radius in Å.
func (e Element) CovalentRadius() float64 { return elementTable[e].radius }

// Composition counts the atoms of each element.
func (s *Structure) Composition() map[Element]int {
	counts := make(map[Element]int)
	for _, e := range s.Elements {
		counts[e]++
	}
	return counts
}

// Formula returns the Hill formula: alphabetical, but with C and H first if
// there is carbon.
func (s *Structure) Formula() string {
	counts := s.Composition()
	sortKey := func(e Element) string {
		if counts[carbon] > 0 && (e == carbon || e == hydrogen) {
			return " " + e.String()
		}
		return e.String()
	}
	var formula strings.Builder
	for _, e := range slices.SortedFunc(maps.Keys(counts), func(a, b Element) int {
		return strings.Compare(sortKey(a), sortKey(b))
	}) {
		formula.WriteString(e.String())
		if counts[e] > 1 {
			formula.WriteString(strconv.Itoa(counts[e]))
		}
	}
	return formula.String()
}

// Symbols lists elements for a message, as in "H, C, O".
func Symbols(elements []Element) string {
	names := make([]string, len(elements))
	for i, e := range elements {
		names[i] = e.String()
	}
	return strings.Join(names, ", ")
}
