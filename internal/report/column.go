package report

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"
)

// Key picks a column of a Frame, whatever heading it ends up with.
type Key struct {
	Role Role   `json:"role"`
	Name string `json:"name"`
}

// Column holds a value per row.
type Column struct {
	Role Role
	// Name is the column's own or, if its role is OfTarget, that of the target.
	Name        string
	Label       string // for people, such as "four-fold carbon"; without one, pictures show the Heading
	Unit        string // "" if unknown
	Log         bool   // best shown on a logarithmic scale
	Description string // in a few words; Headed fills in the role's
	Values

	// FromTarget, of an Excess column, converts a row's value in the target's units.
	FromTarget func(row int, y float64) float64
	// Divisor, of a Value column, returns what the input's value of a row was
	// divided by, as for per_atom. It is nil if the column holds the input's values.
	Divisor func(row int) float64
	// Heading is the name in files, which no other column has. Headed sets it.
	Heading string
}

// Key returns the key that finds c.
func (c Column) Key() Key { return Key{c.Role, c.Name} }

// Values are the cells of a column. They are a function, so that a column of
// ten million rows costs no more memory than what it is computed from.
type Values struct {
	// Number returns NaN for a missing value. It is called from several threads.
	Number func(row int) float64
	// Categories is nil for numbers; else Number indexes it.
	Categories []string
}

// IsText reports whether the values are labels.
func (v Values) IsText() bool { return v.Categories != nil }

// Text returns the label of a row, or "" if it has none.
func (v Values) Text(row int) string {
	if code := v.Number(row); code >= 0 {
		return v.Categories[int(code)]
	}
	return ""
}

// Computed returns the numbers that a function gives.
func Computed(number func(row int) float64) Values { return Values{Number: number} }

// Numbers returns the values of a slice, which it does not copy.
func Numbers[T ~float32 | ~float64](numbers []T) Values {
	return Computed(func(row int) float64 { return float64(numbers[row]) })
}

// MatrixColumn returns column j of m, which it does not copy.
func MatrixColumn(m *mat.Dense, j int) Values {
	raw := m.RawMatrix()
	return Computed(func(row int) float64 { return raw.Data[row*raw.Stride+j] })
}

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64
}

// Integers returns whole numbers, of which those below least are missing.
func Integers[T integer](numbers []T, least T) Values {
	return Computed(func(row int) float64 {
		if numbers[row] < least {
			return math.NaN()
		}
		return float64(numbers[row])
	})
}

// Codes returns the categories that codes index. A negative code is missing.
func Codes[T integer](codes []T, categories []string) Values {
	return Integers(codes, 0).Labelled(categories)
}

// Labelled returns the categories that v indexes.
func (v Values) Labelled(categories []string) Values {
	v.Categories = append([]string{}, categories...)
	return v
}

// Texts returns a label per row. An empty one is missing.
func Texts(labels []string) Values {
	var categories []string
	index, codes := map[string]int32{"": -1}, make([]int32, len(labels))
	for row, label := range labels {
		code, ok := index[label]
		if !ok {
			code = int32(len(categories))
			index[label], categories = code, append(categories, label)
		}
		codes[row] = code
	}
	return Codes(codes, categories)
}

// Axes returns the columns t1, t2, … of a map with a row per sample. It may be nil.
func Axes(coordinates *mat.Dense) Columns {
	if coordinates == nil {
		return nil
	}
	axes := make(Columns, coordinates.RawMatrix().Cols)
	for k := range axes {
		axes[k] = Column{Role: Axis, Name: "t" + strconv.Itoa(k+1), Values: MatrixColumn(coordinates, k)}
	}
	return axes
}

// ExcessOf returns the Excess column for a target's Value column. Pictures apply
// fromTarget to the predictions and their intervals too.
func ExcessOf(value Column, unit string, fromTarget func(row int, y float64) float64) Column {
	return Column{
		Role: Excess, Name: value.Name, Unit: unit, FromTarget: fromTarget,
		Values: Computed(func(row int) float64 { return fromTarget(row, value.Number(row)) }),
	}
}

// Columns is a list of columns with the same rows.
type Columns []Column

// Of returns the columns that have one of the roles, in their order.
func (all Columns) Of(roles ...Role) Columns {
	return all.Where(func(r Role) bool { return slices.Contains(roles, r) })
}

// Where returns the columns whose role passes a test, such as Role.InMap.
func (all Columns) Where(test func(Role) bool) Columns {
	return slices.DeleteFunc(slices.Clone(all), func(c Column) bool { return !test(c.Role) })
}

// Find returns the column of a role and name, or nil.
func (all Columns) Find(role Role, name string) *Column {
	if i := slices.IndexFunc(all, func(c Column) bool { return c.Key() == Key{role, name} }); i >= 0 {
		return &all[i]
	}
	return nil
}
