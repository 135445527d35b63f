package terminal

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"soapmap/internal/report"
)

// lineWidth is the most that a confusion table may take.
const lineWidth = 100

// indent sets off cards and tables from sentences.
const indent = "  "

// Sections returns the Brief parts of the sections, in their order.
func Sections(sections []report.Section) string {
	var lines []string
	addTable := func(table []string) {
		if n := len(lines); n > 0 && strings.HasPrefix(lines[n-1], indent) {
			lines = append(lines, "") // or two tables would read as one
		}
		lines = append(lines, table...)
	}
	for _, s := range sections {
		for _, sentence := range s.Sentences {
			if sentence.Brief {
				lines = append(lines, harmless(sentence.Text))
			}
		}
		lines = append(lines, cardLines(s.Cards)...)
		if s.Table != nil && s.Table.Brief {
			addTable(tableLines(s.Table))
		}
		if s.Confusion != nil && s.Confusion.Brief {
			if table := tableLines(confusionTable(s.Confusion)); columnsOf(table[0]) <= lineWidth {
				addTable(table)
			}
		}
	}
	return strings.Join(append(lines, ""), "\n")
}

func cardLines(cards []report.Card) []string {
	var lines []string
	for _, card := range cards {
		if !card.Brief {
			continue
		}
		card = card.Short()
		line := card.Title
		if card.Focus.Group > 0 {
			line = strconv.Itoa(card.Focus.Group) + ". " + line
		}
		if card.Text != "" {
			line += ": " + card.Text
		}
		if len(card.Facts) > 0 {
			line += " (" + strings.Join(card.Facts, ", ") + ")"
		}
		lines = append(lines, indent+harmless(line))
	}
	return lines
}

func confusionTable(c *report.Confusion) *report.Table {
	table := &report.Table{Header: append([]string{`true \ predicted`}, c.Classes...)}
	for i, counts := range c.Counts {
		cells := []string{c.Classes[i]}
		for _, count := range counts {
			cells = append(cells, strconv.Itoa(count))
		}
		table.Add(cells...)
	}
	return table
}

// tableLines sets text flush left and numbers flush right. text/tabwriter does
// only one or the other, and takes Chinese to be as narrow as Latin.
func tableLines(t *report.Table) []string {
	rows := [][]string{t.Header}
	for _, row := range t.Rows {
		rows = append(rows, row.Cells)
	}
	lines := make([]string, len(rows))
	for j := range t.Header {
		cells, widest := make([]string, len(rows)), 0
		for i, row := range rows {
			if j < len(row) {
				cells[i] = harmless(row[j])
			}
			widest = max(widest, columnsOf(cells[i]))
		}
		isText := j == 0 || slices.ContainsFunc(cells[1:], func(cell string) bool { return strings.IndexFunc(cell, unicode.IsLetter) == 0 })
		for i, cell := range cells {
			if padding := strings.Repeat(" ", widest-columnsOf(cell)); isText {
				lines[i] += indent + cell + padding + " "
			} else {
				lines[i] += indent + padding + cell + " "
			}
		}
	}
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	return lines
}

// columnsOf returns the room that text takes on a terminal.
func columnsOf(text string) int {
	count := 0
	for _, r := range text {
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			count += 2
		} else if !unicode.Is(unicode.Mn, r) {
			count++
		}
	}
	return count
}
