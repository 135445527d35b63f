package accuracy

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"soapmap/internal/fit"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
	"soapmap/internal/target"
)

// The terminal has the verdicts and the tables of up to so many targets, and tables
// of up to so many elements or labels.
const briefTargets, briefElements, briefLabels = 3, 8, 4

// Sections returns what was chosen, and how good the predictions are. curve may be nil.
func (a *Assessment) Sections(curve []fit.CurvePoint) []report.Section {
	sections := a.choices()
	title, header, brief := "Test errors", "Test errors", len(a.own)+len(a.ofAtoms) <= briefTargets
	if a.Metrics.Folds > 0 {
		title = fmt.Sprintf("Errors over %d folds", a.Metrics.Folds)
		header = title
	}
	if a.result.Structures != nil {
		title, header = "Errors of whole structures", "Structures"
	}
	sections = slices.Concat(sections,
		overview("errors", title, header, a.own), overview("errors-atoms", "Errors of atoms", "Atoms", a.ofAtoms), a.ofContributions())
	for j, t := range slices.Concat(a.own, a.ofAtoms) {
		sections = append(sections, t.details(a.result.Data.Labels.Name, brief)...)
		if j < len(a.own) {
			sections = slices.Concat(sections, a.learning(t, j, curve), a.baseline(t.Target, j))
		}
	}
	return sections
}

// ofContributions stays out of the terminal, where it would pass for the accuracy of
// the atoms' values. They are the model's own, so they have no blind model either.
func (a *Assessment) ofContributions() []report.Section {
	var plain []*judged
	for _, t := range a.contributions {
		plain = append(plain, &judged{Target: t.Target, Tally: t.Tally, unit: t.unit, hidesBlind: true})
	}
	sections := overview("errors-contributions", "How well the map repeats the contributions", "Contributions", plain)
	for i := range sections {
		sections[i].Table.Brief, sections[i].Sentences = false, []report.Sentence{{
			Text: "The contributions are the structure model's own. These figures do not say how true they are, which no data can.",
		}}
	}
	return sections
}

// Projected returns the metrics and the sections of the samples of a projection
// that came with values.
func Projected(p *fit.Projector, rows int) (report.Metrics, []report.Section) {
	m := report.Metrics{Method: p.Config.Model.Method, NUnlabelled: rows, NFeatures: p.Extractor.ExportedWidth(), Targets: map[string]report.TargetErrors{}}
	errors := m.Targets
	if p.Partition != nil {
		m.StructureTargets = map[string]report.TargetErrors{}
		errors = m.StructureTargets
	}
	var all []*judged
	for j, t := range p.Judged().Targets {
		if tally := p.Tallies[j]; tally.All.N > 0 {
			own := &judged{Target: t, Tally: tally, unit: Unit(t, p.Config), which: "given"}
			errors[t.Name], all = own.errors(), append(all, own)
			m.NTest = max(m.NTest, tally.All.N)
		}
	}
	if p.Partition == nil {
		m.NUnlabelled -= m.NTest
	}
	sections := overview("errors", "Errors", "Errors", all)
	for _, t := range all {
		sections = append(sections, t.details(p.LabelName, len(all) <= briefTargets)...)
	}
	return m, sections
}

// overview has a table for the numbers and one for the classes, with their verdicts.
func overview(id, title, header string, all []*judged) (sections []report.Section) {
	for _, isClass := range []bool{false, true} {
		own := slices.DeleteFunc(slices.Clone(all), func(t *judged) bool { return (t.Classes != nil) != isClass })
		if len(own) == 0 {
			continue
		}
		section := report.Section{ID: id, Topic: report.Accuracy, Title: title, Table: &report.Table{Header: own[0].header(header), Brief: true}}
		if isClass {
			section.ID += "-classes"
		}
		for _, t := range own {
			t.addRows(section.Table)
			if t.showsBlind() {
				section.Sentences = append(section.Sentences, report.Sentence{Text: t.verdict(), Brief: len(all) <= briefTargets})
			}
		}
		if slices.ContainsFunc(own, (*judged).HasExcess) {
			section.Sentences = append(section.Sentences, report.Sentence{
				Text: "R² is that of the excess over the elements' baseline, since size and composition alone would bring it near 1.",
			})
		}
		sections = append(sections, section)
	}
	return sections
}

func (t *judged) header(first string) []string {
	header, blind := []string{first, "RMSE", "MAE", "R²"}, "MAE without geometry"
	if t.Classes != nil {
		header, blind = []string{first, "right"}, "right without geometry"
	}
	if t.showsBlind() {
		header = append(header, blind)
	}
	return header
}

func (t *judged) addRows(table *report.Table) {
	if !t.IsTotal() {
		table.Add(t.cells(style.Label(t.Name, t.unit), t.All, t.r2(), false)...)
		return
	}
	table.Add(t.cells(style.Label(t.Name, t.unit), t.All, math.NaN(), false)...)
	table.Add(t.cells(style.Label(t.Name, PerAtom(t.unit)), t.All, t.r2(), true)...)
}

// cells returns a row under header.
func (t *judged) cells(name string, s *target.Score, r2 float64, perAtom bool) []string {
	var cells []string
	if t.Classes != nil {
		own, blind := s.Accuracy()
		cells = []string{name, percent(own), percent(blind)}
	} else {
		mae, rmse := s.MAE(), s.RMSE()
		blind, blindPerAtom := s.BlindMAE()
		if perAtom {
			mae, rmse = s.PerAtom()
			blind = blindPerAtom
		}
		cells = []string{name, style.Rounded(rmse), style.Rounded(mae), "-", style.Rounded(blind)}
		if !math.IsNaN(r2) {
			cells[3] = style.RoundedR2(r2)
		}
	}
	return cells[:len(t.header(""))]
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

func (t *judged) details(labelName string, brief bool) []report.Section {
	return slices.Concat(
		t.breakdown("element", t.ByElement, brief && len(t.ByElement) <= briefElements),
		t.breakdown(labelName, t.ByLabel, brief && len(t.ByLabel) <= briefLabels),
		t.confusion(brief))
}

// breakdown has a row for each element or label.
func (t *judged) breakdown(by string, parts map[string]*target.Score, brief bool) []report.Section {
	if len(parts) < 2 {
		return nil
	}
	title := style.Label(t.Name, t.unit)
	if t.IsTotal() {
		title = style.Label(t.Name, PerAtom(t.unit))
	}
	table := &report.Table{Header: t.header(t.Name + " by " + by), Brief: brief}
	for _, name := range slices.SortedFunc(maps.Keys(parts), style.CompareLabels) {
		r2 := parts[name].R2()
		if t.HasExcess() && by != "element" {
			r2 = math.NaN()
		}
		table.Add(t.cells(fmt.Sprintf("%s (%s)", name, style.Count(parts[name].N)), parts[name], r2, t.IsTotal())...)
	}
	if t.IsTotal() {
		table.Header[0] = t.Name + " per atom by " + by
	}
	if t.Classes == nil && t.HasExcess() && by != "element" { // whose column of R² is empty
		table.Header = slices.Delete(table.Header, 3, 4)
		for i := range table.Rows {
			table.Rows[i].Cells = slices.Delete(table.Rows[i].Cells, 3, 4)
		}
	}
	return []report.Section{{ID: "errors-by-" + by + "-" + t.Name, Topic: report.Accuracy, Title: "Errors of " + title + " by " + by, Table: table}}
}

func (t *judged) confusion(brief bool) []report.Section {
	if t.Classes == nil {
		return nil
	}
	return []report.Section{{
		ID: "confusion-" + t.Name, Topic: report.Accuracy, Title: "What each class of " + t.Name + " is taken for",
		Confusion: &report.Confusion{Target: t.Name, Classes: t.Classes.Names, Counts: t.All.Confusion, Brief: brief},
	}}
}
