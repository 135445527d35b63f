package html

import (
	"slices"
	"strings"

	"soapmap/internal/base/lazy"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

type table struct {
	Header []cell
	Rows   []tableRow
	// Folded says that the rows past openRows wait behind a button.
	Folded bool
}

const openRows = 8

type tableRow struct {
	// Heading, if there is one, stands above this row and the next without one.
	Heading string
	Cells   []cell
	Focus   int
	More    bool
}

type cell struct {
	Text     string
	IsNumber bool
}

// figure matches a number, with a short unit or remark after it, or a blank.
var figure = lazy.Regexp(`^([-−+±<>≈]? ?\d[\d.,e+-]*[%×°]?( .{1,16})?|[-–]?)$`)

func numberColumns(t *report.Table) []bool {
	numeric := make([]bool, len(t.Header))
	for j := range numeric {
		numeric[j] = j > 0 && !slices.ContainsFunc(t.Rows, func(row report.TableRow) bool { return j < len(row.Cells) && !figure().MatchString(row.Cells[j]) })
	}
	return numeric
}

func (b *builder) table(t *report.Table) *table {
	if t == nil {
		return nil
	}
	numeric := numberColumns(t)
	cells := func(texts []string) []cell {
		made := make([]cell, len(texts))
		for j, text := range texts {
			made[j] = cell{text, j < len(numeric) && numeric[j]}
		}
		return made
	}
	made := &table{Header: cells(t.Header), Folded: len(t.Rows) > openRows+2}
	for i, row := range t.Rows {
		made.Rows = append(made.Rows, tableRow{Cells: cells(row.Cells), Focus: b.focus(row.Focus), More: made.Folded && i >= openRows})
	}
	made.gather()
	return made
}

// gather turns a first column that repeats itself into headings, as the page has little width.
func (t *table) gather() {
	if len(t.Header) < 3 || slices.ContainsFunc(t.Rows, func(row tableRow) bool { return len(row.Cells) != len(t.Header) }) {
		return
	}
	firsts := mapped(t.Rows, func(row tableRow) string { return row.Cells[0].Text })
	if runs := slices.Compact(slices.Clone(firsts)); 3*len(runs) > 2*len(firsts) {
		return
	}
	t.Header = t.Header[1:]
	for i := range t.Rows {
		if t.Rows[i].Cells = t.Rows[i].Cells[1:]; i == 0 || firsts[i] != firsts[i-1] {
			t.Rows[i].Heading = firsts[i]
		}
	}
}

type confusion struct {
	Classes []string
	Rows    [][]tally
}

// Upright says that the classes have no room side by side.
func (c *confusion) Upright() bool { return len(strings.Join(c.Classes, "  ")) > 32 }

// tally is a cell of a confusion table. Percent is of its row.
type tally struct {
	Count   string
	Percent int
	Right   bool
	Focus   int
}

func (b *builder) confusion(c *report.Confusion) *confusion {
	if c == nil {
		return nil
	}
	rows := map[[2]string][]int{}
	value, predicted := b.columns.Find(report.Value, c.Target), b.columns.Find(report.Prediction, c.Target)
	for point, row := range b.points.Rows {
		if value != nil && predicted != nil && value.IsText() && b.frame.HeldOut(b.points.Samples[point].Split) {
			pair := [2]string{value.Text(row), predicted.Text(row)}
			rows[pair] = append(rows[pair], row)
		}
	}
	made := &confusion{Classes: c.Classes, Rows: make([][]tally, len(c.Counts))}
	for i, counts := range c.Counts {
		total := 0
		for _, n := range counts {
			total += n
		}
		for j, n := range counts {
			focus := b.focus(report.Focus{Rows: rows[[2]string{c.Classes[i], c.Classes[j]}]})
			made.Rows[i] = append(made.Rows[i], tally{style.Count(n), 100 * n / max(1, total), i == j, focus})
		}
	}
	return made
}
