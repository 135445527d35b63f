package shelx

import (
	"bytes"
	"slices"

	"soapmap/internal/base/textio"
)

// title is what the TITL of AIRSS says about the rest of the block.
type title struct {
	isAIRSS bool
	count   int64 // of atoms; 0 if not given
}

// readTitle reads free text, or AIRSS's
//
//	name pressure volume enthalpy spin |spin| [atoms] (group) n - copies
func (b *block) readTitle(text []byte) {
	words := textio.Fields(nil, text)
	group := slices.IndexFunc(words, func(word []byte) bool { return word[0] == '(' })
	_, rest := textio.Field(text)
	numbers := numbersIn(rest)
	if len(numbers) < 3 || group != len(numbers)+1 && (group >= 0 || len(numbers) < 5) {
		if len(words) > 0 {
			b.s.SetProperty("comment", textio.String(textio.Trim(text)))
		}
		return
	}
	b.isAIRSS = true
	b.s.SetProperty("name", textio.String(words[0]))
	for i, name := range []string{"pressure", "volume", "energy", "spin", "abs_spin"}[:min(5, len(numbers))] {
		// A structure that was never computed has an enthalpy of 0.
		if name != "energy" || numbers[i] != 0 {
			b.s.SetProperty(name, numbers[i])
		}
	}
	if len(numbers) >= 6 {
		b.count, _ = textio.Int(words[len(numbers)])
	}
	if group >= 0 {
		if symbol := bytes.Trim(words[group], "()"); len(symbol) > 0 {
			b.s.SetProperty("space_group", textio.String(symbol))
		}
		if copies, ok := textio.Int(words[len(words)-1]); ok {
			b.s.SetProperty("times_found", copies)
		}
	}
}
