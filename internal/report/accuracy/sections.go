package accuracy

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"soapmap/internal/fit"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
	"soapmap/internal/target"
)

const (
	// The terminal has the verdicts and the tables of up to so many targets, and
	// tables of up to so many rows.
	briefTargets, briefRows = 3, 8
	// A model knows something of geometry if its error is below this share of the
	// blind one's.
	clearlyBetter = 0.8
)

// Sections returns what was chosen, and how good the predictions are. curve may be nil.
func (a *Assessment) Sections(curve []fit.CurvePoint) []report.Section {
	sections := a.choices()
	title := "Test errors"
	if a.Metrics.Folds > 0 {
		title = fmt.Sprintf("Errors over %d folds", a.Metrics.Folds)
	}
	if a.result.Structures != nil {
		title = "Structures"
	}
	sections = append(sections, overview("errors", title, a.own)...)
	sections = append(sections, overview("errors-contributions", "Contributions", withoutBlind(a.contributions))...)
	for j, t := range a.own {
		brief := len(a.own) <= briefTargets
		sections = slices.Concat(sections,
			t.breakdown("element", t.byElement, brief), t.breakdown(a.result.Data.Labels.Name, t.byLabel, brief), t.confusion(brief),
			a.learning(t, j, curve), a.baseline(t.Target, j))
	}
	return sections
}

// withoutBlind is for contributions, which are the model's own and so prove nothing.
func withoutBlind(all []*judged) (plain []*judged) {
	for _, t := range all {
		plain = append(plain, &judged{Target: t.Target, unit: t.unit, all: t.all, excess: t.excess})
	}
	return plain
}

// Projected returns the metrics and the sections of the samples of a projection
// that came with values.
func Projected(p *fit.Projector, rows int) (report.Metrics, []report.Section) {
	m := report.Metrics{Method: p.Config.Model.Method, NUnlabelled: rows, Targets: map[string]report.TargetErrors{}}
	errors := m.Targets
	if p.Partition != nil {
		m.StructureTargets = map[string]report.TargetErrors{}
		errors = m.StructureTargets
	}
	var all []*judged
	for j, t := range p.Judged().Targets {
		if score := p.Scores[j]; score.N > 0 {
			errors[t.Name], all = Errors(t, score), append(all, &judged{Target: t, unit: Unit(t, p.Config), all: score})
			m.NTest = max(m.NTest, score.N)
		}
	}
	if p.Partition == nil {
		m.NUnlabelled -= m.NTest
	}
	sections := overview("errors", "Errors", all)
	for _, t := range all {
		sections = append(sections, t.confusion(len(all) <= briefTargets)...)
	}
	return m, sections
}

// overview has a table for the numbers and one for the classes, with their verdicts.
func overview(id, title string, all []*judged) (sections []report.Section) {
	for _, isClass := range []bool{false, true} {
		own := slices.DeleteFunc(slices.Clone(all), func(t *judged) bool { return (t.Classes != nil) != isClass })
		if len(own) == 0 {
			continue
		}
		section := report.Section{ID: id, Topic: report.Accuracy, Title: title, Table: &report.Table{Header: own[0].header(title), Brief: true}}
		if isClass {
			section.ID += "-classes"
		}
		for _, t := range own {
			t.addRows(section.Table)
			if t.hasBlind {
				section.Sentences = append(section.Sentences, report.Sentence{Text: t.verdict(), Brief: len(all) <= briefTargets})
			}
		}
		if slices.ContainsFunc(own, func(t *judged) bool { return t.HasExcess() && t.excess != nil }) {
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
	if t.hasBlind {
		header = append(header, blind)
	}
	return header
}

func (t *judged) addRows(table *report.Table) {
	if !t.IsTotal() {
		table.Add(t.cells(style.Label(t.Name, t.unit), t.all, t.r2(), false)...)
		return
	}
	r2 := t.r2()
	if t.excess == nil {
		r2 = math.NaN()
	}
	table.Add(t.cells(style.Label(t.Name, t.unit), t.all, math.NaN(), false)...)
	table.Add(t.cells(style.Label(t.Name, PerAtom(t.unit)), t.all, r2, true)...)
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

// shareOfBlind returns the model's error over that of one that knows no geometry.
func (t *judged) shareOfBlind() float64 {
	if t.Classes != nil {
		own, blind := t.all.Accuracy()
		return (1 - own) / (1 - blind)
	}
	blind, _ := t.all.BlindMAE()
	return t.all.MAE() / blind
}

func (t *judged) verdict() string {
	var text string
	switch share := t.shareOfBlind(); {
	case !(share < 1):
		text = t.Name + " is predicted no better than by a model that knows no geometry"
	case share > clearlyBetter:
		text = fmt.Sprintf("%s is predicted hardly better (by %s) than by a model that knows no geometry", t.Name, percent(1-share))
	case t.Classes != nil:
		own, blind := t.all.Accuracy()
		text = fmt.Sprintf("%s is right for %s of the held-out samples, against %s for a model that knows no geometry", t.Name, percent(own), percent(blind))
	case share > 0.5:
		text = fmt.Sprintf("The error of %s is %s below that of a model that knows no geometry", t.Name, percent(1-share))
	default:
		text = fmt.Sprintf("%s is predicted %s times as well as by a model that knows no geometry", t.Name, twoDigits(1/max(share, 1e-15)))
	}
	if coverage := t.all.Coverage(); !math.IsNaN(coverage) {
		text += fmt.Sprintf("; its %s intervals hold %s of the held-out values", percent(target.Coverage), percent(coverage))
	}
	return text + "."
}

func twoDigits(x float64) string {
	if x < 10 {
		return strings.TrimSuffix(fmt.Sprintf("%.1f", x), ".0")
	}
	return style.Count(int(math.Round(x)))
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
	table := &report.Table{Header: t.header(t.Name + " by " + by), Brief: brief && len(parts) <= briefRows}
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
		Confusion: &report.Confusion{Target: t.Name, Classes: t.Classes.Names, Counts: t.all.Confusion, Brief: brief},
	}}
}
