package estimator

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/selection"
)

// Settings are chosen on at most mostTuned samples. Fewer than leastTuned leave
// too little to hold out, and keep the defaults.
const (
	leastTuned = 10
	mostTuned  = 2000
)

// tune chooses what s leaves open.
func (p *problem) tune(s Settings) error {
	gammas := []float64{p.kernel.Gamma}
	if s.Gamma == nil && p.kernel.HasGamma() {
		gammas = kpcovr.GammaGrid()
	}
	n := p.Samples.Len()
	if n < leastTuned || len(gammas) == 1 && s.Lambda != nil && s.Alpha != nil {
		return nil
	}
	subset := selection.Random(n, min(n, mostTuned), s.Seed)
	slices.Sort(subset)
	chosen, settings, err := kpcovr.Tuning{
		Gram: p.grams(p.Samples.Subset(subset), gammas), Kernels: len(gammas),
		Y: kernels.SelectRows(p.Y, subset), Groups: subset, Seed: s.Seed,
		Settings: p.settings, AutoLambda: s.Lambda == nil, AutoAlpha: s.Alpha == nil,
	}.Choose()
	p.kernel.Gamma, p.settings = gammas[chosen], settings
	return err
}

// grams returns a function that gives the model's kernel among s at gammas[i].
func (p *problem) grams(s *kernels.Samples, gammas []float64) func(i int) (*mat.Dense, error) {
	if p.active == nil {
		series := p.kernel.GramSeries(s, gammas)
		return func(i int) (*mat.Dense, error) { return series(i), nil }
	}
	return func(i int) (*mat.Dense, error) {
		kernel := p.kernel
		kernel.Gamma = gammas[i]
		space, err := p.space(kernel)
		if err != nil {
			return nil, err
		}
		return space.Gram(s), nil
	}
}
