package fit

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/features"
	"soapmap/internal/fit/plan"
	"soapmap/internal/localglobal"
	"soapmap/internal/target"
)

// Result is a finished run.
type Result struct {
	Config   *config.Config // resolved
	Data     *dataset.Dataset
	Recipe   features.Recipe
	Features int // their number, as the user sees them
	Reasons  []string

	Map *Outcome
	// Structures is the structure model of a local-from-global map, and
	// Contributions has a row for each of the data's Centres. Else both are nil.
	Structures    *Outcome
	Contributions *mat.Dense
}

// Fitted returns the outcome that predicts the user's own values.
func (r *Result) Fitted() *Outcome {
	if r.Structures != nil {
		return r.Structures
	}
	return r.Map
}

// Blinds fits a model that knows no geometry to each target of one of the run's
// outcomes. They are nil if the compositions are not known.
func (r *Result) Blinds(o *Outcome) []*target.Blind {
	blinds := make([]*target.Blind, len(o.Model.Targets))
	if len(blinds) == 0 || r.Data.Compositions == nil {
		return blinds
	}
	training := o.Table.Data(o.Table.In(sample.Train))
	for j, t := range o.Model.Targets {
		blinds[j] = target.NewBlind(t, training(j))
	}
	return blinds
}

// Run makes the map, by the routes of the job's plan.
func (j *Job) Run(routes *plan.Plan) (*Result, error) {
	partition, err := j.partition(routes)
	if err != nil {
		return nil, err
	}
	result, err := j.fitMap(j.Config, partition, routes.Routes[ofMap])
	if err == nil {
		j.Config = result.Config
	}
	return result, err
}

// partition is the first two steps of a local-from-global map.
type partition struct {
	*Outcome
	contributions *mat.Dense
}

// partition returns nil for a map that needs none.
func (j *Job) partition(routes *plan.Plan) (*partition, error) {
	if j.Data.Structures == nil {
		return nil, nil
	}
	solution, _, choices, err := j.structureProblem(j.Config, j.Data.Structures, routes.Routes[ofStructures]).solve()
	if err != nil {
		return nil, err
	}
	j.settle(choices)
	shares, err := j.share(solution.Model, 0, len(j.Data.Entries))
	if err != nil {
		return nil, err
	}
	shared := j.newPartition(solution.Model, shares)
	return shared, crossValidate(shared.Outcome, func(table *dataset.Table) *problem {
		return j.structureProblem(j.Config, table, routes.Routes[ofStructures])
	})
}

func (j *Job) share(model *Model, lo, hi int) (*localglobal.Shares, error) {
	stage := j.Progress.Stage("partition", hi-lo)
	defer stage.Done()
	return j.local().Share(model.Predictors[0].Model, model.Targets, lo, hi, stage.Add)
}

func (j *Job) newPartition(model *Model, shares *localglobal.Shares) *partition {
	return &partition{newOutcome(j.Data.Structures, model, shares.Outputs, shares.Novelty), shares.Contributions}
}

// regression returns what the map is fitted to.
func (j *Job) regression(shared *partition) localglobal.Regression {
	if shared == nil {
		return j.directRegression(j.Data.Table)
	}
	return j.local().Atoms(shared.Model.Targets, shared.contributions)
}

// fitMap makes the map under the settings c, which may differ from the job's in method.
func (j *Job) fitMap(c *config.Config, shared *partition, route plan.Route) (*Result, error) {
	regression := j.regression(shared)
	regression.Source.Shape = features.ShapeOf(c) // a linear method has no additive kernel
	outcome, choices, err := j.mapProblem(c, regression, route).run()
	if err != nil {
		return nil, err
	}
	c = c.With(choices).With(routeChoices(route))
	err = crossValidate(outcome, func(table *dataset.Table) *problem {
		ofFold := localglobal.Regression{Table: table, Source: regression.Source, Targets: regression.Targets}
		if shared == nil {
			ofFold.Targets = table.NewTargets(c.Targets)
		}
		return j.mapProblem(c, ofFold, route)
	})
	return j.result(c, outcome, shared), err
}

func (j *Job) result(c *config.Config, outcome *Outcome, shared *partition) *Result {
	r := &Result{Config: c, Data: j.Data, Recipe: j.Extractor.Recipe, Features: j.Extractor.ExportedWidth(), Reasons: j.Reasons, Map: outcome}
	if shared != nil {
		r.Structures, r.Contributions = shared.Outcome, shared.contributions
	}
	return r
}

// KPCA returns the first axes of the map that ignores the targets, with the
// kernel and the route of a finished one.
func (j *Job) KPCA(r *Result, components int) (*mat.Dense, error) {
	c := r.Config.Clone()
	c.Targets, c.Model.Components, c.Model.Sweep, c.Model.Method = nil, components, false, config.KPCA
	if !r.Config.Model.UsesKernel() {
		c.Model.Method = config.PCA
	}
	routes, err := j.plan(c, j.Extractor, false)
	if err != nil {
		return nil, err
	}
	outcome, _, err := j.mapProblem(c, localglobal.Regression{Table: r.Map.Table, Source: j.Source()}, routes.Routes[ofMap]).run()
	if err != nil {
		return nil, err
	}
	return outcome.Coordinates(), nil
}
