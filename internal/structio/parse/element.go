package parse

import (
	"bytes"
	"errors"
	"fmt"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
)

// byLetters is indexed by the two letters of a symbol, a being 1.
var byLetters = func() (table [32][32]atoms.Element) {
	for e := atoms.Element(1); e <= atoms.LastElement; e++ {
		symbol := e.String() + "\x00"
		table[symbol[0]&31][symbol[1]&31] = e
	}
	table['d'&31][0], table['t'&31][0] = 1, 1 // deuterium and tritium
	return table
}()

// IsLetter reports whether c is an ASCII letter.
func IsLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// Symbol looks up an element's symbol in any letter case; 0 if there is none.
func Symbol(text []byte) atoms.Element {
	switch {
	case len(text) == 1 && IsLetter(text[0]):
		return byLetters[text[0]&31][0]
	case len(text) == 2 && IsLetter(text[0]) && IsLetter(text[1]):
		return byLetters[text[0]&31][text[1]&31]
	}
	return 0
}

// Letters returns the letters at the start of text.
func Letters(text []byte) []byte {
	n := 0
	for n < len(text) && IsLetter(text[n]) {
		n++
	}
	return text[:n]
}

// Label is Symbol for a name that may carry a number, a charge or a suffix:
// C12, Fe3+, Fe_pv, OW. It does not guess from other letters after the symbol,
// but takes NH4, OG1 and SG for N, O and S rather than for superheavy elements.
func Label(text []byte) atoms.Element {
	const rutherfordium = 104
	if e := Symbol(text); e != 0 && e < rutherfordium {
		return e
	}
	letters := Letters(bytes.Trim(text, `"'`))
	isWater := bytes.EqualFold(letters, []byte("OW")) || bytes.EqualFold(letters, []byte("HW")) // in force fields
	if isWater || Symbol(letters) >= rutherfordium && letters[1] < 'a' && bytes.ContainsAny(letters[:1], "BCHNOS") {
		letters = letters[:1]
	}
	return Symbol(letters)
}

// UnknownElement words the refusal of an element's name.
func UnknownElement(text []byte) string {
	return fmt.Sprintf("unknown element %s; use a chemical symbol such as Fe, and remove dummy atoms", textio.Quote(text))
}

// TypeElement returns the element of a numbered atom type.
func (src *Source) TypeElement(number int64) (atoms.Element, error) {
	switch {
	case len(src.Types) == 0:
		return 0, errors.New("the atoms have numbered types and no elements; name the element of each type in input.types, as in --set 'input.types=[O, H]'")
	case number < 1 || number > int64(len(src.Types)):
		return 0, fmt.Errorf("there is an atom of type %d, but input.types names the types 1 to %d only", number, len(src.Types))
	}
	return src.Types[number-1], nil
}
