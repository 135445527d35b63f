package view

import (
	"fmt"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/report"
)

// maxProperties bounds the input properties that a viewer offers.
const maxProperties = 100

// Property is a property of the input, with a row per shown sample.
type Property struct {
	report.Column
	InputName string // differs from Name if a column of the map has that name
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
	columns []Property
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
		if c.Numbers == nil {
			c.Numbers = slices.Repeat([]float64{math.NaN()}, t.rows)
		}
		c.Numbers[row] = x
		return
	}
	if c.Labels == nil {
		c.Labels = make([]string, t.rows)
	}
	c.Labels[row] = fmt.Sprint(value)
}

// column finds or adds a column; it returns nil if the table is full.
func (t *propertyTable) column(key propertyKey) *Property {
	i, ok := t.index[key]
	if !ok {
		if i = len(t.columns); i == maxProperties {
			return nil
		}
		t.index[key] = i
		name := key.name
		if key.derived {
			name = "|" + name + "|"
		}
		t.columns = append(t.columns, Property{InputName: name, PerAtom: key.perAtom, Derived: key.derived})
	}
	return &t.columns[i]
}

// finish names the columns so that none clashes with one of v.
func (t *propertyTable) finish(v *View) []Property {
	ours := slices.Concat([]report.Column{v.Splits()}, v.Components, v.Values, v.Predicted, v.Annotations)
	for i := range t.columns {
		p := &t.columns[i]
		p.Column = oneKind(p.Column)
		p.Repeats = slices.ContainsFunc(ours, func(c report.Column) bool { return c.Name == p.InputName && sameValues(c, p.Column) })
		name := p.InputName
		if v.Taken[name] {
			name += " (input)"
		}
		p.Name = v.Taken.Claim(name)
	}
	return t.columns
}

// oneKind settles a column with both numbers and text: it is what most rows are.
// Text among numbers, such as "n/a", is then missing.
func oneKind(c report.Column) report.Column {
	if c.Numbers == nil || c.Labels == nil {
		return c
	}
	labelled := 0
	for row, label := range c.Labels {
		if label != "" {
			labelled++
		} else if !math.IsNaN(c.Numbers[row]) {
			c.Labels[row] = fmt.Sprint(c.Numbers[row])
		}
	}
	if Known(c.Numbers) >= labelled {
		return report.Column{Numbers: c.Numbers}
	}
	return report.Column{Labels: c.Labels}
}

func sameValues(a, b report.Column) bool {
	return slices.Equal(a.Labels, b.Labels) && slices.EqualFunc(a.Numbers, b.Numbers, func(x, y float64) bool {
		return x == y || math.IsNaN(x) && math.IsNaN(y)
	})
}
