package reading

import (
	"fmt"
	"math"
	"slices"

	"soapmap/internal/annotate/duplicates"
	"soapmap/internal/findings"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

// mostListed bounds the rows of a table of named samples.
const mostListed = 8

// duplicateSets returns the sets of the same structure. A structure is there by
// its first row, and not at all if it has none that takes part.
func (r *reader) duplicateSets() (sets [][]int, structures int) {
	firstRow := slices.Repeat([]int{-1}, len(r.Origins))
	for row, s := range r.Samples {
		if firstRow[s.Structure] < 0 && r.takesPart(row) {
			firstRow[s.Structure] = row
			structures++
		}
	}
	for _, set := range duplicates.Sets(r.first) {
		if rows := slices.DeleteFunc(findings.Pick(firstRow, set), func(row int) bool { return row < 0 }); len(rows) > 1 {
			sets = append(sets, rows)
		}
	}
	return sets, structures
}

func (r *reader) readDuplicates() {
	sets, structures := r.duplicateSets()
	original := slices.Repeat([]int{-1}, len(r.Origins))
	var repeats []int
	for _, set := range sets {
		for _, row := range set[1:] {
			original[r.Samples[row].Structure], repeats = set[0], append(repeats, row)
		}
	}
	samples := r.Samples
	r.Add(report.Column{Role: report.Link, Name: "duplicate_of", Values: report.Computed(func(row int) float64 {
		if first := original[samples[row].Structure]; first >= 0 {
			return float64(first)
		}
		return math.NaN()
	})})
	r.found.Duplicates = append(r.found.Duplicates, sets...)
	section := report.Section{ID: "duplicates", Topic: report.Reading, Title: "Duplicates"}
	meaning := "Two structures count as the same if their distances agree to " + duplicates.Tolerance +
		", whatever the cell, the orientation or the order of the atoms."
	if len(sets) == 0 {
		section.Topic, section.Sentences = report.Details, []report.Sentence{{Text: "There are no duplicates. " + meaning}}
		r.sections = append(r.sections, section)
		return
	}
	slices.Sort(repeats)
	slices.SortStableFunc(sets, func(a, b []int) int { return len(b) - len(a) })
	text := fmt.Sprintf("%s of the %s repeat an earlier one, which leaves %s distinct.",
		style.Count(len(repeats)), style.Counted(structures, "structure"), style.Count(structures-len(repeats)))
	if first := r.structureName(r.Samples[sets[0][0]].Structure); len(repeats) == 1 {
		text = fmt.Sprintf("One structure is there twice: as %s and as %s.", first, r.structureName(r.Samples[repeats[0]].Structure))
	} else if len(sets[0]) > 2 {
		text += fmt.Sprintf(" The commonest, %s, is there %s times.", first, style.Count(len(sets[0])))
	}
	section.Sentences = []report.Sentence{{
		Text:  text,
		Brief: len(repeats) >= structures/20, Focus: report.Focus{Rows: r.shownOf(repeats)},
	}, {Text: meaning + " They count once in the drivers, and select --unique keeps one of each."}}
	section.Table = r.duplicateTable(sets[:min(len(sets), mostListed)])
	r.sections = append(r.sections, section)
}

func (r *reader) duplicateTable(sets [][]int) *report.Table {
	table := &report.Table{Header: []string{"First found as", "Times"}}
	targets := r.structureTargets()
	for _, q := range targets {
		table.Header = append(table.Header, style.Label("Mean "+q.Heading, q.Unit))
	}
	for _, set := range sets {
		row := report.TableRow{Cells: []string{r.structureName(r.Samples[set[0]].Structure), style.Count(len(set))}, Focus: pointAt(set[0])}
		for _, q := range targets {
			row.Cells = append(row.Cells, style.Typeset(q.digits.Format(findings.MeanAt(set, q.Number))))
		}
		row.Focus.Rows = r.shownOf(set)
		table.Rows = append(table.Rows, row)
	}
	return table
}

// structureTargets returns the targets that are numbers, if the samples are structures.
func (r *reader) structureTargets() []quantity {
	return slices.DeleteFunc(r.targets(), func(q quantity) bool { return q.IsText() || r.IsAtomMap() })
}
