package chemiscope

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/parse"
)

type property struct {
	name   string
	Target string
	Values []any
}

// properties hands the values of a data set out to its structures.
type properties struct {
	all []property
	// Values of atoms are listed by environment, or else for every atom.
	environments []environment
	byStructure  map[int][]int // indices of environments
	firstAtom    []int         // by structure, and one beyond
}

func newProperties(d *dataset) (*properties, error) {
	p := &properties{environments: d.Environments, byStructure: map[int][]int{}, firstAtom: []int{0}}
	if err := p.decode(d.Properties); err != nil {
		return nil, err
	}
	atomValues := len(d.Environments)
	for i, e := range d.Environments {
		p.byStructure[e.Structure] = append(p.byStructure[e.Structure], i)
	}
	if atomValues == 0 && slices.ContainsFunc(p.all, func(p property) bool { return p.Target == "atom" }) {
		for _, raw := range d.Structures {
			var s struct{ Size uint32 }
			if err := json.Unmarshal(raw, &s); err != nil {
				return nil, plainly(err)
			}
			atomValues += int(s.Size)
			p.firstAtom = append(p.firstAtom, atomValues)
		}
	}
	for _, property := range p.all {
		want, known := map[string]int{"structure": len(d.Structures), "atom": atomValues}[property.Target]
		if !known {
			return nil, fmt.Errorf(`the property %q needs the target "structure" or "atom"`, property.name)
		}
		if len(property.Values) != want {
			return nil, fmt.Errorf("the property %q has %d values for %d %ss", property.name, len(property.Values), want, property.Target)
		}
	}
	return p, nil
}

// decode keeps the properties in the file's order.
func (p *properties) decode(raw json.RawMessage) error {
	decoder := json.NewDecoder(bytes.NewReader(raw))
	decoder.UseNumber()
	if opening, _ := decoder.Token(); opening != json.Delim('{') { // raw is valid JSON, or empty
		return nil
	}
	seen := map[string]bool{}
	for decoder.More() {
		name, err := decoder.Token()
		if err != nil {
			return err
		}
		next := property{name: fmt.Sprint(name)}
		if err := decoder.Decode(&next); err != nil {
			return fmt.Errorf("in the property %q: %w", next.name, plainly(err))
		}
		if seen[next.name] {
			return fmt.Errorf("two properties are named %q", next.name)
		}
		seen[next.name], p.all = true, append(p.all, next)
	}
	return nil
}

func (p *properties) attach(s *atoms.Structure, frame int) error {
	for _, property := range p.all {
		if property.Target == "structure" {
			if value := parse.FromJSON(property.Values[frame]); value != nil && property.Values[frame] != nil {
				s.Properties = append(s.Properties, atoms.Property{Name: property.name, Value: value})
			}
			continue
		}
		values, err := p.ofAtoms(property.Values, frame, s.Len())
		if err != nil {
			return err
		}
		if column := newColumn(property.name, values); column.Values != nil {
			s.AtomProperties = append(s.AtomProperties, column)
		}
	}
	return nil
}

// ofAtoms returns a value per atom, which is nil if it is no environment's centre.
func (p *properties) ofAtoms(all []any, frame, n int) ([]any, error) {
	if len(p.environments) == 0 {
		if values := all[p.firstAtom[frame]:p.firstAtom[frame+1]]; len(values) == n {
			return values, nil
		}
		return nil, fmt.Errorf(`the structure needs a "size" of %d`, n)
	}
	values := make([]any, n)
	for _, i := range p.byStructure[frame] {
		center := p.environments[i].Center
		if center < 0 || center >= n {
			return nil, fmt.Errorf("environment %d has the center %d, but there are %d atoms", i, center, n)
		}
		values[center] = all[i]
	}
	return values, nil
}

// newColumn fills gaps with NaN or "". Values is nil if they are of mixed kinds.
func newColumn(name string, values []any) atoms.AtomProperty {
	column := atoms.AtomProperty{Name: name, Width: 1}
	first := slices.IndexFunc(values, func(v any) bool { return v != nil })
	if first < 0 {
		return column
	}
	var gap any = math.NaN()
	switch v := values[first].(type) {
	case string:
		gap = ""
	case []any:
		column.Width = len(v)
	}
	const maxWidth = 10_000
	if column.Width == 0 || column.Width > maxWidth {
		return column
	}
	var items []any
	for _, value := range values {
		row, isList := value.([]any)
		if value == nil {
			row = slices.Repeat([]any{gap}, column.Width)
		} else if !isList {
			row = []any{value}
		}
		if len(row) != column.Width {
			return column
		}
		for _, item := range row {
			items = append(items, parse.FromJSON(item))
		}
	}
	column.Values = parse.Array(items)
	return column
}
