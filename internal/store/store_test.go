package store_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/npy"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/findings"
	"soapmap/internal/fit"
	"soapmap/internal/fit/fittest"
	"soapmap/internal/store"
)

// Between them, these fits fill every part of the files.
var kinds = map[string][]string{
	"structures": {"targets=[{name: energy, unit: eV, extensive: true, baseline: elements}, {name: shape, type: class}]", "kernel.additive=true", "soap.select={count: 8}"},
	"atoms":      {"targets=[{name: shift, baseline: elements}, {name: site, type: class}]", "soap.radial_scaling={rate: 1, scale: 2, exponent: 6}"},
	"linear":     {"targets=[{name: rate, transform: log}]", "model.method=pcovr", "samples.variety=0.1"},
	"folds":      {"targets=[{name: shift, baseline: elements}, {name: site, type: class}]", "split.folds=2"},
	"local":      {"targets=[{name: energy, baseline: elements}]", "samples={level: atom, pooling: sum, limit: 90}"},
}

func job(t *testing.T, sharded bool, sets []string) (*fit.Job, *fit.Sharded, *fit.Result) {
	clusters := datatest.Clusters(40, 1)
	clusters[0].Comment, clusters[1].Comment, clusters[3] = "config_type=a rate=1e30", "config_type=b", clusters[2].Turned(1)
	common := []string{"kernel.gamma=0.3", fittest.Fixed, "split={group: copies, exclude: ['clusters.xyz:5']}"}
	if sharded {
		common = append(common, "model.active=12")
	}
	j, routes := fittest.Job(t, datatest.File(t, clusters), sharded, append(common, sets...)...)
	if sharded {
		return j, datatest.Must(j.PrepareShards(routes, 2)), nil
	}
	return j, nil, datatest.Must(j.Run(routes))
}

// layout collects the names of the arrays and of the header's keys, by kind of file.
type layout map[string]bool

var index = regexp.MustCompile(`\.\d+\b`)

func (l layout) addKeys(prefix string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, inner := range value {
			l.addKeys(prefix+"."+key, inner)
		}
	case []any:
		for _, inner := range value {
			l.addKeys(prefix+".#", inner)
		}
	case nil:
	default:
		l[prefix] = true
	}
}

// save writes a file, and notes its layout.
func (l layout) save(t *testing.T, file store.ShardFile) string {
	var data bytes.Buffer
	datatest.Must(0, file.Write(&data))
	path := datatest.Write(t, "file.npz", data.Bytes())
	archive := datatest.Must(npy.OpenArchive(path))
	defer archive.Close()
	kind := fmt.Sprint(archive.Text("format"), " ", archive.Int("format_version"), ": ")
	for _, entry := range datatest.Must(zip.NewReader(bytes.NewReader(data.Bytes()), int64(data.Len()))).File {
		l[kind+index.ReplaceAllString(strings.TrimSuffix(entry.Name, ".npy"), ".#")] = true
	}
	var header any
	datatest.Must(0, json.Unmarshal([]byte(archive.Text("header")), &header))
	l.addKeys(kind+"header", header)
	return path
}

func (l layout) model(t *testing.T, sets []string) {
	j, _, r := job(t, false, sets)
	regions := findings.Regions{X: []float64{1}, Y: []float64{2}, Element: []int{8}, Group: []int{1}, Reach: 0.5}
	first := l.save(t, &store.Map{Program: "test", Config: string(r.Config.YAML()), Saved: r.Saved(), Regions: regions})
	read := datatest.Must(store.ReadMap(first))
	if !bytes.Equal(datatest.Must(os.ReadFile(first)), datatest.Must(os.ReadFile(l.save(t, read)))) {
		t.Error("the model changes when it is read and written again")
	}
	got := r.Map.Predictions
	got.Model = read.Model
	for row := range got.Novelty {
		for target := range read.Model.Targets {
			if got, want := fmt.Sprint(got.At(row, target)), fmt.Sprint(r.Map.At(row, target)); got != want {
				t.Fatalf("row %d: got %s, want %s", row, got, want)
			}
		}
	}
	for k, want := range r.Blinds(r.Fitted()) {
		of := r.Fitted().Of(7)
		datatest.Near(t, "the guess without geometry", read.Blinds[k].Predict(of), want.Predict(of), 0)
	}
	if width, targets := j.Extractor.Width(), len(r.Config.Targets); read.CheckSizes(first, width, targets) != nil || !fault.IsInput(read.CheckSizes(first, width+1, targets)) {
		t.Error("the width of the features is not checked")
	}
}

// shards takes each step of a sharded fit from the files of the one before.
func (l layout) shards(t *testing.T, sets []string) {
	j, sharded, _ := job(t, true, sets)
	plan, rounds := &store.Plan{Warnings: []string{"w"}, Reasons: []string{"r"}, Data: j.Data, Recipe: j.Extractor.Recipe, Sharded: sharded}, sharded.Rounds()
	resume := func(plan *store.Plan) {
		j = datatest.Must(fit.Resume(j.Config, plan.Data, plan.Recipe, fittest.Machine()))
		t.Cleanup(j.Close)
	}
	var solution *fit.Solution
	for range rounds {
		plan.Config = string(j.Config.YAML())
		plan = datatest.Must(store.ReadPlan(l.save(t, plan)))
		resume(plan)
		total, files := &fit.Piece{}, []string{}
		for _, shard := range []int{1, 0} {
			files = append(files, l.save(t, plan.PieceFile(shard, datatest.Must(j.Accumulate(plan.Sharded, shard)))))
		}
		wantRefused(t, plan.EachPiece(files[:1], total.Add), "missing: 0")
		wantRefused(t, plan.EachPiece(append(files, files[0]), total.Add), "shard 1 is repeated")
		wantRefused(t, (&store.Plan{ID: "other", Sharded: plan.Sharded}).EachPiece(files, total.Add), "another plan")
		datatest.Must(0, plan.EachPiece(files, total.Add))
		solution = datatest.Must(j.Merge(plan.Sharded, total))
	}
	solved := datatest.Must(store.ReadSolved(l.save(t, &store.Solved{Plan: plan, Solution: solution})))
	resume(solved.Plan)
	var parts []string
	for shard := range 2 {
		parts = append(parts, l.save(t, solved.PartFile(shard, datatest.Must(j.PlaceShard(solved.Plan.Sharded, solved.Solution, shard)))))
	}
	got := datatest.Must(j.Gather(solved.Plan.Sharded, solved.Solution, func(visit func(*fit.Placement)) error { return solved.EachPart(parts, visit) }))
	_, _, want := job(t, false, append(sets, "model.active=12"))
	if !mat.EqualApprox(got.Map.Outputs, want.Map.Outputs, 1e-7) || !slices.Equal(got.Map.Table.Samples, want.Map.Table.Samples) {
		t.Error("the map is not that of one process")
	}
	datatest.Near(t, "a bound", got.Fitted().At(7, 0).High, want.Fitted().At(7, 0).High, 1e-7)
}

func wantRefused(t *testing.T, err error, text string) {
	t.Helper()
	if !fault.IsInput(err) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want an error of input with %q", err, text)
	}
}

// testdata/version2.txt lists what files of that version hold. A name that is lost
// or respelled would make stored files unreadable, and takes a new version.
func TestFilesKeepTheirContentAndTheirLayout(t *testing.T) {
	found := layout{}
	for name, sets := range kinds {
		t.Run(name, func(t *testing.T) {
			found.model(t, sets)
			found.shards(t, sets)
		})
	}
	for line := range strings.Lines(string(datatest.Must(os.ReadFile("testdata/version2.txt")))) {
		if line = strings.TrimSpace(line); !found[line] {
			t.Errorf("lost: %s", line)
		}
		delete(found, line)
	}
	for _, line := range slices.Sorted(maps.Keys(found)) {
		t.Errorf("not listed: %s", line)
	}
}

// The files there are what users have stored. Never write them anew.
func version1(name string) string {
	return filepath.Join("..", "workflow", "testdata", "version1", name)
}

func TestVersion1OpensWithoutIntervals(t *testing.T) {
	for _, name := range []string{"full", "linear", "sparse", "local"} {
		m := datatest.Must(store.ReadMap(version1(name + ".npz")))
		if len(m.Model.Targets) == 0 || m.Model.Predictors[0].Calibration != nil || (m.Partition != nil) != (name == "local") {
			t.Errorf("%s: got %+v", name, m.Model)
		}
	}
	plan, solved, rows := datatest.Must(store.ReadPlan(version1("shards/plan.npz"))), datatest.Must(store.ReadSolved(version1("shards/solution.npz"))), 0
	datatest.Must(0, solved.EachPart([]string{version1("shards/part.npz")}, func(p *fit.Placement) { rows += p.Outputs.RawMatrix().Rows }))
	if rows != len(plan.Data.Table.Samples) || plan.Rounds() != 1 {
		t.Errorf("%d rows for %d samples, in %d rounds", rows, len(plan.Data.Table.Samples), plan.Rounds())
	}
}

func TestOtherFilesAreRefusedAndLeftAlone(t *testing.T) {
	_, err := store.ReadMap(version1("shards/plan.npz"))
	wantRefused(t, err, "this is a soapmap shard plan")
	wantRefused(t, store.CheckReplaceable(version1("full.npz")), "left alone")
	wantRefused(t, store.CheckReplaceable(datatest.Write(t, "notes.npz", []byte("notes"))), "left alone")
	for _, path := range []string{version1("shards/sums.npz"), datatest.Write(t, "empty.npz", nil), filepath.Join(t.TempDir(), "new.npz")} {
		if err := store.CheckReplaceable(path); err != nil {
			t.Error(err)
		}
	}
}
