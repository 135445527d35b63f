package lammpsdata

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// layout gives the columns of an atom style, from 0. The first is always the
// id, so 0 marks one that the style lacks. Three image flags may follow.
type layout struct{ molecule, kind, charge, x, width int }

var layouts = map[string]layout{
	"atomic": {0, 1, 0, 2, 5}, "charge": {0, 1, 2, 3, 6}, "full": {1, 2, 3, 4, 7},
	"molecular": {1, 2, 0, 3, 6}, "bond": {1, 2, 0, 3, 6}, "angle": {1, 2, 0, 3, 6},
	"sphere": {0, 1, 0, 4, 7}, "ellipsoid": {0, 1, 0, 4, 7}, "dipole": {0, 1, 2, 3, 9}, "spin": {0, 1, 0, 2, 9},
	"dpd": {0, 1, 0, 3, 6}, "template": {1, 2, 0, 5, 8}, "amoeba": {1, 2, 3, 4, 7},
	"hybrid": {0, 1, 0, 2, 0}, // further columns follow the coordinates
}

// table holds the section Atoms, since only all its rows tell an unnamed style.
type table struct {
	headingLine int
	style       string
	width       int
	values      []float64
	// hasPoint marks the columns in which a number is not written as a whole one.
	hasPoint []bool
	words    [][]byte
}

func (t *table) rows() int { return len(t.values) / max(1, t.width) }

func (r *reader) startAtoms(comment []byte) error {
	if r.headingLine != 0 {
		return errors.New("this is a second section Atoms; a data file holds one structure")
	}
	word, _ := textio.Field(comment)
	r.headingLine, r.style = r.Number(), string(parse.Letters(word)) // full/kk is full
	return nil
}

func (r *reader) readRow(text []byte) error {
	if r.words = textio.Fields(r.words, text); r.width == 0 {
		r.width, r.hasPoint = len(r.words), make([]bool, len(r.words))
	}
	if r.rows() == r.count {
		return fmt.Errorf("there are more atoms than the %d of the header; correct the count", r.count)
	} else if len(r.words) != r.width {
		return fmt.Errorf("the row has %d columns, and those above have %d", len(r.words), r.width)
	}
	r.values = parse.Grow(r.values, r.width, r.width*r.count)
	for i, word := range r.words {
		x, ok := textio.Float(word)
		if number, isLabel := r.byLabel[string(word)]; isLabel && (i == 1 || i == 2) {
			x = float64(number)
		} else if !ok || !(math.Abs(x) <= math.MaxFloat64) {
			return parse.BadNumber(word, "value")
		} else if !r.hasPoint[i] {
			_, isInteger := textio.Int(word)
			r.hasPoint[i] = !isInteger
		}
		if i == 0 && !isWhole(x) {
			return fmt.Errorf("the id %s is not a whole number", textio.Quote(word))
		}
		r.values = append(r.values, x)
	}
	return nil
}

func isWhole(x float64) bool { return x == math.Floor(x) && math.Abs(x) <= 1<<53 }

// fits reports whether the rows can be of a style.
func (r *reader) fits(l layout) bool {
	switch {
	case l.width == 0 && r.width < l.x+3, l.width > 0 && r.width != l.width && r.width != l.width+3:
		return false
	case l.width > 0 && slices.Contains(r.hasPoint[l.width:], true):
		return false
	}
	for row := range slices.Chunk(r.values, r.width) {
		if kind := row[l.kind]; kind < 1 || kind > float64(cmp.Or(r.typeCount, parse.MaxAtoms)) || !isWhole(kind) || !isWhole(row[l.molecule]) {
			return false
		}
	}
	return true
}

// layout takes the style that the heading names, or else the common one that fits.
func (r *reader) layout() (layout, error) {
	if l, isNamed := layouts[r.style]; isNamed && r.fits(l) {
		return l, nil
	} else if isNamed {
		return l, fmt.Errorf("the %d columns of Atoms do not fit the style %s and %d atom types; correct the comment after Atoms, or the count of types", r.width, r.style, r.typeCount)
	}
	// Charges that could all be types would all be positive.
	order := []string{"atomic", "full", "molecular", "charge"}
	if r.width > 2 && r.hasPoint[2] {
		order = []string{"atomic", "charge", "full"}
	}
	for _, style := range order {
		if r.fits(layouts[style]) {
			return layouts[style], nil
		}
	}
	return layout{}, fmt.Errorf(`the %d columns of Atoms fit none of the styles atomic, charge, molecular and full with %d atom types; name the style, as in "Atoms # sphere"`, r.width, r.typeCount)
}

// fill gives s its positions and columns, in the order of the ids, and returns the types.
func (r *reader) fill(s *atoms.Structure, l layout, unit float64) ([]int64, error) {
	rows := slices.Collect(slices.Chunk(r.values, r.width))
	slices.SortStableFunc(rows, func(a, b []float64) int { return cmp.Compare(a[0], b[0]) })
	s.Positions = make([]atoms.Vec, len(rows))
	for i, row := range rows {
		if i > 0 && row[0] == rows[i-1][0] && row[0] != 0 {
			return nil, fmt.Errorf("two atoms have the id %v", row[0])
		}
		s.Positions[i] = atoms.Vec(row[l.x:]).Scale(unit)
	}
	types := column[int64](rows, l.kind)
	s.AtomProperties = []atoms.AtomProperty{{Name: "id", Width: 1, Values: column[int64](rows, 0)}, {Name: "type", Width: 1, Values: types}}
	if l.molecule != 0 {
		s.AtomProperties = append(s.AtomProperties, atoms.AtomProperty{Name: "mol", Width: 1, Values: column[int64](rows, l.molecule)})
	}
	if l.charge != 0 {
		s.AtomProperties = append(s.AtomProperties, atoms.AtomProperty{Name: "q", Width: 1, Values: column[float64](rows, l.charge)})
	}
	return types, nil
}

func column[T int64 | float64](rows [][]float64, index int) []T {
	values := make([]T, len(rows))
	for i, row := range rows {
		values[i] = T(row[index])
	}
	return values
}
