package estimator

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/fit/search"
	"soapmap/internal/kernels"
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
	autoGamma, n := s.Gamma == nil && p.kernel.HasGamma(), p.Samples.Len()
	if n < leastTuned || !autoGamma && s.Lambda != nil && s.Alpha != nil {
		return nil
	}
	subset := selection.Random(n, min(n, mostTuned), s.Seed)
	slices.Sort(subset)
	tuning := search.Kernel{
		Set: search.NewSet(p.Samples.Subset(subset), kernels.SelectRows(p.Y, subset), nil, nil), Kernel: p.kernel, Settings: p.settings,
		AutoGamma: autoGamma, AutoLambda: s.Lambda == nil, AutoAlpha: s.Alpha == nil, Seed: s.Seed,
	}
	if p.active != nil {
		tuning.Gram = func(kernel kernels.Kernel) (*mat.Dense, error) {
			space, err := p.space(kernel)
			if err != nil {
				return nil, err
			}
			return space.Gram(tuning.Samples), nil
		}
	}
	var err error
	p.kernel.Gamma, p.settings, err = tuning.Choose()
	return err
}
