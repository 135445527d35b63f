package workflow

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"

	"soapmap/internal/atoms"
	"soapmap/internal/base/memory"
	"soapmap/internal/config"
	"soapmap/internal/report/publish"
	"soapmap/internal/store"
	"soapmap/internal/structio"
)

var (
	atomMap         = []string{"targets=[atomic_energy]"}
	localFromGlobal = []string{"targets=[energy]", "samples={level: atom, pooling: sum}"}
)

// variants are the example's fit by every method and route.
var variants = map[string][]string{
	"kpcovr":           nil,
	"kpca":             {"targets=[]"},
	"krr":              {"model.method=krr"},
	"pcovr features":   {"model.method=pcovr"},
	"pcovr samples":    {"model.method=pcovr", "soap.n_max=6"},
	"pca":              {"model.method=pca"},
	"mds":              {"model.method=mds"},
	"ridge":            {"model.method=ridge"},
	"polynomial":       {"kernel.type=polynomial"},
	"per atom":         {"targets=[{name: energy, per_atom: true}]", "samples.by_element=true"},
	"sparse fps":       {"model.active=20"},
	"sparse kpca cur":  {"model={method: kpca, active: 20, selection: cur}"},
	"sparse krr":       {"model={method: krr, active: 20, selection: random}"},
	"additive":         {"kernel.additive=true"},
	"additive sum":     {"kernel.additive=true", "samples.pooling=sum", "targets=[energy]"},
	"additive sparse":  {"kernel.additive=true", "model.active=60"},
	"columns":          {"soap.select={count: 10, method: cur}"},
	"variety":          {"samples.variety=0.2"},
	"atoms":            atomMap,
	"pooled target":    append(slices.Clone(atomMap), "samples.level=structure"),
	"local":            localFromGlobal,
	"local linear":     append(slices.Clone(localFromGlobal), "model.method=pcovr"),
	"local sparse":     append(slices.Clone(localFromGlobal), "model.active=60"),
	"searched":         {"targets=[{name: energy, extensive: auto, baseline: auto}]", "soap={cutoff: auto, sigma: auto, radial_scaling: auto}", "model.predictor=auto"},
	"local and direct": append(slices.Clone(localFromGlobal), "targets=[atomic_energy, energy]"),
}

// eachVariant tests those that are named, or else all.
func eachVariant(t *testing.T, test func(t *testing.T, sets []string), names ...string) {
	if names == nil {
		names = slices.Sorted(maps.Keys(variants))
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) { test(t, variants[name]) })
	}
}

func TestProjectingTheInputGivesItsMapBack(t *testing.T) {
	eachVariant(t, func(t *testing.T, sets []string) {
		fitted := run(t, exampleConfig(t, sets...))
		projected := project(t, fitted.file(publish.ModelFile), exampleFile(t), exampleFrames)
		wantSameMap(t, projected, fitted.table, 1e-9)
		novelty := projected.numbers("novelty")
		if train, test := floats.Sum(pick(novelty, fitted.table.rowsIn("train"))), floats.Sum(pick(novelty, fitted.table.rowsIn("test"))); !(train < test) {
			t.Errorf("the training samples' novelty adds up to %g, and the test samples' to %g", train, test)
		}
	})
}

func TestResolvedConfigGivesTheSameBytesOnOtherThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	eachVariant(t, func(t *testing.T, sets []string) {
		runtime.GOMAXPROCS(3)
		first := run(t, exampleConfig(t, append([]string{"kernel.gamma=auto", "model.alpha=auto", "model.regularization=auto", "soap.cutoff=3.5"}, sets...)...))
		if resolved := must(os.ReadFile(first.file(publish.ConfigFile))); bytes.Contains(resolved, []byte(": auto")) {
			t.Errorf("an auto is left in\n%s", resolved)
		}
		runtime.GOMAXPROCS(1)
		second := run(t, must(config.Load(first.file(publish.ConfigFile), []string{"output.dir=" + t.TempDir()})))
		if !bytes.Equal(must(os.ReadFile(first.file(publish.MapFile))), must(os.ReadFile(second.file(publish.MapFile)))) {
			t.Error("the maps differ")
		}
	}, "kpcovr", "kpca", "pcovr features", "pcovr samples", "sparse fps", "sparse kpca cur", "additive sum", "columns", "variety", "atoms", "local sparse", "searched")
}

func TestSweepHoldsTheLossesOfSeparateFits(t *testing.T) {
	for _, name := range []string{"kpcovr", "pcovr features", "additive sparse"} {
		swept := run(t, exampleConfig(t, variants[name]...)).metrics
		if len(swept.AlphaSweep) != 21 {
			t.Fatalf("%s: the sweep has %d points", name, len(swept.AlphaSweep))
		}
		separate := func(set string) []float64 {
			m := run(t, exampleConfig(t, append(variants[name], set, "model.sweep=false")...)).metrics
			return []float64{*m.Regr, *m.Proj}
		}
		for _, i := range []int{0, 1, 13, 20} {
			point := swept.AlphaSweep[i]
			wantClose(t, fmt.Sprint(name, " at ", point.Alpha), []float64{*point.Regr, *point.Proj}, separate(fmt.Sprint("model.alpha=", point.Alpha)), 1e-6)
		}
		point := swept.ComponentSweep[4]
		wantClose(t, name+" with 5 components", []float64{*point.Regr, *point.Proj}, separate("model.components=5"), 1e-6)
	}
}

func TestSparseWithEverySampleActiveIsTheFullModel(t *testing.T) {
	for _, name := range []string{"kpcovr", "kpca", "krr", "polynomial", "additive", "additive sum", "local"} {
		t.Run(name, func(t *testing.T) {
			sparse := run(t, exampleConfig(t, append(variants[name], "model.active=100000")...))
			if sparse.metrics.NActive == 0 {
				t.Fatal("the fit is not sparse")
			}
			wantSameMap(t, sparse.table, withoutIntervals(run(t, exampleConfig(t, variants[name]...)).table), 1e-6)
		})
	}
}

func TestContributionsGiveBackTheStructuresPrediction(t *testing.T) {
	for _, name := range []string{"local", "local linear", "local sparse"} {
		for _, pooling := range []string{config.Sum, config.Mean} {
			got := run(t, exampleConfig(t, append(variants[name], "samples.pooling="+pooling)...))
			structures := readTable(got.file("structures.csv"))
			sums, counts := make([]float64, len(structures["frame"])), make([]float64, len(structures["frame"]))
			for i, contribution := range got.table.numbers("energy") {
				structure := slices.Index(structures["frame"], got.table["frame"][i])
				sums[structure], counts[structure] = sums[structure]+contribution, counts[structure]+1
				if got.table["split"][i] != structures["split"][structure] {
					t.Fatalf("atom %d left its structure's side", i)
				}
			}
			if pooling == config.Mean {
				floats.Div(sums, counts)
			}
			wantClose(t, name+" "+pooling, sums, structures.numbers("energy_pred"), 1e-9)
		}
	}
}

// doubledCells returns the example with each cell doubled, so that every site has a copy.
func doubledCells(t *testing.T) string {
	var text []byte
	for s, err := range structio.Read([]string{exampleFile(t)}, structio.Options{}) {
		check(t, err)
		doubled := &atoms.Structure{Elements: slices.Repeat(s.Elements, 2), Positions: s.Positions, Cell: s.Cell, Properties: s.Properties}
		for _, position := range s.Positions {
			doubled.Positions = append(doubled.Positions, position.Add(s.Cell.Vectors[0]))
		}
		doubled.Cell.Vectors[0] = s.Cell.Vectors[0].Scale(2)
		text = structio.AppendXYZ(text, doubled)
	}
	return writeText(t, "doubled.xyz", string(text))
}

func TestSymmetryCopiesChangeNothing(t *testing.T) {
	doubled := "input.files=[" + doubledCells(t) + "]"
	merged := run(t, exampleConfig(t, doubled, "kernel.additive=true"))
	wantSameMap(t, merged.table, run(t, exampleConfig(t, doubled, "kernel={additive: true, merge_copies: false}")).table, 1e-4)
	wantSameMap(t, merged.table, run(t, exampleConfig(t, "kernel.additive=true")).table, 1e-4)
	wantSameMap(t, run(t, exampleConfig(t, append(localFromGlobal, doubled)...)).table,
		run(t, exampleConfig(t, append(localFromGlobal, doubled, "kernel.merge_copies=false")...)).table, 1e-4)
}

// shard takes a config through all steps of a sharded fit.
func shard(t *testing.T, c *config.Config, shards int) error {
	dir := t.TempDir()
	plan, solution := filepath.Join(dir, "plan.npz"), filepath.Join(dir, "solution.npz")
	eachShard := func(name string, step func(e *Env, in string, shard int, out string) error, in string) (files []string) {
		for shard := shards - 1; shard >= 0; shard-- {
			files = append(files, filepath.Join(dir, fmt.Sprint(name, shard, ".npz")))
			check(t, step(newEnv(), in, shard, files[len(files)-1]))
		}
		return files
	}
	if err := newEnv().PrepareShards(c, shards, plan); err != nil {
		return err
	}
	for round := must(store.ReadPlan(plan)).Rounds(); round > 0; round-- {
		if err := newEnv().MergeShards(plan, eachShard("sums", (*Env).AccumulateShard, plan), solution); err != nil {
			return err
		}
		if round > 1 {
			check(t, os.Rename(solution, plan))
		}
	}
	return newEnv().GatherShards(solution, eachShard("part", (*Env).ProjectShard, solution), nil)
}

func runSharded(t *testing.T, c *config.Config, shards int) written {
	check(t, shard(t, c, shards))
	return readRun(c.Output.Dir)
}

// wantSameErrors compares all numbers of metrics.json but the times.
func wantSameErrors(t *testing.T, got, want written) {
	numbers := func(w written) (all []float64) {
		w.metrics.Timings = nil
		for _, text := range regexp.MustCompile(`-?\d[\d.e+-]*`).FindAllString(string(must(json.Marshal(w.metrics))), -1) {
			all = append(all, must(strconv.ParseFloat(text, 64)))
		}
		return all
	}
	if a, b := numbers(got), numbers(want); !floats.EqualApprox(a, b, 1e-6) {
		t.Errorf("the metrics are\n%v\nand not\n%v", a, b)
	}
}

func TestShardsGiveTheSingleMachineResult(t *testing.T) {
	for name, sets := range map[string][]string{
		"atoms":          {"targets=[atomic_energy]", "input.frames='::2'", "model={active: 50, subsample: 200, alpha: auto}"},
		"additive":       variants["additive sparse"],
		"variety":        {"samples.variety=0.2", "model.active=20"},
		"no target":      {"targets=[]", "model.active=20"},
		"ridge":          variants["ridge"],
		"mds":            variants["mds"],
		"local":          append(slices.Clone(variants["local sparse"]), "samples.limit=300", "model.regularization=auto", "kernel.gamma=auto"),
		"folds":          {"split.folds=3", "model={active: 20, regularization: auto}"},
		"folds of atoms": {"targets=[{name: atomic_energy, baseline: elements}]", "split.folds=2", "model={active: 30, predictor: ridge}"},
		"folds mds":      {"split.folds=2", "model.method=mds"},
		"folds local":    append(slices.Clone(variants["local sparse"]), "samples.limit=300", "split.folds=3", "model.regularization=auto"),
		"local pcovr":    variants["local linear"],
	} {
		t.Run(name, func(t *testing.T) {
			want := run(t, exampleConfig(t, sets...))
			shards := 5
			if name == "ridge" {
				shards = len(want.table["frame"]) + 2 // some are empty
			}
			got := runSharded(t, exampleConfig(t, sets...), shards)
			wantSameMap(t, got.table, want.table, 1e-8)
			wantSameErrors(t, got, want)
			for i, point := range want.metrics.AlphaSweep {
				wantClose(t, "sweep", []float64{*got.metrics.AlphaSweep[i].Regr, *got.metrics.AlphaSweep[i].Proj}, []float64{*point.Regr, *point.Proj}, 1e-7)
			}
			wantSameMap(t, project(t, got.file(publish.ModelFile), exampleFile(t), "input.frames=0"), project(t, want.file(publish.ModelFile), exampleFile(t), "input.frames=0"), 1e-6)
		})
	}
}

func TestReadingAgainGivesTheInMemoryResult(t *testing.T) {
	sets := []string{"targets=[atomic_energy]", "input.frames=all", "model.active=50", "annotations=[density]"}
	c := exampleConfig(t, sets...)
	env := newEnv()
	env.MemoryLimit = memory.MiB // too little to keep the structures
	j, err := env.read(c)
	check(t, err)
	j.Memory = memory.GiB
	check(t, j.publish(must(j.Job.Run(must(j.prepare(false))))))
	wantSameMap(t, readRun(c.Output.Dir).table, run(t, exampleConfig(t, sets...)).table, 0)
}
