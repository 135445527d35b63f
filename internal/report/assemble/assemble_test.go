package assemble

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"testing"

	"soapmap/internal/dataset/datatest"
	"soapmap/internal/fit"
	"soapmap/internal/fit/fittest"
	"soapmap/internal/report"
)

func run(t *testing.T, sets ...string) *fit.Result {
	return fittest.Run(t, datatest.File(t, datatest.Clusters(24, 1)), append([]string{"kernel.gamma=0.1", fittest.Fixed}, sets...)...)
}

// cells returns a function that gives those of a frame's map.csv.
func cells(t *testing.T, f *report.Frame) func(row int, name string) string {
	var text bytes.Buffer
	datatest.Must(0, f.WriteMap(&text))
	rows := datatest.Must(csv.NewReader(&text).ReadAll())
	return func(row int, name string) string {
		if !slices.Contains(rows[0], name) {
			t.Fatalf("%v lacks %s", rows[0], name)
		}
		return rows[1+row][slices.Index(rows[0], name)]
	}
}

func TestColumnsHoldTheOutOfFoldEstimates(t *testing.T) {
	r := run(t, "targets=[{name: shape, type: class}, {name: energy, extensive: true, baseline: elements}]", "split.folds=3")
	cell, baseline := cells(t, Run(r)), r.Map.Model.Targets[1].Baseline()
	for row := range 24 {
		class, e, of := r.Map.Estimate(row, 0), r.Map.Estimate(row, 1), r.Map.Of(row)
		for name, want := range map[string]float64{
			"energy_pred": e.Value, "energy_low": e.Low, "energy_high": e.High, "shape_probability": class.Probability, "novelty": r.Map.Novelty[row],
			"energy_excess": r.Map.Table.Y.At(row, 1)/float64(of.Centres()) - baseline.Of(of),
		} {
			datatest.Near(t, name, datatest.Must(strconv.ParseFloat(cell(row, name), 64)), want, 1e-9)
		}
		if want := []string{"compact", "open"}[int(class.Value)]; cell(row, "shape_pred") != want {
			t.Errorf("row %d: got %s, want %s", row, cell(row, "shape_pred"), want)
		}
	}
}

func TestTheSweepPassesThroughTheMap(t *testing.T) {
	for _, level := range []string{"structure", "atom"} {
		r := run(t, "targets=[{name: rate, transform: log}]", "model.predictor=map", "samples.level="+level)
		own, swept := Run(r), Run(r)
		swept.Columns = Sweep(r)[10].Columns
		got, want := cells(t, swept), cells(t, own)
		for row := range own.Samples {
			for _, name := range []string{"t1", "rate_pred"} {
				number := func(cell string) float64 { return math.Abs(datatest.Must(strconv.ParseFloat(cell, 64))) }
				datatest.Near(t, level+" "+name, number(got(row, name)), number(want(row, name)), 1e-7)
			}
		}
	}
}

func TestEachFamilyListsItsMixedMethodLast(t *testing.T) {
	j, routes := fittest.Job(t, datatest.File(t, datatest.Clusters(16, 1)), false, "targets=[crowding]", "kernel.gamma=0.1", fittest.Fixed, "model.sweep=false")
	all := &Comparison{}
	datatest.Must(0, j.Compare(routes, all))
	var names []string
	for _, compared := range all.Fits {
		names = append(names, compared.Name)
	}
	want := []string{"PCA", "MDS", "ridge", "PCovR", "KPCA", "KRR", "KPCovR", "sparse KPCA", "sparse KRR", "sparse KPCovR"}
	if !slices.Equal(names, want) || len(all.ActiveSets) == 0 {
		t.Errorf("got %q and %d active sets", names, len(all.ActiveSets))
	}
}
