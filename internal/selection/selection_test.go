package selection

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func matrixOf(rows [][]float64) *mat.Dense {
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
}

func product(a, b mat.Matrix) *mat.Dense {
	var c mat.Dense
	c.Mul(a, b)
	return &c
}

func filled(n, width int, value func(rng *rand.Rand, j int) float64) *mat.Dense {
	rng, x := rand.New(rand.NewPCG(1, 2)), mat.NewDense(n, width, nil)
	x.Apply(func(_, j int, _ float64) float64 { return value(rng, j) }, x)
	return x
}

func decaying(rng *rand.Rand, j int) float64 { return rng.NormFloat64() / float64(3+j) }

func withWindow(size int, body func()) {
	defer func(saved int) { window = saved }(window)
	window = size
	body()
}

func wantPicks(t *testing.T, what string, got, want []int) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s picks %v, want %v", what, got, want)
	}
}

func TestPicksMatchScikitMatter(t *testing.T) {
	var reference struct {
		Cases []struct {
			Name        string
			Left, Right [][]float64
			FPS, CUR    []int
		}
	}
	text, err := os.ReadFile("testdata/skmatter.json")
	if err == nil {
		err = json.Unmarshal(text, &reference)
	}
	if err != nil || len(reference.Cases) == 0 {
		t.Fatal("no cases: ", err)
	}
	for _, c := range reference.Cases {
		x := product(matrixOf(c.Left), matrixOf(c.Right))
		gram := product(x, x.T())
		wantPicks(t, c.Name+": FPS", FPS(x, len(c.FPS)), c.FPS)
		wantPicks(t, c.Name+": FPSGram", FPSGram(gram, len(c.FPS)), c.FPS)
		wantPicks(t, c.Name+": CUR", CUR(x, len(c.CUR)), c.CUR)
		wantPicks(t, c.Name+": CURGram", CURGram(gram, len(c.CUR)), c.CUR)
		withWindow(len(c.Right), func() { wantPicks(t, c.Name+": windowed CUR", CUR(x, len(c.CUR)), c.CUR) })
	}
}

func TestBatchesPickWhatSingleStepsPick(t *testing.T) {
	// The points of a grid have many ties and copies.
	grid := func(rng *rand.Rand, _ int) float64 { return float64(rng.IntN(4)) }
	for _, x := range []*mat.Dense{filled(tileRows+50, 9, decaying), filled(2000, 4, grid), filled(5, 3, decaying)} {
		n, _ := x.Dims()
		distances, want := slices.Repeat([]float64{math.Inf(1)}, n), []int{}
		for next := 0; len(want) < 400 && distances[next] > 0; next = floats.MaxIdx(distances) {
			want = append(want, next)
			for i := range n {
				sum := 0.0
				for j, v := range x.RawRowView(i) {
					sum += (v - x.At(next, j)) * (v - x.At(next, j))
				}
				distances[i] = min(distances[i], sum)
			}
		}
		wantPicks(t, "FPS", FPS(x, 400), want)
	}
}

func TestEachDistinctRowIsPickedOnce(t *testing.T) {
	for _, c := range []struct{ distinct, width int }{{1, 1}, {1, 9}, {20, 3}, {20, 30}, {20, 100}} {
		x, originals := mat.NewDense(3*c.distinct, c.width, nil), filled(c.distinct, c.width, decaying)
		clear(originals.RawRowView(0))
		x.Apply(func(i, j int, _ float64) float64 { return originals.At(i%c.distinct, j) }, x)
		gram := product(x, x.T())
		all := map[string][]int{"FPS": FPS(x, 99), "FPSGram": FPSGram(gram, 99), "CUR": CUR(x, 99), "CURGram": CURGram(gram, 99)}
		withWindow(8, func() { all["windowed CUR"] = CUR(x, 99) })
		for name, picks := range all {
			kinds := map[int]bool{}
			for _, row := range picks {
				kinds[row%c.distinct] = true
			}
			if len(picks) != c.distinct || len(kinds) != c.distinct {
				t.Errorf("%s picks %v of %d distinct rows of width %d", name, picks, c.distinct, c.width)
			}
		}
	}
}

func TestWindowedCURLeavesLittleMoreThanExactCUR(t *testing.T) {
	x := filled(500, 120, decaying)
	left := func(picks []int) float64 {
		var columns [][]float64
		for _, row := range picks {
			columns = append(columns, x.RawRowView(row))
		}
		var weights mat.Dense
		if err := weights.Solve(matrixOf(columns).T(), x.T()); err != nil {
			t.Fatal(err)
		}
		rest := product(weights.T(), matrixOf(columns))
		rest.Sub(rest, x)
		return rest.Norm(2)
	}
	exact, chance, windowed := left(CUR(x, 48)), left(Random(500, 48, 0)), 0.0
	withWindow(32, func() { windowed = left(CUR(x, 48)) })
	if windowed-exact > (chance-exact)/3 {
		t.Errorf("the residual is %v; exact CUR leaves %v and chance %v", windowed, exact, chance)
	}
}

func TestRandomFollowsItsSeed(t *testing.T) {
	wantPicks(t, "the same seed", Random(50, 9, 1), Random(50, 20, 1)[:9])
	wantPicks(t, "too high a count", slices.Sorted(slices.Values(Random(3, 9, 1))), []int{0, 1, 2})
	if slices.Equal(Random(50, 9, 1), Random(50, 9, 2)) {
		t.Error("two seeds give the same picks")
	}
}

func TestSleepingRowsChangeNoPick(t *testing.T) {
	const n, distinct = 700, 600
	rng, x := rand.New(rand.NewPCG(3, 4)), mat.NewDense(n, leastSleepingWidth, nil)
	x.Apply(func(i, j int, _ float64) float64 { return float64(1+i%7) * rng.NormFloat64() / float64(1+j) }, x)
	rowRange(x, distinct, n).Copy(rowRange(x, 0, n-distinct))
	var gram mat.Dense
	gram.Mul(x, x.T())
	for _, known := range [][]int{nil, {5, 300, 17}} {
		got, want := farthestRows(x, slices.Clone(known), n), farthestInGram(&gram, slices.Clone(known), n)
		if len(got) != distinct || !slices.Equal(got, want) {
			t.Errorf("from %v: got %v, want %v", known, got, want)
		}
	}
}
