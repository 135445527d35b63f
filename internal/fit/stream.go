package fit

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/fit/plan"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/selection"
)

// meanSamples is the number of samples whose mean row is taken off before the
// sums. Any rough estimate keeps their digits.
const meanSamples = 256

// Pilot is what a streamed fit fixes on a subsample, and all its shards share.
type Pilot struct {
	Space    *kpcovr.FeatureSpace `json:"space"`
	Targets  kpcovr.TargetScaling `json:"targets"`
	Settings kpcovr.Settings      `json:"settings"`
	Novelty  *kpcovr.Novelty      `json:"novelty"`
}

// Prepare fixes the scale of the features, the active set and the auto settings.
func (p *Problem) Prepare() (*Pilot, error) {
	indices := p.subsample()
	training, err := p.gather(indices)
	if err != nil {
		return nil, err
	}
	var active *mat.Dense
	if p.Route.Active > 0 {
		stage := p.Progress.Stage("active set", 0)
		active = kernels.SelectRows(training.Samples.X, p.Kernel.Pick(training.Samples.X, p.Selection, p.Route.Active, p.Seed))
		stage.Done()
	}
	space := func(gamma float64) (*kpcovr.FeatureSpace, error) {
		if active == nil {
			return kpcovr.LinearSpace(training.Scaling), nil
		}
		kernel := p.Kernel
		kernel.Gamma = gamma
		return kpcovr.SparseSpace(training.Scaling, kernel, active)
	}
	err = p.tune(training, indices, func(s *kernels.Samples, gammas []float64) func(int) (*mat.Dense, error) {
		return func(i int) (*mat.Dense, error) {
			tried, err := space(gammas[i])
			if err != nil {
				return nil, err
			}
			return tried.Gram(s), nil
		}
	})
	if err != nil {
		return nil, err
	}

	pilot := &Pilot{Targets: training.Targets, Settings: p.Settings, Novelty: p.novelty(training)}
	if pilot.Space, err = space(p.Kernel.Gamma); err != nil {
		return nil, err
	}
	few := training.Samples.Within(selection.Random(len(indices), meanSamples, p.Seed), 8*meanSamples, 1)
	pilot.Space.CentreOn(training.Samples.Subset(few))
	return pilot, nil
}

// subsample returns the training samples of the pilot, in ascending order.
func (p *Problem) subsample() []int {
	train := p.Table.In(sample.Train)
	var indices []int
	rows := 0
	for _, position := range selection.Random(len(train), p.Route.Subsample, p.Seed) {
		rows += p.Source.Rows(train[position : position+1])
		if rows > plan.CentresPerSample*p.Route.Subsample && len(indices) >= plan.LeastSamples {
			break
		}
		indices = append(indices, train[position])
	}
	slices.Sort(indices)
	return indices
}

// Accumulate sums over some training samples.
func (p *Problem) Accumulate(pilot *Pilot, indices []int) (*kpcovr.Sums, error) {
	stage := p.Progress.Stage("accumulate", len(indices))
	sums := &kpcovr.Sums{}
	err := p.Source.Each(indices, func(first int, batch *kernels.Samples) error {
		pilot.Space.Accumulate(sums, batch, p.scaledY(indices[first:first+batch.Len()], pilot.Targets))
		stage.Add(batch.Len())
		return nil
	})
	if err != nil {
		return nil, err
	}
	stage.Done()
	return sums, nil
}

// Solve fits from the sums over all training samples, and overwrites them.
func (p *Pilot) Solve(sums *kpcovr.Sums) (*kpcovr.Solution, error) {
	return p.Space.Solve(sums, p.Targets, p.Settings)
}
