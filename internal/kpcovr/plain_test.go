package kpcovr

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
)

// outputs returns the map and the predictions in the targets' units, for all samples.
func (d data) outputs(p *Plain, kVN *mat.Dense) (t, predicted *mat.Dense) {
	t = &mat.Dense{}
	t.Stack(p.T, mul(kVN, p.PKT))
	predicted = mul(t, p.PTY)
	d.training().Targets.Undo(predicted)
	return t, predicted
}

func TestPlainAgreesWithScikitMatter(t *testing.T) {
	var reference struct {
		X, Y  [][]float64
		Train []bool
		Cases []struct {
			Kernel                               kernels.Type
			Alpha, Regularization, Gamma, Offset float64
			Degree, Components                   int
			Map, Predicted                       [][]float64
			LossRegr                             float64  `json:"loss_regr"`
			LossProj                             *float64 `json:"loss_proj"`
		}
	}
	if err := json.Unmarshal(must(os.ReadFile("../../testdata/skmatter/reference.json")), &reference); err != nil || len(reference.Cases) == 0 {
		t.Fatal("no cases: ", err)
	}
	all := sequence(0, len(reference.Train))
	tests := slices.DeleteFunc(slices.Clone(all), func(i int) bool { return reference.Train[i] })
	train := slices.DeleteFunc(all, func(i int) bool { return !reference.Train[i] })
	ordered := func(rows [][]float64) *mat.Dense {
		return kernels.SelectRows(mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...)), slices.Concat(train, tests))
	}
	d := data{ordered(reference.X), ordered(reference.Y), len(train)}
	x, y := d.scaled()
	for _, c := range reference.Cases {
		t.Run(fmt.Sprint(c.Kernel, " ", c.Alpha), func(t *testing.T) {
			kNN, kVN, kVV := d.blocks(byDefinition(kernels.Kernel{Type: c.Kernel, Gamma: c.Gamma, Offset: c.Offset, Degree: c.Degree}, x, x))
			p := FitPlain(kNN, d.train(y), c.Alpha, c.Regularization, c.Components)
			latent, predicted := d.outputs(p, kVN)
			wantClose(t, "map", turnedLike(latent, ordered(c.Map)), ordered(c.Map), 1e-9)
			wantClose(t, "predictions", predicted, ordered(c.Predicted), 1e-9)
			losses := p.Losses(kVV, kVN, d.test(y))
			wantClose(t, "loss_regr", row(losses.Total()-losses.Proj), row(c.LossRegr), 1e-9)
			if c.LossProj != nil {
				wantClose(t, "loss_proj", row(losses.Proj), row(*c.LossProj), 1e-9)
			}
		})
	}
}

// eachRoute gives test a way to fit quickly, and the blocks of the same kernel.
func eachRoute(t *testing.T, test func(t *testing.T, d data, solve func(Settings) *Solution, kNN, kVN, kVV *mat.Dense)) {
	d := newData(40, 15, 6)
	x, _ := d.scaled()
	for _, r := range d.routes() {
		kNN, kVN, kVV := d.blocks(r.kernel(x))
		t.Run(r.name, func(t *testing.T) {
			test(t, d, func(s Settings) *Solution { return r.solve(d.training(), s) }, kNN, kVN, kVV)
		})
	}
}

func TestEveryRouteGivesThePlainFit(t *testing.T) {
	eachRoute(t, func(t *testing.T, d data, solve func(Settings) *Solution, kNN, kVN, kVV *mat.Dense) {
		_, y := d.scaled()
		for _, s := range []Settings{
			{Alpha: 0.3, Lambda: 0.05, Components: 3},
			{Alpha: 0, Lambda: 2, Components: 3}, // has rank 2
			{Alpha: 1, Components: 2, Unmixed: true},
		} {
			solution, p := solve(s), FitPlain(kNN, d.train(y), s.Alpha, s.Lambda, s.Components)
			placed, moments := d.place(solution)
			latent, predicted := solution.Model.Split(placed.Outputs)
			wantLatent, wantPredicted := d.outputs(p, kVN)
			wantClose(t, "map", latent, turnedLike(wantLatent, latent), 1e-8)
			wantClose(t, "predictions", predicted, wantPredicted, 1e-8)
			wantClose(t, "losses", lossRow(solution.Losses(moments)), lossRow(p.Losses(kVV, kVN, d.test(y))), 1e-8)
			wantClose(t, "Apply", solution.Model.Apply(&kernels.Samples{X: mat.DenseCopyOf(d.x)}), placed.Outputs, 1e-13)
			for j := range s.Components {
				if axis := d.train(latent).ColView(j); mat.Max(axis) < -mat.Min(axis) {
					t.Errorf("α = %g: the largest coordinate of axis %d is negative", s.Alpha, j)
				}
			}
			if rank := solution.Fits[0].Rank; s.Alpha == 0 && rank != 2 {
				t.Errorf("rank %d at α = 0, want one for each target", rank)
			}
		}
	})
}

func TestTheSweepGivesThePlainFitAtEachAlpha(t *testing.T) {
	eachRoute(t, func(t *testing.T, d data, solve func(Settings) *Solution, kNN, kVN, kVV *mat.Dense) {
		_, y := d.scaled()
		solution := solve(Settings{Alpha: 0.4, Lambda: 0.05, Components: 2, Sweep: true})
		placed, moments := d.place(solution)
		chosen, _ := solution.Model.Split(placed.Outputs)
		maps, predictions := solution.SweepMaps(placed.Z, chosen)
		wantClose(t, "the chosen map", maps[8], chosen, 1e-7)
		for i := range 21 {
			p := FitPlain(kNN, d.train(y), float64(i)/20, 0.05, 2)
			latent, predicted := d.outputs(p, kVN)
			wantClose(t, "map, turned like its neighbour", maps[i], turnedLike(latent, maps[max(0, i-1)]), 1e-6)
			wantClose(t, "predictions", predictions[i], predicted, 1e-6)
			wantClose(t, "losses", lossRow(moments.Losses(&solution.Fits[1+i], 2)), lossRow(p.Losses(kVV, kVN, d.test(y))), 1e-6)
		}
		for k := 1; k <= sweptComponents; k++ {
			want := FitPlain(kNN, d.train(y), 0.4, 0.05, k).Losses(kVV, kVN, d.test(y))
			wantClose(t, fmt.Sprint("losses of ", k, " components"), lossRow(moments.Losses(&solution.Fits[0], k)), lossRow(want), 1e-6)
		}
	})
}

func TestRidgePredictsWithTheWeightsThemselves(t *testing.T) {
	eachRoute(t, func(t *testing.T, d data, solve func(Settings) *Solution, kNN, kVN, _ *mat.Dense) {
		_, y := d.scaled()
		want := mul(kVN, FitPlain(kNN, d.train(y), 0.5, 0.05, 1).W)
		residuals := mix(1, want, -1, d.test(y))
		d.training().Targets.Undo(want)
		for _, s := range []Settings{{Lambda: 0.05}, {Alpha: 0.5, Lambda: 0.05, Components: 2, Ridge: true}} {
			solution := solve(s)
			placed, moments := d.place(solution)
			_, predicted := solution.Model.Split(placed.Outputs)
			wantClose(t, "predictions", d.test(predicted), want, 1e-9)
			if s.Components == 0 {
				wantClose(t, "loss", row(solution.Losses(moments).Total()), row(mul(residuals.T(), residuals).Trace()/15), 1e-9)
			}
		}
	})
}

func TestSolveFullPlacesTheTrainingSamplesAsTheModelDoes(t *testing.T) {
	d := newData(40, 0, 6)
	for _, kernel := range []kernels.Kernel{rbf, linear} {
		training := d.training()
		solution, placed, err := SolveFull(training, kernel, kernel.Gram(training.Samples), Settings{Alpha: 0.5, Components: 2})
		want := must(solution, err).Place(&kernels.Samples{X: mat.DenseCopyOf(d.x)}, nil)
		wantClose(t, "outputs", placed.Outputs, want.Outputs, 1e-9)
		wantClose(t, "z", placed.Z, want.Z, 1e-9)
	}
}

func TestSamplesThatAreAllAlikeAreRefused(t *testing.T) {
	alike := &kernels.Samples{X: mat.NewDense(3, 2, []float64{1, 2, 1, 2, 1, 2})}
	_, scaling := NewScaling(alike)
	_, full := SolveGram(cubic.Gram(alike), nil, Settings{Alpha: 1, Components: 1})
	var sums Sums
	LinearSpace(Scaling{}).Accumulate(&sums, alike, nil)
	_, streamed := LinearSpace(Scaling{}).Solve(&sums, TargetScaling{}, Settings{Alpha: 1, Components: 1})
	for i, err := range []error{scaling, full, streamed} {
		if !errors.Is(err, ErrSameSamples) {
			t.Errorf("step %d: got %v", i, err)
		}
	}
}

func TestRoundingDoesNotDecideTheSignOfAnAxis(t *testing.T) {
	solution := Solution{Settings: Settings{Components: 2}, Model: &Model{Weights: row(1, 1)}}
	outputs := mat.NewDense(3, 2, []float64{-2, 2, 2 + 1e-13, -3, 9, 9}) // the last is no training sample
	solution.Orient(outputs, []int{0, 1})
	wantClose(t, "outputs", outputs, mat.NewDense(3, 2, []float64{2, -2, -2, 3, -9, -9}), 1e-12)
	wantClose(t, "weights", solution.Model.Weights, row(-1, -1), 0)
}
