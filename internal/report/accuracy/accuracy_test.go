package accuracy

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/fit"
	"soapmap/internal/fit/fittest"
	"soapmap/internal/report/terminal"
	"soapmap/internal/target"
)

const total = "{name: energy, unit: eV, extensive: true, baseline: elements}"

// assess returns a fit, its assessment, and what the terminal shows of that.
func assess(t *testing.T, clusters []datatest.Cluster, sets ...string) (*fit.Result, *Assessment, string) {
	j, routes := fittest.Job(t, datatest.File(t, clusters), false, append([]string{"kernel.gamma=0.03", fittest.Fixed}, sets...)...)
	r, text := datatest.Must(j.Run(routes)), ""
	a := Assess(r)
	a.Warn(func(format string, args ...any) { text += "warning: " + fmt.Sprintf(format, args...) + "\n" })
	return r, a, text + terminal.Sections(a.Sections(datatest.Must(j.LearningCurve(r))))
}

// wantText takes patterns that must match, or with a leading ! must not.
func wantText(t *testing.T, text string, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		if plain, isNegated := strings.CutPrefix(pattern, "!"); regexp.MustCompile(plain).MatchString(text) == isNegated {
			t.Errorf("want %s of\n%s", pattern, text)
		}
	}
}

func TestMetricsAreThoseOfTheHeldOutRows(t *testing.T) {
	for _, split := range []string{"split.test_fraction=0.3", "split.folds=3"} {
		clusters := datatest.Clusters(60, 1)
		r, a, _ := assess(t, clusters, "targets=["+total+"]", split)
		var misses, blindMisses, perAtom, covered, excess, predictedExcess []float64
		byFold := map[uint8][]float64{}
		for _, row := range r.Map.Table.HeldOut() {
			e, y, fold := r.Map.Estimate(row, 0), r.Map.Table.Y.At(row, 0), r.Map.Table.Samples[row].Fold
			miss, own := math.Abs(e.Value-y), r.Map.Model.Targets[0].Transform(y, r.Map.Of(row))
			n := float64(len(clusters[row].Symbols))
			misses, perAtom, byFold[fold] = append(misses, miss), append(perAtom, miss/n), append(byFold[fold], miss)
			excess, predictedExcess = append(excess, own), append(predictedExcess, own+(e.Value-y)/n)
			blindMisses = append(blindMisses, math.Abs(own*n)) // the baseline is that model
			covered = append(covered, map[bool]float64{true: 1}[e.Low <= y && y <= e.High])
		}
		got := a.Metrics.Targets["energy"]
		datatest.Near(t, "mae", got.MAE, stat.Mean(misses, nil), 1e-10)
		datatest.Near(t, "rmse", got.RMSE, math.Sqrt(stat.MomentAbout(2, misses, 0, nil)), 1e-10)
		datatest.Near(t, "mae_per_atom", *got.MAEPerAtom, stat.Mean(perAtom, nil), 1e-10)
		datatest.Near(t, "baseline_mae", *got.BaselineMAE, stat.Mean(blindMisses, nil), 1e-8)
		datatest.Near(t, "coverage", *got.Coverage, stat.Mean(covered, nil), 1e-10)
		datatest.Near(t, "r2_excess", *got.R2OfExcess, stat.RSquaredFrom(predictedExcess, excess, nil), 1e-8)
		datatest.Near(t, "variance_kept", *a.Metrics.VarianceKept, 1-*a.Metrics.Proj/r.Map.Losses.Variance, 1e-12)
		datatest.Near(t, "the sweep at the map's α", *a.Metrics.AlphaSweep[10].Regr, got.LossRegr, 1e-7)
		if len(byFold) > 1 {
			means := []float64{stat.Mean(byFold[1], nil), stat.Mean(byFold[2], nil), stat.Mean(byFold[3], nil)}
			datatest.Near(t, "mae_spread", *got.MAESpread, stat.StdDev(means, nil), 1e-10)
		}
		if got.N != a.Metrics.NTest || got.N != map[int]int{1: 18, 3: 60}[len(byFold)] || *got.BaselineMAE < 2*got.MAE {
			t.Errorf("%s: got %+v", split, got)
		}
	}
}

func TestVerdicts(t *testing.T) {
	h := target.OfAtom(1)
	number := &target.Target{Name: "gap"}
	blind := target.NewBlind(number, target.Data{Len: 1, At: func(int) (float64, target.Composition) { return 0, h }})
	for miss, want := range map[float64]string{
		0.25: `^gap is predicted to 0.250? eV \(MAE\), 4 times as well as by a model that knows no geometry; its 90% intervals hold 100% of`,
		0.7:  "30% better than .* too narrow, and hold only 0%", 0.9: "only 10% better than", 2: "no better than",
	} {
		own := &judged{Target: number, unit: "eV", Tally: target.NewTally(number, blind), which: "held-out"}
		own.All.Add(1, h, target.Estimate{Value: 1 + miss, Low: 0.5 + miss, High: 1.5 + miss})
		wantText(t, own.verdict(), want)
	}
	wantText(t, trend("gap", []float64{100, 200, 400}, []float64{16, 12, 9}, false), "should help: from 100 to 400 .* by 25% with each doubling")
	wantText(t, trend("gap", []float64{100, 200, 400}, []float64{9, 9, 8.8}, false), "would help little")
	wantText(t, trend("gap", []float64{100, 200, 400}, []float64{9, 9, 8.8}, true), "larger model.active")
}

func TestTheTerminalBreaksErrorsDownWhileThatIsShort(t *testing.T) {
	for labels, pattern := range map[int]string{4: "shift by config_type", 5: "!by config_type"} {
		clusters := datatest.Clusters(40, 1)
		for i := range clusters {
			clusters[i].Comment = fmt.Sprint("config_type=t", i%labels)
		}
		_, a, text := assess(t, clusters, "targets=[{name: shift, baseline: elements}]")
		wantText(t, text, pattern, `shift by element.*\n +H \(\d+\).*\n +O \(`, "Each of H, O has a predictor")
		if e := a.Metrics.Targets["shift"]; len(e.ByLabel) != labels || e.ByElement["H"].N+e.ByElement["O"].N != e.N || e.ByElement["H"].MAE > e.ByElement["O"].MAE/10 {
			t.Errorf("got %+v", e)
		}
	}
}

func TestProjectingTheTestSamplesRepeatsTheirErrors(t *testing.T) {
	clusters := datatest.Clusters(60, 1)
	for i := range clusters {
		clusters[i].Comment = fmt.Sprint("config_type=", i%3, " part=", []string{"train", "test"}[i/40])
	}
	for targets, pattern := range map[string]string{
		total:                               `times as well as by a model that knows no geometry.* of the given values(.|\n)*energy per atom by config_type`,
		"{name: shift, baseline: elements}": `shift by element.*without geometry\n +H \(`,
		"{name: site, type: class}":         "of the given samples",
	} {
		j, routes := fittest.Job(t, datatest.File(t, clusters), false, "targets=["+targets+"]", "split.property=part", fittest.Fixed)
		r := datatest.Must(j.Run(routes))
		p, input := &fit.Projector{Saved: r.Saved(), Config: r.Config, Extractor: j.Extractor, Warn: t.Errorf}, r.Config.Input
		input.Frames = "40:"
		datatest.Must(0, p.Start())
		datatest.Must(0, p.Each(datatest.Must(dataset.Open(input, nil)), func(*atoms.Structure) {}, func(*fit.Projected) error { return nil }))

		want := Assess(r).Metrics
		got, sections := Projected(p, want.NTest)
		wantText(t, terminal.Sections(sections), pattern)
		wantText(t, string(datatest.Must(json.Marshal(got))), `"by_label":\{"0"`, `"baseline_`, `!"loss_regr":0`, `!"n_features":0`, `"n_unlabelled":0`)
		if _, isShift := want.Targets["shift"]; isShift {
			wantText(t, string(datatest.Must(json.Marshal(got))), `"by_element":\{"H":\{"rmse"`)
		}
		for name, errors := range want.Targets {
			errors.LossRegr = math.NaN()
			if got, want := toSixDigits(got.Targets[name]), toSixDigits(errors); got != want {
				t.Errorf("got %s\nwant %s", got, want)
			}
		}
	}
}

func toSixDigits(value any) string {
	return regexp.MustCompile(`(\.\d{6})\d+`).ReplaceAllString(string(datatest.Must(json.Marshal(value))), "$1")
}

func TestContributionsAreNotShownAsAccuracy(t *testing.T) {
	_, a, text := assess(t, datatest.Clusters(40, 1), "targets=[shift, "+total+"]", "samples.level=atom")
	wantText(t, text, `energy is predicted to \S+ eV/atom`, "shift is predicted", "Structures +RMSE", "Atoms +RMSE", "!Contributions")
	if len(a.Metrics.Targets) != 2 || len(a.Metrics.StructureTargets) != 1 {
		t.Errorf("got %+v", a.Metrics)
	}
}

func TestWarningsNameTheirCause(t *testing.T) {
	clusters := datatest.Clusters(60, 1)
	for i := range clusters {
		clusters[i].Comment = fmt.Sprint("noise=", i*i*7919%101, " part=", []string{"train", "test"}[i%2])
	}
	clusters[1].Comment, clusters[3].Symbols[1] = "noise=5 part=test shape=ring crowding=50", "N"
	clusters[4] = datatest.Cluster{Symbols: []string{"O"}, Positions: []atoms.Vec{{}}, Comment: "part=train"}
	for set, patterns := range map[string][]string{
		"noise":                      {"warning: noise was not learned"},
		"{name: shape, type: class}": {`warning: no training sample has the shape "ring"`, "shape is right for"},
		"crowding":                   {"named above are the likely cause", "!More data"},
		total:                        {"frame 3: its composition is no combination", `isolated atom\n.*\n.*O +-2040\.\d+ +-2040\n`},
	} {
		_, a, text := assess(t, clusters, "targets=["+set+"]", "split={property: part, isolated_atoms: exclude}")
		if wantText(t, text, patterns...); len(a.Excluded()) != 1 || a.Excluded()[0].Row != 4 {
			t.Errorf("excluded are %v", a.Excluded())
		}
	}
}
