package terminal

import (
	"strings"
	"testing"

	"soapmap/internal/report"
	"soapmap/internal/report/reporttest"
)

func TestSummaryHasTheBriefPartsByTopic(t *testing.T) {
	f := reporttest.Full(reporttest.Shape{Structures: 24, Components: 2, Targets: 1})
	f.Metrics.NActive, f.Metrics.Regr, f.Metrics.VarianceKept = 10, new(0.012345), new(0.841)
	want := `sparse KPCovR on 24 structures: 12 train, 11 test, 1 excluded
α = 0.5, γ = 0.1; loss_regr = 0.01235
The map keeps 84% of the structural variance.
The cutoff is 3.5 Å.

  target       MAE   baseline
  y1 (eV)   0.0800       12.5
  能量        10.0          -

  true \ predicted   ice   liquid
  ice                  2        3
  liquid               3        3

The map has two groups.
  1. ice-like: O–H···O bonds above 1 a molecule (10 structures, mean y1 −150 eV)
`
	if got := Summary(f); got != want {
		t.Errorf("summary:\n%s\nwant:\n%s", got, want)
	}
	if f.OutOfFold = true; !strings.Contains(Summary(f), "24 structures: 23 cross-validated, 1 excluded\n") {
		t.Errorf("with folds:\n%s", Summary(f))
	}
}

func TestTextOfTheInputCannotSteerTheTerminal(t *testing.T) {
	const name = "a\x1b[2J\r\u202eb"
	table := &report.Table{Header: []string{name}, Brief: true}
	table.Add(name)
	got := Sections([]report.Section{{
		Sentences: []report.Sentence{{Text: name, Brief: true}}, Cards: []report.Card{{Title: name, Brief: true}}, Table: table,
	}})
	if strings.Count(got, "a [2J  b") != 4 {
		t.Errorf("%q", got)
	}
}
