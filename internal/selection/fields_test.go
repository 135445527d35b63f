package selection

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func normalRows(n, width int, seed uint64) *mat.Dense {
	rng, x := rand.New(rand.NewPCG(seed, 1)), mat.NewDense(n, width, nil)
	x.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, x)
	return x
}

func ownersOf(n, each int) []int {
	owners := make([]int, n)
	for i := range owners {
		owners[i] = i / each
	}
	return owners
}

// checkGreedy holds picks to a score that is computed anew from all that was taken.
func checkGreedy(t *testing.T, picks []OwnerPick, owners, taken []int, most int, score func(taken []int, i int) float64) {
	t.Helper()
	out := map[int]bool{}
	best := func(among func(i int) bool) (point int, highest float64) {
		for i := range owners {
			if among(i) && !slices.Contains(taken, i) {
				if s := score(taken, i); s > highest {
					point, highest = i, s
				}
			}
		}
		return point, highest
	}
	for _, pick := range picks {
		point, highest := best(func(i int) bool { return !out[owners[i]] })
		if pick.Owner != owners[point] || math.Abs(pick.Score-highest) > 1e-9 || len(pick.Taken[0]) != most {
			t.Fatalf("got %+v, want owner %d at %g with %d points", pick, owners[point], highest, most)
		}
		for _, got := range pick.Taken[0] {
			if want, _ := best(func(i int) bool { return owners[i] == pick.Owner }); got != want {
				t.Fatalf("took point %d of owner %d, want %d", got, pick.Owner, want)
			}
			taken = append(taken, got)
		}
		out[pick.Owner] = true
	}
}

func TestVariancesAreThoseOfARefit(t *testing.T) {
	const n, noise = 60, 0.05
	x := normalRows(n, 4, 1)
	k := mat.NewDense(n, n, nil)
	k.Apply(func(i, j int, _ float64) float64 {
		return floats.Dot(x.RawRowView(i), x.RawRowView(j)) + math.Exp(-floats.Distance(x.RawRowView(i), x.RawRowView(j), 2))
	}, k)
	block := func(rows, columns []int) *mat.Dense {
		b := mat.NewDense(len(rows), len(columns), nil)
		b.Apply(func(i, j int, _ float64) float64 { return k.At(rows[i], columns[j]) }, b)
		return b
	}
	refit := func(taken []int, i int) float64 {
		if taken == nil {
			return k.At(i, i)
		}
		gram, cross := block(taken, taken), block(taken, []int{i})
		for j := range taken {
			gram.Set(j, j, gram.At(j, j)+noise)
		}
		var w mat.VecDense
		if err := w.SolveVec(gram, cross.ColView(0)); err != nil {
			t.Fatal(err)
		}
		return k.At(i, i) - mat.Dot(&w, cross.ColView(0))
	}
	for _, c := range []struct{ each, most, count int }{{1, 1, 30}, {5, 1, 8}, {5, 3, 8}} {
		prior := make([]float64, n)
		for i := range prior {
			prior[i] = k.At(i, i)
		}
		field := NewVariances(prior, func(points []int, lo, hi int) *mat.Dense { return block(points, upTo(hi)[lo:]) }, noise, n)
		picks := ByOwner([]Owned{{field, ownersOf(n, c.each)}}, c.count, c.most)
		if len(picks) != c.count {
			t.Fatalf("%d picks, want %d", len(picks), c.count)
		}
		checkGreedy(t, picks, ownersOf(n, c.each), nil, c.most, refit)
	}
}

func TestNoiseDoesNotBringACopyBack(t *testing.T) {
	k := mat.NewDense(3, 3, []float64{9, 9, 0, 9, 9, 0, 0, 0, 0.01})
	covariance := func(points []int, lo, hi int) *mat.Dense {
		rows := mat.NewDense(len(points), hi-lo, nil)
		rows.Apply(func(i, j int, _ float64) float64 { return k.At(points[i], lo+j) }, rows)
		return rows
	}
	picks := ByOwner([]Owned{{NewVariances([]float64{9, 9, 0.01}, covariance, 1, 3), upTo(3)}}, 3, 1)
	if len(picks) != 2 || picks[0].Owner != 0 || picks[1].Owner != 2 {
		t.Errorf("got %+v, want owners 0 and 2", picks)
	}
}

func TestDistancesAreToTheNearestTakenRow(t *testing.T) {
	const n, known = 80, 5
	x, owners := normalRows(n, 3, 2), ownersOf(n, known)
	nearest := func(taken []int, i int) float64 {
		least := math.Inf(1)
		for _, j := range taken {
			least = min(least, floats.Distance(x.RawRowView(i), x.RawRowView(j), 2))
		}
		return least * least
	}
	picks := ByOwner([]Owned{{NewDistances(x, known), owners}}, n, 2)
	if len(picks) != n/known-1 {
		t.Fatalf("%d picks, want all owners but the known one", len(picks))
	}
	checkGreedy(t, picks, owners, upTo(known), 2, nearest)

	var rows []int
	for _, pick := range ByOwner([]Owned{{NewDistances(x, known), upTo(n)}}, 20, 1) {
		rows = append(rows, pick.Owner)
	}
	if got := FPSAfter(x, known, 20); !slices.Equal(got, rows) {
		t.Errorf("FPSAfter gives %v, want %v", got, rows)
	}
}

func TestCURAfterLeavesTheKnownSpan(t *testing.T) {
	x := mat.NewDense(5, 3, []float64{1, 0, 0, 9, 0, 0, 8, 0, 1, 0, 2, 0, 1, 0, 0})
	if got, want := CURAfter(x, 1, 4), []int{3, 2, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBeyondIsFarFromAll(t *testing.T) {
	x, others := normalRows(300, 3, 3), normalRows(250, 3, 4)
	want := slices.DeleteFunc(upTo(300), func(i int) bool {
		return slices.ContainsFunc(upTo(250), func(j int) bool { return floats.Distance(x.RawRowView(i), others.RawRowView(j), 2) <= 0.5 })
	})
	if got := Beyond(x, others, 0.25); len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
