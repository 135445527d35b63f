package parse

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
)

// Vector reads three finite numbers from the start of a line. What names them
// in the error.
func Vector(line []byte, what string) (v atoms.Vec, rest []byte, err error) {
	for axis := range v {
		x, after, ok := textio.FloatField(line)
		if !ok || !(math.Abs(x) <= math.MaxFloat64) {
			field, _ := textio.Field(line)
			return v, nil, BadNumber(field, what)
		}
		v[axis], line = x, after
	}
	return v, line, nil
}

// TouchingVector is Vector for columns of fixed width, where a minus sign may
// take the place of the space: -0.01250000-0.02500000.
func TouchingVector(line []byte, what string) (v atoms.Vec, rest []byte, err error) {
	if v, rest, err = Vector(line, what); err == nil {
		return v, rest, nil
	}
	return Vector(Untouch(line), what)
}

// Untouch puts a space before each minus sign that joins two decimal numbers.
func Untouch(line []byte) []byte {
	var spaced []byte
	done := 0
	for i := 1; i < len(line); i++ {
		if line[i] != '-' || line[i-1]-'0' > 9 {
			continue
		}
		// Unlike the bare exponent of 0.1234-100, a number has a point.
		if after := bytes.TrimLeft(line[i+1:], "0123456789"); len(after) > 0 && after[0] == '.' {
			spaced, done = append(append(spaced, line[done:i]...), ' '), i
		}
	}
	if spaced == nil {
		return line
	}
	return append(spaced, line[done:]...)
}

// EndsInsideNumber reports whether the last number of a line has fewer decimals
// than the two before it, which have many and agree. In columns of fixed width,
// on a line without its end, that is where a job was killed.
func EndsInsideNumber(line []byte) bool {
	const many = 5
	words := textio.Fields(nil, Untouch(line))
	decimals := func(fromEnd int) int {
		_, after, _ := bytes.Cut(words[len(words)-fromEnd], []byte("."))
		return len(after)
	}
	if len(words) < 3 {
		return false
	}
	_, isNumber := textio.Float(words[len(words)-1])
	return isNumber && decimals(3) >= many && decimals(3) == decimals(2) && decimals(1) < decimals(2)
}

// BadNumber explains why a word is not a finite number.
func BadNumber(field []byte, what string) error {
	cause := "is not a number"
	switch x, isNumber := textio.Float(field); {
	case len(field) == 0:
		return fmt.Errorf("the line is cut short: a %s is missing", what)
	case isNumber && math.Abs(x) <= math.MaxFloat64:
		cause = "is out of range"
	case isNumber:
		cause = "is not finite; the calculation that wrote it may have diverged"
	case bytes.Contains(field, []byte("**")):
		cause = "overflowed its Fortran format; write the file with wider columns"
	case bytes.Count(field, []byte(".")) > 1 && bytes.IndexByte(field, ',') < 0:
		cause = "looks like two numbers run together; put a space between them"
	case bytes.IndexByte(field, ',') >= 0:
		cause = "has a comma; write a decimal point, and separate numbers by spaces"
	}
	return fmt.Errorf("the %s %s %s", what, textio.Quote(field), cause)
}

// Bool reads the spellings of true and false that extended XYZ allows.
func Bool(text []byte) (value, ok bool) {
	switch string(text) {
	case "T", "true", "True", "TRUE":
		return true, true
	case "F", "false", "False", "FALSE":
		return false, true
	}
	return false, false
}

// Scalar gives a word the narrowest type that holds it. Digits with a leading
// zero, or too many for an int64, are an identifier and stay text.
func Scalar(text []byte) any {
	if isIdentifier(text) {
		return string(text)
	}
	if v, ok := textio.Int(text); ok {
		return v
	}
	if v, ok := textio.Float(text); ok {
		return v
	}
	if v, ok := Bool(text); ok {
		return v
	}
	return textio.String(text)
}

func isIdentifier(text []byte) bool {
	if len(text) < 2 || text[0] != '0' && len(text) < 19 || len(bytes.TrimLeft(text, "0123456789")) > 0 {
		return false
	}
	_, fits := textio.Int(text)
	return text[0] == '0' || !fits
}

// Array packs scalars into a slice of the narrowest type that holds them all.
// It returns nil if they mix numbers, truth values and text.
func Array(items []any) any {
	if v, ok := allOf[int64](items); ok {
		return v
	}
	if v, ok := allOf[bool](items); ok {
		return v
	}
	if v, ok := allOf[string](items); ok {
		return v
	}
	numbers := make([]float64, len(items))
	for i, item := range items {
		var ok bool
		if numbers[i], ok = atoms.Number(item); !ok {
			return nil
		}
	}
	return numbers
}

func allOf[T any](items []any) ([]T, bool) {
	for _, item := range items {
		if _, ok := item.(T); !ok {
			return nil, false
		}
	}
	values := make([]T, len(items))
	for i, item := range items {
		values[i], _ = item.(T)
	}
	return values, true
}

// FromJSON turns a decoded JSON scalar, or nested lists of them, into a
// property value, or nil. Matrices are flattened by rows, and null is NaN.
func FromJSON(value any) any {
	switch v := value.(type) {
	case nil:
		return math.NaN()
	case string, bool, float64:
		return v
	case json.Number:
		return Scalar([]byte(v))
	case []any:
		return Array(flatten(nil, v))
	}
	return nil
}

func flatten(items, list []any) []any {
	for _, item := range list {
		if inner, ok := item.([]any); ok {
			items = flatten(items, inner)
		} else {
			items = append(items, FromJSON(item))
		}
	}
	return items
}
