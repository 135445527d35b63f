package workflow

import (
	"bytes"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/memory"
	"soapmap/internal/config"
	"soapmap/internal/kernels"
	"soapmap/internal/structio"
)

// warmCells returns rattled cells of AuCu₃, with an energy and a charge on each atom.
func warmCells(n int, least, most float64, seed uint64) (cells []*atoms.Structure) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for range n {
		a := least + (most-least)*rng.Float64()
		s := &atoms.Structure{Elements: []atoms.Element{79, 29, 29, 29}, Cell: must(atoms.CellFromNumbers([]float64{a, a, a}))}
		var charges []float64
		for _, site := range []atoms.Vec{{0, 0, 0}, {0, 0.5, 0.5}, {0.5, 0, 0.5}, {0.5, 0.5, 0}} {
			shift := atoms.Vec{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}.Scale(0.12)
			s.Positions, charges = append(s.Positions, site.Scale(a).Add(shift)), append(charges, a+shift.Norm())
		}
		s.SetProperty("y", (a-3.7)*(a-3.7)+charges[0])
		s.AtomProperties = []atoms.AtomProperty{{Name: "q", Width: 1, Values: charges}}
		cells = append(cells, s)
	}
	return cells
}

// disguised returns the same crystals turned, with their atoms reversed, and with
// the cell repeated.
func disguised(cells []*atoms.Structure, repeats int) (others []*atoms.Structure) {
	turn := func(v atoms.Vec) atoms.Vec { return atoms.Vec{0.6*v[0] - 0.8*v[1], v[2], 0.8*v[0] + 0.6*v[1]} }
	for _, s := range cells {
		other, v := &atoms.Structure{Cell: s.Cell}, s.Cell.Vectors
		other.Cell.Vectors[0], other.Cell.Vectors[1], other.Cell.Vectors[2] = turn(v[0].Scale(float64(repeats))), turn(v[1].Add(v[2])), turn(v[2])
		for k := range repeats {
			for i, p := range slices.Backward(s.Positions) {
				other.Elements, other.Positions = append(other.Elements, s.Elements[i]), append(other.Positions, turn(p.Add(v[0].Scale(float64(k)))))
			}
		}
		others = append(others, other)
	}
	return others
}

func cellsFile(t *testing.T, cells ...[]*atoms.Structure) []string {
	var text []byte
	for _, s := range slices.Concat(cells...) {
		text = structio.AppendXYZ(text, s)
	}
	path := filepath.Join(t.TempDir(), "cells.xyz")
	check(t, os.WriteFile(path, text, 0o600))
	return []string{path}
}

const smallSOAP = "soap={cutoff: 4, n_max: 3, l_max: 2}"

func fitCells(t *testing.T, cells []*atoms.Structure, sets ...string) string {
	c := filesConfig(t, cellsFile(t, cells)[0], append([]string{smallSOAP, "targets=[y]", "model.alpha=0.5", "model.regularization=0.001"}, sets...)...)
	check(t, newEnv().Run(c))
	return c.Output.Dir
}

// picksOf returns the picks, and their frames in the pool.
func picksOf(t *testing.T, env *Env, request Selection) (picks []*atoms.Structure, frames []int) {
	t.Helper()
	if request.Model == "" {
		request.Sets = append(request.Sets, smallSOAP)
	}
	check(t, env.Select(request))
	if out := env.Stdout.(*bytes.Buffer); out.Len() > 0 {
		for s, err := range structio.Read([]string{"-"}, structio.Options{Stdin: out}) {
			check(t, err)
			picks, frames = append(picks, s), append(frames, int(s.Property("source_frame").(int64)))
		}
	}
	return picks, frames
}

func wantFrames(t *testing.T, request Selection, want ...int) {
	t.Helper()
	if _, got := picksOf(t, newEnv(), request); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
		t.Errorf("%s picked %v, want %v in any order", request.Method, got, want)
	}
}

func TestNoveltyPicksNothingThatTheModelHadWithALabel(t *testing.T) {
	train := warmCells(60, 3.5, 3.9, 1)
	train[59].Properties, train[59].AtomProperties = nil, nil
	pool := cellsFile(t, disguised(train, 2), warmCells(2, 3.5, 3.9, 2))
	for name, sets := range map[string][]string{
		"full": nil, "sparse": {"model.active=8"}, "linear": {"model.method=pcovr"}, "additive": {"kernel.additive=true"},
		"limited": {"samples.limit=30"}, "folds": {"split.folds=3"}, "local from global": {"samples.level=atom"},
		"by element": {"targets=[q]", "samples.by_element=true"},
	} {
		t.Run(name, func(t *testing.T) {
			wantFrames(t, Selection{Files: pool, Count: 10, Method: ByNovelty, Model: fitCells(t, train, sets...)}, 59, 60, 61)
		})
	}
}

func TestAModelThatListsNoStructuresKnowsThemByPlace(t *testing.T) {
	train := warmCells(40, 3.5, 3.9, 1)
	saved, path := must(readModel(fitCells(t, train, "model.active=8"))), filepath.Join(t.TempDir(), "model.npz")
	saved.Seen.Signatures = nil
	var file bytes.Buffer
	check(t, saved.Write(&file))
	check(t, os.WriteFile(path, file.Bytes(), 0o600))
	wantFrames(t, Selection{Files: cellsFile(t, disguised(train, 2), warmCells(2, 3.5, 3.9, 2)), Count: 10, Method: ByNovelty, Model: path}, 40, 41)
}

func TestEachPickLowersTheNoveltyOfItsLike(t *testing.T) {
	squeezed, stretched := warmCells(1, 3.1, 3.1, 2), warmCells(1, 4.05, 4.05, 3)
	for k := range 4 { // too far apart to be duplicates
		like := disguised(squeezed, 1)[0]
		like.Positions[k][0] += 0.08
		squeezed = append(squeezed, like)
	}
	pool := cellsFile(t, squeezed, stretched, warmCells(5, 3.6, 3.8, 4))
	for _, sets := range [][]string{nil, {"kernel.additive=true"}, {"targets=[q]", "samples.by_element=true"}} {
		model := fitCells(t, warmCells(60, 3.5, 3.9, 1), append(sets, "kernel.gamma=0.1")...)
		picks, frames := picksOf(t, newEnv(), Selection{Files: pool, Count: 2, Method: ByNovelty, Model: model})
		if frames[0] > 4 || frames[1] != 5 {
			t.Errorf("%v: picked %v, want one squeezed cell and the stretched one", sets, frames)
		}
		// To know the first pick is to have picked it.
		after, _ := picksOf(t, newEnv(), Selection{Files: pool, Count: 1, Method: ByNovelty, Model: model, Known: cellsFile(t, picks[:1])})
		for name, pair := range map[string][2]any{
			"first":  {picks[0].Property("novelty_left"), picks[0].Property("novelty")},
			"second": {picks[1].Property("novelty_left"), after[0].Property("novelty_left")},
		} {
			if got, want := pair[0].(float64), pair[1].(float64); math.Abs(got-want) > 1e-6*want {
				t.Errorf("%v: the %s pick has a novelty of %g left, want %g", sets, name, got, want)
			}
		}
	}
}

func TestPicksLieAwayFromTheKnown(t *testing.T) {
	small, large := warmCells(6, 3.3, 3.35, 1), warmCells(1, 3.9, 3.9, 2)
	pool, model := cellsFile(t, small, large), fitCells(t, warmCells(30, 3.6, 3.8, 3))
	for _, method := range []string{config.FPS, config.CUR, ByNovelty} {
		for _, level := range []string{"samples.level=structure", "samples.level=atom"} {
			request := Selection{Files: pool, Sets: []string{level}, Method: method, Model: model, Count: 9}
			request.Known = slices.Concat(cellsFile(t, disguised(small[:2], 3)), cellsFile(t, small[3:5]))
			wantFrames(t, request, 2, 5, 6)
			if request.Count = 1; method != config.CUR { // which goes by direction
				wantFrames(t, request, 6)
			}
		}
	}
	wantFrames(t, Selection{Files: pool, Method: config.FPS, Count: 3, Known: pool})
}

func TestAStructureIsPickedForItsRareSite(t *testing.T) {
	pool := disguised(warmCells(20, 3.5, 3.9, 1), 12)
	pool[13].Positions[0] = pool[13].Positions[1].Add(atoms.Vec{1.3, 0, 0})
	train, byAtom := warmCells(60, 3.5, 3.9, 2), []string{"samples.level=atom"}
	for name, request := range map[string]Selection{
		"fps":                 {Method: config.FPS, Sets: byAtom},
		"cur":                 {Method: config.CUR, Sets: byAtom},
		"model of atoms":      {Method: ByNovelty, Model: fitCells(t, train, "targets=[q]")},
		"model of structures": {Method: ByNovelty, Model: fitCells(t, train), Sets: byAtom},
	} {
		request.Files, request.Count = cellsFile(t, pool), 3
		if _, frames := picksOf(t, newEnv(), request); len(frames) != 3 || !slices.Contains(frames, 13) {
			t.Errorf("%s picked %v, want three with 13 among them", name, frames)
		}
	}
}

func TestOnlyUniqueDropsSmallDisplacements(t *testing.T) {
	cells := warmCells(3, 3.5, 3.9, 1)
	nudged := disguised(cells[:1], 1)
	nudged[0].Positions[0][0] += 0.015
	request := Selection{Files: cellsFile(t, cells[:2], disguised(cells, 2), nudged), Method: config.FPS, Unique: true}
	wantFrames(t, request, 0, 1, 4)
	request.Count = 5
	wantFrames(t, request, 0, 1, 4)
	request.Method, request.Model, request.Unique = ByNovelty, fitCells(t, warmCells(30, 3.6, 3.8, 3)), false
	wantFrames(t, request, 0, 1, 4, 5)
}

func TestPicksKeepTheirFirstSource(t *testing.T) {
	pool := cellsFile(t, warmCells(20, 3.5, 3.9, 1))
	first, frames := picksOf(t, newEnv(), Selection{Files: pool, Method: config.FPS, Count: 8})
	second, _ := picksOf(t, newEnv(), Selection{Files: cellsFile(t, first), Method: config.FPS, Count: 3})
	for _, s := range second {
		k := slices.IndexFunc(first, func(f *atoms.Structure) bool { return f.Property("y") == s.Property("y") })
		if s.Property("source_file") != pool[0] || s.Property("source_frame") != int64(frames[k]) {
			t.Errorf("got %v, want frame %d of %s", s.Properties, frames[k], pool[0])
		}
	}
}

func TestAShortlistKeepsTheOutliersOnAnyThreads(t *testing.T) {
	pool := warmCells(1500, 3.6, 3.8, 1)
	pool[40], pool[1400] = warmCells(1, 3.2, 3.2, 2)[0], warmCells(1, 4.3, 4.3, 3)[0]
	files, train := cellsFile(t, pool), warmCells(60, 3.6, 3.8, 4)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, request := range map[string]Selection{
		"fps":              {Method: config.FPS},
		"fps on atoms":     {Method: config.FPS, Sets: []string{"samples.level=atom"}},
		"novelty":          {Method: ByNovelty, Model: fitCells(t, train, "kernel.additive=true")},
		"novelty of atoms": {Method: ByNovelty, Model: fitCells(t, train[:20], "targets=[q]", "samples.by_element=true")},
	} {
		var found [2][]int
		for k := range found {
			runtime.GOMAXPROCS(1 + 2*k)
			env := newEnv()
			env.MemoryLimit, request.Files, request.Count = memory.MiB, files, 3
			if request.Model != "" {
				env.MemoryLimit *= 8
			}
			_, found[k] = picksOf(t, env, request)
		}
		if !slices.Equal(found[0], found[1]) || !slices.Contains(found[0], 40) || !slices.Contains(found[0], 1400) {
			t.Errorf("%s picked %v, want the same twice, with 40 and 1400", name, found)
		}
	}
}

func TestMorePicksThanFitAreRankedByNoveltyAlone(t *testing.T) {
	env, model := newEnv(), fitCells(t, warmCells(30, 3.6, 3.8, 1))
	env.MemoryLimit = memory.MiB
	_, frames := picksOf(t, env, Selection{Files: cellsFile(t, warmCells(400, 3.3, 4.3, 2)), Method: ByNovelty, Model: model, Count: 300})
	if slices.Sort(frames); len(slices.Compact(frames)) != 300 || !strings.Contains(strings.Join(env.warnings, " "), "only the first") {
		t.Errorf("%d picks with the warnings %q, want 300 that differ and a warning", len(frames), env.warnings)
	}
}

func TestAPrecomputedKernelHasTheNoveltyOfItsOwnKind(t *testing.T) {
	train := warmCells(30, 3.6, 3.8, 1)
	pool := slices.Concat(train[:2], warmCells(3, 3.2, 4.2, 2))
	pool = append(pool, pool[4])
	x := func(cells []*atoms.Structure) *mat.Dense {
		rows := mat.NewDense(len(cells), 4, nil)
		for i, s := range cells {
			rows.SetRow(i, s.AtomProperty("q").Values.([]float64))
		}
		return rows
	}
	file := func(key string, a *mat.Dense) []string {
		return []string{key + "=" + writeMatrix(t, a)}
	}
	var among, between mat.Dense
	among.Mul(x(train), x(train).T())
	between.Mul(x(pool), x(train).T())
	between = *between.Grow(0, 1).(*mat.Dense)
	between.SetCol(len(train), kernels.SquaredNorms(x(pool)))

	novelties := func(kind string, fitted, given []string) map[int]float64 {
		model := fitCells(t, train, append(fitted, kind)...)
		picks, frames := picksOf(t, newEnv(), Selection{Files: cellsFile(t, pool), Sets: given, Method: ByNovelty, Model: model, Count: 6})
		byFrame := map[int]float64{}
		for k, s := range picks {
			byFrame[frames[k]] = s.Property("novelty").(float64)
		}
		return byFrame
	}
	got := novelties("kernel.type=precomputed", file("kernel.file", &among), file("kernel.file", &between))
	want := novelties("kernel.type=linear", file("input.features", x(train)), file("input.features", x(pool)))
	// That of a linear kernel is in units of λ.
	if len(got) != 3 || !maps.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a/0.001-b) < 1e-5*b }) {
		t.Errorf("got %v, want frames 2 to 4 with a thousandth of %v", got, want)
	}
}
