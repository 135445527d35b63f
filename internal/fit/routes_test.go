package fit_test

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/fit"
	"soapmap/internal/fit/fittest"
)

// kinds are the maps that every route must agree on.
var kinds = map[string][]string{
	"structures": {"targets=[{name: energy, extensive: true, baseline: elements}, {name: shape, type: class}]"},
	"columns":    {"targets=[{name: rate, transform: log}]", "soap.select={count: 8}"},
	"atoms":      {"targets=[{name: shift, baseline: elements}, {name: site, type: class}]"},
	"local":      {"targets=[{name: energy, baseline: elements}]", "samples={level: atom, pooling: sum}"},
}

func eachKind(t *testing.T, test func(t *testing.T, file string, sets []string)) {
	for name, sets := range kinds {
		t.Run(name, func(t *testing.T) {
			test(t, datatest.File(t, datatest.Clusters(40, 7)), slices.Concat([]string{"kernel.gamma=0.3", fittest.Fixed, "model.sweep=false"}, sets))
		})
	}
}

func wantSamePredictions(t *testing.T, got, want fit.Predictions) {
	t.Helper()
	if !mat.EqualApprox(got.Outputs, want.Outputs, 1e-7) {
		t.Fatal("the outputs differ")
	}
	for row := range want.Novelty {
		datatest.Near(t, "novelty", got.Novelty[row], want.Novelty[row], 1e-6)
		datatest.Near(t, "bound", got.At(row, 0).Low, want.At(row, 0).Low, 1e-6)
	}
}

func TestShardsAddUpToTheWhole(t *testing.T) {
	eachKind(t, func(t *testing.T, file string, sets []string) {
		sets = append(sets, "model.active=15")
		j, routes := fittest.Job(t, file, true, sets...)
		s := datatest.Must(j.PrepareShards(routes, 3))
		var solution *fit.Solution
		for range s.Rounds() {
			total := &fit.Piece{}
			for shard := range s.Shards() {
				total.Add(datatest.Must(j.Accumulate(s, shard)))
			}
			solution = datatest.Must(j.Merge(s, total))
		}
		got := datatest.Must(j.Gather(s, solution, func(visit func(*fit.Placement)) error {
			for shard := range s.Shards() {
				visit(datatest.Must(j.PlaceShard(s, solution, shard)))
			}
			return nil
		}))
		want := fittest.Run(t, file, sets...)
		wantSamePredictions(t, got.Map.Predictions, want.Map.Predictions)
		datatest.Near(t, "loss_proj", got.Map.Losses.Proj, want.Map.Losses.Proj, 1e-8)
	})
}

func TestProjectionRepeatsTheRun(t *testing.T) {
	eachKind(t, func(t *testing.T, file string, sets []string) {
		j, routes := fittest.Job(t, file, false, sets...)
		r := datatest.Must(j.Run(routes))
		p, kept := &fit.Projector{Saved: r.Saved(), Config: r.Config, Extractor: j.Extractor, Warn: t.Errorf}, &fit.Thinned{}
		datatest.Must(0, p.Start())
		datatest.Must(0, p.Each(datatest.Must(dataset.Open(r.Config.Input, nil)), func(*atoms.Structure) {}, func(batch *fit.Projected) error {
			kept.Add(batch)
			return nil
		}))
		got, own := kept.Joined(), r.Fitted()
		wantSamePredictions(t, got.Predictions, r.Map.Predictions)
		if !mat.EqualApprox(got.Y, r.Map.Table.Y, 1e-9) || p.Tallies[0].All.N != len(own.Table.Samples) {
			t.Errorf("the values differ, or only %d of them are scored", p.Tallies[0].All.N)
		}
		datatest.Near(t, "the reference's prediction", p.Reference.Outputs.At(5, 2), r.Map.Estimate(5, 0).Value, 0)
	})
}

type compared map[string]*fit.Result

func (c compared) Add(r *fit.Result, _ bool) {
	c[fmt.Sprint(r.Config.Model.Method, " ", r.Config.Model.Active > 0)] = r
}
func (compared) AddActiveSet(int, *fit.Result) {}

func TestComparedFitsAreThoseOfSeparateRuns(t *testing.T) {
	for _, set := range []string{"kernel.additive=false", "kernel.additive=true", "split.folds=2"} {
		file, fits := datatest.File(t, datatest.Clusters(20, 8)), compared{}
		sets := []string{"targets=[crowding]", "kernel.gamma=0.3", fittest.Fixed, "model={sweep: false, predictor: map}", set}
		j, routes := fittest.Job(t, file, false, sets...)
		if datatest.Must(0, j.Compare(routes, fits)); len(fits) != 10 {
			t.Fatalf("%s: got %d fits", set, len(fits))
		}
		for _, method := range []string{"pcovr", "mds", "kpca", "krr"} {
			got, want := fits[method+" false"].Map, fittest.Run(t, file, append(sets, "model.method="+method)...).Map
			wantSamePredictions(t, got.Predictions, want.Predictions)
			datatest.Near(t, method, got.Losses.Regr[0], want.Losses.Regr[0], 1e-8)
		}
		if axes := datatest.Must(j.KPCA(fits["kpcovr false"], 2)); !mat.EqualApprox(axes, fits["kpca false"].Map.Coordinates(), 1e-7) {
			t.Errorf("%s: the axes for a hull are not those of KPCA", set)
		}
	}
}
