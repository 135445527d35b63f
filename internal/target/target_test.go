package target

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

const hydrogen, carbon, oxygen = 1, 6, 8

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*max(1, math.Abs(want))) {
		t.Errorf("%s: got %.12g, want %.12g", what, got, want)
	}
}

func formula(h, o int) Composition { return Composition{{hydrogen, h}, {oxygen, o}} }

func dataOf(values []float64, of ...Composition) Data {
	return Data{len(values), func(i int) (float64, Composition) { return values[i], of[i%len(of)] }}
}

// totals returns values of 2 for each H and 50 for each O, with noise on each atom.
func totals(n int, noise float64) ([]float64, []Composition) {
	random, values, of := rand.New(rand.NewPCG(1, 1)), make([]float64, n), make([]Composition, n)
	for i := range values {
		h, o := 1+random.IntN(9), 1+random.IntN(4)
		values[i], of[i] = float64(2*h+50*o)+noise*float64(h+o)*random.NormFloat64(), formula(h, o)
	}
	return values, of
}

func TestEveryChainOfStepsIsUndoneAndRestored(t *testing.T) {
	values, of := totals(30, 0.1)
	for steps := range 8 {
		options := Options{Total: steps&1 > 0, Log: steps&2 > 0, Baseline: steps&4 > 0}
		fitted, restored := New(options, dataOf(values, of...)), &Target{}
		if fitted.IsTotal() != options.Total || fitted.IsLog() != options.Log || fitted.HasExcess() != (options.Total || options.Baseline) {
			t.Errorf("%+v gives the steps %v", options, fitted.Steps)
		}
		for _, step := range fitted.Steps {
			again, err := Restore(step.State())
			if err != nil {
				t.Fatal(err)
			}
			restored.Steps = append(restored.Steps, again)
		}
		for _, of := range []Composition{formula(7, 3), OfAtom(carbon)} {
			near(t, "there and back", restored.Inverse([]float64{fitted.Transform(123, of)}, of), 123)
		}
	}
	near(t, "the logarithm is of the value per centre", New(Options{Total: true, Log: true}, dataOf(values, of...)).Transform(30, formula(2, 1)), math.Log(10))
}

func TestDamagedStatesAreRefused(t *testing.T) {
	short := New(Options{Baseline: true}, dataOf([]float64{1, 2}, formula(1, 1), formula(2, 1))).Baseline().State()
	short.Numbers = short.Numbers[1:]
	for _, state := range []State{{Kind: "square"}, {Kind: baselineKind}, short} {
		if _, err := Restore(state); err == nil {
			t.Errorf("%+v was taken", state)
		}
	}
}

func TestBaselineIsTheLeastSquaresFitPerCentre(t *testing.T) {
	values, of := totals(40, 0.5)
	fractions, perCentre := mat.NewDense(40, 2, nil), mat.NewVecDense(40, nil)
	for i, c := range of {
		n := float64(c.Centres())
		fractions.SetRow(i, []float64{float64(c[0].N) / n, float64(c[1].N) / n})
		perCentre.SetVec(i, values[i]/n)
	}
	var want mat.VecDense
	if err := want.SolveVec(fractions, perCentre); err != nil {
		t.Fatal(err)
	}
	baseline := New(Options{Total: true, Baseline: true}, dataOf(values, of...)).Baseline()
	near(t, "H", baseline.Values[0], want.AtVec(0))
	near(t, "O", baseline.Values[1], want.AtVec(1))
	near(t, "an unknown element", baseline.Of(OfAtom(carbon)), mat.Sum(perCentre)/40)
}

func TestTiedCompositionsSpanOnlyTheirMultiples(t *testing.T) {
	fitted := New(Options{Total: true, Baseline: true}, dataOf([]float64{-15, -30}, formula(2, 1), formula(4, 2))).Baseline()
	restored, _ := Restore(fitted.State())
	for _, b := range []*Baseline{fitted, restored.(*Baseline)} {
		near(t, "of least norm", b.Values[0], 2*b.Values[1])
		near(t, "a trimer", b.Of(formula(6, 3)), -5)
		if b.Rank() != 1 || !b.Spans(formula(6, 3)) || b.Spans(formula(2, 2)) || b.Spans(OfAtom(carbon)) {
			t.Errorf("water alone gives %+v", b)
		}
	}
}

func TestScalingGivesEachTargetAnEqualShare(t *testing.T) {
	data := []Data{dataOf([]float64{1, 3, 1, 3}, formula(2, 1)), dataOf([]float64{0, 1, 1, 2}, formula(2, 1)), dataOf([]float64{0.1, 0.1, 0.1}, formula(2, 1))}
	set := Set{New(Options{}, data[0]), New(Options{Classes: []string{"a", "b", "c"}}, data[1]), New(Options{}, data[2])}
	mean, unit := set.Scaling(func(j int) Data { return data[j] })
	ofClass := math.Sqrt(3 * (3.0/16 + 1.0/4 + 3.0/16))
	for column, want := range [][2]float64{{2, math.Sqrt(3)}, {0.25, ofClass}, {0.5, ofClass}, {0.25, ofClass}, {0.1, 0}} {
		near(t, "mean", mean[column], want[0])
		near(t, "unit", unit[column], want[1])
	}
	if row := set[:2].Forward(func(j int) Data { return data[j] }).RawRowView(3); !slices.Equal(row, []float64{3, 0, 0, 1}) || unit[4] != 0 {
		t.Errorf("the last row is %v, and a constant's unit %g", row, unit[4])
	}
}

func TestCalibrationIsTheConformalQuantile(t *testing.T) {
	for n, want := range map[int]float64{3: 3, 9: 9, 19: 18, 20: 19, 100: 91} { // ⌈0.9 (n + 1)⌉, at most n
		truth, spreads := mat.NewDense(n+1, 1, nil), slices.Repeat([]float64{2}, n+1)
		for i := range n {
			truth.Set(i, 0, float64(2*(n-i)*(1-i%2*2)))
		}
		spreads[n] = math.NaN()
		near(t, "quantile", Set{{}}.Calibrate(truth, mat.NewDense(n+1, 1, nil), spreads, slices.Repeat([]int{1}, n+1))[0], want)
	}
}

// With errors that a group's members share, a new group is covered as often as promised.
func TestIntervalsHoldForANewGroup(t *testing.T) {
	const groups, size, trials = 25, 15, 2000
	rng, covered := rand.New(rand.NewPCG(1, 2)), 0.0
	for range trials {
		var errors []float64
		for range groups {
			errors = append(errors, slices.Repeat([]float64{rng.Float64()}, size)...)
		}
		n := len(errors)
		q := Set{{}}.Calibrate(mat.NewDense(n, 1, errors), mat.NewDense(n, 1, nil), slices.Repeat([]float64{1}, n), slices.Repeat([]int{size}, groups))
		covered += q[0] / trials // the chance that a uniform error is below it
	}
	if covered < Coverage || covered > Coverage+1.0/groups {
		t.Errorf("the intervals hold %.3f", covered)
	}
	if rank := conformalRank(1000, []int{500, 500}); rank != 970 {
		t.Errorf("two groups take %d of 1000 errors", rank)
	}
}

func TestIntervalsGoThroughTheSteps(t *testing.T) {
	e := New(Options{Total: true, Log: true}, Data{}).Estimate([]float64{1}, formula(2, 1), 0.25, 2)
	near(t, "value", e.Value, 3*math.E)
	near(t, "low", e.Low, 3*math.Exp(0.5))
	near(t, "high", e.High, 3*math.Exp(1.5))
}

func TestProbabilitiesAreAsHighAsTheAccuracy(t *testing.T) {
	const n = 200
	class := New(Options{Classes: []string{"a", "b"}}, Data{})
	for _, wrong := range []int{0, 20, 80} {
		truth, scores := mat.NewDense(n, 2, nil), mat.NewDense(n, 2, slices.Repeat([]float64{0.2, 0.8}, n))
		for i := range n {
			class.Forward(truth.RawRowView(i), indicator(i >= wrong), nil)
		}
		e := class.Estimate(scores.RawRowView(0), nil, 1, Set{class}.Calibrate(truth, scores, make([]float64, n), []int{n})[0])
		if e.Value != 1 || math.Abs(e.Probability-(1-float64(wrong)/n)) > 0.01 || e.Probability > 0.999 {
			t.Errorf("%d mistakes in %d give %+v", wrong, n, e)
		}
	}
}
