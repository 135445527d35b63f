package fit

import (
	"runtime"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/selection"
)

// Additive samples are tuned on this many sites, but on no fewer structures.
const (
	tuningSites      = 12_000
	tuningStructures = 50
)

// gramSeries returns a function that gives the kernel among s at gammas[i].
type gramSeries func(s *kernels.Samples, gammas []float64) func(i int) (*mat.Dense, error)

// tune chooses the settings that are auto, on a subset of the training samples.
// indices gives their rows in the table.
func (p *Problem) tune(training kpcovr.Training, indices []int, series gramSeries) error {
	if !p.AutoGamma && !p.AutoLambda && !p.AutoAlpha {
		return nil
	}
	gammas := []float64{p.Kernel.Gamma}
	if p.AutoGamma {
		gammas = kpcovr.GammaGrid()
	}
	stage := p.Progress.Stage("tune", len(gammas)+1)

	subset := selection.Random(len(indices), p.Route.Tuning, p.Seed)
	subset = training.Samples.Within(subset, max(tuningSites, p.Route.Tuning), tuningStructures)
	slices.Sort(subset)
	groups := slices.Clone(subset)
	if p.ByStructure {
		for i, position := range subset {
			groups[i] = p.Table.Samples[indices[position]].Structure
		}
	}
	gram := series(training.Samples.Subset(subset), gammas)
	chosen, settings, err := kpcovr.Tuning{
		Gram: func(i int) (*mat.Dense, error) {
			defer stage.Add(1)
			return gram(i)
		},
		Kernels: len(gammas), Y: kernels.SelectRows(training.Y, subset), Groups: groups, Seed: p.Seed,
		Settings: p.Settings, AutoLambda: p.AutoLambda, AutoAlpha: p.AutoAlpha,
	}.Choose()
	if err != nil {
		return err
	}
	p.Kernel.Gamma, p.Settings = gammas[chosen], settings
	p.AutoGamma, p.AutoLambda, p.AutoAlpha = false, false, false
	runtime.GC() // so that the kernel reuses the folds' pages
	stage.Done()
	return nil
}
