package sheet

import (
	"slices"
	"strings"

	"soapmap/internal/base/fault"
)

// headerSearch is the number of rows among which the header is looked for.
const headerSearch = 50

// quality ranks the ways in which a header can be found.
type quality int

const (
	none quality = iota
	byShape
	byKeyInOtherCase // or by a usual name for a key
	byKey
)

// header is the index of a row, and of its key column.
type header struct {
	row, key int
	quality  quality
}

// keyNames are what people call the column that identifies a structure.
var keyNames = []string{
	"name", "names", "file", "filename", "file_name", "file name", "path", "id", "key", "structure", "molecule",
	"system", "run", "folder", "directory", "dir", "frame", "refcode",
}

// IsKeyName reports whether a column's name says that it identifies a structure.
func IsKeyName(name string) bool { return slices.Contains(keyNames, strings.ToLower(name)) }

// findHeader looks for the row that has the key, or for the likeliest row if key
// is "". With areWords, the cells may be no more than the words of a sentence.
func findHeader(rows []Row, key string, areWords bool) (best header) {
	usual := usualWidth(rows)
	if key == "" {
		return guessHeader(rows, usual, areWords)
	}
	matches := func(cell string) bool { return strings.EqualFold(cell, key) }
	for i, row := range rows {
		h := header{i, slices.Index(row.Cells, key), byKey}
		if h.key < 0 {
			h = header{i, slices.IndexFunc(row.Cells, matches), byKeyInOtherCase}
		}
		// A title can hold the key as a word, but is seldom as wide as the table.
		isTitle := len(row.Cells) != usual && (areWords || i+1 < len(rows) && slices.ContainsFunc(rows[i+1].Cells, matches))
		if h.key >= 0 && h.quality > best.quality && !isTitle && len(row.names()) >= 2 {
			best = h
		}
	}
	return best
}

// guessHeader takes the first row with several names, unless a later one shows
// it to be part of a title.
func guessHeader(rows []Row, usual int, areWords bool) (best header) {
	if usual < 2 {
		return best
	}
	mostNames, firstData := 0, slices.IndexFunc(rows, Row.hasNumber)
	for i, row := range rows {
		names := row.names()
		key := keyColumn(rows[i:])
		if len(names) < 2 && row.Cells[key] != "" || areWords && len(row.Cells) != usual {
			continue
		}
		isWider, looksLikeNames := len(names) > mostNames, !row.hasNumber() && headsNumbers(rows, i)
		isAboveData := firstData < 0 || i <= firstData
		switch {
		case IsKeyName(row.Cells[key]):
			if best.quality == none || best.quality == byShape && (isWider || !row.hasNumber()) || looksLikeNames && (isWider || isAboveData) {
				best = header{i, key, byKeyInOtherCase}
			}
		case best.quality == none:
			best = header{i, key, byShape}
		case best.quality == byShape && looksLikeNames && row.Cells[key] != "":
			followsGap, followsSentence := row.Line > rows[i-1].Line+1, len(rows[best.row].Cells) > usual && len(row.Cells) == usual
			if isWider || isAboveData && (followsGap || followsSentence) {
				best = header{i, key, byShape}
			}
		}
		if mostNames = max(mostNames, len(names)); row.Cells[key] == "" {
			mostNames = max(mostNames, len(names)+1)
		}
	}
	return best
}

// keyColumn returns the first column that has a name in rows[0], or the one
// before it if that holds text, as the index of pandas and the row names of R do.
func keyColumn(rows []Row) int {
	named := slices.IndexFunc(rows[0].Cells, func(cell string) bool { return cell != "" })
	if named > 0 && len(rows) > 1 && !IsKeyName(rows[0].Cells[named]) {
		if cell := rows[1].Cell(named - 1); cell != "" && !isNumber(cell) && rows[1].hasNumber() {
			return named - 1
		}
	}
	return named
}

// headsNumbers reports whether a row has a name above a number in the next two.
func headsNumbers(rows []Row, i int) bool {
	for _, below := range rows[i+1 : min(i+3, len(rows))] {
		for column, cell := range below.Cells {
			if !isMissing(rows[i].Cell(column)) && isNumber(cell) {
				return true
			}
		}
	}
	return false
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

// noHeader explains that the key is not among the names that were found.
func noHeader(file, key string, found []string) error {
	if found == nil {
		return fault.Input("%s: the table needs a header with a key column and a property, separated by commas, semicolons or tabs", file)
	}
	const mostListed = 20
	return fault.Input("%s: the table has no column %q (found: %s)%s; set input.table.key to the column that names the structures",
		file, key, strings.Join(found[:min(len(found), mostListed)], ", "), fault.Suggest(key, found))
}
