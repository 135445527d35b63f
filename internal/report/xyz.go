package report

import (
	"bufio"
	"cmp"
	"io"
	"math"
	"slices"
	"strconv"

	"soapmap/internal/atoms"
	"soapmap/internal/structio"
)

// ownPrefix marks a value of ours whose name the input has already used.
const ownPrefix = "soapmap_"

// WriteXYZ writes annotated.xyz: the input with the columns of map.csv added,
// to its frames or to its atoms. No value of the input is changed.
func (f *Frame) WriteXYZ(w io.Writer) error {
	columns := f.xyzColumns()
	var ofStructures Columns
	if structures := f.StructureFrame(); structures != nil {
		ofStructures = slices.DeleteFunc(structures.xyzColumns(), func(c Column) bool { return c.Role == Value })
	}
	out := bufio.NewWriterSize(w, 1<<16)
	var text []byte
	next := 0
	err := f.EachStructure(func(index int, original *atoms.Structure) error {
		first := next
		for next < len(f.Samples) && f.Samples[next].Structure == index {
			next++
		}
		s := *original
		s.Properties, s.AtomProperties = slices.Clone(s.Properties), slices.Clone(s.AtomProperties)
		for _, c := range columns {
			switch {
			case c.Role == Value && !f.LocalFromGlobal && (original.Property(c.Name) != nil || original.AtomProperty(c.Name) != nil):
			case f.IsAtomMap():
				setAtomProperty(&s, c.Heading, f.perAtom(c, s.Len(), first, next))
			case next > first:
				setProperty(&s, c.Heading, perFrame(c, first))
			}
		}
		for _, c := range ofStructures {
			setProperty(&s, c.Heading, perFrame(c, index))
		}
		text = structio.AppendXYZ(text[:0], &s)
		_, err := out.Write(text)
		return err
	})
	return cmp.Or(err, out.Flush())
}

// xyzColumns returns the columns to add. They stand beside the input's own
// values, so they are in the units of those.
func (f *Frame) xyzColumns() Columns {
	columns := f.Headed().Where(Role.InMap)
	for i, c := range columns {
		if value := f.Columns.Find(Value, c.Name); value != nil && value.Divisor != nil && roles[c.Role].inTargetUnits && !f.LocalFromGlobal {
			columns[i].Values = Computed(func(row int) float64 { return c.Number(row) * value.Divisor(row) })
		}
		if c.Role == Value && f.LocalFromGlobal {
			columns[i].Heading += "_contribution"
		}
	}
	// The targets come after the first release's other columns, and before the later ones.
	rank := func(c Column) int {
		if c.Role == Value {
			return 2*roles[Novelty].place + 1
		}
		if c.Role == Novelty && !f.IsProjection() {
			return 2*roles[Novelty].place + 2
		}
		return 2 * roles[c.Role].place
	}
	slices.SortStableFunc(columns, func(a, b Column) int { return cmp.Compare(rank(a), rank(b)) })
	return append(Columns{f.SplitColumn()}, columns...)
}

// perFrame returns the value of a row as a property, or nil if it is missing.
func perFrame(c Column, row int) any {
	x := c.Number(row)
	switch {
	case math.IsNaN(x):
		return nil
	case c.IsText():
		// A class that the input gave as 3 is predicted as 3, not as "3".
		if n, err := strconv.ParseInt(c.Text(row), 10, 64); err == nil && c.Role.OfTarget() && strconv.FormatInt(n, 10) == c.Text(row) {
			return n
		}
		return c.Text(row)
	case roles[c.Role].whole:
		return int64(x)
	}
	return x
}

// perAtom spreads the rows from first up to end over the atoms of their structure.
func (f *Frame) perAtom(c Column, count, first, end int) any {
	switch role := roles[c.Role]; {
	case c.IsText():
		return spread(f, count, first, end, "none", func(row int) string { return cmp.Or(c.Text(row), "none") })
	case role.whole: // which have no NaN, so that a strict parser takes them
		return spread(f, count, first, end, role.none, func(row int) int64 {
			if x := c.Number(row); !math.IsNaN(x) {
				return int64(x)
			}
			return role.none
		})
	}
	return spread(f, count, first, end, math.NaN(), c.Number)
}

func spread[T any](f *Frame, count, first, end int, missing T, ofRow func(row int) T) []T {
	values := slices.Repeat([]T{missing}, count)
	for row := first; row < end; row++ {
		values[f.Samples[row].Atom] = ofRow(row)
	}
	return values
}

func setProperty(s *atoms.Structure, name string, value any) {
	if value == nil {
		return
	}
	for s.Property(name) != nil {
		name = ownPrefix + name
	}
	s.Properties = append(s.Properties, atoms.Property{Name: name, Value: value})
}

func setAtomProperty(s *atoms.Structure, name string, values any) {
	for s.AtomProperty(name) != nil {
		name = ownPrefix + name
	}
	s.AtomProperties = append(s.AtomProperties, atoms.AtomProperty{Name: name, Width: 1, Values: values})
}
