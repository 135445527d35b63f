// Package terminal gives the few lines that a command ends with.
package terminal

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"soapmap/internal/report"
	"soapmap/internal/report/publish"
	"soapmap/internal/report/style"
)

// Summary says what was fitted, and then the Brief parts of the sections: what
// was chosen, how good the predictions are, and what the map shows.
func Summary(f *report.Frame) string {
	paragraphs := []string{describeFit(f) + Sections(ofTopic(f, report.Details))}
	for _, topic := range []report.Topic{report.Accuracy, report.Reading} {
		if text := Sections(ofTopic(f, topic)); text != "" {
			paragraphs = append(paragraphs, text)
		}
	}
	return strings.Join(paragraphs, "\n")
}

// Where says where the results are, given the entries of output.write.
func Where(dir string, wanted []string) string {
	if slices.Contains(wanted, "report") {
		return fmt.Sprintf("Results are in %s. Open %s to explore the map.\n", dir, filepath.Join(dir, publish.ReportFile))
	}
	return fmt.Sprintf("Results are in %s\n", dir)
}

func ofTopic(f *report.Frame, topic report.Topic) []report.Section {
	return slices.DeleteFunc(slices.Clone(f.Sections), func(s report.Section) bool { return s.Topic != topic })
}

func describeFit(f *report.Frame) string {
	m, method := &f.Metrics, f.MethodName()
	if m.NActive > 0 {
		method = "sparse " + method
	}
	text := method + " on " + countSamples(f) + "\n"
	settings := slices.DeleteFunc([]string{
		figures("%s = %g", []string{"α", "γ", "λ"}, m.Alpha, m.Gamma, m.Regularization),
		figures("%s = %.4g", []string{"loss_regr", "loss_proj", "loss_gram"}, m.Regr, m.Proj, m.LossGram),
	}, func(part string) bool { return part == "" })
	if len(settings) > 0 {
		text += strings.Join(settings, "; ") + "\n"
	}
	if m.VarianceKept != nil {
		text += fmt.Sprintf("The map keeps %.0f%% of the structural variance.\n", 100*max(0, *m.VarianceKept))
	}
	return text
}

// countSamples returns such as "50 structures: 40 train, 10 test".
func countSamples(f *report.Frame) string {
	noun, splits := "structure", f.SplitColumn()
	if f.IsAtomMap() {
		noun = "atom"
	}
	counts, held := make([]int, len(splits.Categories)), 0
	var parts []string
	for row, s := range f.Samples {
		if f.OutOfFold && f.HeldOut(s.Split) {
			held++
		} else {
			counts[int(splits.Number(row))]++
		}
	}
	if f.OutOfFold {
		parts = append(parts, style.Count(held)+" cross-validated")
	}
	for code, name := range splits.Categories {
		if counts[code] > 0 || name == "test" && !f.OutOfFold {
			parts = append(parts, style.Count(counts[code])+" "+name)
		}
	}
	return style.Counted(len(f.Samples), noun) + ": " + strings.Join(parts, ", ")
}

// figures lists the values that are not nil.
func figures(format string, names []string, values ...*float64) string {
	var listed []string
	for i, value := range values {
		if value != nil {
			listed = append(listed, fmt.Sprintf(format, names[i], *value))
		}
	}
	return strings.Join(listed, ", ")
}

// harmless keeps a name from the input from moving the cursor or turning the line around.
func harmless(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
}
