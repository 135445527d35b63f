package sheet

import (
	"cmp"
	"slices"
	"strings"

	"soapmap/internal/base/fault"
	"soapmap/internal/structio/parse"
)

// example is a cell and its line. The zero value is none.
type example struct {
	text string
	line int
}

// fewRemarks is how many different words, such as "failed", may outnumber the
// numbers of a column that has decimals.
const fewRemarks = 3

// evidence is what the cells of a column say about their kind and notation.
type evidence struct {
	// A cell that only one notation reads, one that both read differently
	// (1.234 and 1,234), and one that neither reads.
	point, comma, maybePoint, maybeComma, text example

	numbers, texts, truths int
	remarks                []string // the first different texts
	showsGroups            bool     // as 1.234,5 does
	hasWhole, hasPadded    bool     // 7 and 1.200: no format of decimals gives both
	hasZeroInFront         bool
	hasOtherThanDigits     bool
	hasOtherThanLists      bool // such as 1,2

	unit string // that every cell ends in
}

func (e *evidence) add(cell string, line int) {
	if isMissing(cell) {
		return
	}
	here := example{cell, line}
	cell = e.withoutUnit(cell)
	e.hasOtherThanDigits = e.hasOtherThanDigits || !isDigits(cell)
	e.hasOtherThanLists = e.hasOtherThanLists || !isDigits(strings.ReplaceAll(cell, ",", "")) || cell[0] == '0' && len(cell) > 3
	e.hasZeroInFront = e.hasZeroInFront || len(cell) > 1 && cell[0] == '0'
	switch withPoint, withComma := decimalPoint.read(cell), decimalComma.read(cell); {
	case withPoint == nil && withComma == nil:
		e.text, e.texts = cmp.Or(e.text, here), e.texts+1
		if _, isTruth := truth(cell); isTruth {
			e.truths++
		}
		if len(e.remarks) <= fewRemarks && !slices.Contains(e.remarks, cell) {
			e.remarks = append(e.remarks, cell)
		}
		return
	case withComma == nil:
		e.point = cmp.Or(e.point, here)
	case withPoint == nil:
		e.comma = cmp.Or(e.comma, here)
	case withPoint != withComma && strings.Contains(cell, "."):
		e.maybePoint = cmp.Or(e.maybePoint, here)
	case withPoint != withComma:
		e.maybeComma = cmp.Or(e.maybeComma, here)
	}
	e.numbers++
	isWhole := !strings.ContainsAny(cell, ".,")
	e.hasWhole, e.hasPadded = e.hasWhole || isWhole, e.hasPadded || !isWhole && strings.HasSuffix(cell, "0")
	e.showsGroups = e.showsGroups || strings.Count(cell, ".")+strings.Count(cell, ",") > 1
}

func (e *evidence) withoutUnit(cell string) string {
	if e.unit == "" {
		return cell
	}
	return strings.TrimSpace(strings.TrimSuffix(cell, e.unit))
}

// isNumeric is false for text, and for codes such as the Miller indices 001 and 110.
func (e *evidence) isNumeric() bool {
	hasDecimals := cmp.Or(e.point, e.comma, e.maybePoint, e.maybeComma) != example{}
	isCode := e.hasZeroInFront && !e.hasOtherThanDigits
	return !isCode && (e.numbers > e.texts || hasDecimals && e.numbers > 1 && len(e.remarks) <= fewRemarks)
}

// truth leaves T and F, which may name anything.
func truth(cell string) (value, ok bool) {
	value, ok = parse.Bool([]byte(cell))
	return value, ok && len(cell) > 1
}

// eachCell visits the cells that hold properties. Its time follows the cells that
// there are, not rows times columns.
func (s *Sheet) eachCell(visit func(row, column int, cell string)) {
	for i, row := range s.Rows {
		for column, cell := range row.Cells {
			if cell != "" && column != s.Key && s.Columns[column] != "" {
				visit(i, column, cell)
			}
		}
	}
}

// findUnits notes the unit that all the cells of a column have, if some have
// decimals too: 2H and 4H are names.
func (s *Sheet) findUnits(found []evidence) {
	ruledOut, hasDecimals := make([]bool, len(found)), make([]bool, len(found))
	s.eachCell(func(_, column int, cell string) {
		if ruledOut[column] || isMissing(cell) {
			return
		}
		match, e := withUnit().FindStringSubmatch(cell), &found[column]
		if ruledOut[column] = match == nil || !isNumber(match[1]) || e.unit != "" && e.unit != match[2]; !ruledOut[column] {
			e.unit, hasDecimals[column] = match[2], hasDecimals[column] || strings.ContainsAny(match[1], ".,") || match[2] == "%"
		}
	})
	for column := range found {
		if ruledOut[column] || !hasDecimals[column] {
			found[column].unit = ""
		}
	}
}

// Values returns the cells by row and column: numbers, truth values or text, and
// nil for no value. The key column, and any without a name, hold nil.
func (s *Sheet) Values() ([][]any, error) {
	found := make([]evidence, len(s.Columns))
	s.findUnits(found)
	s.eachCell(func(row, column int, cell string) { found[column].add(cell, s.Rows[row].Line) })
	// Where commas separate cells and points mark decimals, "1,2" is a list.
	hasPoints := slices.ContainsFunc(found, func(e evidence) bool { return e.isNumeric() && cmp.Or(e.point, e.maybePoint) != example{} })
	var table evidence
	for column := range found {
		e := &found[column]
		if s.separator == ',' && hasPoints && e.isNumeric() && e.comma.line > 0 && !e.hasOtherThanLists {
			s.warn("%s:%d: in the column %q, %s is read as text, since other columns have decimal points", s.file, e.comma.line, s.Columns[column], e.comma.text)
			e.numbers, e.texts = 0, e.numbers+e.texts
		}
		if e.isNumeric() {
			table.point, table.comma = cmp.Or(table.point, e.point), cmp.Or(table.comma, e.comma)
		}
	}
	styles := make([]*notation, len(found))
	for column := range found {
		if e := &found[column]; e.isNumeric() {
			var err error
			if styles[column], err = s.notationOf(s.Columns[column], e, &table); err != nil {
				return nil, err
			}
		}
	}
	values := make([][]any, len(s.Rows))
	for i, row := range s.Rows {
		values[i] = make([]any, len(row.Cells))
	}
	s.eachCell(func(row, column int, cell string) { values[row][column] = found[column].convert(cell, styles[column]) })
	return values, nil
}

// notationOf decides by the column, else by the table. A wrong guess is a factor
// of 1000, so the point of 1.542 never marks thousands without a warning.
func (s *Sheet) notationOf(name string, e, table *evidence) (*notation, error) {
	var nothing example
	assume := func(cell example, how string) {
		if cell != nothing && !e.showsGroups {
			s.warn("%s:%d: in the column %q, %s is read %s; if that is wrong, save the numbers with a decimal point and no mark of thousands", s.file, cell.line, name, cell.text, how)
		}
	}
	if e.text != nothing {
		s.warn("%s:%d: %q is not a number, unlike others in the column %q; empty the cell if it has no value", s.file, e.text.line, e.text.text, name)
	}
	point, comma := cmp.Or(e.point, e.maybePoint), cmp.Or(e.comma, e.maybeComma)
	switch {
	case point != nothing && comma != nothing && (e.point == nothing) == (e.comma == nothing):
		return nil, fault.Input("%s:%d: the column %q mixes decimal commas (%s) with decimal points (%s, line %d); use one of them",
			s.file, comma.line, name, comma.text, point.text, point.line)
	case e.comma != nothing:
		assume(e.maybePoint, "with a mark of thousands")
		return &decimalComma, nil
	case e.point != nothing:
		assume(e.maybeComma, "with a mark of thousands")
		return &decimalPoint, nil
	case e.hasWhole && e.hasPadded && comma == nothing && table.comma != nothing && table.point == nothing:
		assume(point, "with a mark of thousands")
		return &decimalComma, nil
	case comma == nothing:
		if s.separator != 0 && table.point == nothing && (s.separator == ';' || table.comma != nothing) {
			assume(e.maybePoint, "with a decimal point")
		}
		return &decimalPoint, nil
	case table.point == nothing && (s.separator == ';' || table.comma != nothing):
		return &decimalComma, nil
	case table.point != nothing && table.comma == nothing && s.separator != ';':
		assume(comma, "with a mark of thousands")
		return &decimalPoint, nil
	case s.separator == ';':
		assume(comma, "with a decimal comma")
		return &decimalComma, nil
	}
	return nil, fault.Input("%s:%d: %s in the column %q is ambiguous: the comma may mark decimals or thousands; save the numbers with a decimal point and no separator of thousands",
		s.file, comma.line, comma.text, name)
}

// convert reads a cell. The style is nil in a column of text.
func (e *evidence) convert(cell string, style *notation) any {
	if isAbsent(cell) || style != nil && isMissing(cell) {
		return nil
	}
	if style != nil {
		if number := style.read(e.withoutUnit(cell)); number != nil {
			return number
		}
	} else if value, ok := truth(cell); ok && e.truths == e.texts && e.numbers == 0 {
		return value
	}
	return cell
}
