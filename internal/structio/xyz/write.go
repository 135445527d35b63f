package xyz

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/parse"
)

// Append appends s as a frame of extended XYZ. Numbers keep every digit, and
// text stays text, both for Read and for ASE.
func Append(dst []byte, s *atoms.Structure) []byte {
	dst = append(strconv.AppendInt(dst, int64(s.Len()), 10), '\n')
	if s.Cell.HasVectors() {
		v := s.Cell.Vectors
		dst = append(appendList(append(dst, `Lattice=`...), slices.Concat(v[0][:], v[1][:], v[2][:])), ' ')
	}
	dst = append(dst, "Properties=species:S:1:pos:R:3"...)
	taken := map[string]bool{"species": true, "symbols": true, "pos": true, "positions": true}
	for _, p := range s.AtomProperties {
		name := strings.Map(replaceIn(`:="'\[]{},;`), p.Name)
		for name == "" || taken[name] || isMisleading(s, name, p) {
			name += "_"
		}
		taken[name] = true
		dst = append(append(append(dst, ':'), name...), ':', kindOf(p.Values), ':')
		dst = strconv.AppendInt(dst, int64(p.Width), 10)
	}
	for _, p := range s.Properties {
		dst = AppendProperty(append(dst, ' '), s, p)
	}
	dst = append(appendList(append(dst, " pbc="...), s.Cell.Periodic[:]), '\n')
	for i, e := range s.Elements {
		dst = appendWords(append(append(dst, e.String()...), ' '), s.Positions[i][:], 0, 3)
		for _, p := range s.AtomProperties {
			dst = appendWords(append(dst, ' '), p.Values, i*p.Width, (i+1)*p.Width)
		}
		dst = append(dst, '\n')
	}
	return dst
}

// isMisleading reports a column that ASE would take for the atomic numbers,
// though it holds something else.
func isMisleading(s *atoms.Structure, name string, p atoms.AtomProperty) bool {
	if name != "Z" && name != "numbers" {
		return false
	}
	numbers, _ := p.Values.([]int64)
	return !slices.EqualFunc(numbers, s.Elements, func(z int64, e atoms.Element) bool { return z == int64(e) })
}

func kindOf(values any) byte {
	switch values.(type) {
	case []float64:
		return realKind
	case []int64:
		return integerKind
	case []bool:
		return logicalKind
	}
	return stringKind
}

// AppendProperty appends p as a key=value of the comment line of s.
func AppendProperty(dst []byte, s *atoms.Structure, p atoms.Property) []byte {
	name, value := p.Name, p.Value
	// Read takes a lattice in another letter case for the cell, if the line has no other.
	reserved := slices.Contains([]string{"", "Lattice", "Properties", "pbc"}, name) ||
		strings.EqualFold(name, "lattice") && !s.Cell.HasVectors() && length(value) == 9
	if name == "stress" || name == "virial" { // ASE insists on nine numbers
		value = fromVoigt(value)
		reserved = length(value) != 9
	}
	for ; reserved; reserved = s.Property(name) != nil {
		name += "_"
	}
	dst = append(appendQuoted(dst, strings.Map(replaceControl, name)), '=')
	if spells(p.Spelling, value) {
		return append(dst, p.Spelling...)
	}
	return appendValue(dst, value)
}

func appendValue(dst []byte, value any) []byte {
	switch v := value.(type) {
	case float64:
		return appendFloat(dst, v)
	case int64:
		return strconv.AppendInt(dst, v, 10)
	case bool:
		return appendWords(dst, []bool{v}, 0, 1)
	case string:
		if readsAsText(v) {
			return appendQuoted(dst, v)
		}
	default:
		if length(value) > 1 {
			return appendList(dst, value)
		}
	}
	encoded, err := json.Marshal(value)
	if err != nil { // a list of one NaN
		return appendList(dst, value)
	}
	return appendQuoted(dst, jsonPrefix+string(encoded))
}

// length counts a list of numbers or truth values, and is 0 for anything else.
func length(value any) int {
	switch v := value.(type) {
	case []float64:
		return len(v)
	case []int64:
		return len(v)
	case []bool:
		return len(v)
	}
	return 0
}

func fromVoigt(value any) any {
	if v, ok := value.([]float64); ok && len(v) == 6 {
		return []float64{v[0], v[5], v[4], v[5], v[1], v[3], v[4], v[3], v[2]}
	}
	return value
}

// readsAsText reports whether quotes are enough to keep text from being read
// as a number, a truth value or a list. JSON that was read as text goes back
// as it came.
func readsAsText(text string) bool {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return false
	}
	if encoded, isJSON := strings.CutPrefix(text, jsonPrefix); isJSON {
		return json.Valid([]byte(encoded)) && jsonValue([]byte(encoded)) == nil
	}
	for _, word := range items(nil, []byte(text)) {
		// Python also reads 1_000, and digits of any script, as numbers.
		hasLetter := bytes.ContainsFunc(word, func(r rune) bool { return unicode.IsLetter(r) && r|0x20 != 'e' })
		if _, isText := parse.Scalar(word).(string); isText && hasLetter {
			return true
		}
	}
	return false
}

func appendQuoted(dst []byte, text string) []byte {
	if !strings.ContainsFunc(text, func(r rune) bool { return replaceIn(`="'\[]{},;`)(r) != r }) {
		return append(dst, text...)
	}
	dst = append(dst, '"')
	for i := range len(text) {
		if text[i] == '"' || text[i] == '\\' {
			dst = append(dst, '\\')
		}
		dst = append(dst, text[i])
	}
	return append(dst, '"')
}

func appendList(dst []byte, values any) []byte {
	return append(appendWords(append(dst, '"'), values, 0, length(values)), '"')
}

// appendWords appends values[from:to], separated by spaces.
func appendWords(dst []byte, values any, from, to int) []byte {
	for i := from; i < to; i++ {
		if i > from {
			dst = append(dst, ' ')
		}
		switch v := values.(type) {
		case []float64:
			dst = appendFloat(dst, v[i])
		case []int64:
			dst = strconv.AppendInt(dst, v[i], 10)
		case []bool:
			if dst = append(dst, 'F'); v[i] {
				dst[len(dst)-1] = 'T'
			}
		case []string:
			// ASE splits an atom's line at white space, quoted or not.
			dst = append(dst, cmp.Or(strings.Map(replaceIn(""), v[i]), "_")...)
		}
	}
	return dst
}

// appendFloat writes a whole number with a point, so that it stays a float.
func appendFloat(dst []byte, x float64) []byte {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.AppendFloat(dst, x, 'f', 1, 64)
	}
	return strconv.AppendFloat(dst, x, 'g', -1, 64)
}

// replaceIn maps white space, control characters and the given ones to "_".
func replaceIn(characters string) func(rune) rune {
	return func(r rune) rune {
		if r == ' ' || strings.ContainsRune(characters, r) {
			return '_'
		}
		return replaceControl(r)
	}
}

func replaceControl(r rune) rune {
	if !unicode.IsPrint(r) {
		return '_'
	}
	return r
}
