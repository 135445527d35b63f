package dataset

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
)

// property collects the values of one name, as numbers. NaN is a missing one.
type property struct {
	name  string
	parse func(value any) (float64, error)

	byStructure       []float64
	byCentre          []float64 // may end early
	onFrames, onAtoms bool      // whether any value was found there
}

// read takes the values of s, whose first centre is number firstCentre of all.
func (p *property) read(s *atoms.Structure, centres []int, firstCentre int) error {
	value := math.NaN()
	if raw := s.Property(p.name); raw != nil {
		var err error
		if value, err = p.parse(raw); err != nil {
			return fault.Input("%s: the property %q %v", s.Where(), p.name, err)
		}
	}
	p.byStructure = append(p.byStructure, value)
	p.onFrames = p.onFrames || !math.IsNaN(value)

	column := s.AtomProperty(p.name)
	if column == nil || column.Width != 1 && !math.IsNaN(value) {
		return nil
	}
	if column.Width != 1 {
		return fault.Input("%s: the property %q has %d values per atom, where one is needed", s.Where(), p.name, column.Width)
	}
	for len(p.byCentre) < firstCentre {
		p.byCentre = append(p.byCentre, math.NaN())
	}
	for _, atom := range centres {
		value, err := p.parse(column.At(atom))
		if err != nil {
			return fault.Input("%s: the property %q of atom %d %v", s.Where(), p.name, atom, err)
		}
		p.byCentre = append(p.byCentre, value)
		p.onAtoms = p.onAtoms || !math.IsNaN(value)
	}
	return nil
}

func (p *property) ofCentre(centre int) float64 {
	if centre < len(p.byCentre) {
		return p.byCentre[centre]
	}
	return math.NaN()
}

// isPerAtom decides between the two kinds of value where a name has both.
func (p *property) isPerAtom(atomLevel bool) bool { return p.onAtoms && (atomLevel || !p.onFrames) }

// largestTarget keeps sums of squares finite.
const largestTarget = 1e140

func targetParser(target config.Target) func(any) (float64, error) {
	return func(raw any) (float64, error) {
		value, err := targetValue(raw)
		if err == nil && target.Transform == config.Log && value <= 0 {
			err = fmt.Errorf("is %g, and transform: log needs values that are positive; drop the transform, or mend the value", value)
		}
		return value, err
	}
}

// targetValue returns a property's value as a number, or NaN for the ways in
// which files say that it is missing. The error goes on from the property's name.
func targetValue(raw any) (float64, error) {
	value, ok := atoms.Number(raw)
	switch raw := raw.(type) {
	case nil:
		return math.NaN(), nil
	case string:
		text := strings.TrimSpace(raw)
		switch strings.ToLower(text) {
		case "", "none", "null", "na", "n/a", "#n/a", "?", ".", "-":
			return math.NaN(), nil
		}
		var err error
		if value, err = strconv.ParseFloat(text, 64); err != nil {
			return 0, fmt.Errorf("is %q, which is not a number", raw)
		}
	case bool:
		return 0, errors.New("is true or false, and a target must be a number")
	default:
		if !ok {
			return 0, errors.New("holds several values, and a target must be one number")
		}
	}
	if math.Abs(value) > largestTarget {
		return 0, fmt.Errorf("is %g, which cannot be fitted; mend the value or leave it out", value)
	}
	return value, nil
}

func parseSplit(raw any) (float64, error) {
	text, _ := raw.(string)
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "train":
		return float64(sample.Train), nil
	case "test":
		return float64(sample.Test), nil
	case "unlabelled":
		return float64(sample.Unlabelled), nil
	}
	return 0, fmt.Errorf("is %q, and split.property must be train or test", fmt.Sprint(raw))
}
