package workflow

import (
	"fmt"

	"soapmap/internal/config"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
	"soapmap/internal/report/terminal"
)

var methodNames = map[string]string{
	config.KPCovR: "KPCovR", config.PCovR: "PCovR", config.KPCA: "KPCA", config.PCA: "PCA",
	config.MDS: "MDS", config.KRR: "KRR", config.Ridge: "ridge",
}

func methodName(method string, sparse bool) string {
	if sparse {
		return "sparse " + methodNames[method]
	}
	return methodNames[method]
}

// counted returns such as "4,062 structures".
func counted(n int, noun string) string { return style.Counted(n, noun) }

func (j *job) describeInput() string {
	atomCount, _ := j.catalogue.Totals()
	return fmt.Sprintf("%s, %s, %s; %s", counted(len(j.catalogue.Entries), "structure"), counted(atomCount, "atom"),
		counted(len(j.config.SOAP.Species), "element"), counted(j.extractor.ExportedWidth(), "feature"))
}

func whereResults(dir string, hasReport bool) string {
	if hasReport {
		return terminal.Where(dir, []string{"report"})
	}
	return terminal.Where(dir, nil)
}

// errorSections give the test errors of each target.
func errorSections(f *report.Frame) []report.Section {
	var sections []report.Section
	add := func(id, title string, of *report.Frame) {
		table := &report.Table{Header: []string{title, "RMSE", "MAE", "spread", "R²"}, Brief: true}
		for _, target := range of.Columns.Of(report.Value) {
			errors, r2 := of.Metrics.Targets[target.Name], "-"
			if errors.R2 != nil {
				r2 = style.RoundedR2(*errors.R2)
			}
			table.Add(style.Label(target.Name, target.Unit), style.Rounded(errors.RMSE), style.Rounded(errors.MAE), style.Rounded(errors.Spread), r2)
		}
		if len(of.Metrics.Targets) > 0 {
			sections = append(sections, report.Section{ID: id, Topic: report.Accuracy, Title: title, Table: table})
		}
	}
	if f.Structures == nil {
		add("errors", "Test errors", f)
		return sections
	}
	add("errors-structures", "Structures", f.StructureFrame())
	add("errors", "Contributions", f)
	return sections
}
