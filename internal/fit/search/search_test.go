package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/target"
)

// problem returns n samples of some features, in groups of a size, with γ and λ auto.
func problem(seed uint64, n, width, size int, y func(x []float64, noise float64) float64) Kernel {
	random, x, values := rand.New(rand.NewPCG(seed, 0)), mat.NewDense(n, width, nil), mat.NewDense(n, 1, nil)
	x.Apply(func(int, int, float64) float64 { return random.NormFloat64() / math.Sqrt(float64(width)) }, x)
	values.Apply(func(i, _ int, _ float64) float64 { return y(x.RawRowView(i), random.NormFloat64()) }, values)
	return Kernel{
		Set:    NewSet(&kernels.Samples{X: x}, values, slices.Collect(slices.Chunk(dataset.Range(0, n), size)), nil),
		Kernel: kernels.Kernel{Type: kernels.RBF, Gamma: 0.3}, Settings: kpcovr.Settings{Lambda: 0.01, Components: 2},
		AutoGamma: true, AutoLambda: true, Seed: seed,
	}
}

func wave(x []float64, noise float64) float64 { return math.Sin(3*x[0]) + 0.1*noise }

func chosen(k Kernel) (float64, kpcovr.Settings) {
	gamma, settings, err := k.Choose()
	return gamma, datatest.Must(settings, err)
}

func TestFoldsKeepGroupsWhole(t *testing.T) {
	k, held := problem(1, 69, 2, 3, wave), []int{}
	for _, f := range k.folds(1) {
		for _, i := range f.held {
			if slices.ContainsFunc(f.fitted, func(other int) bool { return other/3 == i/3 }) || len(f.fitted)+len(f.held) != 69 {
				t.Fatalf("%v is held out from %v", f.held, f.fitted)
			}
		}
		held = append(held, f.held...)
	}
	if slices.Sort(held); !slices.Equal(held, dataset.Range(0, 69)) {
		t.Errorf("the folds hold %v", held)
	}
}

// Twins predict each other perfectly, unless they are held out together.
func TestTwinsDoNotFlatterEachOther(t *testing.T) {
	k := problem(1, 80, 6, 2, func(_ []float64, noise float64) float64 { return noise })
	for i := 0; i < 80; i += 2 {
		k.Samples.X.SetRow(i+1, k.Samples.X.RawRowView(i))
		k.Y.Set(i+1, 0, k.Y.At(i, 0))
	}
	k.Kernel.Gamma = 3
	gram := k.Kernel.Gram(k.Samples)
	for _, residuals := range []*mat.Dense{k.Residuals(gram, &Scratch{}, 1e-4)[0], k.ResidualsOfCuts(gram, 1e-4, 2, 1)} {
		if share := k.loss(residuals).Mean() / k.loss(k.Y).Mean(); !(share > 0.8) {
			t.Errorf("noise is predicted with %.2g of the mean's error", share)
		}
	}
}

// plainLosses is sweepLosses by the paper's equations.
func plainLosses(k Kernel, f fold, alpha float64) float64 {
	order, n := slices.Concat(f.fitted, f.held), len(f.fitted)
	gram, y := kpcovr.PlainCentred(block(k.Kernel.Gram(k.Samples), order, order), n), kernels.SelectRows(k.Y, order)
	centre(y, kernels.SelectRows(k.Y, f.fitted))
	fitted, held := dataset.Range(0, n), dataset.Range(n, len(order))
	plain := kpcovr.FitPlain(block(gram, fitted, fitted), kernels.SelectRows(y, fitted), alpha, k.Settings.Lambda, k.Settings.Components)
	return plain.Losses(block(gram, held, held), block(gram, held, fitted), kernels.SelectRows(y, held)).Total()
}

func TestAlphaHasTheLeastHeldOutLoss(t *testing.T) {
	var picks []float64
	for _, y := range []func([]float64, float64) float64{wave, func(x []float64, noise float64) float64 { return x[0] + noise }} {
		k := problem(2, 25, 8, 1, y)
		k.AutoGamma, k.AutoLambda, k.AutoAlpha = false, false, true
		totals := map[float64]float64{}
		least := math.Inf(1)
		for _, alpha := range kpcovr.AlphaGrid() {
			for _, f := range k.folds(k.Seed) {
				totals[alpha] += plainLosses(k, f, alpha)
			}
			least = min(least, totals[alpha])
		}
		_, settings := chosen(k)
		if picks = append(picks, settings.Alpha); totals[settings.Alpha] > 1.0101*least {
			t.Errorf("α = %g has the loss %g, and the least is %g", settings.Alpha, totals[settings.Alpha], least)
		}
	}
	if picks[1] <= 0.5 {
		t.Errorf("a target that is mostly noise gets α = %g", picks[1])
	}
}

func TestASmallerGammaIsTakenWhereItCostsNothing(t *testing.T) {
	smaller := 0
	for seed := range uint64(8) {
		tuner := problem(seed, 60, 3, 1, func(x []float64, noise float64) float64 { return x[0] + 0.2*x[1]*x[1] + 0.2*noise }).newTuner(&Scratch{})
		pick := datatest.Must(tuner.chooseGamma())
		best := pick
		for i, trial := range tuner.trials {
			if trial.Mean() < tuner.trials[best].Mean() {
				best = i
			}
		}
		own, least := tuner.trials[pick].Loss, tuner.trials[best].Loss
		if pick > best || own.Mean() > least.Mean()+least.standardError(own) {
			t.Errorf("seed %d: γ = %g has the error %g, and γ = %g has %g", seed, gammaGrid[pick], own.Mean(), gammaGrid[best], least.Mean())
		}
		if pick < best {
			smaller++
		}
	}
	if smaller == 0 {
		t.Error("the least error always won, however narrowly")
	}
}

func TestStandardErrorIsThatOfTheMeanDifference(t *testing.T) {
	datatest.Near(t, "of 0, 2, 0, 2", Loss{byGroup: []float64{1, 4, 3, 6}}.standardError(Loss{byGroup: []float64{1, 2, 3, 4}}), 0.5, 1e-12)
}

func TestTuningFollowsTheTarget(t *testing.T) {
	lineGamma, clean := chosen(problem(3, 120, 2, 1, func(x []float64, _ float64) float64 { return x[0] }))
	_, noisy := chosen(problem(3, 120, 2, 1, func(x []float64, noise float64) float64 { return x[0] + noise }))
	waveGamma, _ := chosen(problem(3, 120, 2, 1, wave))
	if waveGamma < 10*lineGamma || noisy.Lambda < 100*clean.Lambda {
		t.Errorf("γ is %g for a line and %g for a wave; λ is %g without noise and %g with", lineGamma, waveGamma, clean.Lambda, noisy.Lambda)
	}
}

func TestFormsAreRecognised(t *testing.T) {
	k := problem(4, 60, 2, 1, wave)
	for _, want := range []Form{{}, {Baseline: true}, {Total: true, Baseline: true}} {
		data := func(int) target.Data {
			return target.Data{Len: 60, At: func(i int) (float64, target.Composition) {
				of, y := target.Composition{{Element: 1, N: 1 + i%7}, {Element: 8, N: 1 + i%3}}, k.Y.At(i, 0)
				if want.Baseline {
					y -= 100 * float64(of[1].N) / float64(of.Centres())
				}
				if want.Total {
					y *= float64(of.Centres())
				}
				return y, of
			}}
		}
		found := Forms{Kernel: k, Targets: []config.Target{{}, {Baseline: config.None, Extensive: config.Fixed(false)}}, Training: data, Data: data}.Choose()
		if found[0].Form != want || found[1].Form != (Form{}) {
			t.Errorf("got %+v, want %+v and then the plain form that is asked for", found, want)
		}
	}
}

func TestFeaturesMoveOnlyForAGain(t *testing.T) {
	search := func(given config.Features, noise func(config.Features) float64) Found {
		problems := func(f config.Features) ([]Kernel, error) {
			return []Kernel{problem(5, 60, 2, 1, func(x []float64, random float64) float64 { return x[0] + noise(f)*random })}, nil
		}
		f := Features{Lengths: Lengths{Spacing: 1.4}, Given: given, Problems: problems}
		return datatest.Must(f.Choose(datatest.Must(problems(f.Usual(given)))))
	}
	open := config.Features{RadialScaling: config.AutoScaling}
	if found := search(open, func(config.Features) float64 { return 0.1 }); found.Features != (Lengths{}).Usual(open) || found.Share != 1 {
		t.Errorf("with nothing to gain: %+v", found)
	}
	longAndSharp := func(f config.Features) float64 { return f.Sigma / f.Cutoff }
	if found := search(open, longAndSharp); found.Features.Cutoff <= usualCutoff || found.Features.Sigma >= usualSigma || found.Share > 0.8 {
		t.Errorf("where a long cutoff and a small σ gain: %+v", found)
	}
	if found := search(config.Features{Cutoff: 3.3}, longAndSharp); found.Features.Cutoff != 3.3 {
		t.Errorf("a given cutoff became %g", found.Features.Cutoff)
	}
	if far := (Lengths{Spacing: 2.4}).Usual(open); far.Cutoff <= usualCutoff || far.Sigma <= usualSigma {
		t.Errorf("lengths do not follow the spacing: %+v", far)
	}
}
