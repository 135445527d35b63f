package workflow

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"soapmap/internal/config"
	"soapmap/internal/report/publish"
)

// randomProblem has its training samples first.
func randomProblem(seed uint64, train, test, width int) problem {
	random, n := rand.New(rand.NewPCG(seed, 0)), train+test
	p := problem{x: mat.NewDense(n, width, nil), y: mat.NewDense(n, 2, nil), train: make([]bool, n)}
	for i := range n {
		row := p.x.RawRowView(i)
		for j := range row {
			row[j] = 1 + random.NormFloat64()/float64(1+j)
		}
		p.y.SetRow(i, []float64{math.Sin(2*row[0]) + row[1], 50 + 10*row[0]*row[2] + random.NormFloat64()})
		p.train[i] = i < train
	}
	return p
}

func eachRandomProblem(t *testing.T, test func(t *testing.T, p problem, train int)) {
	for seed, shape := range [][3]int{{30, 10, 4}, {12, 25, 40}, {150, 40, 7}} {
		t.Run(fmt.Sprint(shape), func(t *testing.T) { test(t, randomProblem(uint64(seed), shape[0], shape[1], shape[2]), shape[0]) })
	}
}

func linearKernel(a, b []float64) float64 { return floats.Dot(a, b) }

func rbfKernel(a, b []float64) float64 { return math.Exp(-0.4 * math.Pow(floats.Distance(a, b, 2), 2)) }

// rawKernel returns the kernel between all samples, on features scaled by the first n.
func (p problem) rawKernel(n int, kernel func(a, b []float64) float64) *mat.Dense {
	x, variance := mat.DenseCopyOf(p.x), 0.0
	for j := range x.RawMatrix().Cols {
		column := mat.Col(nil, j, x)
		mean, v := stat.PopMeanVariance(column[:n], nil)
		floats.AddConst(-mean, column)
		x.SetCol(j, column)
		variance += v
	}
	x.Scale(1/math.Sqrt(variance), x)
	k := mat.NewDense(len(p.train), len(p.train), nil)
	k.Apply(func(i, j int, _ float64) float64 { return kernel(x.RawRowView(i), x.RawRowView(j)) }, k)
	return k
}

// centredKernel is rawKernel, centred and scaled by the first n samples.
func (p problem) centredKernel(n int, kernel func(a, b []float64) float64) *mat.Dense {
	raw := p.rawKernel(n, kernel)
	overall := mat.Sum(raw.Slice(0, n, 0, n)) / float64(n*n)
	var k mat.Dense
	k.Apply(func(i, j int, value float64) float64 {
		return value - stat.Mean(raw.RawRowView(i)[:n], nil) - stat.Mean(raw.RawRowView(j)[:n], nil) + overall
	}, raw)
	k.Scale(float64(n)/mat.Trace(k.Slice(0, n, 0, n)), &k)
	return &k
}

// solveRidge returns (K + 0.01 I)⁻¹ b, for the first n samples of k.
func solveRidge(k *mat.Dense, n int, b mat.Matrix) *mat.Dense {
	a := mat.DenseCopyOf(k.Slice(0, n, 0, n))
	for i := range n {
		a.Set(i, i, a.At(i, i)+0.01)
	}
	var solved mat.Dense
	must(0, solved.Solve(a, b))
	return &solved
}

func (p problem) ridgePrediction(n, target int, kernel func(a, b []float64) float64) []float64 {
	k, y := p.centredKernel(n, kernel), mat.Col(nil, target, p.y)[:n]
	mean := stat.Mean(y, nil)
	floats.AddConst(-mean, y)
	var predicted mat.Dense
	predicted.Mul(k.Slice(0, len(p.train), 0, n), solveRidge(k, n, mat.NewDense(n, 1, y)))
	floats.AddConst(mean, predicted.RawMatrix().Data)
	return predicted.RawMatrix().Data
}

func (w written) coordinates(k int) *mat.Dense {
	latent := mat.NewDense(len(w.table["t1"]), k, nil)
	for j := range k {
		latent.SetCol(j, w.table.numbers(fmt.Sprint("t", j+1)))
	}
	return latent
}

func TestAlphaOneIsKernelPCA(t *testing.T) {
	eachRandomProblem(t, func(t *testing.T, p problem, n int) {
		k := p.centredKernel(n, rbfKernel)
		var eigen mat.EigenSym
		eigen.Factorize(mat.NewSymDense(n, mat.DenseCopyOf(k.Slice(0, n, 0, n)).RawMatrix().Data), true)
		var vectors mat.Dense
		eigen.VectorsTo(&vectors)
		for _, set := range []string{"model.alpha=1", "model.method=kpca", "targets=[]"} {
			got := run(t, p.config(t, set, "model.components=3"))
			for j := range 3 {
				var axis mat.VecDense
				axis.MulVec(k.Slice(0, len(p.train), 0, n), vectors.ColView(n-1-j))
				axis.ScaleVec(1/math.Sqrt(eigen.Values(nil)[n-1-j]), &axis)
				wantClose(t, set, got.table.numbers(fmt.Sprint("t", j+1)), oriented(axis.RawVector().Data, got.table.rowsIn("train")), 1e-7)
			}
		}
	})
}

func TestAlphaZeroSpansTheRidgePrediction(t *testing.T) {
	eachRandomProblem(t, func(t *testing.T, p problem, n int) {
		got := run(t, p.config(t, "model.alpha=0", "model.components=3"))
		if third := got.table.numbers("t3"); floats.Norm(third, 1) != 0 {
			t.Errorf("two targets gave a third component: %v", third)
		}
		latent := got.coordinates(2)
		for target := range 2 {
			want := p.ridgePrediction(n, target, rbfKernel)
			floats.AddConst(-stat.Mean(mat.Col(nil, target, p.y)[:n], nil), want)
			var weights, spanned mat.Dense
			check(t, weights.Solve(latent, mat.NewDense(len(want), 1, want)))
			spanned.Mul(latent, &weights)
			wantClose(t, "prediction in the map's span", spanned.RawMatrix().Data, want, 1e-8)
		}
	})
}

func TestRidgePredictionsAndNovelty(t *testing.T) {
	eachRandomProblem(t, func(t *testing.T, p problem, n int) {
		for method, kernel := range map[string]func(a, b []float64) float64{"krr": rbfKernel, "ridge": linearKernel} {
			c := p.config(t, "model.method="+method)
			got := run(t, c)
			wantClose(t, method, got.table.numbers("y1_pred"), p.ridgePrediction(n, 1, kernel), 1e-9)
			if _, ok := got.table["t1"]; ok {
				t.Errorf("%s made a map", method)
			}

			k := p.centredKernel(n, kernel)
			solved, want := solveRidge(k, n, k.Slice(0, n, 0, len(p.train))), make([]float64, len(p.train))
			for i := range want {
				if want[i] = k.At(i, i) - floats.Dot(k.RawRowView(i)[:n], mat.Col(nil, i, solved)); method == "ridge" {
					want[i] /= 0.01
				}
			}
			projected := project(t, got.file(publish.ModelFile), c.Input.Files[0], "input.features="+c.Input.Features)
			wantClose(t, method+" novelty", projected.numbers("novelty"), want, 1e-7)
		}
	})
}

func TestGramLossOfMDS(t *testing.T) {
	eachRandomProblem(t, func(t *testing.T, p problem, n int) {
		got, all := run(t, p.config(t, "model.method=mds")), len(p.train)
		latent := got.coordinates(2).Slice(n, all, 0, 2)
		var residual mat.Dense
		residual.Mul(latent, latent.T())
		residual.Sub(p.centredKernel(n, linearKernel).Slice(n, all, n, all), &residual)
		wantClose(t, "loss_gram", []float64{*got.metrics.LossGram}, []float64{math.Pow(residual.Norm(2), 2) / float64(all-n)}, 1e-8)
	})
}

func TestPrecomputedKernelGivesTheSameMap(t *testing.T) {
	eachRandomProblem(t, func(t *testing.T, p problem, n int) {
		k := p.rawKernel(n, rbfKernel)
		for _, active := range []string{"model.active=none", fmt.Sprint("model.active=", n)} {
			c := p.config(t, active)
			c.Input.Features, c.Kernel.Type, c.Kernel.File = "", config.Precomputed, writeMatrix(t, k)
			got := run(t, c)
			wantSameMap(t, got.table, run(t, p.config(t, active)).table, 1e-6)

			var withSelf mat.Dense
			withSelf.Augment(k, mat.NewDense(len(p.train), 1, diagonal(k)))
			wantSameMap(t, project(t, got.file(publish.ModelFile), c.Input.Files[0], "kernel.file="+writeMatrix(t, &withSelf)), got.table, 1e-9)
		}
	})
}

func diagonal(a *mat.Dense) []float64 {
	values := make([]float64, a.RawMatrix().Rows)
	for i := range values {
		values[i] = a.At(i, i)
	}
	return values
}
