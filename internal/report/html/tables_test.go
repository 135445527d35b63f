package html

import (
	"slices"
	"testing"

	"soapmap/internal/report"
)

func TestColumnsOfNumbersAreSetFlushRight(t *testing.T) {
	var source report.Table
	source.Header = []string{"group", "size", "mean", "rule", "share"}
	source.Add("1", "1,204", "-9.1 eV", "4 bonds to each carbon atom", "12%")
	source.Add("2", "-", "1e-05", "3", "")
	got := numberColumns(&source)
	if want := []bool{false, true, true, false, true}; !slices.Equal(got, want) {
		t.Errorf("flush right: %v, want %v", got, want)
	}
}

func TestARepeatedFirstColumnBecomesHeadings(t *testing.T) {
	for _, c := range []struct{ firsts, headings []string }{
		{[]string{"energy", "energy", "energy", "t1"}, []string{"energy", "", "", "t1"}},
		{[]string{"energy", "t1", "t2", "t2"}, []string{"", "", "", ""}},
	} {
		made := table{Header: make([]cell, 3), Rows: mapped(c.firsts, func(first string) tableRow { return tableRow{Cells: []cell{{Text: first}, {}, {}}} })}
		made.gather()
		if got := mapped(made.Rows, func(row tableRow) string { return row.Heading }); !slices.Equal(got, c.headings) || len(made.Header) != len(made.Rows[0].Cells) {
			t.Errorf("%v gives the headings %q over %d columns", c.firsts, got, len(made.Header))
		}
	}
}
