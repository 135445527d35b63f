package kpcovr

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
)

// posteriorVariance returns k(x,x) − kᵀ(K + λI)⁻¹k for the samples after the first n.
func posteriorVariance(k *mat.Dense, n int, lambda float64) (variances []float64) {
	kN := columnRange(k, 0, n)
	explained := mul(kN, pseudoInverse(mix(1, kernels.RowRange(kN, 0, n), lambda, eye(n))), kN.T())
	for i := n; i < height(k); i++ {
		variances = append(variances, k.At(i, i)-explained.At(i, i))
	}
	return variances
}

func TestNoveltyIsThePosteriorVariance(t *testing.T) {
	const lambda = 0.05
	d := newData(40, 15, 6)
	x, _ := d.scaled()
	for _, kernel := range []kernels.Kernel{rbf, cubic} {
		want, training := row(posteriorVariance(PlainCentred(byDefinition(kernel, x, x), d.n), d.n, lambda)...), d.training()
		alone := NewNovelty(NoveltyLandmarks, training, kernel, lambda, 0)
		wantClose(t, "on its own", row(must(alone, alone.Prepare()).OfScaled(&kernels.Samples{X: d.test(x)})...), want, 1e-9)

		model := fullRoute(kernel).solve(training, Settings{Lambda: lambda}).Model
		model.Novelty = must(NoveltyOfGram(training, kernel, kernel.Gram(training.Samples), lambda))
		wantClose(t, "from the model's rows", row(model.Place(&kernels.Samples{X: d.test(d.x)}).Novelty...), want, 1e-9)
	}
}

func TestHeldOutNoveltyIsThatOfRefits(t *testing.T) {
	const n, lambda = 40, 0.05
	training := newData(n, 0, 6).training()
	gram := rbf.Gram(training.Samples)
	model := fullRoute(rbf).solve(training, Settings{Lambda: lambda}).Model
	model.Novelty = must(NoveltyOfGram(training, rbf, gram, lambda))
	for _, groups := range [][][]int{{{30, 2, 17}, {5}}, {sequence(9, n), {0}, sequence(1, 9)}} {
		var want []float64
		var runs [][]int
		for _, group := range groups {
			d, centred, _ := withoutGroup(PlainCentred(gram, n), group)
			variances := posteriorVariance(centred, d.n, lambda)
			floats.AddConst(lambda/float64(d.n)-lambda/n, variances) // the mean of fewer samples is less certain
			want, runs = append(want, variances...), append(runs, sequence(len(want), len(want)+len(group)))
		}
		trained, heldOut := model.Novelty.OfGram(gram, groups)
		wantClose(t, "trained", row(trained...), row(model.Novelty.OfScaled(training.Samples)...), 1e-9)
		wantClose(t, "from the Gram matrix", row(heldOut...), row(want...), 1e-9)
		_, heldOut = model.HeldOutRows(training.Samples.Subset(slices.Concat(groups...)), runs)
		wantClose(t, "from the samples", row(heldOut...), row(want...), 1e-9)
	}
}
