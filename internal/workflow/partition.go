package workflow

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/features"
	"soapmap/internal/fit"
	"soapmap/internal/fit/plan"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/localglobal"
)

// partition is the first half of a local-from-global map.
type partition struct {
	model         *kpcovr.Model
	targets       []config.Target
	predicted     *mat.Dense // for each structure, in the units of its property
	contributions *mat.Dense // of each centre, also those that samples.limit leaves out
}

// structureShape is what a sample of the structure model is: always a mean.
func structureShape(c *config.Config) features.Shape {
	return features.Shape{Additive: !isLinear(c), Merge: !isLinear(c) && c.Kernel.MergeCopies}
}

// isTotal reports whether the contributions add up to a target, not average to it.
func isTotal(c *config.Config, target config.Target) bool {
	return c.Samples.Pooling == config.Sum && !target.PerAtom
}

func (j *job) checkPartition() error {
	c := j.config
	for _, index := range j.partitioned {
		target := c.Targets[index]
		if c.Kernel.Type == config.Precomputed {
			return fault.Input("%q belongs to whole structures, and a precomputed kernel cannot share it out among atoms; "+
				"set samples.level: structure", target.Name)
		}
		if target.Transform == config.Log && isTotal(c, target) {
			return fault.Input("the atoms' contributions cannot add up to %q if its logarithm is fitted; "+
				"drop transform: log, or set samples.pooling: mean", target.Name)
		}
	}
	return checkEnough(j.structures, plan.LeastSamples, "structures")
}

// partition fits the structure model, and makes its contributions the atoms' targets.
func (j *job) partition(route plan.Route) (*partition, error) {
	c, result := j.config, &partition{targets: j.targetsOf(j.structures)}
	means := &dataset.Table{Samples: j.structures.Samples, Y: mat.DenseCopyOf(j.structures.Y)}
	j.scaleTotals(means.Y, result.targets, func(value, centres float64) float64 { return value / centres })

	settings := c.Clone()
	settings.Targets, settings.Model.Method = result.targets, config.KRR
	if !c.Model.UsesKernel() {
		settings.Model.Method = config.Ridge
	}
	settings.Model.Regularization = c.Model.PartitionRegularization
	p := j.problem(settings, route)
	p.Table, p.Source = means, j.source(means, structureShape(c))
	var err error
	if result.model, err = p.Model(); err != nil {
		return nil, err
	}
	c.Model.PartitionRegularization = config.Fixed(p.Settings.Lambda)
	if p.Kernel.HasGamma() {
		c.Kernel.Gamma = config.Fixed(p.Kernel.Gamma)
	}
	c.Kernel.Additive = true

	if err := j.shareOut(result); err != nil {
		return nil, err
	}
	j.scaleTotals(result.predicted, result.targets, func(value, centres float64) float64 { return value * centres })
	return result, nil
}

func (j *job) scaleTotals(y *mat.Dense, targets []config.Target, scale func(value, centres float64) float64) {
	for column, target := range targets {
		for i, entry := range j.catalogue.Entries {
			if isTotal(j.config, target) {
				y.Set(i, column, scale(y.At(i, column), float64(entry.Centres)))
			}
		}
	}
}

// shareOut predicts every centre and structure, and writes the contributions
// into the table of atoms.
func (j *job) shareOut(result *partition) error {
	n, targets := len(j.structures.Samples), fitTargets(result.targets)
	_, centreCount := j.catalogue.Totals()
	result.predicted, result.contributions = mat.NewDense(n, len(targets), nil), mat.NewDense(centreCount, len(targets), nil)
	stage, passed := j.Progress.Stage("partition", n), 0
	source := j.source(j.structures, features.Shape{Additive: true, Merge: structureShape(j.config).Merge})
	err := source.Each(fit.Range(0, n), func(first int, batch *kernels.Samples) error {
		centres, structures := localglobal.Partition(result.model, batch)
		kernels.RowRange(result.predicted, first, first+batch.Len()).Copy(structures)
		kernels.RowRange(result.contributions, passed, passed+len(batch.RowOf)).Copy(centres)
		passed += len(batch.RowOf)
		stage.Add(batch.Len())
		return nil
	})
	if err != nil {
		return err
	}
	fit.ToUserUnits(result.predicted, targets)
	fit.ToUserUnits(result.contributions, targets)
	for i, centre := range j.survey.CentreNumbers(j.table) {
		for column, index := range j.partitioned {
			j.table.Y.Set(i, index, result.contributions.At(centre, column))
		}
	}
	stage.Done()
	return nil
}
