package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"soapmap/internal/base/fault"
)

// isBlank also covers the invisible marks that come with pasted text.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }

// chooseSeparator settles the separator and the key column, and returns the index
// of the header. Under the right separator, the header has the key as a cell of
// its own, and most rows have several cells.
func (s *Sheet) chooseSeparator(text []byte, key string) (int, error) {
	var best header
	var found []string
	for _, separator := range "\t;,| " {
		if separator == ' ' && best.quality != none {
			break
		}
		rows, _ := split(text, separator, headerSearch) // a fault shows when all is read
		if h := findHeader(rows, key, separator == ' '); h.quality > best.quality {
			best, s.separator, s.Key = h, separator, h.key
		}
		if h := findHeader(rows, "", separator == ' '); found == nil && h.quality != none {
			found = rows[h.row].names()
		}
	}
	if best.quality == none {
		return 0, noHeader(s.file, key, found)
	}
	return best.row, nil
}

// split returns up to limit rows that are not empty; all if limit is negative.
func split(text []byte, separator rune, limit int) ([]Row, error) {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
	reader.TrimLeadingSpace = separator != '\t'
	var rows []Row
	for len(rows) != limit {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return rows, err
		}
		// NumPy and shell scripts write the header as a comment.
		if cells[0] == "#" && separator == ' ' {
			cells = cells[1:]
		} else if len(cells) > 1 {
			cells[0] = strings.TrimPrefix(cells[0], "# ")
		}
		if separator == '|' && !slices.ContainsFunc(cells, func(cell string) bool { return strings.Trim(cell, "-: ") != "" }) {
			continue // the rule of a Markdown table
		}
		line, _ := reader.FieldPos(0)
		rows = appendRow(rows, line, cells)
	}
	return rows, nil
}

// checkWidths refuses a row whose cells have slipped to the right. Separators at
// the end of a row are harmless, unless a decimal comma can have put one there.
func (s *Sheet) checkWidths(rows []Row) error {
	width, named := len(s.Columns), len(Row{Cells: s.Columns}.filled())
	allAlike := !slices.ContainsFunc(rows, func(row Row) bool { return len(row.Cells) != len(rows[0].Cells) })
	hasDecimals := make([]bool, width)
	for _, row := range rows {
		for column, cell := range row.Cells[:min(width, len(row.Cells))] {
			hasDecimals[column] = hasDecimals[column] || strings.Contains(cell, ".")
		}
	}
	alwaysSplit := true
	for i, row := range rows {
		filled, at := row.filled(), s.splitNumber(row)
		alwaysSplit = alwaysSplit && at >= 0 && len(row.Cells) > width
		hasSlipped := at >= 0 && (len(row.Cells) > width && !allAlike || len(filled) > named && at < width && hasDecimals[at])
		if len(filled) > width || hasSlipped {
			return fault.Input("%s:%d: the row has %d cells and the header %d; put quotes around cells that hold %q, such as numbers with a decimal comma",
				s.file, row.Line, max(len(filled), min(len(row.Cells), width+1)), named, s.separator)
		}
		if last := filled[len(filled)-1]; i == len(rows)-1 && strings.Contains(last, "\n") && strings.ContainsRune(last, s.separator) {
			return fault.Input("%s:%d: a quote in this row is never closed", s.file, row.Line)
		}
	}
	if alwaysSplit && len(rows) > 0 {
		at := s.splitNumber(rows[0])
		s.warn("%s:%d: each row has more cells than the header; if %s,%s is one number, put quotes around it or write a decimal point",
			s.file, rows[0].Line, rows[0].Cells[at], rows[0].Cells[at+1])
	}
	return nil
}

// splitNumber returns the first of two cells that may be the halves of a number
// with a decimal comma, or -1.
func (s *Sheet) splitNumber(row Row) int {
	for i := 0; i+1 < len(row.Cells) && s.separator == ','; i++ {
		decimals, _, _ := strings.Cut(strings.ToLower(row.Cells[i+1]), "e")
		if i != s.Key && isDigits(strings.TrimLeft(row.Cells[i], "+-−")) && isDigits(decimals) {
			return i
		}
	}
	return -1
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
