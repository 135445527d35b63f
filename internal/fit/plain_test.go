package fit_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"soapmap/internal/dataset"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/fit"
	"soapmap/internal/fit/fittest"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

const train, all = 24, 40

// halves returns clusters whose property part marks the first as those to train on.
func halves() []datatest.Cluster {
	clusters := datatest.Clusters(all, 1)
	for i := range clusters {
		clusters[i].Comment = "part=" + map[bool]string{true: "train", false: "test"}[i < train]
	}
	return clusters
}

// plain is a fit of the logarithm of rate, by the paper's equations.
type plain struct {
	k, y       *mat.Dense
	mean, unit float64
}

func newPlain(j *fit.Job) plain {
	x := datatest.Must(j.Source().Gather(dataset.Range(0, all), func(int) {})).X
	var products mat.Dense
	products.Mul(x, x.T())
	p := plain{k: kpcovr.PlainCentred(&products, train), y: mat.DenseCopyOf(j.Data.Table.Y)}
	if !j.Config.IsLinear() {
		products.Apply(func(a, b int, ab float64) float64 { return math.Exp(-0.3 * (p.k.At(a, a) + p.k.At(b, b) - 2*ab)) }, p.k)
		if j.Config.Model.Active > 0 {
			products.Copy(kpcovr.PlainNystrom(mat.DenseCopyOf(products.Slice(0, all, 0, train)), mat.DenseCopyOf(products.Slice(0, train, 0, train))))
		}
		p.k = kpcovr.PlainCentred(&products, train)
	}
	p.y.Apply(func(_, _ int, y float64) float64 { return math.Log(y) }, p.y)
	p.mean, p.unit = stat.PopMeanStdDev(p.y.RawMatrix().Data[:train], nil)
	p.y.Apply(func(_, _ int, y float64) float64 { return (y - p.mean) / p.unit }, p.y)
	return p
}

func (p plain) block(top, bottom, left, right int) *mat.Dense {
	return mat.DenseCopyOf(p.k.Slice(top, bottom, left, right))
}

func (p plain) fit(alpha float64) *kpcovr.Plain {
	return kpcovr.FitPlain(p.block(0, train, 0, train), kernels.RowRange(p.y, 0, train), alpha, 0.001, 2)
}

// of returns K_VN times some factors, for all samples.
func (p plain) of(factors ...mat.Matrix) *mat.Dense {
	var product mat.Dense
	product.Product(append([]mat.Matrix{p.block(0, all, 0, train)}, factors...)...)
	return &product
}

func (p plain) rate(scaled *mat.Dense, row int) float64 {
	return math.Exp(p.mean + p.unit*scaled.At(row, 0))
}

func eachRoute(t *testing.T, predictor string, test func(t *testing.T, p plain, o *fit.Outcome)) {
	for _, route := range []string{"model.active=none", fmt.Sprint("model.active=", train), "model.method=pcovr"} {
		t.Run(route, func(t *testing.T) {
			j, routes := fittest.Job(t, datatest.File(t, halves()), false,
				"targets=[{name: rate, transform: log}]", "split.property=part", "kernel.gamma=0.3", fittest.Fixed, "model.predictor="+predictor, route)
			test(t, newPlain(j), datatest.Must(j.Run(routes)).Map)
		})
	}
}

func TestTheMapAndTheRidgeAreThePapers(t *testing.T) {
	eachRoute(t, "ridge", func(t *testing.T, p plain, o *fit.Outcome) {
		want := p.fit(0.5)
		latent, predicted := p.of(want.PKT), p.of(want.W)
		for row := range all {
			datatest.Near(t, "prediction", o.Estimate(row, 0).Value, p.rate(predicted, row), 1e-6)
			datatest.Near(t, "|t2|", math.Abs(o.Coordinates().At(row, 1)), math.Abs(latent.At(row, 1)), 1e-6)
		}
		tests := p.block(train, all, train, all)
		losses := want.Losses(tests, p.block(train, all, 0, train), kernels.RowRange(p.y, train, all))
		datatest.Near(t, "loss_regr", o.Losses.Regr[0], losses.Regr[0], 1e-6)
		datatest.Near(t, "loss_proj", o.Losses.Proj, losses.Proj, 1e-6)
		datatest.Near(t, "variance_kept", o.Losses.VarianceKept(), 1-losses.Proj*(all-train)/tests.Trace(), 1e-6)
	})
}

func TestTheSweepPredictsInTheUsersUnits(t *testing.T) {
	eachRoute(t, "map", func(t *testing.T, p plain, o *fit.Outcome) {
		for _, k := range []int{2, 10, 20} {
			point := o.Sweep()[k]
			want := p.fit(point.Alpha)
			predicted := p.of(want.PKT, want.PTY)
			for row := range all {
				datatest.Near(t, fmt.Sprint("at α = ", point.Alpha), point.Predicted.At(row, 0), p.rate(predicted, row), 1e-6)
			}
		}
	})
}

func TestTheSweepOfContributionsIsInTheUsersUnits(t *testing.T) {
	o := fittest.Run(t, datatest.File(t, halves()), "targets=[{name: rate, transform: log}]", "samples.level=atom", "kernel.gamma=0.3", fittest.Fixed, "model.predictor=map").Map
	swept, contributions := mat.Col(nil, 0, o.Sweep()[10].Predicted), mat.Col(nil, 0, o.Table.Y)
	for row, got := range swept {
		datatest.Near(t, "at the map's own α", got, o.Estimate(row, 0).Value, 1e-7)
	}
	if miss := floats.Distance(swept, contributions, 1) / floats.Sum(contributions); miss > 0.2 {
		t.Errorf("the predictions miss the contributions by %.0f%%", 100*miss)
	}
}

func TestFoldsAreRefitsAndTheModelHasSeenAll(t *testing.T) {
	for _, form := range [][]string{
		{"targets=[{name: energy, extensive: true, baseline: elements}]"},
		{"targets=[{name: shift, baseline: elements}]", "model.method=pcovr"},
		{"targets=[{name: energy, extensive: true, baseline: elements}]", "samples.level=atom"},
	} {
		clusters, sets := datatest.Clusters(30, 2), append([]string{"kernel.gamma=0.3", fittest.Fixed}, form...)
		folded := fittest.Run(t, datatest.File(t, clusters), append(sets, "split.folds=3")...).Fitted()
		whole := fittest.Run(t, datatest.File(t, clusters), append(sets, "split.test_fraction=0")...).Fitted()
		for _, s := range folded.Table.Samples {
			clusters[s.Structure].Comment = "part=" + map[bool]string{true: "test", false: "train"}[s.Fold == 2]
		}
		refit := fittest.Run(t, datatest.File(t, clusters), append(sets, "split.property=part")...).Fitted()
		for _, row := range refit.Table.In(sample.Test) {
			datatest.Near(t, fmt.Sprint(form, " out of fold"), folded.Estimate(row, 0).Value, refit.Estimate(row, 0).Value, 1e-9)
			datatest.Near(t, fmt.Sprint(form, " its interval"), folded.Estimate(row, 0).High, refit.Estimate(row, 0).High, 1e-7)
			datatest.Near(t, fmt.Sprint(form, " the model"), folded.At(row, 0).Value, whole.At(row, 0).Value, 1e-9)
		}
	}
}

func TestTheLossesOfFoldsAreTheMeanOverAllSamples(t *testing.T) {
	clusters, sets := datatest.Clusters(20, 2), []string{"targets=[crowding]", "kernel.gamma=0.3", fittest.Fixed}
	folded, want := fittest.Run(t, datatest.File(t, clusters), append(sets, "split.folds=3")...).Map, 0.0
	for fold := range uint8(3) {
		for i, s := range folded.Table.Samples {
			clusters[i].Comment = "part=" + map[bool]string{true: "test", false: "train"}[s.Fold == fold+1]
		}
		refit := fittest.Run(t, datatest.File(t, clusters), append(sets, "split.property=part")...).Map
		want += refit.Losses.Proj * float64(refit.Table.Count(sample.Test)) / 20
	}
	datatest.Near(t, "loss_proj", folded.Losses.Proj, want, 1e-9)
}

func TestAnElementsPredictorIsAFitOfItsAtomsAlone(t *testing.T) {
	file, sets := datatest.File(t, halves()), []string{"targets=[{name: shift, baseline: elements}]", "split.property=part", "kernel.gamma=0.3", fittest.Fixed}
	for _, route := range []string{"model.active=none", "model.method=pcovr"} {
		both, alone := fittest.Run(t, file, append(sets, route)...).Map, fittest.Run(t, file, append(sets, route, "soap.centers=[O]")...).Map
		for row, s := range alone.Table.Samples {
			got, want := both.Estimate(slices.Index(both.Table.Samples, s), 0), alone.Estimate(row, 0)
			datatest.Near(t, route, got.Value, want.Value, 1e-8)
			datatest.Near(t, route+": its interval", got.Low, want.Low, 1e-6)
		}
	}
}
