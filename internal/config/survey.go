package config

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/lazy"
)

// fewestToFit is the number of samples below which a split is not worth making.
const fewestToFit = 10

// survey is what a starting config needs to know of the structures.
type survey struct {
	structures, atoms, periodic int
	elements                    []atoms.Element
	candidates                  []*candidate // the likeliest target first
	splitProperty               string
}

// candidate is a numeric property that could be a target.
type candidate struct {
	name          string
	ofAtoms       bool
	values, sizes []float64 // sizes: the number of atoms beside each value of a structure
}

func surveyOf(structures []*atoms.Structure) *survey {
	s := &survey{structures: len(structures)}
	for _, structure := range structures {
		s.add(structure)
	}
	slices.Sort(s.elements)
	s.candidates = slices.DeleteFunc(s.candidates, func(c *candidate) bool { return slices.Min(c.values) == slices.Max(c.values) })
	slices.SortStableFunc(s.candidates, func(a, b *candidate) int { return cmp.Compare(a.rank(), b.rank()) })
	s.splitProperty = findSplit(structures)
	return s
}

func (s *survey) add(structure *atoms.Structure) {
	s.atoms += structure.Len()
	if structure.Cell.Periodic != [3]bool{} {
		s.periodic++
	}
	for _, e := range structure.Elements {
		if !slices.Contains(s.elements, e) {
			s.elements = append(s.elements, e)
		}
	}
	for _, p := range structure.Properties {
		if x, ok := finite(p.Value); ok {
			c := s.candidate(p.Name, false)
			c.values, c.sizes = append(c.values, x), append(c.sizes, float64(structure.Len()))
		}
	}
	for _, p := range structure.AtomProperties {
		var c *candidate
		for atom := range structure.Len() {
			if x, ok := finite(p.At(atom)); ok {
				if c == nil {
					c = s.candidate(p.Name, true)
				}
				c.values = append(c.values, x)
			}
		}
	}
}

func finite(value any) (float64, bool) {
	x, ok := atoms.Number(value)
	return x, ok && math.Abs(x) <= math.MaxFloat64
}

func (s *survey) candidate(name string, ofAtoms bool) *candidate {
	for _, c := range s.candidates {
		if c.name == name && c.ofAtoms == ofAtoms {
			return c
		}
	}
	s.candidates = append(s.candidates, &candidate{name: name, ofAtoms: ofAtoms})
	return s.candidates[len(s.candidates)-1]
}

var (
	energyName    = lazy.Regexp(`(?i)energ|enthalp|^(e|u0|e_?pot|e_?tot|pe)$`)
	bookkeeping   = lazy.Regexp(`(?i)^(id|index|time|timestep|step|frame|mass(es)?|occupanc(y|ies)|b_?factor|tags?|type|weight)$|_id$|^_`)
	intensiveName = lazy.Regexp(`(?i)per[_ ]|/`)
)

const unlikely = 3

// rank is low for the properties that people most often map.
func (c *candidate) rank() int {
	isFraction := func(x float64) bool { return x != math.Trunc(x) }
	switch {
	case len(c.values) < fewestToFit || bookkeeping().MatchString(c.name) || !slices.ContainsFunc(c.values, isFraction):
		return unlikely
	case c.ofAtoms:
		return 2
	case energyName().MatchString(c.name):
		return 0
	}
	return 1
}

// isExtensive reports whether the property is an energy that mostly tells how
// many atoms there are.
func (c *candidate) isExtensive() bool {
	return !c.ofAtoms && energyName().MatchString(c.name) && !intensiveName().MatchString(c.name) &&
		math.Abs(stat.Correlation(c.values, c.sizes, nil)) > 0.9
}

// findSplit returns a property that marks every structure as train or test.
func findSplit(structures []*atoms.Structure) string {
	if len(structures) == 0 {
		return ""
	}
	for _, p := range structures[0].Properties {
		count := make(map[string]int)
		for _, s := range structures {
			text, _ := s.Property(p.Name).(string)
			count[strings.ToLower(text)]++
		}
		if count["train"] > 1 && count["test"] > 0 && len(count) == 2 {
			return p.Name
		}
	}
	return ""
}
