package jsonio

import (
	"math"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// MaxProperties is the most that one record gives.
const MaxProperties = 10_000

// Unwrap returns the lists within an array or cell as ASE or monty wraps them,
// and any other value as it is.
func Unwrap(value gjson.Result) gjson.Result {
	if !value.IsObject() {
		return value
	}
	if array := value.Get("__ndarray__"); array.Exists() {
		if items := array.Get("2"); items.IsArray() {
			return items
		}
	} else if cell := value.Get("array"); cell.Exists() {
		return Unwrap(cell)
	} else if value.Get(`\@module`).Str == "numpy" {
		return value.Get("data")
	}
	return value
}

// Numbers flattens nested lists by rows; null is NaN, and true is 1. It returns
// nil if they hold anything else.
func Numbers(value gjson.Result) []float64 {
	if value = Unwrap(value); !value.IsArray() {
		return nil
	}
	// The JSON is valid, so all but the items is punctuation.
	numbers := make([]float64, 0, strings.Count(value.Raw, ",")+1)
	for item := range strings.FieldsFuncSeq(value.Raw, func(c rune) bool { return c <= ' ' || c == ',' || c == '[' || c == ']' }) {
		x, ok := 0.0, true
		switch item {
		case "null":
			x = math.NaN()
		case "true":
			x = 1
		case "false":
		default:
			x, ok = textio.Float([]byte(item))
		}
		if !ok {
			return nil
		}
		numbers = append(numbers, x)
	}
	return numbers
}

// Value turns a scalar, or nested lists of them, into a property's value, or nil.
func Value(value gjson.Result) any {
	switch value = Unwrap(value); value.Type {
	case gjson.String:
		return strings.Clone(value.Str) // not to hold on to the whole record
	case gjson.True, gjson.False:
		return value.Bool()
	case gjson.Number:
		if n, err := strconv.ParseInt(value.Raw, 10, 64); err == nil {
			return n
		}
		return value.Num
	}
	if !value.IsArray() {
		return nil
	}
	if items := Flatten(nil, value); len(items) > 0 {
		return parse.Array(items)
	}
	return nil
}

// Flatten appends a scalar, or those of nested lists. Null is NaN, and an object nil.
func Flatten(items []any, value gjson.Result) []any {
	switch value = Unwrap(value); {
	case value.IsArray():
		for _, item := range value.ForEach {
			items = Flatten(items, item)
		}
		return items
	case value.Type == gjson.Null:
		return append(items, math.NaN())
	}
	return append(items, Value(value))
}

// SetProperty gives s a property, unless it has one of that name or the value is nil.
func SetProperty(s *atoms.Structure, name string, value any) {
	if value != nil && name != "" && len(s.Properties) < MaxProperties && s.Property(name) == nil {
		s.Properties = append(s.Properties, atoms.Property{Name: strings.Clone(name), Value: value})
	}
}

// SetProperties takes the members of an object that are scalars or lists of them.
func SetProperties(s *atoms.Structure, object gjson.Result) {
	if object.IsObject() {
		for key, value := range object.ForEach {
			Set(s, key.Str, value)
		}
	}
}

// Set is SetProperty or SetNumbers for a value in JSON.
func Set(s *atoms.Structure, name string, value gjson.Result) {
	property := Value(value)
	if numbers, ok := property.([]float64); ok {
		SetNumbers(s, name, numbers)
	} else {
		SetProperty(s, name, property)
	}
}

// SetNumbers takes a lone number as a scalar, and gives forces to the atoms.
func SetNumbers(s *atoms.Structure, name string, values []float64) {
	switch {
	case len(values) == 0:
	case len(values) == 1:
		SetProperty(s, name, values[0])
	case len(values) != 3*s.Len() || !strings.Contains(strings.ToLower(name), "forces"):
		SetProperty(s, name, values)
	case s.AtomProperty(name) == nil && len(s.AtomProperties) < MaxProperties:
		s.AtomProperties = append(s.AtomProperties, atoms.AtomProperty{Name: strings.Clone(name), Width: 3, Values: values})
	}
}
