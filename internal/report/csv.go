package report

import (
	"io"
	"math"
	"strconv"
	"strings"

	"soapmap/internal/base/parallel"
)

// rowsPerBlock is the number of rows that a thread formats at a time.
const rowsPerBlock = 2048

// AppendCSVText appends a CSV cell that a spreadsheet shows as text: what it would
// run as a formula gets a leading apostrophe.
func AppendCSVText(row []byte, text string) []byte {
	if looksLikeFormula(text) {
		text = "'" + text
	}
	// Spreadsheets in many languages split at semicolons or tabs as well.
	if !strings.ContainsAny(text, ",;\"\t\r\n") {
		return append(row, text...)
	}
	row = append(row, '"')
	row = append(row, strings.ReplaceAll(text, `"`, `""`)...)
	return append(row, '"')
}

func looksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, " \t\r\n")
	if len(text) < 2 || !strings.ContainsAny(text[:1], "=+-@") {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	isNumber := err == nil && strings.Trim(text, "+-.0123456789eE") == ""
	return !isNumber
}

// appendNumber appends the shortest text that reads back as x, and nothing for NaN.
func appendNumber(row []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return row
	case x == 0:
		return append(row, '0')
	case size < 1e-4 || size >= 1e15:
		return strconv.AppendFloat(row, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(row, x, 'f', -1, 64)
}

// cells formats the columns of a table.
type cells struct {
	columns Columns
	labels  [][][]byte // of each column's categories, as cells
}

func newCells(columns Columns) cells {
	all := cells{columns, make([][][]byte, len(columns))}
	for i, c := range columns {
		for _, label := range c.Categories {
			all.labels[i] = append(all.labels[i], AppendCSVText(nil, label))
		}
	}
	return all
}

// append appends a row's cells, each after a comma.
func (all cells) append(text []byte, row int) []byte {
	for i := range all.columns {
		text = append(text, ',')
		if x := all.columns[i].Number(row); all.labels[i] != nil && x >= 0 {
			text = append(text, all.labels[i][int(x)]...)
		} else {
			text = appendNumber(text, x)
		}
	}
	return text
}

func writeHeader(w io.Writer, leading string, columns Columns) error {
	row := []byte(leading)
	for _, c := range columns {
		row = AppendCSVText(append(row, ','), c.Heading)
	}
	_, err := w.Write(append(row, '\n'))
	return err
}

// writeRows formats n rows on all threads and writes them in order.
func writeRows(w io.Writer, n int, appendRow func(row []byte, i int) []byte) error {
	blocks := make([][]byte, 4*parallel.Workers())
	for first := 0; first < n; first += len(blocks) * rowsPerBlock {
		count := min(n-first, len(blocks)*rowsPerBlock)
		parallel.Ranges(count, rowsPerBlock, func(_, lo, hi int) {
			block := blocks[lo/rowsPerBlock][:0]
			for i := lo; i < hi; i++ {
				block = append(appendRow(block, first+i), '\n')
			}
			blocks[lo/rowsPerBlock] = block
		})
		for _, block := range blocks[:(count+rowsPerBlock-1)/rowsPerBlock] {
			if _, err := w.Write(block); err != nil {
				return err
			}
		}
	}
	return nil
}
