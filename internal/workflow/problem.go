package workflow

import (
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/features"
	"soapmap/internal/fit"
	"soapmap/internal/fit/plan"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

// resolveMethod names the method that is left when there is no target.
func resolveMethod(c *config.Config) {
	unmixed := map[string]string{config.KPCovR: config.KPCA, config.PCovR: config.PCA}
	if method, ok := unmixed[c.Model.Method]; ok && len(c.Targets) == 0 {
		c.Model.Method = method
	}
}

func mixes(c *config.Config) bool {
	return c.Model.Method == config.KPCovR || c.Model.Method == config.PCovR
}

func fitTargets(targets []config.Target) []fit.Target {
	converted := make([]fit.Target, len(targets))
	for i, target := range targets {
		converted[i] = fit.Target{Name: target.Name, Log: target.Transform == config.Log}
	}
	return converted
}

// problem returns the fit of the map under the settings c, which may differ
// from the job's in method.
func (j *job) problem(c *config.Config, route plan.Route) *fit.Problem {
	p := &fit.Problem{
		Source: j.source(j.table, shapeOf(c)), Table: j.table, Targets: fitTargets(c.Targets),
		Kernel: kernels.Kernel{Type: kernels.Linear}, Route: route, Selection: kernels.Selection(c.Model.Selection),
		Settings: kpcovr.Settings{
			Alpha: c.Model.Alpha.Value, Lambda: valueOr(c.Model.Regularization, kpcovr.DefaultLambda),
			Sweep: c.Model.Sweep, Unmixed: c.Model.MakesMap() && !mixes(c),
		},
		ByStructure: c.Split.By == config.Structure || j.partitioned != nil, Seed: c.Split.Seed, Progress: j.Progress,
	}
	if !isLinear(c) {
		p.Kernel = kernels.Kernel{
			Type: kernels.Type(c.Kernel.Type), Gamma: valueOr(c.Kernel.Gamma, kpcovr.DefaultGamma),
			Offset: c.Kernel.Offset, Degree: c.Kernel.Degree, Table: j.kernelTable,
		}
	}
	if c.Model.MakesMap() {
		p.Settings.Components = c.Model.Components
	}
	if p.Settings.Unmixed {
		p.Settings.Alpha = 1
	}
	p.AutoAlpha = mixes(c) && c.Model.Alpha.IsAuto()
	p.AutoGamma = len(c.Targets) > 0 && p.Kernel.HasGamma() && c.Kernel.Gamma.IsAuto()
	p.AutoLambda = c.Model.Regularization.IsAuto() && (!p.Settings.Unmixed || p.AutoGamma)
	return p
}

func valueOr(setting config.Auto[float64], otherwise float64) float64 {
	if setting.IsAuto() {
		return otherwise
	}
	return setting.Value
}

// resolve writes what a solved problem chose into its config. The settings that
// its method does not use get numbers too, so that no auto is left.
func resolve(c *config.Config, p *fit.Problem) {
	c.Split.Group, c.Model.Predictor = config.None, config.ThroughMap
	for i := range c.Targets {
		c.Targets[i].Type, c.Targets[i].Extensive, c.Targets[i].Baseline = config.Number, config.Fixed(false), config.None
	}
	c.Model.Alpha, c.Model.Regularization = config.Fixed(p.Settings.Alpha), config.Fixed(p.Settings.Lambda)
	if p.Kernel.HasGamma() {
		c.Kernel.Gamma = config.Fixed(p.Kernel.Gamma)
	}
	c.Kernel.Gamma = config.Fixed(valueOr(c.Kernel.Gamma, kpcovr.DefaultGamma))
	c.Model.PartitionRegularization = config.Fixed(valueOr(c.Model.PartitionRegularization, p.Settings.Lambda))
	c.Model.Subsample, c.Model.Active = config.Fixed(p.Route.Subsample), config.ActiveNone
	if p.Route.Active > 0 {
		c.Model.Active = config.Active(p.Route.Active)
	}
}

// plan picks the routes: that of the map, then that of its structure model.
func (j *job) plan(c *config.Config, mustStream bool) (*plan.Plan, error) {
	shapes := []plan.Shape{j.planShape("The map", c, j.table, shapeOf(c))}
	shapes[0].MustStream = mustStream
	if j.structures != nil {
		shapes = append(shapes, j.planShape("The structure model", c, j.structures, structureShape(c)))
	}
	request := plan.Request{Limit: j.MemoryLimit, Subsample: c.Model.Subsample.Value}
	if c.Model.UsesKernel() {
		request.Active, request.MaySparse = max(0, int(c.Model.Active)), c.Model.Active == config.ActiveAuto
	}
	return plan.Make(shapes, request)
}

func (j *job) planShape(name string, c *config.Config, table *dataset.Table, shape features.Shape) plan.Shape {
	source, train := j.source(table, shape), table.In(sample.Train)
	auto := c.Model.Alpha.IsAuto() && mixes(c) || c.Kernel.Gamma.IsAuto() && !isLinear(c) || c.Model.Regularization.IsAuto()
	s := plan.Shape{
		Name: name, Samples: len(table.Samples), Train: len(train),
		Rows: source.Rows(fit.Range(0, len(table.Samples))), TrainRows: source.Rows(train),
		Width: j.width(), BatchRows: j.extractor.BatchRows(), Outputs: c.Model.Components + len(c.Targets),
		Linear: isLinear(c), Tunes: auto && len(c.Targets) > 0,
	}
	// A structure in use also has its cell list, and its place in a batch.
	const activeAtomBytes = 400
	atomCount, largest := 0, dataset.Entry{}
	for _, entry := range j.catalogue.Entries {
		if atomCount += entry.Atoms; entry.Atoms > largest.Atoms {
			largest = entry
		}
	}
	if shape.Additive || j.structures != nil {
		s.BatchRows += largest.Centres
	}
	s.Input = int64(min(atomCount, j.keptAtoms()))*atomBytes + int64(largest.Atoms)*activeAtomBytes + j.heldSize()
	if layout := j.extractor.Recipe.File; layout != nil && layout.Kernel {
		s.Input += 8 * int64(layout.Columns) * int64(layout.Columns)
	}
	return s
}
