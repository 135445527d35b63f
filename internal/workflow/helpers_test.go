package workflow

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/memory"
	"soapmap/internal/base/npy"
	"soapmap/internal/base/progress"
	"soapmap/internal/base/sharedtest"
	"soapmap/internal/config"
	"soapmap/internal/report"
	"soapmap/internal/report/publish"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newEnv() *Env {
	return &Env{Stdout: &bytes.Buffer{}, Progress: progress.New(io.Discard, true), MemoryLimit: 8 * memory.GiB, NoCache: true, Quiet: true}
}

func exampleFile(t *testing.T) string {
	return filepath.Join(sharedtest.ModuleRoot(t), "examples", "carbon", "structures.xyz")
}

// filesConfig returns a config that writes only tables and the model, to a new folder.
func filesConfig(t *testing.T, file string, sets ...string) *config.Config {
	t.Helper()
	sets = append([]string{"output.write=[map, metrics, model]", "output.dir=" + t.TempDir()}, sets...)
	c, err := config.FromFlags([]string{file}, nil, "", sets)
	check(t, err)
	return c
}

const exampleFrames = "input.frames='::6'"

// exampleConfig is a quick fit with fixed settings, on part of the carbon example.
func exampleConfig(t *testing.T, sets ...string) *config.Config {
	t.Helper()
	return filesConfig(t, exampleFile(t), append([]string{
		exampleFrames, "targets=[energy_per_atom]", "soap={n_max: 3, l_max: 3}",
		"kernel.gamma=0.3", "model.alpha=0.5", "model.regularization=0.001",
	}, sets...)...)
}

// table is a CSV file by column.
type table map[string][]string

func parseTable(r io.Reader) table {
	rows := must(csv.NewReader(r).ReadAll())
	columns := table{}
	for _, row := range rows[1:] {
		for j, name := range rows[0] {
			columns[name] = append(columns[name], row[j])
		}
	}
	return columns
}

func readTable(path string) table { return parseTable(bytes.NewReader(must(os.ReadFile(path)))) }

func (c table) numbers(name string) []float64 {
	cells, ok := c[name]
	if !ok {
		panic("no column " + name)
	}
	values := make([]float64, len(cells))
	for i, cell := range cells {
		if values[i] = math.NaN(); cell != "" {
			values[i] = must(strconv.ParseFloat(cell, 64))
		}
	}
	return values
}

func (c table) rowsIn(split string) (rows []int) {
	for i, side := range c["split"] {
		if side == split {
			rows = append(rows, i)
		}
	}
	return rows
}

// written is what a run left in its folder.
type written struct {
	dir     string
	table   table
	metrics report.Metrics
}

func readRun(dir string) written {
	w := written{dir: dir, table: readTable(filepath.Join(dir, publish.MapFile))}
	must(0, json.Unmarshal(must(os.ReadFile(filepath.Join(dir, publish.MetricsFile))), &w.metrics))
	return w
}

func (w written) file(name string) string { return filepath.Join(w.dir, name) }

func run(t *testing.T, c *config.Config) written {
	t.Helper()
	check(t, newEnv().Run(c))
	return readRun(c.Output.Dir)
}

func project(t *testing.T, model, file string, sets ...string) table {
	t.Helper()
	env := newEnv()
	check(t, env.Project(Projection{Model: model, Files: []string{file}, Sets: sets}))
	return parseTable(env.Stdout.(*bytes.Buffer))
}

func featurize(t *testing.T, c *config.Config) *mat.Dense {
	t.Helper()
	check(t, newEnv().Featurize(c))
	return must(npy.ReadMatrix(filepath.Join(c.Output.Dir, featuresFile)))
}

// wantClose compares values to within a share of the largest that is wanted.
func wantClose(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) || len(want) == 0 {
		t.Fatalf("%s: got %d values, want %d", what, len(got), len(want))
	}
	scale := 0.0
	for _, value := range want {
		if !math.IsNaN(value) {
			scale = max(scale, math.Abs(value))
		}
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*scale) && (!math.IsNaN(got[i]) || !math.IsNaN(want[i])) {
			t.Errorf("%s, entry %d: got %.12g, want %.12g", what, i, got[i], want[i])
			return
		}
	}
}

// wantSameMap compares every column of numbers in want.
func wantSameMap(t *testing.T, got, want table, tolerance float64) {
	t.Helper()
	for name := range want {
		if !slices.Contains([]string{"file", "split", "novelty"}, name) {
			wantClose(t, name, got.numbers(name), want.numbers(name), tolerance)
		}
	}
}

// withoutIntervals is for fits that measure novelty from different landmarks.
func withoutIntervals(c table) table {
	maps.DeleteFunc(c, func(name string, _ []string) bool {
		return strings.HasSuffix(name, "_low") || strings.HasSuffix(name, "_high")
	})
	return c
}

func writeMatrix(t *testing.T, a mat.Matrix) string {
	path, dense := filepath.Join(t.TempDir(), "matrix.npy"), mat.DenseCopyOf(a)
	var data bytes.Buffer
	file := must(npy.NewWriter(&data, dense.RawMatrix().Rows, dense.RawMatrix().Cols))
	check(t, file.WriteRows(dense.RawMatrix().Data))
	check(t, file.Close())
	check(t, os.WriteFile(path, data.Bytes(), 0o600))
	return path
}

func writeText(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// problem is plain numbers in place of structures, for checks against closed forms.
type problem struct {
	x, y  *mat.Dense
	train []bool
}

// structures returns a file with a lone atom for each sample, and the targets y0, y1, …
func (p problem) structures(t *testing.T) string {
	var text strings.Builder
	for i, isTrain := range p.train {
		fmt.Fprintf(&text, "1\npart=%s", map[bool]string{true: "train", false: "test"}[isTrain])
		for j, value := range p.y.RawRowView(i) {
			fmt.Fprintf(&text, " y%d=%.17e", j, value)
		}
		text.WriteString("\nH 0 0 0\n")
	}
	return writeText(t, "samples.xyz", text.String())
}

func (p problem) config(t *testing.T, sets ...string) *config.Config {
	t.Helper()
	return filesConfig(t, p.structures(t), append([]string{
		"input.features=" + writeMatrix(t, p.x), "targets=[y0, y1]", "split.property=part",
		"kernel.gamma=0.4", "model.alpha=0.5", "model.regularization=0.01",
	}, sets...)...)
}

func pick(values []float64, rows []int) []float64 {
	picked := make([]float64, len(rows))
	for i, row := range rows {
		picked[i] = values[row]
	}
	return picked
}

// oriented turns an axis so that its largest training coordinate is positive.
func oriented(axis []float64, train []int) []float64 {
	if values := pick(axis, train); -floats.Min(values) > floats.Max(values) {
		floats.Scale(-1, axis)
	}
	return axis
}
