package kpcovr

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
)

func TestNoveltyIsThePosteriorVariance(t *testing.T) {
	const lambda = 0.05
	d := newData(40, 15, 6)
	x, _ := d.scaled()
	for _, kernel := range []kernels.Kernel{rbf, cubic} {
		kNN, kVN, kVV := d.blocks(byDefinition(kernel, x, x))
		posterior := mix(1, kVV, -1, mul(kVN, pseudoInverse(mix(1, kNN, lambda, eye(d.n))), kVN.T()))
		want := row(mat.Col(nil, 0, mul(posterior.DiagView(), mat.NewDense(15, 1, slices.Repeat([]float64{1}, 15))))...)

		training := d.training()
		wantClose(t, "on its own", row(must(NewNovelty(training, kernel, lambda, 0).Of(&kernels.Samples{X: d.test(d.x)}))...), want, 1e-9)

		model := fullRoute(kernel).solve(training, Settings{Lambda: lambda}).Model
		model.Novelty = must(NoveltyOfGram(training, kernel, kernel.Gram(training.Samples), lambda))
		wantClose(t, "from the model's rows", row(model.Place(&kernels.Samples{X: d.test(d.x)}).Novelty...), want, 1e-9)
	}
}
