package accuracy

import (
	"fmt"
	"slices"
	"strconv"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
	"soapmap/internal/target"
)

// choices says what auto chose, and why.
func (a *Assessment) choices() []report.Section {
	section := report.Section{ID: "choices", Topic: report.Details, Title: "What was chosen"}
	for _, reason := range a.result.Reasons {
		section.Sentences = append(section.Sentences, report.Sentence{Text: reason, Brief: true})
	}
	if own := a.result.Map.Model.Predictors[1:]; len(own) > 0 {
		var elements []atoms.Element
		section.Table = &report.Table{Header: []string{"Predictor", "γ", "λ"}}
		for k, p := range own {
			elements = append(elements, p.Element)
			if settings := a.result.Config.Model.PerElement; k < len(settings) {
				section.Table.Add(p.Element.String(), fmt.Sprint(settings[k].Gamma.Value), fmt.Sprint(settings[k].Regularization.Value))
			}
		}
		section.Sentences = append(section.Sentences, report.Sentence{
			Text: "Each of " + atoms.Symbols(elements) + " has a predictor of its own, so that one element's range does not drown another's.", Brief: true,
		})
	}
	if len(section.Sentences) == 0 {
		return nil
	}
	return []report.Section{section}
}

// baseline lists the elements' values of target j, beside those of isolated atoms.
func (a *Assessment) baseline(t *target.Target, j int) []report.Section {
	baseline, table := t.Baseline(), a.result.Fitted().Table
	if baseline == nil || t.IsLog() {
		return nil
	}
	isolated := map[atoms.Element]float64{}
	for _, row := range table.In(sample.Excluded) {
		if entry := table.Catalogue.Entries[table.Samples[row].Structure]; entry.Atoms == 1 && style.IsFinite(table.Y.At(row, j)) {
			isolated[table.Composition(row)[0].Element] = table.Y.At(row, j)
		}
	}
	if len(baseline.Elements) < 2 && len(isolated) == 0 {
		return nil
	}
	section := report.Section{
		ID: "baseline-" + t.Name, Topic: report.Details, Title: "The baseline of " + t.Name,
		Table: &report.Table{Header: []string{style.Label(t.Name, t.Unit), "baseline"}, Brief: len(isolated) > 0 && len(baseline.Elements) <= briefElements},
	}
	format := func(x float64) string { return strconv.FormatFloat(x, 'g', 7, 64) }
	if len(isolated) > 0 {
		section.Table.Header = append(section.Table.Header, "isolated atom")
	}
	for element := range atoms.LastElement + 1 {
		cells := []string{element.String(), "-", "-"}
		i, inBaseline := slices.BinarySearch(baseline.Elements, element)
		if inBaseline {
			cells[1] = format(baseline.Values[i])
		}
		value, isIsolated := isolated[element]
		if isIsolated {
			cells[2] = format(value)
		}
		if inBaseline || isIsolated {
			section.Table.Add(cells[:len(section.Table.Header)]...)
		}
	}
	text := "The map shows " + t.Name + " less these values, which are the least-squares fit to the training samples."
	if baseline.Rank() < len(baseline.Elements) {
		text += " The compositions are tied, so only the combinations that occur mean anything, not each value alone."
	}
	section.Sentences = []report.Sentence{{Text: text}}
	return []report.Section{section}
}
