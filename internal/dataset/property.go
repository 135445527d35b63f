package dataset

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
)

// mostClasses bounds the classes of a target, each of which is a column to fit.
const mostClasses = 250

// property collects the values of one name. Once it is settled they are all
// numbers, or indices into classes. NaN is a missing one.
type property struct {
	name  string
	parse func(raw any) (value, error)
	// A label is always text, is read from frames alone, and may have any number of values.
	isLabel, isClass bool

	byStructure, byCentre series
	onFrames, onAtoms     bool // whether any value was found there
	classes               []string

	texts          map[string]int32 // numbered from 1
	words, numbers int              // how many values are of either kind
	firstWord      error            // what to say if a number turns out to be needed

	// Merged data sets often spell a name in two ways. Frames that lack it give
	// the other spelling, unless some frame has both.
	otherSpelling    string
	respelled        []int
	spelled, hasBoth bool
}

// series is a list of values that may end early.
type series struct {
	numbers []float64
	texts   []int32 // 0 where there is none
}

func (s *series) at(i int) float64 {
	if i < len(s.numbers) {
		return s.numbers[i]
	}
	return math.NaN()
}

func (s *series) set(i int, number float64, text int32) {
	for len(s.numbers) <= i {
		s.numbers = append(s.numbers, math.NaN())
	}
	if s.numbers[i] = number; text > 0 {
		s.texts = append(append(s.texts, make([]int32, i-len(s.texts))...), text)
	}
}

// read takes the values of s, whose first centre is number firstCentre of all.
func (p *property) read(s *atoms.Structure, index int, centres []int, firstCentre int) error {
	raw := p.frameValue(s, index)
	if raw != nil {
		if err := p.take(&p.byStructure, index, raw); err != nil {
			if err = p.refuse(err, s, ""); err != nil {
				return err
			}
		}
	}
	column := s.AtomProperty(p.name)
	if p.isLabel || column == nil || column.Width != 1 && raw != nil {
		return nil
	}
	if p.spelled = true; column.Width != 1 {
		return fault.Input("%s: the property %q has %d values per atom, where one is needed", s.Where(), p.name, column.Width)
	}
	for k, atom := range centres {
		if err := p.take(&p.byCentre, firstCentre+k, column.At(atom)); err != nil {
			if err = p.refuse(err, s, " of atom "+strconv.Itoa(atom)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *property) frameValue(s *atoms.Structure, index int) any {
	raw := s.Property(p.name)
	if p.spelled = p.spelled || raw != nil; raw == nil && s.AtomProperty(p.name) != nil {
		return nil
	}
	for _, other := range s.Properties {
		if other.Name == p.name || !strings.EqualFold(other.Name, p.name) {
			continue
		}
		if p.hasBoth = p.hasBoth || raw != nil; raw == nil {
			if _, err := p.parse(other.Value); err == nil {
				raw, p.otherSpelling, p.respelled = other.Value, other.Name, append(p.respelled, index)
			}
		}
	}
	return raw
}

// take stores a value. It returns a notNumber for the first word alone.
func (p *property) take(into *series, i int, raw any) error {
	v, err := p.parse(raw)
	if err != nil || v.text == "" {
		if into.set(i, v.number, 0); !math.IsNaN(v.number) {
			p.numbers++
		}
		return err
	}
	if p.texts == nil {
		p.texts = map[string]int32{}
	}
	if p.texts[v.text] == 0 {
		p.texts[v.text] = int32(len(p.texts) + 1)
	}
	if into.set(i, math.NaN(), p.texts[v.text]); !v.mayBeMissing {
		if p.words++; p.words == 1 {
			return notNumber(v.text)
		}
	}
	return nil
}

// refuse places an error in the input. That of a word waits until it is known
// whether the property is a class.
func (p *property) refuse(cause error, s *atoms.Structure, whose string) error {
	err := fault.Input("%s: the property %q%s %v", s.Where(), p.name, whose, cause)
	if _, isWord := cause.(notNumber); isWord { //nolint:errorlint // take returns it as it is
		p.firstWord = err
		return nil
	}
	return err
}

// settle decides between numbers and classes. A few words among numbers are
// mistakes, such as "failed", and not classes.
func (p *property) settle(input string) error {
	if p.hasBoth || !p.spelled {
		for _, i := range p.respelled {
			if p.byStructure.numbers[i] = math.NaN(); i < len(p.byStructure.texts) {
				p.byStructure.texts[i] = 0
			}
		}
		p.respelled = nil
	}
	switch {
	case p.isLabel || p.isClass || p.words > p.numbers:
		p.numberClasses()
	case p.firstWord != nil:
		return p.firstWord
	}
	isKnown := func(x float64) bool { return !math.IsNaN(x) }
	p.onFrames, p.onAtoms = slices.ContainsFunc(p.byStructure.numbers, isKnown), slices.ContainsFunc(p.byCentre.numbers, isKnown)
	if n, values := len(p.classes), p.words+p.numbers; !p.isLabel && (n > mostClasses || n > 2 && n > values*3/4) {
		return fault.Input("%s: the property %q has %d different values among %d, such as %q, which is too many to learn as classes; "+
			"choose another target, or colour the map by it with --set 'annotations=[%s]'", input, p.name, n, values, p.classes[0], p.name)
	}
	return nil
}

// numberClasses replaces each value by the index of its class.
func (p *property) numberClasses() {
	texts := make([]string, len(p.texts)+1)
	for text, number := range p.texts {
		texts[number] = text
	}
	index := map[string]float64{}
	eachLabel := func(visit func(label string, dst *float64)) {
		for _, s := range []*series{&p.byStructure, &p.byCentre} {
			for i, number := range s.numbers {
				if i < len(s.texts) && s.texts[i] > 0 {
					visit(texts[s.texts[i]], &s.numbers[i])
				} else if !math.IsNaN(number) {
					visit(value{number: number}.label(), &s.numbers[i])
				}
			}
		}
	}
	eachLabel(func(label string, _ *float64) {
		if _, known := index[label]; !known {
			index[label], p.classes = 0, append(p.classes, label)
		}
	})
	slices.SortFunc(p.classes, compareLabels)
	for i, label := range p.classes {
		index[label] = float64(i)
	}
	eachLabel(func(label string, dst *float64) { *dst = index[label] })
}

// compareLabels puts numbers first and in their order, so that 2 precedes 10.
func compareLabels(a, b string) int {
	number := func(label string) float64 {
		if x, err := strconv.ParseFloat(label, 64); err == nil {
			return x
		}
		return math.Inf(1)
	}
	return cmp.Or(cmp.Compare(number(a), number(b)), cmp.Compare(a, b))
}

// isPerAtom decides between the two kinds of value where a name has both.
func (p *property) isPerAtom(atomLevel bool) bool { return p.onAtoms && (atomLevel || !p.onFrames) }
