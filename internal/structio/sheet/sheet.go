// Package sheet reads tables as people keep them: CSV and TSV in any locale, and
// Excel workbooks.
package sheet

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/textio"
)

// Sheet is a table with a header, without its title and its empty rows.
type Sheet struct {
	Columns    []string
	HeaderLine int
	Key        int // the index of the key column
	Rows       []Row
	// Warnings tell of what had to be assumed or left out.
	Warnings []string
	// IsLegacy marks a table that is not Unicode.
	IsLegacy bool

	file      string
	separator rune // 0 in a workbook
}

// Row holds trimmed cells. It may be shorter than the header.
type Row struct {
	Line  int
	Cells []string
}

// Source is the content of a table's file, and where to look in it.
type Source struct {
	File string // for messages
	Data []byte
	// Key names the column that identifies a structure; "" means the first.
	Key string
	// Sheet names the sheet of a workbook; "" means the first that has a table.
	Sheet string
}

// Parse reads a table.
func Parse(src Source) (*Sheet, error) {
	if IsWorkbook(src.Data) {
		return parseWorkbook(src)
	}
	text := textio.Decode(src.Data)
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, fault.Input("%s: the table has zero bytes, so it is neither text nor an .xlsx workbook; save it as one of these, without a password", src.File)
	}
	s := &Sheet{file: src.File}
	header, err := s.chooseSeparator(text, src.Key)
	if err != nil {
		return nil, err
	}
	rows, err := split(text, s.separator, -1)
	if err != nil {
		return nil, fault.Input("%s: %v", s.file, err)
	}
	if s.IsLegacy = textio.IsLegacy(src.Data); s.IsLegacy {
		s.warn("%s: the table is not Unicode and was read as Windows-1252; if names look wrong, save it as CSV UTF-8", s.file)
	}
	return s, s.fill(rows[header], rows[header+1:])
}

func (s *Sheet) fill(header Row, rows []Row) error {
	s.Columns, s.HeaderLine = header.Cells, header.Line
	seen := make(map[string]bool)
	for _, name := range s.Columns {
		if name != "" && seen[name] {
			return fault.Input("%s:%d: two columns are named %q; rename one of them", s.file, header.Line, name)
		}
		seen[name] = true
	}
	if len(rows) > 1 && rows[0].Cell(s.Key) == "" && !rows[0].hasNumber() { // a row of units
		rows = rows[1:]
	}
	if s.separator != 0 {
		if err := s.checkWidths(rows); err != nil {
			return err
		}
	}
	names := header.filled()
	for _, row := range rows {
		// Tables that were concatenated repeat their header.
		if row.Cells = row.filled(); !slices.Equal(row.Cells, names) {
			row.Cells = row.Cells[:min(len(row.Cells), len(s.Columns))]
			s.Rows = append(s.Rows, row)
		}
	}
	if len(s.Rows) == 0 {
		return fault.Input("%s: the table has no rows below its header", s.file)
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

// filled returns the cells up to the last that is not empty.
func (r Row) filled() []string {
	cells := r.Cells
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func (r Row) names() []string {
	return slices.DeleteFunc(slices.Clone(r.Cells), func(cell string) bool { return cell == "" })
}

func (r Row) hasNumber() bool { return slices.ContainsFunc(r.Cells, isNumber) }

// appendRow adds a row, unless it is empty.
func appendRow(rows []Row, line int, cells []string) []Row {
	for i, cell := range cells {
		cells[i] = strings.TrimFunc(cell, isBlank)
	}
	if row := (Row{line, cells}); len(row.filled()) > 0 {
		return append(rows, row)
	}
	return rows
}

func (s *Sheet) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}
