package report

import (
	"cmp"
	"slices"
	"strconv"
)

// Headed returns the columns in the order of map.csv, each with its Heading.
func (f *Frame) Headed() Columns { return f.headed("file", "frame", "atom", "split") }

// headed leaves the fixed names to the columns that say what a row is.
func (f *Frame) headed(fixed ...string) Columns {
	taken := Names{}
	for _, name := range fixed {
		taken.Claim(name)
	}
	targets := f.Columns.Of(Value)
	target := func(c Column) int {
		if !c.Role.OfTarget() {
			return 0
		}
		return slices.IndexFunc(targets, func(t Column) bool { return t.Name == c.Name })
	}
	columns := slices.Clone(f.Columns)
	slices.SortStableFunc(columns, func(a, b Column) int {
		return cmp.Or(cmp.Compare(roles[a.Role].place, roles[b.Role].place), cmp.Compare(target(a), target(b)),
			cmp.Compare(slices.Index(targetOrder, a.Role), slices.Index(targetOrder, b.Role)))
	})
	// A target keeps its name before another's prediction does, and in a
	// projection novelty keeps it before a target.
	first := []Role{Axis, Value}
	if f.IsProjection() {
		first = []Role{Axis, Novelty, Value}
	}
	for _, role := range first {
		for i, c := range columns {
			if c.Role == role {
				columns[i].Heading = taken.Claim(c.Name)
			}
		}
	}
	for i, c := range columns {
		if !slices.Contains(first, c.Role) {
			stem := c.Name
			if value := columns.Find(Value, c.Name); value != nil && c.Role.OfTarget() {
				stem = value.Heading
			}
			columns[i].Heading = taken.Claim(stem + roles[c.Role].suffix)
		}
		columns[i].Description = cmp.Or(c.Description, roles[c.Role].description)
	}
	return columns
}

// targetOrder is the order of a target's columns within a place.
var targetOrder = []Role{Value, Prediction, Low, High, Excess, Probability}

// Names hands out column names that differ from each other.
type Names map[string]bool

// Claim returns name, or if that is taken the first free one of name_2, name_3, …
func (n Names) Claim(name string) string {
	free := name
	for i := 2; n[free]; i++ {
		free = name + "_" + strconv.Itoa(i)
	}
	n[free] = true
	return free
}
