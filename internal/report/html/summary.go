package html

import (
	"fmt"
	"strconv"
	"strings"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
	"soapmap/internal/report/view"
)

// summary is the page's own text, around the sections.
type summary struct {
	Title, Counts, AlphaOne   string
	Facts                     []fact
	Warnings, Notes           []string
	Config, Citation, Version string
}

type fact struct{ Name, Value, Meaning string }

func (b *builder) summary() summary {
	f := b.frame
	title := f.MethodName() + " map of "
	switch {
	case len(f.Columns.Of(report.Axis)) == 0:
		title = f.MethodName() + " predictions for "
	case f.Reference != nil:
		title = "A saved " + f.MethodName() + " map with "
	}
	return summary{
		Title: title + f.Source(), Counts: counts(f), AlphaOne: f.AlphaOneName(), Facts: facts(&f.Metrics),
		Warnings: f.Warnings, Notes: b.notes(), Config: f.Config, Citation: view.Citation, Version: f.Version,
	}
}

func counts(f *report.Frame) string {
	text := style.Counted(len(f.Samples), "structure")
	if f.IsAtomMap() {
		text = style.Counted(len(f.Samples), "atom") + " of " + style.Counted(len(f.Origins), "structure")
	}
	if f.Reference != nil {
		return text + ", new to the model"
	}
	tally := map[sample.Split]int{}
	for _, s := range f.Samples {
		tally[s.Split]++
	}
	var parts []string
	if f.OutOfFold {
		parts = append(parts, style.Count(tally[sample.Train]+tally[sample.Test])+" cross-validated")
	}
	for _, split := range []sample.Split{sample.Train, sample.Test, sample.Unlabelled, sample.Excluded} {
		if tally[split] > 0 && (!f.OutOfFold || !f.HeldOut(split)) {
			parts = append(parts, style.Count(tally[split])+" "+report.SplitName(split))
		}
	}
	return text + ": " + strings.Join(parts, ", ")
}

func facts(m *report.Metrics) []fact {
	var list []fact
	if m.VarianceKept != nil {
		list = append(list, fact{"structural variance kept", fmt.Sprintf("%.0f%%", 100**m.VarianceKept),
			"The share of the differences between structures that the map's components reproduce"})
	}
	add := func(name string, value *float64, meaning string) {
		if value != nil {
			list = append(list, fact{name, strconv.FormatFloat(*value, 'g', 3, 64), meaning})
		}
	}
	add("mixing α", m.Alpha, "0 is a map for regression alone, 1 for structure alone")
	add("kernel γ", m.Gamma, "A larger γ makes the kernel more local")
	add("regularisation λ", m.Regularization, "A larger λ makes the fit smoother")
	if m.NActive > 0 {
		list = append(list, fact{"active samples", style.Count(m.NActive), "The size of the sparse model's basis"})
	}
	return list
}

// notes say what the page leaves out.
func (b *builder) notes() []string {
	var list []string
	drawable := 0
	for row := range b.frame.Samples {
		if !b.frame.IsExcluded(row) {
			drawable++
		}
	}
	if shown := len(b.points.Rows); shown < drawable {
		list = append(list, fmt.Sprintf("This page shows a subset: %s of %s samples. map.csv has them all.", style.Count(shown), style.Count(drawable)))
	}
	if kept := len(b.input.Structures); kept < len(b.origins) {
		list = append(list, fmt.Sprintf("This page has room for %s atoms, so it can draw %s of the %s structures.",
			style.Count(maxAtoms), style.Count(kept), style.Count(len(b.origins))))
	}
	if b.droppedProperties > 0 {
		list = append(list, fmt.Sprintf("This page has no room for the last %d properties of the input.", b.droppedProperties))
	}
	return list
}
