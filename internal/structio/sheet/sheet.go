// Package sheet reads CSV and TSV tables as spreadsheets save them.
package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/textio"
)

// Sheet is a table with a header, without its title and its empty rows.
type Sheet struct {
	Columns []string
	Key     int // the index of the key column
	Rows    []Row
	// Warnings tell of what had to be assumed or left out.
	Warnings []string
	// IsLegacy marks a table that is not Unicode.
	IsLegacy bool

	file      string
	separator rune
}

// Row holds trimmed cells.
type Row struct {
	Line  int
	Cells []string
}

// headerSearch is the number of rows among which the header is looked for.
const headerSearch = 50

// Parse reads a table whose header has the column key. With key "", the first
// column is the key. File names the table in messages.
func Parse(file string, data []byte, key string) (*Sheet, error) {
	text := textio.Decode(data)
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, fault.Input("%s: the table is not text; save it as CSV or TSV", file)
	}
	sheet := &Sheet{file: file}
	header, err := sheet.findHeader(text, key)
	if err != nil {
		return nil, err
	}
	rows, err := split(text, sheet.separator, -1)
	if err != nil {
		return nil, fault.Input("%s: %v", file, err)
	}
	if sheet.IsLegacy = textio.IsLegacy(data); sheet.IsLegacy {
		sheet.warn("%s: the table is not Unicode and was read as Windows-1252; if names look wrong, save it as CSV UTF-8", file)
	}
	if err := sheet.fill(rows[header], rows[header+1:]); err != nil {
		return nil, err
	}
	if len(sheet.Rows) == 0 {
		return nil, fault.Input("%s: the table has no rows below its header", file)
	}
	return sheet, nil
}

// findHeader settles the separator and the key column, and returns the index of
// the header. Under the right separator, a row has the key as a cell of its own.
func (s *Sheet) findHeader(text []byte, key string) (int, error) {
	var widest []string
	for _, matches := range []func(cell string) bool{
		func(cell string) bool { return cell == key && key != "" },
		func(cell string) bool { return cell != "" && (key == "" || strings.EqualFold(cell, key)) },
	} {
		for _, separator := range "\t;,| " {
			rows, _ := split(text, separator, headerSearch) // a fault shows when all is read
			usual := usualWidth(rows)
			for i, row := range rows {
				names := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })
				if len(names) < 2 {
					continue
				}
				if len(names) > len(widest) && (separator != ' ' || widest == nil) {
					widest = names
				}
				// A title can hold the key as a word, but is seldom as wide as the table.
				isTitle := len(row.Cells) != usual && (key == "" || separator == ' ' || i+1 < len(rows) && slices.ContainsFunc(rows[i+1].Cells, matches))
				if column := slices.IndexFunc(row.Cells, matches); column >= 0 && !isTitle {
					s.separator, s.Key = separator, column
					return i, nil
				}
			}
		}
	}
	if widest == nil {
		return 0, fault.Input("%s: the table needs a header with a key column and a property, separated by commas, semicolons or tabs", s.file)
	}
	return 0, fault.Input("%s: the table has no column %q (found: %s)%s; set input.table.key to the column that names the structures",
		s.file, key, strings.Join(widest[:min(len(widest), 20)], ", "), fault.Suggest(key, widest))
}

// usualWidth returns the commonest number of cells; of equals, the latest.
func usualWidth(rows []Row) int {
	counts, usual := make(map[int]int), 0
	for _, row := range rows {
		width := len(row.Cells)
		if counts[width]++; counts[width] >= counts[usual] {
			usual = width
		}
	}
	return usual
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
		for i, cell := range cells {
			cells[i] = strings.TrimSpace(cell)
		}
		if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			line, _ := reader.FieldPos(0)
			rows = append(rows, Row{line, cells})
		}
	}
	return rows, nil
}

func (s *Sheet) fill(header Row, rows []Row) error {
	s.Columns = header.Cells
	seen := make(map[string]bool)
	for _, name := range s.Columns {
		if name != "" && seen[name] {
			return fault.Input("%s:%d: two columns are named %q; rename one of them", s.file, header.Line, name)
		}
		seen[name] = true
	}
	width := len(s.Columns)
	for _, row := range rows {
		for len(row.Cells) > width && row.Cells[len(row.Cells)-1] == "" {
			row.Cells = row.Cells[:len(row.Cells)-1]
		}
		switch last := row.Cells[len(row.Cells)-1]; {
		case slices.Equal(row.Cells, s.Columns): // tables that were concatenated
		case len(row.Cells) > width:
			return fault.Input("%s:%d: the row has %d cells and the header %d; put quotes around cells that hold %q, such as numbers with a decimal comma",
				s.file, row.Line, len(row.Cells), width, s.separator)
		case strings.Contains(last, "\n") && strings.ContainsRune(last, s.separator) && row.Line == rows[len(rows)-1].Line:
			return fault.Input("%s:%d: a quote in this row is never closed", s.file, row.Line)
		default:
			s.Rows = append(s.Rows, row)
		}
	}
	return nil
}

// Cell returns the text of a column, which is "" beyond the end of a short row.
func (r Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

func (s *Sheet) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}
