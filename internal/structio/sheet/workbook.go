package sheet

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/lazy"
)

// Limits on what a small workbook can make the reader hold.
const (
	MaxBytes = 1 << 30
	maxCells = 20_000_000 // the gaps within rows included
)

// IsWorkbook reports whether a file starts as a zip archive, which .xlsx is.
func IsWorkbook(head []byte) bool { return bytes.HasPrefix(head, []byte("PK\x03\x04")) }

// parseWorkbook reads the sheet that is asked for, or the first visible one that
// has a table with the key.
func parseWorkbook(src Source) (s *Sheet, err error) {
	damaged := func(cause any) error {
		return fault.Input("%s: cannot read the workbook: %v; save it as .xlsx or CSV", src.File, cause)
	}
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts the indices within a file
			s, err = nil, damaged(cause)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(src.Data), excelize.Options{UnzipSizeLimit: MaxBytes, UnzipXMLSizeLimit: MaxBytes})
	if err != nil {
		return nil, damaged(err)
	}
	defer func() { _ = book.Close() }() // nothing was written
	all := book.GetSheetList()
	if len(all) == 0 {
		return nil, damaged("it has no sheets")
	}
	names := slices.DeleteFunc(slices.Clone(all), func(name string) bool {
		isVisible, _ := book.GetSheetVisible(name) // the name is the book's own
		return src.Sheet == "" && !isVisible || src.Sheet != "" && !strings.EqualFold(name, src.Sheet)
	})
	if len(names) == 0 && src.Sheet != "" {
		return nil, fault.Input("%s: the workbook has no sheet %q (found: %s)%s", src.File, src.Sheet, strings.Join(all, ", "), fault.Suggest(src.Sheet, all))
	}
	var best header
	var bestRows []Row
	var found, tables []string
	chosen := ""
	for _, name := range names {
		rows, err := readSheet(book, name)
		if err != nil {
			return nil, damaged(err)
		}
		top := padded(rows[:min(len(rows), headerSearch)])
		if h := findHeader(top, "", false); found == nil && h.quality != none {
			found = top[h.row].names()
		}
		h := findHeader(top, src.Key, false)
		if h.quality != none && h.row+1 < len(rows) {
			if tables = append(tables, fmt.Sprintf("%q", name)); h.quality > best.quality {
				best, bestRows, chosen = h, rows, name
			}
		}
	}
	if best.quality == none {
		if found == nil || src.Key == "" {
			return nil, fault.Input("%s: no sheet has a table: a header with a key column and a property, and rows below it", src.File)
		}
		return nil, noHeader(src.File, src.Key, found)
	}
	s = &Sheet{file: src.File, Key: best.key}
	if len(tables) > 1 {
		s.warn("%s: of the sheets %s, only %q is read; input.table.sheet chooses another", s.file, strings.Join(tables, ", "), chosen)
	}
	if err := fillMerged(book, chosen, bestRows[best.row+1:]); err != nil {
		return nil, damaged(err)
	}
	if err := s.fill(bestRows[best.row], bestRows[best.row+1:]); err != nil {
		return nil, err
	}
	s.warnOfFormulas(book, chosen)
	return s, nil
}

// warnOfFormulas tells of a column whose formulas were never calculated, as in a
// workbook that a script wrote.
func (s *Sheet) warnOfFormulas(book *excelize.File, name string) {
	first := s.Rows[0]
	for column, heading := range s.Columns {
		if heading == "" || slices.ContainsFunc(s.Rows, func(row Row) bool { return row.Cell(column) != "" }) {
			continue
		}
		cell, _ := excelize.CoordinatesToCellName(column+1, first.Line) // it is within the sheet
		if formula, err := book.GetCellFormula(name, cell); err == nil && formula != "" {
			s.warn("%s: the formulas of the column %q have no saved values; open the workbook in a spreadsheet and save it", s.file, heading)
		}
	}
}

// padded makes rows equally wide, as they are in an exported CSV file.
func padded(rows []Row) []Row {
	width := 0
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	rows = slices.Clone(rows)
	for i, row := range rows {
		rows[i].Cells = append(slices.Clone(row.Cells), make([]string, width-len(row.Cells))...)
	}
	return rows
}

// shownAsText matches the truth values, dates and times that are stored as numbers.
var shownAsText = lazy.Regexp(`^(TRUE$|FALSE$|\d+[-/.]\d+[-/.]\d+|\d+:\d\d|\d+-[A-Z][a-z]{2}\b)`)

// readSheet takes numbers as they are stored, with every digit, not as shown.
func readSheet(book *excelize.File, name string) (rows []Row, err error) {
	stored, errStored := book.Rows(name)
	shown, errShown := book.Rows(name)
	if err := cmp.Or(errStored, errShown); err != nil {
		return nil, err
	}
	defer func() { _, _ = stored.Close(), shown.Close() }() // nothing was written
	for line, count := 1, 0; stored.Next() && shown.Next(); line++ {
		cells, errStored := stored.Columns(excelize.Options{RawCellValue: true})
		texts, errShown := shown.Columns()
		if err := cmp.Or(errStored, errShown); err != nil {
			return nil, fmt.Errorf("row %d of the sheet %q: %w", line, name, err)
		}
		if count += len(cells); count > maxCells || line > excelize.TotalRows {
			return nil, fmt.Errorf("the sheet %q spans more than the limit of %d cells", name, maxCells)
		}
		for i, text := range texts[:min(len(texts), len(cells))] {
			if text != cells[i] && shownAsText().MatchString(text) {
				cells[i] = text
			}
		}
		rows = appendRow(rows, line, cells)
	}
	return rows, cmp.Or(stored.Error(), shown.Error())
}

// fillMerged gives the value of a cell to all the rows that it is merged over.
func fillMerged(book *excelize.File, name string, rows []Row) error {
	merged, err := book.GetMergeCells(name, true)
	if err != nil {
		return err
	}
	for _, area := range merged {
		column, top, errStart := excelize.CellNameToCoordinates(area.GetStartAxis())
		_, bottom, errEnd := excelize.CellNameToCoordinates(area.GetEndAxis())
		if err := cmp.Or(errStart, errEnd); err != nil {
			return err
		}
		first, isFound := slices.BinarySearchFunc(rows, top, func(row Row, line int) int { return cmp.Compare(row.Line, line) })
		for i := first + 1; isFound && column <= len(rows[first].Cells) && i < len(rows) && rows[i].Line <= bottom; i++ {
			rows[i].Cells = append(rows[i].Cells, make([]string, max(0, column-len(rows[i].Cells)))...)
			rows[i].Cells[column-1] = rows[first].Cells[column-1]
		}
	}
	return nil
}
