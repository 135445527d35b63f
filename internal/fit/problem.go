// Package fit takes a table of samples through a fit: it fetches their features
// in batches, tunes, solves, and places every sample on the map.
package fit

import (
	"math"
	"runtime"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/progress"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/features"
	"soapmap/internal/fit/plan"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

// Target is what a fit needs to know of a property.
type Target struct {
	Name string
	Log  bool
}

// Problem is a fit to be made. Solving it fills in the settings that are auto.
type Problem struct {
	Source  *features.Source
	Table   *dataset.Table
	Targets []Target

	Kernel    kernels.Kernel
	Settings  kpcovr.Settings
	Route     plan.Route
	Selection kernels.Selection

	AutoGamma, AutoLambda, AutoAlpha bool
	// ByStructure holds the atoms of a structure out together while tuning.
	ByStructure bool
	WithNovelty bool
	Seed        uint64

	Progress *progress.Reporter
}

// Outcome is a finished fit.
type Outcome struct {
	Solution  *kpcovr.Solution
	Novelty   *kpcovr.Novelty // nil unless asked for
	Placement *Placement
}

// Run solves the problem and places all samples.
func (p *Problem) Run() (*Outcome, error) {
	outcome, trained, err := p.solve()
	if err != nil {
		return nil, err
	}
	runtime.GC() // so that the batches reuse the kernel's pages
	train := p.Table.In(sample.Train)
	outcome.Placement = p.NewPlacement(outcome.Solution, 0, len(p.Table.Samples))
	var left []int
	for i, s := range p.Table.Samples {
		if s.Split != sample.Train || trained == nil {
			left = append(left, i)
		}
	}
	if trained != nil {
		outcome.Placement.store(train, *trained)
	}
	if err := p.Place(outcome.Solution, left, outcome.Placement); err != nil {
		return nil, err
	}
	outcome.Solution.Orient(outcome.Placement.Outputs, train)
	return outcome, nil
}

// Model solves the problem, and places no sample.
func (p *Problem) Model() (*kpcovr.Model, error) {
	outcome, _, err := p.solve()
	if err != nil {
		return nil, err
	}
	return outcome.Solution.Model, nil
}

// solve also returns the training samples' places, if they came with the solution.
func (p *Problem) solve() (*Outcome, *kpcovr.Placed, error) {
	if !p.Route.Streamed {
		return p.solveFull()
	}
	pilot, err := p.Prepare()
	if err != nil {
		return nil, nil, err
	}
	runtime.GC()
	sums, err := p.Accumulate(pilot, p.Table.In(sample.Train))
	if err != nil {
		return nil, nil, err
	}
	stage := p.Progress.Stage("fit", 0)
	solution, err := pilot.Solve(sums)
	stage.Done()
	return &Outcome{Solution: solution, Novelty: pilot.Novelty}, nil, err
}

func (p *Problem) solveFull() (*Outcome, *kpcovr.Placed, error) {
	train := p.Table.In(sample.Train)
	training, err := p.gather(train)
	if err != nil {
		return nil, nil, err
	}
	err = p.tune(training, train, func(s *kernels.Samples, gammas []float64) func(int) (*mat.Dense, error) {
		series := p.Kernel.GramSeries(s, gammas)
		return func(i int) (*mat.Dense, error) { return series(i), nil }
	})
	if err != nil {
		return nil, nil, err
	}

	stage := p.Progress.Stage("kernel", 0)
	gram := p.Kernel.Gram(training.Samples)
	stage.Done()
	stage = p.Progress.Stage("fit", 0)
	solution, trained, err := kpcovr.SolveFull(training, p.Kernel, gram, p.Settings)
	if err != nil {
		return nil, nil, err
	}
	stage.Done()
	return &Outcome{Solution: solution, Novelty: p.novelty(training)}, &trained, nil
}

// gather fetches some training samples and scales them by their own statistics.
// The targets are scaled by those of all training samples.
func (p *Problem) gather(indices []int) (t kpcovr.Training, err error) {
	if t.Targets, err = p.TargetScaling(); err != nil {
		return t, err
	}
	t.Y = p.scaledY(indices, t.Targets)
	name := "featurize"
	if p.Source.Held != nil {
		name = "scale"
	}
	stage := p.Progress.Stage(name, len(indices))
	if t.Samples, err = p.Source.Gather(indices, stage.Add); err != nil {
		return t, err
	}
	if p.Kernel.Type != kernels.Precomputed {
		t.Scaling, err = kpcovr.NewScaling(t.Samples)
		t.Scaling.Apply(t.Samples.X)
	}
	stage.Done()
	return t, err
}

func (p *Problem) novelty(training kpcovr.Training) *kpcovr.Novelty {
	if !p.WithNovelty {
		return nil
	}
	defer p.Progress.Stage("landmarks", 0).Done()
	return kpcovr.NewNovelty(training, p.Kernel, p.Settings.Lambda, p.Seed)
}

// TargetScaling measures the training targets, and refuses a constant one.
func (p *Problem) TargetScaling() (kpcovr.TargetScaling, error) {
	if p.Table.Y == nil {
		return kpcovr.TargetScaling{}, nil
	}
	train := p.Table.In(sample.Train)
	scaling := kpcovr.NewTargetScaling(p.fittedY(train))
	for j, unit := range scaling.Unit {
		if unit == 0 {
			return scaling, fault.Input("the target %q is constant (%g) over the %d training samples, so there is nothing to learn; "+
				"choose another target", p.Targets[j].Name, p.Table.Y.At(train[0], j), len(train))
		}
	}
	return scaling, nil
}

// fittedY returns some samples' targets as the model sees them, but for scaling.
func (p *Problem) fittedY(indices []int) *mat.Dense {
	y := kernels.SelectRows(p.Table.Y, indices)
	transform(y, p.Targets, math.Log)
	return y
}

func (p *Problem) scaledY(indices []int, scaling kpcovr.TargetScaling) *mat.Dense {
	if p.Table.Y == nil {
		return nil
	}
	y := p.fittedY(indices)
	scaling.Apply(y)
	return y
}

// ToUserUnits undoes the targets' transforms in a model's predictions. The
// exponent is bounded, so that a wild extrapolation stays a number.
func ToUserUnits(predicted *mat.Dense, targets []Target) {
	transform(predicted, targets, func(x float64) float64 { return math.Exp(min(x, 300)) })
}

func transform(y *mat.Dense, targets []Target, f func(float64) float64) {
	for j, target := range targets {
		if target.Log {
			kernels.EachRow(y, func(_ int, row []float64) { row[j] = f(row[j]) })
		}
	}
}
