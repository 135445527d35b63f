package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// missing is what programs and people write for no value, in lower case.
var missing = []string{
	"", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "nan", "null", "none",
	"#n/a", "#nv", "#div/0!", "#value!", "#num!", "#ref!", "#name?",
}

// notation is a way to write numbers.
type notation struct {
	pattern *regexp.Regexp
	plain   *strings.Replacer
}

var (
	decimalPoint = notation{
		regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([,'’ \x{a0}\x{202f}]\d{3})+(\.\d*)?$`),
		strings.NewReplacer(",", "", "'", "", "’", "", " ", "", "\u00a0", "", "\u202f", ""),
	}
	decimalComma = notation{
		regexp.MustCompile(`^[-+−]?(\d*|[1-9]\d{0,2}([.'’ \x{a0}\x{202f}]\d{3})+)(,\d+)?([eE][-+]?\d+)?$`),
		strings.NewReplacer(",", ".", ".", "", "'", "", "’", "", " ", "", "\u00a0", "", "\u202f", ""),
	}
)

var (
	// accounting matches the negative numbers (1.5) and 1.5-.
	accounting  = regexp.MustCompile(`^(?:\((\d*[.,][\d.,]+)\)|(\d*[.,][\d.,]+)-)$`)
	uncertainty = regexp.MustCompile(`([.,]\d+)\(\d+\)$`)
)

// read returns a cell as a float64 or an int64, or nil.
func (n *notation) read(cell string) any {
	if strings.ContainsAny(cell, "()") || strings.HasSuffix(cell, "-") {
		cell = uncertainty.ReplaceAllString(accounting.ReplaceAllString(cell, "-$1$2"), "$1")
	}
	cell = width.Narrow.String(cell)
	if n.pattern.MatchString(cell) {
		cell = n.plain.Replace(cell)
	} else if n == &decimalComma {
		return nil
	}
	if v, ok := textio.Int([]byte(cell)); ok {
		return v
	}
	if v, ok := textio.Float([]byte(cell)); ok {
		return v
	}
	return nil
}

// evidence is what the cells of a column say about their notation.
type evidence struct {
	// An example each of a cell that only one notation reads, of one that both
	// read differently (1,234), and of one that neither reads.
	point, comma, ambiguous, text *Row
	numbers, texts                int
}

func (s *Sheet) examine(column int) (e evidence) {
	for i := range s.Rows {
		row := &s.Rows[i]
		cell := row.Cell(column)
		if isMissing(cell) {
			continue
		}
		e.numbers++
		switch withPoint, withComma := decimalPoint.read(cell), decimalComma.read(cell); {
		case withPoint == nil && withComma == nil:
			e.text, e.numbers, e.texts = cmp.Or(e.text, row), e.numbers-1, e.texts+1
		case withComma == nil:
			e.point = cmp.Or(e.point, row)
		case withPoint == nil:
			e.comma = cmp.Or(e.comma, row)
		case withPoint != withComma:
			e.ambiguous = cmp.Or(e.ambiguous, row)
		}
	}
	return e
}

func isMissing(cell string) bool { return slices.Contains(missing, strings.ToLower(cell)) }

// Values returns the cells by column and row: numbers, truth values or text,
// and nil for an empty cell. The key column, and any without a name, are nil.
func (s *Sheet) Values() ([][]any, error) {
	found := make([]evidence, len(s.Columns))
	var anyPoint, anyComma bool
	for column, name := range s.Columns {
		if column != s.Key && name != "" {
			e := s.examine(column)
			found[column] = e
			anyPoint, anyComma = anyPoint || e.isNumeric() && e.point != nil, anyComma || e.isNumeric() && e.comma != nil
		}
	}
	values := make([][]any, len(s.Columns))
	for column, name := range s.Columns {
		if column == s.Key || name == "" {
			continue
		}
		style, err := s.notationOf(column, found[column], anyPoint, anyComma)
		if err != nil {
			return nil, err
		}
		values[column] = s.convert(column, style)
	}
	return values, nil
}

func (e evidence) isNumeric() bool { return e.numbers > e.texts }

// notationOf decides by the column, else by the whole table. It returns nil for
// a column of text.
func (s *Sheet) notationOf(column int, e evidence, anyPoint, anyComma bool) (*notation, error) {
	name := s.Columns[column]
	if !e.isNumeric() {
		return nil, nil
	}
	if e.text != nil {
		s.warn("%s:%d: %q is not a number, unlike most of the column %q; empty the cell if it has no value", s.file, e.text.Line, e.text.Cell(column), name)
	}
	switch {
	case e.point != nil && e.comma != nil:
		return nil, fault.Input("%s:%d: the column %q mixes decimal commas (%s) with decimal points (%s, line %d); use one of them",
			s.file, e.comma.Line, name, e.comma.Cell(column), e.point.Cell(column), e.point.Line)
	case e.comma != nil, e.point == nil && anyComma && !anyPoint:
		return &decimalComma, nil
	case e.point != nil, e.ambiguous == nil, anyPoint && !anyComma:
		return &decimalPoint, nil
	}
	// All is like 1.234, or like 1,234. A point is a decimal point, as in any
	// program's output; a comma is one where semicolons had to stand in for it.
	cell := e.ambiguous.Cell(column)
	switch hasComma := strings.Contains(cell, ","); {
	case !hasComma && s.separator != ';':
		return &decimalPoint, nil
	case !hasComma:
		s.warn("%s:%d: the point of %s in the column %q was read as a decimal point, not as a mark of thousands", s.file, e.ambiguous.Line, cell, name)
		return &decimalPoint, nil
	case s.separator == ';':
		return &decimalComma, nil
	}
	return nil, fault.Input("%s:%d: %s in the column %q is ambiguous: the comma may mark decimals or thousands; save the numbers with a decimal point and no separator of thousands",
		s.file, e.ambiguous.Line, cell, name)
}

func (s *Sheet) convert(column int, style *notation) []any {
	values := make([]any, len(s.Rows))
	for i, row := range s.Rows {
		cell := row.Cell(column)
		// In a column of text, Na is sodium and "none" a category.
		if cell == "" || style != nil && isMissing(cell) {
			continue
		}
		if style != nil {
			values[i] = style.read(cell)
		} else if truth, ok := parse.Bool([]byte(cell)); ok && len(cell) > 1 {
			values[i] = truth
		}
		if values[i] == nil {
			values[i] = cell
		}
	}
	return values
}
