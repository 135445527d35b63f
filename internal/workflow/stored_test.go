package workflow

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/npy"
	"soapmap/internal/report/publish"
	"soapmap/internal/store"
)

// The files in testdata/version1 are what users have stored. Never write them anew.
func version1(name string) string { return filepath.Join("testdata", "version1", name) }

func TestVersion1ModelsOpen(t *testing.T) {
	for _, name := range []string{"full", "linear", "sparse", "local"} {
		got, want := project(t, version1(name+".npz"), exampleFile(t), "input.frames='1:3'"), readTable(version1(name+".csv"))
		wantSameMap(t, got, want, 1e-7)
		wantClose(t, "novelty", got.numbers("novelty"), want.numbers("novelty"), 1e-6)
	}
}

func TestVersion1ShardsOpen(t *testing.T) {
	dir := t.TempDir()
	merged := filepath.Join(dir, "solution.npz")
	check(t, newEnv().MergeShards(version1("shards/plan.npz"), []string{version1("shards/sums.npz")}, merged))
	got, want := must(store.ReadSolved(merged)).Solution, must(store.ReadSolved(version1("shards/solution.npz"))).Solution
	wantClose(t, "mean", got.Map.Model.Embedding.Mean, want.Map.Model.Embedding.Mean, 1e-9)

	sets := []string{"output.write=[map]", "output.dir=" + dir}
	check(t, newEnv().GatherShards(version1("shards/solution.npz"), []string{version1("shards/part.npz")}, sets))
	wantSameMap(t, readTable(filepath.Join(dir, publish.MapFile)), readTable(version1("shards/map.csv")), 0)
}

// rewritten returns a sound archive like model, with the arrays of replacement
// in place of its own, and without the array drop.
func rewritten(model []byte, drop string, replace func(*npy.ArchiveWriter)) []byte {
	var replacement, result bytes.Buffer
	writer := npy.NewArchiveWriter(&replacement)
	replace(writer)
	must(0, writer.Close())
	archive, done := zip.NewWriter(&result), map[string]bool{drop: true}
	for _, data := range [][]byte{replacement.Bytes(), model} {
		for _, file := range must(zip.NewReader(bytes.NewReader(data), int64(len(data)))).File {
			if !done[file.Name] {
				must(io.Copy(must(archive.Create(file.Name)), must(file.Open())))
			}
			done[file.Name] = true
		}
	}
	must(0, archive.Close())
	return result.Bytes()
}

// projectWith returns the rows that a model file with this content gives.
func projectWith(t *testing.T, model []byte) (string, error) {
	env := newEnv()
	err := env.Project(Projection{Model: writeText(t, "model.npz", string(model)), Files: []string{exampleFile(t)}, Sets: []string{"input.frames=0"}})
	return env.Stdout.(*bytes.Buffer).String(), err
}

func TestANewerModelIsRefused(t *testing.T) {
	newer := rewritten(must(os.ReadFile(version1("full.npz"))), "", func(a *npy.ArchiveWriter) { a.Int("format_version", store.Version+1) })
	if _, err := projectWith(t, newer); !fault.IsInput(err) || !strings.Contains(err.Error(), "upgrade") {
		t.Errorf("got %v", err)
	}
}

func TestADamagedModelIsRefusedOrHarmless(t *testing.T) {
	for _, name := range []string{"local.npz", "linear.npz"} {
		model := must(os.ReadFile(version1(name)))
		want := must(projectWith(t, model))
		try := func(what string, damaged []byte) {
			if got, err := projectWith(t, damaged); err == nil && got != want || err != nil && !fault.IsInput(err) {
				t.Errorf("%s, %s: the rows changed, or the error is not one of input: %v", name, what, err)
			}
		}
		for at := 0; at < len(model); at += len(model) / 40 {
			flipped := bytes.Clone(model)
			flipped[at] ^= 0x10
			try("a flipped bit", flipped)
			try("cut short", model[:at])
		}
		for _, file := range must(zip.NewReader(bytes.NewReader(model), int64(len(model)))).File {
			array := strings.TrimSuffix(file.Name, ".npy")
			try("without "+array, rewritten(model, file.Name, func(*npy.ArchiveWriter) {}))
			try("another "+array, rewritten(model, "", func(a *npy.ArchiveWriter) { a.Floats(array, []float64{1, 2, 3}, 3, 1) }))
		}
	}
}
