package publish

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"soapmap/internal/base/outdir"
	"soapmap/internal/base/progress"
	"soapmap/internal/report/reporttest"
)

func published(t *testing.T, dir, kind, wanted string, further ...File) (files string, err error) {
	t.Helper()
	out, err := Begin(dir, kind, progress.New(io.Discard, true))
	if err != nil {
		t.Fatal(err)
	}
	err = out.Frame(reporttest.Frame(reporttest.Shape{Structures: 4, Targets: 1}), strings.Fields(wanted), further...)
	out.Abort()
	entries, _ := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			names = append(names, entry.Name())
		}
	}
	return strings.Join(names, " "), err
}

func TestEachEntryGivesItsFiles(t *testing.T) {
	const all = "map metrics report chemiscope figures xyz findings"
	for _, c := range [][3]string{
		{outdir.Fit, "", "config.yaml"},
		{outdir.Fit, "findings", "config.yaml findings.json motifs.csv"},
		{outdir.Fit, all, "annotated.xyz chemiscope.json.gz config.yaml figures findings.json map.csv metrics.json motifs.csv report.html"},
		{outdir.Projection, all, "annotated.xyz chemiscope.json.gz figures report.html"},
	} {
		if got, err := published(t, t.TempDir(), c[0], c[1]); err != nil || got != c[2] {
			t.Errorf("%s of %q gives %s, want %s; error %v", c[0], c[1], got, c[2], err)
		}
	}
}

func TestOneFailureLeavesNoFile(t *testing.T) {
	failing := File{ModelFile, func(io.Writer) error { return io.ErrShortWrite }}
	if got, err := published(t, t.TempDir(), outdir.Fit, "map metrics xyz", failing); got != "" || !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("files %q, error %v", got, err)
	}
}

func TestCheckRefusesOnlyWhatWouldBeOverwritten(t *testing.T) {
	for entry, file := range map[string]string{"findings": "motifs.csv", "model": ModelFile, "metrics": MetricsFile, "map": "structures.csv"} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, file), []byte("the user's"), 0o600); err != nil {
			t.Fatal(err)
		}
		if wanted, unwanted := Check(dir, outdir.Fit, []string{entry}, true), Check(dir, outdir.Fit, []string{"xyz"}, true); wanted == nil || unwanted != nil {
			t.Errorf("over %s: %v with %s, and %v without", file, wanted, entry, unwanted)
		}
	}
}
