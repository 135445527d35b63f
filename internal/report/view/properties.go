package view

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

// maxProperties bounds the input properties that a viewer offers.
const maxProperties = 100

// Property is a property of the input. Only the points have a value.
type Property struct {
	report.Column
	InputName string // differs from Heading if a column of the map has that name
	PerAtom   bool
	Derived   bool // the length of a vector, not a value of the input
	// Repeats is set if the map has a column of the same name and values.
	Repeats bool
}

type propertyKey struct {
	name             string
	perAtom, derived bool
}

type propertyTable struct {
	rows    int
	index   map[propertyKey]int
	columns []collected
}

// collected holds the numbers and the texts of a property, by point.
type collected struct {
	key     propertyKey
	numbers []float64
	texts   []string
}

func newPropertyTable(rows int) *propertyTable {
	return &propertyTable{rows: rows, index: map[propertyKey]int{}}
}

// addRow takes the single values of s and of its atom, and the lengths of their 3-vectors.
func (t *propertyTable) addRow(row int, s *atoms.Structure, atom int) {
	for _, p := range s.Properties {
		if vector, ok := p.Value.([]float64); ok && len(vector) == 3 {
			t.set(propertyKey{name: p.Name, derived: true}, row, atoms.Vec(vector).Norm())
		} else {
			t.set(propertyKey{name: p.Name}, row, p.Value)
		}
	}
	if atom < 0 {
		return
	}
	for _, p := range s.AtomProperties {
		if vectors, ok := p.Values.([]float64); ok && p.Width == 3 {
			t.set(propertyKey{p.Name, true, true}, row, atoms.Vec(vectors[3*atom:]).Norm())
		} else {
			t.set(propertyKey{name: p.Name, perAtom: true}, row, p.At(atom))
		}
	}
}

func (t *propertyTable) set(key propertyKey, row int, value any) {
	switch value.(type) {
	case float64, int64, string, bool:
	default:
		return
	}
	c := t.column(key)
	if c == nil {
		return
	}
	if x, ok := atoms.Number(value); ok {
		if c.numbers == nil {
			c.numbers = slices.Repeat([]float64{math.NaN()}, t.rows)
		}
		c.numbers[row] = x
		return
	}
	if c.texts == nil {
		c.texts = make([]string, t.rows)
	}
	c.texts[row] = fmt.Sprint(value)
}

// column finds or adds a column; it returns nil if the table is full.
func (t *propertyTable) column(key propertyKey) *collected {
	i, ok := t.index[key]
	if !ok {
		if i = len(t.columns); i == maxProperties {
			return nil
		}
		t.index[key] = i
		t.columns = append(t.columns, collected{key: key})
	}
	return &t.columns[i]
}

// finish gives the properties headings that no column of p has.
func (t *propertyTable) finish(p *Points) []Property {
	taken := maps.Clone(p.taken)
	properties := make([]Property, len(t.columns))
	for i, c := range t.columns {
		name := c.key.name
		if c.key.derived {
			name = "|" + name + "|"
		}
		heading := name
		if taken[name] {
			heading += " (input)"
		}
		heading = taken.Claim(heading)
		column := report.Column{
			Role: report.Input, Name: heading, Heading: heading, Description: report.Input.Description(), Values: p.byRow(c.values()),
		}
		repeats := slices.ContainsFunc(p.Columns, func(ours report.Column) bool { return ours.Heading == name && p.sameValues(ours, column) })
		properties[i] = Property{Column: column, InputName: name, PerAtom: c.key.perAtom, Derived: c.key.derived, Repeats: repeats}
	}
	return properties
}

// values settles a property with both numbers and text: it is what most points
// have. Text among numbers, such as "n/a", is then missing.
func (c collected) values() report.Values {
	if c.texts == nil {
		return report.Numbers(c.numbers)
	}
	labelled := 0
	for point, text := range c.texts {
		if text != "" {
			labelled++
		} else if c.numbers != nil && !math.IsNaN(c.numbers[point]) {
			c.texts[point] = fmt.Sprint(c.numbers[point])
		}
	}
	if c.numbers != nil && style.Known(c.numbers) >= labelled {
		return report.Numbers(c.numbers)
	}
	return report.Texts(c.texts)
}

// byRow turns values by point into values by the Frame's row.
func (p *Points) byRow(byPoint report.Values) report.Values {
	return report.Values{Categories: byPoint.Categories, Number: func(row int) float64 {
		if point := p.Point(row); point >= 0 {
			return byPoint.Number(point)
		}
		return math.NaN()
	}}
}

func (p *Points) sameValues(a, b report.Column) bool {
	return a.IsText() == b.IsText() && !slices.ContainsFunc(p.Rows, func(row int) bool {
		if a.IsText() {
			return a.Text(row) != b.Text(row)
		}
		return cmp.Compare(a.Number(row), b.Number(row)) != 0 // for which NaN equals NaN
	})
}
