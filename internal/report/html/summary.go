package html

import (
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize"

	"soapmap/internal/report"
	"soapmap/internal/report/view"
)

// summary is the text above and below the plots.
type summary struct {
	Title, Counts             string
	Facts                     []fact
	Errors                    []errorRow
	Warnings, Notes           []string
	Config, Citation, Version string
}

type fact struct{ Name, Value, Meaning string }

type errorRow struct{ Target, Scope, RMSE, MAE, Spread, R2 string }

func newSummary(v *view.View, input *view.Input, droppedProperties int) summary {
	r := v.Result
	title := view.MethodName(r) + " map of "
	switch {
	case r.Map == nil:
		title = view.MethodName(r) + " predictions for "
	case r.Reference != nil:
		title = "A saved " + view.MethodName(r) + " map with "
	}
	return summary{
		Title: title + view.Source(r), Counts: counts(r), Facts: facts(&r.Metrics), Errors: errorRows(r),
		Warnings: r.Warnings, Notes: notes(v, input, droppedProperties),
		Config: r.Config, Citation: view.Citation, Version: r.Version,
	}
}

func count(n int) string { return humanize.Comma(int64(n)) }

func counts(r *report.Result) string {
	text := count(len(r.Samples)) + " structures"
	if r.IsAtomMap() {
		text = count(len(r.Samples)) + " atoms of " + count(len(r.Origins)) + " structures"
	}
	if r.Reference != nil {
		return text + ", new to the model"
	}
	text += ": " + count(r.Metrics.NTrain) + " train, " + count(r.Metrics.NTest) + " test"
	if r.Metrics.NUnlabelled > 0 {
		text += ", " + count(r.Metrics.NUnlabelled) + " unlabelled"
	}
	return text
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
		list = append(list, fact{"active samples", count(m.NActive), "The size of the sparse model's basis"})
	}
	return list
}

func errorRows(r *report.Result) []errorRow {
	var rows []errorRow
	add := func(errs map[string]report.TargetErrors, targets []report.Target, scope string) {
		for _, t := range targets {
			e, ok := errs[t.Name]
			if !ok {
				continue
			}
			row := errorRow{view.Label(t.Name, t.Unit), scope, view.Rounded(e.RMSE), view.Rounded(e.MAE), view.Rounded(e.Spread), "–"}
			if e.R2 != nil {
				row.R2 = view.RoundedR2(*e.R2)
			}
			rows = append(rows, row)
		}
	}
	if r.Structures == nil {
		add(r.Metrics.Targets, r.Targets, "")
		return rows
	}
	add(r.Metrics.StructureTargets, r.Structures.Targets, "whole structures")
	add(r.Metrics.Targets, r.Targets, "atoms’ contributions")
	return rows
}

// notes say what the page leaves out.
func notes(v *view.View, input *view.Input, droppedProperties int) []string {
	var list []string
	if all := len(v.Result.Samples); len(v.Samples) < all {
		list = append(list, fmt.Sprintf("This page shows a subset: %s of %s samples. map.csv has them all.", count(len(v.Samples)), count(all)))
	}
	if origins, _ := shownStructures(v.Samples); len(input.Structures) < len(origins) {
		list = append(list, fmt.Sprintf("This page has room for %s atoms, so it can draw %s of the %s structures.",
			count(maxAtoms), count(len(input.Structures)), count(len(origins))))
	}
	if droppedProperties > 0 {
		list = append(list, fmt.Sprintf("This page has no room for the last %d properties of the input.", droppedProperties))
	}
	return list
}
