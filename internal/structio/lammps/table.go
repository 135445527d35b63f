package lammps

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

var wholeColumns = []string{"id", "type", "mol", "proc", "procp1", "ix", "iy", "iz"}

// column holds numbers, or text if its first value is not a number.
type column struct {
	name    string
	numbers []float64
	texts   []string
	isAxis  bool // it is one of the coordinates in use
}

// table is the ATOMS section of a frame.
type table struct {
	*reader
	columns  []column
	axes     [3]*column
	isScaled bool
}

func newTable(names []string, r *reader) (*table, error) {
	if len(names) == 0 { // before 2009, dump atom did not name its columns
		names = []string{"id", "type", "xs", "ys", "zs"}
	}
	t := &table{reader: r, columns: make([]column, len(names))}
	for i, name := range names {
		t.columns[i].name = name
	}
	for _, style := range []string{"", "u", "s", "su"} {
		t.axes = [3]*column{t.column("x" + style), t.column("y" + style), t.column("z" + style)}
		if !slices.Contains(t.axes[:], nil) {
			t.isScaled = strings.HasPrefix(style, "s")
			t.axes[0].isAxis, t.axes[1].isAxis, t.axes[2].isAxis = true, true, true
			return t, nil
		}
	}
	return nil, errors.New("the dump has no positions; it needs the columns x y z, xu yu zu, xs ys zs or xsu ysu zsu")
}

func (t *table) column(name string) *column {
	if i := slices.IndexFunc(t.columns, func(c column) bool { return c.name == name }); i >= 0 {
		return &t.columns[i]
	}
	return nil
}

func (t *table) readRow(line []byte) error {
	for i := range t.columns {
		c := &t.columns[i]
		x, rest, isNumber := textio.FloatField(line)
		if isNumber && c.texts == nil && (!c.isAxis || math.Abs(x) <= math.MaxFloat64) {
			c.numbers = append(parse.Grow(c.numbers, 1, t.count), x)
		} else if word, _ := textio.Field(line); len(word) > 0 && c.numbers == nil && !c.isAxis {
			c.texts = append(parse.Grow(c.texts, 1, t.count), textio.String(word))
		} else {
			return parse.BadNumber(word, fmt.Sprintf("value of %q", c.name))
		}
		line = rest
	}
	if len(line) > 0 {
		return fmt.Errorf("the line has more values than the %d columns of ITEM: ATOMS", len(t.columns))
	}
	return nil
}

// finish moves the columns into the structure.
func (t *table) finish() (err error) {
	if err = t.sortByID(); err != nil {
		return err
	}
	if t.s.Elements, err = t.elements(); err != nil {
		return err
	}
	t.s.Positions = make([]atoms.Vec, t.count)
	for i := range t.s.Positions {
		p := atoms.Vec{t.axes[0].numbers[i], t.axes[1].numbers[i], t.axes[2].numbers[i]}
		if t.isScaled {
			t.s.Positions[i] = t.s.Cell.Cartesian(p).Add(t.origin)
		} else {
			t.s.Positions[i] = p.Scale(t.unit)
		}
	}
	seen := map[string]bool{"element": true}
	for _, c := range t.columns {
		if !c.isAxis && !seen[c.name] {
			seen[c.name] = true
			t.s.AtomProperties = append(t.s.AtomProperties, atoms.AtomProperty{Name: c.name, Width: 1, Values: c.values()})
		}
	}
	return nil
}

func (c *column) values() any {
	if c.texts != nil {
		return c.texts
	}
	if !slices.Contains(wholeColumns, c.name) && !strings.HasPrefix(c.name, "i_") {
		return c.numbers
	}
	whole := make([]int64, len(c.numbers))
	for i, x := range c.numbers {
		if whole[i] = int64(x); float64(whole[i]) != x {
			return c.numbers
		}
	}
	return whole
}

func (t *table) sortByID() error {
	id := t.column("id")
	if id == nil || id.numbers == nil {
		return nil
	}
	if !slices.IsSorted(id.numbers) {
		order := make([]int32, t.count)
		for i := range order {
			order[i] = int32(i)
		}
		slices.SortFunc(order, func(i, j int32) int { return cmp.Or(cmp.Compare(id.numbers[i], id.numbers[j]), cmp.Compare(i, j)) })
		for i, c := range t.columns {
			t.columns[i].numbers, t.columns[i].texts = reorder(c.numbers, order), reorder(c.texts, order)
		}
	}
	for i, x := range id.numbers[1:] {
		if x == id.numbers[i] && x != 0 { // ids are all 0 if LAMMPS keeps none
			return fmt.Errorf("two atoms have the id %.0f", x)
		}
	}
	return nil
}

func reorder[T any](values []T, order []int32) []T {
	if values == nil {
		return nil
	}
	sorted := make([]T, len(values))
	for i, from := range order {
		sorted[i] = values[from]
	}
	return sorted
}
