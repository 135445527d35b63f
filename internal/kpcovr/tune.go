package kpcovr

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"soapmap/internal/linalg"
)

// The values that auto stands for when there is no target to tune on.
const (
	DefaultGamma  = 0.1
	DefaultLambda = 1e-3
)

// GammaGrid returns the γ that tuning tries. The scaled features' mean squared
// distance is 2, so they run from a nearly linear kernel to a local one.
func GammaGrid() []float64 { return []float64{0.01, 0.03, 0.1, 0.3, 1, 3, 10} }

// λ is tried at the powers of ten in this range, from a start within it.
const (
	leastExponent = -6
	startExponent = -3
	mostExponent  = 2
)

// Tuning chooses settings by their errors on held-out folds of some training samples.
type Tuning struct {
	// Gram returns the kernel among the samples for each of Kernels values of γ,
	// in ascending order. Each result may overwrite the one before.
	Gram    func(kernel int) (*mat.Dense, error)
	Kernels int

	Y      *mat.Dense // scaled
	Groups []int      // samples of one group are held out together
	Seed   uint64

	Settings              Settings
	AutoLambda, AutoAlpha bool
}

// trial is the validation error of ridge regression at one λ.
type trial struct {
	exponent             int
	lambda               float64
	error, standardError float64
}

type tuner struct {
	Tuning
	folds   []*fold
	loaded  int
	scratch linalg.Buffer
}

// Choose returns the index of the chosen kernel, and the settings with the
// chosen λ and α.
func (t Tuning) Choose() (kernel int, settings Settings, err error) {
	search := &tuner{Tuning: t, folds: newFolds(t.Y, t.Groups, t.Seed), loaded: -1}
	settings = t.Settings
	if t.Kernels > 1 || t.AutoLambda {
		if kernel, settings.Lambda, err = search.chooseRidge(); err != nil {
			return 0, settings, err
		}
	}
	if t.AutoAlpha {
		if err = search.load(kernel); err != nil {
			return 0, settings, err
		}
		settings.Alpha, err = search.chooseAlpha(settings)
	}
	return kernel, settings, err
}

func (t *tuner) load(kernel int) error {
	if kernel == t.loaded {
		return nil
	}
	gram, err := t.Gram(kernel)
	if err != nil {
		return err
	}
	if err := checkFinite(gram.Trace() * gram.Trace()); err != nil {
		return err
	}
	for _, f := range t.folds {
		f.load(gram)
	}
	t.loaded = kernel
	return nil
}

// chooseRidge takes the smallest γ within one standard error of the best, since
// a larger one always costs projection loss.
func (t *tuner) chooseRidge() (kernel int, lambda float64, err error) {
	var trials []trial
	best, exponent := 0, startExponent
	for kernel := range t.Kernels {
		if err := t.load(kernel); err != nil {
			return 0, 0, err
		}
		next := t.bestLambda(exponent)
		trials, exponent = append(trials, next), next.exponent
		if next.error < trials[best].error {
			best = kernel
		}
		if isPast(trials, best) {
			break
		}
	}
	for kernel < best && trials[kernel].error > trials[best].error+trials[best].standardError {
		kernel++
	}
	if math.IsInf(trials[kernel].error, 1) {
		return 0, 0, errNotPositive(trials[kernel].lambda)
	}
	return kernel, trials[kernel].lambda, nil
}

// isPast reports whether a larger γ is not worth trying. The error can stay
// flat before it falls, so the more is left to learn, the more it must have risen.
func isPast(trials []trial, best int) bool {
	const mostlyLearned, halfLearned = 0.1, 0.5
	least, last := trials[best], len(trials)-1
	return least.error < halfLearned && trials[last].error > least.error+least.standardError ||
		least.error < mostlyLearned && last >= best+2
}

// bestLambda walks downhill from 10^start, the best λ of the γ before. A step
// must gain a little, so that a flat curve ends the walk.
func (t *tuner) bestLambda(start int) trial {
	if !t.AutoLambda {
		return t.try(0, t.Settings.Lambda)
	}
	const leastGain = 0.005
	best := t.try(start, math.Pow10(start))
	// A large λ lies on a plateau, from which a better small one is out of sight.
	if start > startExponent+1 {
		if small := t.try(startExponent, math.Pow10(startExponent)); small.error < best.error {
			best, start = small, startExponent
		}
	}
	for _, step := range []int{1, -1} {
		for e := start + step; e >= leastExponent && e <= mostExponent; e += step {
			next := t.try(e, math.Pow10(e))
			if next.error > best.error*(1-leastGain) {
				break
			}
			best = next
		}
		if best.exponent != start {
			break
		}
	}
	return best
}

// try gives an infinite error to a λ that is too small to factorise with.
func (t *tuner) try(exponent int, lambda float64) trial {
	var squares []float64
	for _, f := range t.folds {
		errors, err := f.ridgeErrors(lambda, &t.scratch)
		if err != nil {
			return trial{exponent: exponent, lambda: lambda, error: math.Inf(1)}
		}
		squares = append(squares, errors...)
	}
	mean, deviation := stat.PopMeanStdDev(squares, nil)
	if math.IsNaN(mean) {
		mean = math.Inf(1)
	}
	return trial{exponent, lambda, mean, deviation / math.Sqrt(float64(len(squares)))}
}

// chooseAlpha breaks near ties towards ½, which is the exact minimum on the
// training samples. The curve is flat around it, so noise would decide otherwise.
func (t *tuner) chooseAlpha(settings Settings) (float64, error) {
	grid := AlphaGrid()
	totals := make([]float64, len(grid))
	for _, f := range t.folds {
		if err := f.addSweepLosses(totals, settings); err != nil {
			return 0, err
		}
	}
	const tie = 0.01
	least := floats.Min(totals)
	best := grid[floats.MinIdx(totals)]
	for i, alpha := range grid {
		if totals[i] <= least*(1+tie) && math.Abs(alpha-0.5) < math.Abs(best-0.5) {
			best = alpha
		}
	}
	return best, nil
}
