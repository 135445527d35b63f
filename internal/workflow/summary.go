package workflow

import (
	"fmt"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/dustin/go-humanize"

	"soapmap/internal/config"
	"soapmap/internal/report"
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
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

func (j *job) describeInput() string {
	atomCount, _ := j.catalogue.Totals()
	return fmt.Sprintf("%s, %s, %s; %s", counted(len(j.catalogue.Entries), "structure"), counted(atomCount, "atom"),
		counted(len(j.config.SOAP.Species), "element"), counted(j.extractor.ExportedWidth(), "feature"))
}

// summary is what a run ends with: the fit, its errors, and where the files are.
func (f *fitted) summary(r *report.Result) string {
	var text strings.Builder
	m := r.Metrics
	fmt.Fprintf(&text, "%s on %s: %s train, %s test", methodName(r.Method, m.NActive > 0),
		counted(len(r.Samples), f.config.Samples.Level), humanize.Comma(int64(m.NTrain)), humanize.Comma(int64(m.NTest)))
	if m.NUnlabelled > 0 {
		fmt.Fprintf(&text, ", %s unlabelled", humanize.Comma(int64(m.NUnlabelled)))
	}
	text.WriteString("\n")
	writeFigures(&text, "%s = %g", []string{"α", "γ", "λ"}, m.Alpha, m.Gamma, m.Regularization)
	writeFigures(&text, "%s = %.4g", []string{"loss_regr", "loss_proj", "loss_gram"}, m.Regr, m.Proj, m.LossGram)
	if m.VarianceKept != nil {
		fmt.Fprintf(&text, "The map keeps %.0f%% of the structural variance.\n", 100**m.VarianceKept)
	}
	if r.Structures != nil {
		writeErrors(&text, "Structures", r.Structures.Targets, m.StructureTargets)
		writeErrors(&text, "Contributions", r.Targets, m.Targets)
	} else {
		writeErrors(&text, "Test errors", r.Targets, m.Targets)
	}
	return text.String() + "\n" + whereResults(f.config.Output.Dir, f.config.Output.Writes("report"))
}

func whereResults(dir string, hasReport bool) string {
	if hasReport {
		return fmt.Sprintf("Results are in %s. Open %s to explore the map.\n", dir, filepath.Join(dir, reportFile))
	}
	return fmt.Sprintf("Results are in %s\n", dir)
}

// writeFigures writes a line of the values that are not nil.
func writeFigures(text *strings.Builder, format string, names []string, values ...*float64) {
	var figures []string
	for i, value := range values {
		if value != nil {
			figures = append(figures, fmt.Sprintf(format, names[i], *value))
		}
	}
	if figures != nil {
		text.WriteString(strings.Join(figures, ", ") + "\n")
	}
}

func writeErrors(text *strings.Builder, title string, targets []report.Target, all map[string]report.TargetErrors) {
	if len(all) == 0 {
		return
	}
	rows := "\n" + title + "\tRMSE\tMAE\tspread\tR²\n"
	for _, target := range targets {
		errors, name, r2 := all[target.Name], target.Name, "-"
		if target.Unit != "" {
			name += " (" + target.Unit + ")"
		}
		if errors.R2 != nil {
			r2 = fmt.Sprintf("%.4f", *errors.R2)
		}
		rows += fmt.Sprintf("%s\t%.4g\t%.4g\t%.4g\t%s\n", name, errors.RMSE, errors.MAE, errors.Spread, r2)
	}
	table := tabwriter.NewWriter(text, 0, 0, 3, ' ', 0)
	_, _ = table.Write([]byte(rows)) // a Builder never fails
	_ = table.Flush()
}
