package kpcovr

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
)

// withoutGroup returns C K Cᵀ, and the C that puts a group last and centres on the others.
func withoutGroup(k *mat.Dense, group []int) (d data, centred, c *mat.Dense) {
	rest := slices.DeleteFunc(sequence(0, height(k)), func(i int) bool { return slices.Contains(group, i) })
	c = kernels.SelectRows(eye(height(k)), slices.Concat(rest, group))
	subtractFromRows(c, columnMeans(kernels.RowRange(c, 0, len(rest))))
	return data{n: len(rest)}, mul(c, k, c.T()), c
}

// refitResiduals returns each group's residuals under a ridge that is centred on,
// and fitted to, the other samples alone. k keeps its scale.
func refitResiduals(k, y *mat.Dense, lambda float64, groups ...[]int) *mat.Dense {
	var all []float64
	for _, group := range groups {
		d, centred, c := withoutGroup(k, group)
		centred, centredY := columnRange(centred, 0, d.n), mul(c, y)
		var w mat.Dense
		if err := w.Solve(mix(1, d.train(centred), lambda, eye(d.n)), d.train(centredY)); err != nil {
			panic(err)
		}
		all = append(all, mix(1, d.test(centredY), -1, mul(d.test(centred), &w)).RawMatrix().Data...)
	}
	return mat.NewDense(len(all)/width(y), width(y), all)
}

func TestHeldOutResidualsAreThoseOfRefits(t *testing.T) {
	const lambda = 0.05
	d := newData(40, 0, 6)
	x, y := d.scaled()
	few, all := [][]int{{30, 2, 17}, {5}}, [][]int{{0}, {1}, sequence(2, 9), sequence(9, 39), {39}}
	for _, r := range d.routes() {
		for _, groups := range [][][]int{few, all} {
			if len(groups) == len(few) && (r.name == "sparse" || r.name == "feature space") {
				continue // these take runs that cover the samples
			}
			training, members := d.training(), slices.Concat(groups...)
			training.HeldOut = groups
			solution := r.solve(training, Settings{Alpha: 0.5, Lambda: lambda, Components: 2, Ridge: true})
			z := solution.Place(&kernels.Samples{X: kernels.SelectRows(d.x, members)}, nil).Z
			want := refitResiduals(PlainCentred(r.kernel(x), d.n), y, lambda, groups...)
			wantClose(t, r.name, solution.HeldOut(z, kernels.SelectRows(y, members)), want, 1e-8)
		}
	}
}

func TestRidgeHeldOutSparesTheGramMatrix(t *testing.T) {
	training := newData(40, 0, 6).training()
	gram, groups := rbf.Gram(training.Samples), slices.Collect(slices.Chunk(sequence(0, 40), 1))
	w, residuals, err := RidgeHeldOut(mat.NewDense(40, 40, nil), gram, kernels.NewCentring(gram), training.Y, 1e-4, groups)
	wantClose(t, "gram", gram, rbf.Gram(training.Samples), 0)
	wantClose(t, "W", must(w, err), FitPlain(PlainCentred(gram, 40), training.Y, 1, 1e-4, 1).W, 1e-8)
	wantClose(t, "residuals", residuals, refitResiduals(PlainCentred(gram, 40), training.Y, 1e-4, groups...), 1e-8)
}

// withIteration makes a small kernel take the way of a large one.
func withIteration(passes int, body func()) {
	defer func(saved func(int, int) int) { worthwhilePasses = saved }(worthwhilePasses)
	worthwhilePasses = func(int, int) int { return passes }
	body()
}

func TestIterationGivesTheExactFit(t *testing.T) {
	d := newData(300, 50, 12)
	training, groups := d.training(), [][]int{{7, 8, 9}, {100}, {299, 0}}
	training.HeldOut = groups
	for _, lambda := range []float64{1, 1e-3, 1e-9} {
		settings := Settings{Alpha: 0.5, Lambda: lambda, Components: 2, Ridge: true}
		var quick *Solution
		withIteration(1e6, func() { quick = fullRoute(rbf).solve(training, settings) })
		got, _ := d.place(quick)
		want, _ := d.place(fullRoute(rbf).solve(training, settings))
		for j := range width(want.Outputs) {
			wantClose(t, "outputs", columnRange(got.Outputs, j, j+1), columnRange(want.Outputs, j, j+1), 1e-6)
		}
		if mat.Equal(got.Outputs, want.Outputs) {
			t.Errorf("λ = %g: the factor was used", lambda)
		}
		together := refitResiduals(PlainCentred(rbf.Gram(training.Samples), d.n), training.Y, lambda, slices.Concat(groups...))
		wantClose(t, "held-out residuals", quick.ridgeResiduals, together, 1e-2)
	}
}

func TestTheFactorTakesOverWhereIterationFails(t *testing.T) {
	training, settings := newData(100, 0, 12).training(), Settings{Alpha: 0.5, Lambda: 1e-3, Components: 2}
	training.HeldOut = [][]int{{1, 2}, {50}}
	want := fullRoute(rbf).solve(training, settings)
	withIteration(3, func() {
		got := fullRoute(rbf).solve(training, settings)
		wantClose(t, "weights", got.Model.Weights, want.Model.Weights, 0)
		wantClose(t, "held-out residuals", got.ridgeResiduals, want.ridgeResiduals, 0)
	})
}

func TestOnlyLargeKernelsWithFewTargetsIterate(t *testing.T) {
	if worthwhilePasses(12_800, 1) == 0 || worthwhilePasses(4000, 1) != 0 || worthwhilePasses(12_800, 10) != 0 {
		t.Error("the wrong kernels iterate")
	}
}
