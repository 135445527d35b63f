package xyz

import (
	"bytes"
	"reflect"
	"slices"
	"unicode"
	"unicode/utf8"

	"soapmap/internal/atoms"
)

// Readers differ on what some values mean: 1d66 is a number in the format's
// grammar and text to ASE, and a matrix is a flat list here. Written back as it
// was spelt, a value gives every reader what the input gave it.

// setIn makes p a property of s, with its spelling where that may matter.
func (p pair) setIn(s *atoms.Structure, name string) {
	value := p.value()
	s.SetProperty(name, value)
	spelling := ""
	mayDiffer := name == "uid" || !p.isPlainNumber(value) // ASE never decodes a uid
	if mayDiffer && p.isPortable() && !bytes.Equal(p.raw, appendValue(make([]byte, 0, 64), value)) {
		spelling = string(p.raw)
	}
	// A new name is the last; a repeated one is rare.
	for i, own := range slices.Backward(s.Properties) {
		if own.Name == name {
			s.Properties[i].Spelling = spelling
			return
		}
	}
}

// isPlainNumber reports a number, or a flat list of them, on which all readers agree.
func (p pair) isPlainNumber(value any) bool {
	const exactDigits = 15
	switch value.(type) {
	case float64:
		if len(p.text) > exactDigits && !bytes.ContainsAny(p.text, ".eE") { // an integer that is too large
			return false
		}
	case int64, []float64, []int64:
	default:
		return false
	}
	return (p.opener == 0 || p.opener == '"') && !slices.ContainsFunc(p.text, func(c byte) bool {
		return (c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != ' ' && c|0x20 != 'e'
	})
}

// isPortable reports whether the spelling ends, for every reader, where it does
// here. An open quote in a bare word would swallow the properties after it.
func (p pair) isPortable() bool {
	if len(p.raw) == 0 || !utf8.Valid(p.raw) || bytes.ContainsFunc(p.raw, unicode.IsControl) {
		return false
	}
	return p.raw[0] == p.opener || !bytes.ContainsAny(p.raw, `="'\[]{}`)
}

// spells reports whether a spelling still stands for the value, which a table may have replaced.
func spells(spelling string, value any) bool {
	if spelling == "" {
		return false
	}
	text, opener, _, err := token([]byte(spelling), false)
	return err == nil && reflect.DeepEqual(pair{text: text, opener: opener}.value(), value)
}
