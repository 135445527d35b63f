package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

// The values that auto stands for when there is no target to tune on.
const (
	DefaultGamma  = 0.1
	DefaultLambda = 1e-3
)

// gammaGrid runs from a nearly linear kernel to a local one: the scaled
// features' mean squared distance is 2.
var gammaGrid = []float64{0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10}

// A step is λ on a grid of half decades: 1 at step 0, 3 at step 1, 10 at step 2.
const (
	leastStep, mostStep = -18, 4
	decade              = 2
)

func lambdaAt(step int) float64 {
	if step%decade == 0 {
		return math.Pow10(step / decade)
	}
	return 3 / math.Pow10((1-step)/decade) // by division, so that it prints as it reads
}

// roughSteps cover the range, since the error has plateaus that a walk cannot cross.
var roughSteps = []int{0, -4, -8, -12}

// Kernel chooses γ, λ and α.
type Kernel struct {
	Set
	Kernel   kernels.Kernel
	Settings kpcovr.Settings
	// Gram, if set, gives the model's kernel among the samples: that of a sparse fit.
	Gram func(kernels.Kernel) (*mat.Dense, error)

	AutoGamma, AutoLambda, AutoAlpha bool
	Seed                             uint64
}

// trial is the best λ that was found for one γ.
type trial struct {
	step int
	Loss
}

type tuner struct {
	Kernel
	gammas  []float64
	series  func(i int) *mat.Dense
	loaded  int
	gram    *mat.Dense
	trials  map[int]trial
	scratch *Scratch
}

func (k Kernel) newTuner(scratch *Scratch) *tuner {
	t := &tuner{Kernel: k, gammas: []float64{k.Kernel.Gamma}, loaded: -1, trials: map[int]trial{}, scratch: scratch}
	if k.AutoGamma {
		t.gammas = gammaGrid
	}
	if k.Gram == nil {
		t.series = k.Kernel.GramSeries(k.Samples, t.gammas)
	}
	return t
}

// Choose returns γ, and the settings with λ and α.
func (k Kernel) Choose() (gamma float64, settings kpcovr.Settings, err error) {
	t, chosen := k.newTuner(&Scratch{}), 0
	if settings = k.Settings; k.AutoGamma || k.AutoLambda {
		if chosen, err = t.chooseGamma(); err != nil {
			return 0, settings, err
		}
	}
	if err = t.load(chosen); err != nil {
		return 0, settings, err
	}
	if k.AutoLambda {
		best := t.trials[chosen]
		settings.Lambda = lambdaAt(t.bestOf(best, best.step+1, best.step-1).step)
	}
	if k.AutoAlpha {
		t.scratch = nil
		settings.Alpha, err = k.chooseAlpha(t.gram, settings)
	}
	return t.gammas[chosen], settings, err
}

func (t *tuner) load(i int) (err error) {
	if i == t.loaded {
		return nil
	}
	if t.loaded = i; t.Gram == nil {
		t.gram = t.series(i)
	} else {
		kernel := t.Kernel.Kernel
		kernel.Gamma = t.gammas[i]
		if t.gram, err = t.Gram(kernel); err != nil {
			return err
		}
	}
	return kpcovr.CheckGram(t.gram)
}

// roughGamma tries every other γ upwards, until the error has clearly risen. It
// can stay flat before it falls, so while little is learned the search goes on.
func (t *tuner) roughGamma() (best int, err error) {
	const risen, halfLearned = 0.03, 0.4
	best = min(1, len(t.gammas)-1)
	for i, from := best, -1; i < len(t.gammas); i, from = i+2, i {
		if err := t.try(i, from); err != nil {
			return 0, err
		}
		if least := t.trials[best]; t.trials[i].Mean() < least.Mean() {
			best = i
		} else if least.Mean() < halfLearned*t.unlearned() && least.clearlyBeats(t.trials[i].Loss, risen) {
			break
		}
	}
	if math.IsInf(t.trials[best].Mean(), 1) {
		return 0, fault.Input("the kernel plus a regularization of %g is not positive definite; raise model.regularization", t.lambda(t.trials[best].step))
	}
	return best, nil
}

// unlearned returns the loss of predicting the mean.
func (t *tuner) unlearned() float64 { return t.loss(t.Y).Mean() }

// chooseGamma takes the smallest γ within one standard error of the best, since
// a larger one always costs projection loss. Among few samples that error is
// large, so it counts only up to a share of the loss.
func (t *tuner) chooseGamma() (int, error) {
	const mostForgone = 0.03
	rough, err := t.roughGamma()
	if err != nil {
		return 0, err
	}
	best := rough
	for _, i := range []int{rough + 1, rough - 1} {
		if i < 0 || i >= len(t.gammas) {
			continue
		}
		if err := t.try(i, rough); err != nil {
			return 0, err
		}
		if t.trials[i].Mean() < t.trials[best].Mean() {
			best = i
		}
	}
	chosen, least := best, t.trials[best]
	for ; chosen > 0; chosen-- {
		if err := t.try(chosen-1, chosen); err != nil {
			return 0, err
		}
		if smaller := t.trials[chosen-1]; smaller.Mean() > least.Mean()+min(least.standardError(smaller.Loss), mostForgone*least.Mean()) {
			break
		}
	}
	return chosen, nil
}

// try finds the best λ for gammas[i], unless that is known. It starts from that
// of gammas[from] if there is one: at small γ, the best λ is proportional to γ.
func (t *tuner) try(i, from int) error {
	if _, known := t.trials[i]; known {
		return nil
	}
	if err := t.load(i); err != nil {
		return err
	}
	if from < 0 {
		t.trials[i] = t.walk(roughSteps...)
	} else {
		start := t.trials[from].step + (i-from)/2*decade
		t.trials[i] = t.walk(start, start-decade)
	}
	return nil
}

// walk goes downhill by decades from the best of some steps, which descend.
func (t *tuner) walk(starts ...int) trial {
	if !t.AutoLambda {
		return t.bestOf(trial{}, 0)
	}
	for k := range starts {
		starts[k] = min(max(starts[k], leastStep), mostStep)
	}
	tried := slices.Compact(starts)
	best := t.bestOf(trial{step: tried[0]}, tried...)
	for {
		next := slices.DeleteFunc([]int{best.step + decade, best.step - decade}, func(step int) bool {
			return step < leastStep || step > mostStep || slices.Contains(tried, step)
		})
		if len(next) == 0 {
			return best
		}
		best, tried = t.bestOf(best, next...), append(tried, next...)
	}
}

// bestOf tries some steps against the best so far. A smaller λ must gain a
// little, so that a flat curve ends at its better conditioned end.
func (t *tuner) bestOf(best trial, steps ...int) trial {
	const leastGain = 0.003
	steps = slices.DeleteFunc(slices.Clone(steps), func(step int) bool { return step < leastStep || step > mostStep })
	lambdas := make([]float64, len(steps))
	for k, step := range steps {
		lambdas[k] = t.lambda(step)
	}
	for k, residuals := range t.Residuals(t.gram, t.scratch, lambdas...) {
		next, bar := trial{steps[k], t.loss(residuals)}, best.Mean()
		if steps[k] < best.step {
			bar *= 1 - leastGain
		}
		if next.Mean() < bar {
			best = next
		}
	}
	return best
}

func (t *tuner) lambda(step int) float64 {
	if t.AutoLambda {
		return lambdaAt(step)
	}
	return t.Settings.Lambda
}
