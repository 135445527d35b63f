package fit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"soapmap/internal/config"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/fit"
	"soapmap/internal/fit/fittest"
	"soapmap/internal/target"
)

// score returns that of the first target.
func score(o *fit.Outcome) *target.Score {
	const j = 0
	t := o.Model.Targets[j]
	s := target.NewScore(t, target.NewBlind(t, o.Table.Data(o.Table.In(sample.Train))(j)))
	for _, row := range o.Table.HeldOut() {
		s.Add(o.Table.Y.At(row, j), o.Of(row), o.Estimate(row, j))
	}
	return s
}

func TestWithNoSettingsTargetsAreLearnedAndIntervalsCover(t *testing.T) {
	covered := 0.0
	for seed, sets := range [][]string{
		{"targets=[energy]"}, {"targets=[energy]", "model.active=60"}, {"targets=[energy]", "model.method=pcovr"},
		{"targets=[shift]", "samples.limit=500"}, {"targets=[shift]", "samples.limit=500", "model.active=60"},
	} {
		r := fittest.Run(t, datatest.File(t, datatest.Clusters(300, uint64(seed))), append(sets, "model.sweep=false")...)
		s, form := score(r.Map), r.Config.Targets[0]
		covered += s.Coverage() / 5
		if blind, _ := s.BlindMAE(); s.MAE() > blind/3 || s.Coverage() < 0.75 {
			t.Errorf("%v: the MAE is %.3g, and %.3g without geometry; the intervals hold %.2f", sets, s.MAE(), blind, s.Coverage())
		}
		if form.Baseline != config.Elements || form.Extensive.Value != (form.Name == "energy") || (len(r.Map.Model.Predictors) == 3) != (form.Name == "shift") {
			t.Errorf("%v: got %+v and %d predictors", sets, form, len(r.Map.Model.Predictors))
		}
	}
	datatest.Near(t, "the mean coverage", covered, target.Coverage, 0.04)
}

func TestABaselineIsNotChosenToInterpolate(t *testing.T) {
	clusters := datatest.Clusters(3, 2)
	clusters[0].Symbols[1], clusters[1].Symbols[1] = "N", "C"
	if r := fittest.Run(t, datatest.File(t, clusters), "targets=[energy]", "split.test_fraction=0"); r.Config.Targets[0].Baseline != config.None {
		t.Errorf("three structures of four elements get %+v", r.Config.Targets[0])
	}
}

func TestClassesAreLearned(t *testing.T) {
	file := datatest.File(t, datatest.Clusters(160, 4))
	for _, sets := range [][]string{{"targets=[shape, crowding]"}, {"targets=[site]", "samples.limit=300", "model.active=40"}} {
		r := fittest.Run(t, file, append(sets, "soap.cutoff=4", "model.sweep=false")...)
		own, blind := score(r.Map).Accuracy()
		sure, tests := 0.0, r.Map.Table.HeldOut()
		for _, row := range tests {
			sure += r.Map.Estimate(row, 0).Probability / float64(len(tests))
		}
		if 1-own > (1-blind)/2 || math.Abs(sure-own) > 0.08 {
			t.Errorf("%v: %.2f right, %.2f without geometry, and the mean probability is %.2f", sets, own, blind, sure)
		}
	}
}

func TestTheTestSamplesChangeNoChoiceAndNoInterval(t *testing.T) {
	clusters, sets := halves(), []string{"targets=[energy]", "split.property=part"}
	before := fittest.Run(t, datatest.File(t, clusters), sets...)
	for i, other := range datatest.Clusters(all-train, 9) {
		clusters[train+i], clusters[train+i].Comment = other, fmt.Sprint("part=test energy=", i)
	}
	after := fittest.Run(t, datatest.File(t, clusters), sets...)
	for row := range train {
		datatest.Near(t, "a training sample's bound", after.Map.Estimate(row, 0).High, before.Map.Estimate(row, 0).High, 0)
		datatest.Near(t, "its place", after.Map.Coordinates().At(row, 0), before.Map.Coordinates().At(row, 0), 0)
	}
}

// The atoms of a symmetric dimer are twins, and here share a value that is noise.
// Held out one by one, they would seem to be predicted exactly.
func TestAtomsAreHeldOutWithTheirStructure(t *testing.T) {
	random, text := rand.New(rand.NewPCG(1, 1)), ""
	for i := range 60 {
		text += fmt.Sprintf("2\nProperties=species:S:1:pos:R:3:q:R:1\nH 0 0 0 %[2]f\nH 0 0 %[1]f %[2]f\n", 0.7+0.05*float64(i), random.NormFloat64())
	}
	file := datatest.Write(t, "dimers.xyz", []byte(text))
	for _, route := range []string{"model.active=none", "model.active=30"} {
		sets := []string{"targets=[q]", "soap={n_max: 12, cutoff: 5, sigma: 0.1}", "kernel.gamma=10", "split.group=none", route}
		if lambda := fittest.Run(t, file, sets...).Config.Model.Regularization.Value; lambda < 0.1 {
			t.Errorf("%s: noise gets λ = %g", route, lambda)
		}
		if coverage := score(fittest.Run(t, file, append(sets, "model.regularization=1e-4")...).Map).Coverage(); coverage < 0.7 {
			t.Errorf("%s: the intervals of a model that interpolates noise hold %.2f", route, coverage)
		}
	}
}

func TestAWrongLabelIsTheFirstSurpriseOnEitherSide(t *testing.T) {
	for _, side := range []string{"train", "test"} {
		clusters := datatest.Clusters(120, 5)
		for i := range clusters {
			clusters[i].Comment = "part=" + []string{"train", "train", "test"}[i%3]
		}
		clusters[17].Comment = "crowding=3 part=" + side
		o := fittest.Run(t, datatest.File(t, clusters), "targets=[crowding]", "split.property=part", "soap.cutoff=4", "model.sweep=false").Map
		if surprises := o.Surprises(); len(surprises) == 0 || surprises[0].Row != 17 {
			t.Errorf("in %s: got %+v", side, surprises)
		}
	}
}

func TestAStrayHasNoSayInTheSearch(t *testing.T) {
	clusters := halves()
	clusters[3].Comment += " energy=1e9"
	if form := fittest.Run(t, datatest.File(t, clusters), "targets=[energy]", "split.property=part").Config.Targets[0]; !form.Extensive.Value {
		t.Errorf("one wild value hides that the others are totals: %+v", form)
	}
}

// A map that follows a target of noise does badly on new samples.
func TestAutoAlphaTurnsAwayFromNoise(t *testing.T) {
	clusters, random := datatest.Clusters(40, 1), rand.New(rand.NewPCG(1, 1))
	for i := range clusters {
		clusters[i].Comment = fmt.Sprint("noise=", random.NormFloat64())
	}
	r := fittest.Run(t, datatest.File(t, clusters), "targets=[noise]", "kernel.gamma=0.1", fittest.Fixed, "model.alpha=auto")
	if alpha := r.Config.Model.Alpha.Value; alpha <= 0.5 || r.Map.Solution.Map.Settings.Alpha != alpha {
		t.Errorf("the config has α = %g, and the map %g", alpha, r.Map.Solution.Map.Settings.Alpha)
	}
}

func TestTheLearningCurveFalls(t *testing.T) {
	j, routes := fittest.Job(t, datatest.File(t, datatest.Clusters(160, 6)), false, "targets=[{name: rate, transform: log}]", "kernel.gamma=0.03", fittest.Fixed)
	r := datatest.Must(j.Run(routes))
	var sizes []int
	var errors []float64
	for _, point := range datatest.Must(j.LearningCurve(r)) {
		sizes, errors = append(sizes, point.Samples), append(errors, point.Scores[0].MAE())
	}
	if own := score(r.Map).MAE(); !slices.Equal(sizes, []int{10, 20, 40, 80}) || errors[3] > errors[0]/1.5 || errors[3] < own/2 || errors[3] > own*2 {
		t.Errorf("%v samples give the errors %.3g, and the test error is %.3g", sizes, errors, own)
	}
}

func TestCopiesInTheTestSamplesAreCounted(t *testing.T) {
	clusters := halves()
	clusters[30], clusters[30].Comment = clusters[3].Turned(1), "part=test"
	if copies, tests := fittest.Run(t, datatest.File(t, clusters), "split.property=part").Map.CopiesInTest(); copies != 1 || tests != all-train {
		t.Errorf("got %d of %d", copies, tests)
	}
}

// A site's energy that is far from linear in its surroundings is lost in their mean.
func TestVarietyIsChosenForWhatTheMeanCannotTell(t *testing.T) {
	clusters := datatest.Clusters(400, 7)
	for i, c := range clusters {
		energy := 0.0
		for atom := range c.Symbols {
			energy += math.Cos(3*c.Crowding(atom)) / float64(len(c.Symbols))
		}
		clusters[i].Comment = fmt.Sprint("crowding=", energy)
	}
	file, common := datatest.File(t, clusters), []string{"targets=[crowding]", "samples.by_element=false", "model.sweep=false"}
	with, without := fittest.Run(t, file, common...), fittest.Run(t, file, append(common, "samples.variety=0")...)
	if got, plain := score(with.Map).MAE(), score(without.Map).MAE(); with.Config.Samples.Variety.Value == 0 || got > 0.8*plain {
		t.Errorf("the MAE is %.3g at a variety of %v, and %.3g without", got, with.Config.Samples.Variety, plain)
	}
}
