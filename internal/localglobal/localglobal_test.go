package localglobal_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/features"
	"soapmap/internal/fit"
	"soapmap/internal/fit/fittest"
	"soapmap/internal/localglobal"
)

// exact returns a fit whose features are each atom's crowding and element, in
// which the targets are linear. It also returns each atom's crowding and free energy.
func exact(t *testing.T, sets ...string) (r *fit.Result, crowding, free []float64) {
	clusters := datatest.Clusters(30, 1)
	var x []float64
	for _, c := range clusters {
		for atom, symbol := range c.Symbols {
			crowding, free = append(crowding, c.Crowding(atom)), append(free, datatest.Free[symbol])
			x = append(x, c.Crowding(atom), datatest.Free[symbol]/1000)
		}
	}
	return fittest.Run(t, datatest.File(t, clusters), append([]string{
		"input.features=" + datatest.Matrix(t, mat.NewDense(len(crowding), 2, x)), "samples.level=atom", fittest.Fixed,
		"model={method: pcovr, partition_regularization: 1e-9}",
	}, sets...)...), crowding, free
}

func TestTrueContributionsAreRecovered(t *testing.T) {
	for _, route := range []string{"model.method=pcovr", "model.active=none", "model.active=10"} {
		sets := []string{"model.method=kpcovr", "kernel={type: polynomial, degree: 1, gamma: 1}", route}
		total, crowding, free := exact(t, append(sets, "targets=[{name: energy, baseline: elements}]", "samples.pooling=sum")...)
		others, _, _ := exact(t, append(sets, "targets=[crowding, {name: rate, transform: log, baseline: none}]")...)
		for atom := range crowding {
			datatest.Near(t, route+": a total", total.Contributions.At(atom, 0)-free[atom], -crowding[atom], 1e-5)
			datatest.Near(t, route+": a mean", others.Contributions.At(atom, 0), crowding[atom], 1e-5)
			datatest.Near(t, route+": a logarithm", others.Contributions.At(atom, 1), math.Exp(3*crowding[atom]), 1e-5)
		}
	}
}

func TestTheMapsAtomsGetTheirOwnContributions(t *testing.T) {
	r, crowding, _ := exact(t, "targets=[shift, {name: energy, extensive: true, baseline: elements}]", "samples.limit=40")
	if len(r.Map.Table.Samples) != 40 || len(r.Data.Centres) != len(crowding) {
		t.Fatalf("%d samples of %d centres", len(r.Map.Table.Samples), len(r.Data.Centres))
	}
	for row, s := range r.Map.Table.Samples {
		centre := slices.Index(r.Data.Centres, s)
		datatest.Near(t, "the contribution", r.Map.Table.Y.At(row, 1), r.Contributions.At(centre, 0), 0)
		datatest.Near(t, "the atom's own target", r.Map.Table.Y.At(row, 0), r.Data.Table.Y.At(row, 0), 0)
		if s.Split != r.Data.Structures.Samples[s.Structure].Split {
			t.Fatalf("atom %d has left its structure's side", row)
		}
	}
	if onMap := r.Map.Model.Targets[1]; onMap.IsTotal() || onMap.Baseline() != r.Structures.Model.Targets[0].Baseline() {
		t.Errorf("the atoms' target has the steps %v, not the structures' baseline alone", onMap.Steps)
	}
}

func TestSharesOfPartsJoinToThoseOfAll(t *testing.T) {
	j, routes := fittest.Job(t, datatest.File(t, datatest.Clusters(20, 2)), false, "targets=[{name: energy, baseline: elements}]", "samples={level: atom, pooling: sum}", fittest.Fixed)
	r := datatest.Must(j.Run(routes))
	p, model, joined := localglobal.Problem{Config: j.Config, Data: j.Data, Extractor: j.Extractor}, r.Structures.Model, localglobal.Shares{}
	for _, part := range [][2]int{{0, 7}, {7, 7}, {7, 20}} {
		joined.Append(*datatest.Must(p.Share(model.Predictors[0].Model, model.Targets, part[0], part[1], func(int) {})))
	}
	sums := make([]float64, 20)
	for centre, s := range j.Data.Centres {
		sums[s.Structure] += joined.Contributions.At(centre, 0)
	}
	for structure, sum := range sums {
		datatest.Near(t, "the sum", sum, r.Structures.At(structure, 0).Value, 1e-11)
		datatest.Near(t, "novelty", joined.Novelty[structure], r.Structures.Novelty[structure], 1e-9)
	}
}

func TestWhatCannotBeSharedOutIsRefused(t *testing.T) {
	clusters := datatest.Clusters(8, 1)
	n := strings.Count(datatest.Text(clusters), "\n") - 2*len(clusters)
	for want, set := range map[string]string{
		"cannot add up":      "samples.pooling=sum",
		"precomputed kernel": "kernel={type: precomputed, file: " + datatest.Matrix(t, mat.NewDense(n, n, nil)) + "}",
	} {
		c, data := datatest.MustRead(t, clusters, "targets=[{name: rate, transform: log}]", "samples.level=atom", fittest.Fixed, set)
		extractor := datatest.Must(features.New(c.With(features.ChooseElements(c, data)), data))
		if err := (localglobal.Problem{Config: c, Data: data, Extractor: extractor}).Check(); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", set, err)
		}
		extractor.Close()
	}
}
