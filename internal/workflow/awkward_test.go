package workflow

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/report/publish"
)

// awkwardInputs each change some sound clusters.
var awkwardInputs = map[string]func(all []datatest.Cluster) []datatest.Cluster{
	"sound":      func(all []datatest.Cluster) []datatest.Cluster { return all },
	"trajectory": func(all []datatest.Cluster) []datatest.Cluster { return datatest.Trajectory(len(all), 1) },
	"rare element": func(all []datatest.Cluster) []datatest.Cluster {
		all[1].Symbols[1] = "N"
		return all
	},
	"rare class": func(all []datatest.Cluster) []datatest.Cluster {
		all[1].Comment, all[2].Comment = "shape=odd config_type=a", "shape=odder config_type=b"
		return all
	},
	"unlabelled": func(all []datatest.Cluster) []datatest.Cluster {
		for i := 0; i < len(all); i += 3 {
			all[i].Comment = "energy=nan rate=nan shape=null crowding=nan"
		}
		return all
	},
	"copies": func(all []datatest.Cluster) []datatest.Cluster {
		for i := 1; i < len(all); i += 2 {
			all[i] = all[i/4*2].Turned(float64(i))
		}
		return all
	},
	"lone atoms": func(all []datatest.Cluster) []datatest.Cluster {
		all[0] = datatest.Cluster{Symbols: []string{"H"}, Positions: []atoms.Vec{{}}}
		all[2] = datatest.Cluster{Symbols: []string{"C"}, Positions: []atoms.Vec{{}}}
		return all
	},
	"bad label": func(all []datatest.Cluster) []datatest.Cluster {
		all[2].Comment = "energy=1e9 rate=1e-30 crowding=-1e6"
		return all
	},
}

// awkwardSettings has lists of alternatives, of which a run takes one each.
var awkwardSettings = [][]string{
	{
		"targets=[energy]", "targets=[shape]", "targets=[shift]", "targets=[site]", "targets=[shape, energy, rate]", "targets=[site, shift]",
		"targets=[{name: rate, transform: log, baseline: elements}]", "targets=[{name: energy, per_atom: true}]", "targets=[shift, energy]",
		"targets=[{name: rate, transform: log, extensive: true}]", "targets=[]",
	},
	{"samples={}", "samples={}", "samples={}", "samples.level=atom", "samples={level: atom, pooling: sum, limit: 20}", "kernel.additive=true"},
	{"split={}", "split={}", "split.test_fraction=0", "split.folds=2", "split.folds=4", "split.by=sample", "split.exclude=['clusters.xyz:1']"},
	{
		"model={}", "model={}", "model.active=6", "model.predictor=map", "model.method=pcovr", "model.method=ridge", "model.method=krr",
		"model.method=kpca", "model.method=mds", "model={method: kpca, predictor: ridge}",
	},
}

// fromFile returns the settings that give random features of n structures, or their kernel.
func fromFile(t *testing.T, random *rand.Rand, n int) string {
	x := mat.NewDense(n, 3, nil)
	x.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, x)
	if random.IntN(2) == 0 {
		return "input.features=" + datatest.Matrix(t, x)
	}
	var kernel mat.SymDense
	kernel.SymOuterK(1, x)
	return "kernel={type: precomputed, file: " + datatest.Matrix(t, &kernel) + "}"
}

// Whatever is asked of whatever input, the answer is a map of numbers or a
// refusal. SOAPMAP_AWKWARD_RUNS=5000 searches further.
func TestAwkwardRunsSucceedOrAreRefused(t *testing.T) {
	runs, _ := strconv.Atoi(os.Getenv("SOAPMAP_AWKWARD_RUNS"))
	runs, succeeded, names := max(runs, 40), 0, slices.Sorted(maps.Keys(awkwardInputs))
	for seed := range uint64(runs) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			name, n := names[random.IntN(len(names))], []int{3, 4, 5, 6, 8, 11, 15, 15, 30, 45}[random.IntN(10)]
			sets := []string{"soap={n_max: 2, l_max: 1}", "output.write=[map, metrics, model, findings]", "output.dir=" + t.TempDir()}
			for _, alternatives := range awkwardSettings {
				sets = append(sets, alternatives[random.IntN(len(alternatives))])
			}
			if random.IntN(6) == 0 {
				sets = append(sets, fromFile(t, random, n))
			}
			command := []string{"run", "run", "run", "run", "run", "run", "shard", "shard", "compare"}[random.IntN(9)]
			t.Logf("%s on %d clusters (%s) with %q", command, n, name, sets[3:])
			defer func() {
				if cause := recover(); cause != nil {
					t.Fatalf("%v\n%s", cause, debug.Stack())
				}
			}()
			c, err := config.FromFlags([]string{datatest.File(t, awkwardInputs[name](datatest.Clusters(n, seed)))}, nil, "", sets)
			if err == nil {
				err = runAwkward(t, command, c)
			}
			if err == nil {
				succeeded++
			} else if t.Log("refused: ", err); !fault.IsInput(err) {
				t.Error("the error is not one of input")
			}
		})
	}
	if succeeded < runs/3 {
		t.Errorf("only %d of %d runs succeeded, which tests little", succeeded, runs)
	}
}

var notANumber = regexp.MustCompile(`.*\b(NaN|Inf|%!\w).*`)

func runAwkward(t *testing.T, command string, c *config.Config) (err error) {
	env := newEnv()
	switch env.Quiet = false; command {
	case "compare":
		err = env.Compare(c)
	case "shard":
		err = shard(t, c, 3)
	default:
		err = env.Run(c)
	}
	if line := notANumber.FindString(fmt.Sprint(env.Stdout, env.warnings, err)); line != "" {
		t.Errorf("the terminal has %q", line)
	}
	if err != nil || command == "compare" {
		return err
	}
	got := readRun(c.Output.Dir)
	wantFinitePredictions(t, got.table, c)
	if line := notANumber.Find(must(os.ReadFile(got.file("findings.json")))); line != nil {
		t.Errorf("findings.json has %q", line)
	}
	if c.FeatureFile() == "" {
		wantFinitePredictions(t, project(t, got.file(publish.ModelFile), c.Input.Files[0]), c)
	}
	if again := run(t, must(config.Load(filepath.Join(got.dir, publish.ConfigFile), []string{"output={write: [map, metrics], dir: " + t.TempDir() + "}"}))); command == "run" {
		for name, cells := range again.table {
			if !slices.Equal(cells, got.table[name]) {
				t.Errorf("the resolved config gives another %s", name)
			}
		}
	}
	return nil
}

func wantFinitePredictions(t *testing.T, got table, c *config.Config) {
	t.Helper()
	for _, target := range c.Targets {
		if name := target.Name; got[name+"_probability"] != nil {
			if i := slices.IndexFunc(got.numbers(name+"_probability"), func(p float64) bool { return !(p > 0 && p <= 1) }); i >= 0 {
				t.Errorf("row %d has the probability %q", i, got[name+"_probability"][i])
			}
		} else {
			low, high := got.numbers(name+"_low"), got.numbers(name+"_high")
			for i, predicted := range got.numbers(name + "_pred") {
				if !(low[i] <= predicted && predicted <= high[i]) || math.IsInf(high[i]-low[i], 0) {
					t.Errorf("row %d has %s %g in [%g, %g]", i, name, predicted, low[i], high[i])
					break
				}
			}
		}
	}
}
