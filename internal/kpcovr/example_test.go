package kpcovr_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

// rectangle has the corners of a wide rectangle, and their heights as the target.
func rectangle() (x, y *mat.Dense) {
	return mat.NewDense(4, 2, []float64{0, 0, 4, 0, 0, 3, 4, 3}), mat.NewDense(4, 1, []float64{10, 10, 20, 20})
}

// PCA's axis runs along the width, which says nothing of the target. With some of
// the target mixed in, the axis turns to the height.
func ExampleSolveFull() {
	x, y := rectangle()
	t := kpcovr.Training{Samples: &kernels.Samples{X: x}, Y: y, Targets: kpcovr.NewTargetScaling(y)}
	var err error
	if t.Scaling, err = kpcovr.NewScaling(t.Samples); err != nil {
		log.Fatal(err)
	}
	t.Scaling.Apply(x)
	t.Targets.Apply(y)

	kernel := kernels.Kernel{Type: kernels.Linear}
	for _, alpha := range []float64{1, 0.5} {
		settings := kpcovr.Settings{Alpha: alpha, Lambda: 1e-6, Components: 1}
		solution, _, err := kpcovr.SolveFull(t, kernel, kernel.Gram(t.Samples), settings)
		if err != nil {
			log.Fatal(err)
		}
		_, predicted := solution.Model.Split(solution.Model.Apply(&kernels.Samples{X: mat.NewDense(1, 2, []float64{1, 6})}))
		fmt.Printf("α = %g predicts %.1f\n", alpha, predicted.At(0, 0))
	}
	// Output:
	// α = 1 predicts 15.0
	// α = 0.5 predicts 30.0
}

// The width holds 16/25 of the rectangle's variance, and the height 9/25.
func ExampleFitPlain() {
	x, y := rectangle()
	kpcovr.NewTargetScaling(y).Apply(y)
	var gram mat.Dense
	gram.Mul(x, x.T())
	k := kpcovr.PlainCentred(&gram, 4)
	for _, alpha := range []float64{1, 0.5} {
		losses := kpcovr.FitPlain(k, y, alpha, 1e-6, 1).Losses(k, k, y)
		fmt.Printf("α = %g: loss_regr %.2f, loss_proj %.2f\n", alpha, losses.Regr[0], losses.Proj)
	}
	// Output:
	// α = 1: loss_regr 1.00, loss_proj 0.36
	// α = 0.5: loss_regr 0.00, loss_proj 0.64
}
