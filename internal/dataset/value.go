package dataset

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
)

// largestTarget keeps sums of squares finite.
const largestTarget = 1e140

// value is a number or a text. With neither, it is missing.
type value struct {
	number float64 // else NaN
	text   string
	// mayBeMissing marks such as "none", which is a class among texts, and a
	// missing value among numbers.
	mayBeMissing bool
}

func (v value) label() string {
	if math.IsNaN(v.number) {
		return v.text
	}
	return strconv.FormatFloat(v.number, 'f', -1, 64)
}

// spelled keeps a label such as "007" as it was written.
func (v value) spelled(raw any) value {
	if text, isText := raw.(string); isText && !math.IsNaN(v.number) {
		return value{number: math.NaN(), text: strings.TrimSpace(text)}
	}
	return v
}

// notNumber is the error of a word where a number is needed. Like the others
// here, it goes on from the property's name.
type notNumber string

func (word notNumber) Error() string {
	return fmt.Sprintf("is %q, which is not a number; mend the value, or give the target type: class", string(word))
}

func parseValue(raw any) (value, error) {
	v := value{number: math.NaN()}
	switch raw := raw.(type) {
	case nil:
	case bool:
		v.text = strconv.FormatBool(raw)
	case string:
		text := strings.TrimSpace(raw)
		lower := strings.ToLower(text)
		if number, err := strconv.ParseFloat(text, 64); err == nil {
			v.number = number
		} else if !slices.Contains([]string{"", "null", "n/a", "#n/a", "?", ".", "-"}, lower) && text != "NA" {
			v.text, v.mayBeMissing = text, lower == "none" || lower == "na"
		}
	default:
		number, ok := atoms.Number(raw)
		if !ok {
			return v, errors.New("holds several values, and a target must be one number or one label")
		}
		v.number = number
	}
	if math.Abs(v.number) > largestTarget {
		return value{number: math.NaN()}, fmt.Errorf("is %g, which cannot be fitted; mend the value or leave it out", v.number)
	}
	return v, nil
}

func targetProperty(t config.Target) *property {
	isNumber := t.Type == config.Number || t.Transform != "" || t.PerAtom || t.Extensive.Value || t.Baseline == config.Elements
	return &property{name: t.Name, isClass: t.Type == config.Class, parse: func(raw any) (value, error) {
		v, err := parseValue(raw)
		if t.Type == config.Class {
			v = v.spelled(raw)
		}
		switch {
		case err != nil:
		case isNumber && v.text != "" && !v.mayBeMissing:
			err = errors.New(notNumber(v.text).Error())
		case t.Transform == config.Log && v.number <= 0:
			err = fmt.Errorf("is %g, and transform: log needs values that are positive; drop the transform, or mend the value", v.number)
		}
		return v, err
	}}
}

func labelProperty(name string) *property {
	return &property{name: name, isLabel: true, parse: parseLabel}
}

// parseLabel takes any value, and a list for its text.
func parseLabel(raw any) (value, error) {
	if v, err := parseValue(raw); err == nil {
		return v, nil
	}
	return value{number: math.NaN(), text: fmt.Sprint(raw)}, nil
}

// KnownLabel returns the value that s has of a label, or "" if it has none.
func KnownLabel(s *atoms.Structure, name string) string {
	v, _ := parseLabel(s.Property(name))
	return v.label()
}

// validation stands for the values of split.property that are held out with the
// test samples.
const validation = -1

func parseSplit(raw any) (value, error) {
	text, _ := raw.(string)
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "train", "training":
		return value{number: float64(sample.Train)}, nil
	case "test", "testing":
		return value{number: float64(sample.Test)}, nil
	case "val", "valid", "validation":
		return value{number: validation}, nil
	case "unlabelled":
		return value{number: float64(sample.Unlabelled)}, nil
	case "excluded":
		return value{number: float64(sample.Excluded)}, nil
	}
	return value{}, fmt.Errorf("is %q, and split.property must be train or test (or val, valid or validation)", fmt.Sprint(raw))
}

// KnownValue returns the target of one atom of s, or with atom -1 of the
// structure with the given centres. It is NaN if s has no usable value, or one
// that is not among the target's classes.
func KnownValue(s *atoms.Structure, atom int, centres []int, t config.Target, classes []string, samples config.Samples) float64 {
	number := func(raw any) float64 {
		v, _ := parseValue(raw)
		if classes == nil {
			return v.number
		}
		for _, label := range []string{v.spelled(raw).label(), v.label()} {
			if class := slices.Index(classes, label); class >= 0 {
				return float64(class)
			}
		}
		return math.NaN()
	}
	column, own := s.AtomProperty(t.Name), number(s.Property(t.Name))
	switch {
	case atom >= 0 && column == nil:
		return math.NaN()
	case atom >= 0:
		return number(column.At(atom))
	case column == nil || classes != nil || !math.IsNaN(own):
		return structureValue(own, len(centres), false, t, samples)
	}
	sum := 0.0
	for _, centre := range centres {
		sum += number(column.At(centre))
	}
	return structureValue(sum, len(centres), true, t, samples)
}

// structureValue returns a structure's target, given its property or, if
// pooled, the sum of a per-atom property over its centres.
func structureValue(x float64, centres int, pooled bool, t config.Target, samples config.Samples) float64 {
	if t.PerAtom || pooled && samples.Pooling == config.Mean {
		return x / float64(centres)
	}
	return x
}
