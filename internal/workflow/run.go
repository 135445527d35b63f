package workflow

import (
	"io"

	"soapmap/internal/base/outdir"
	"soapmap/internal/config"
	"soapmap/internal/fit"
	"soapmap/internal/fit/plan"
)

// fitted is a job whose map is made.
type fitted struct {
	*job
	config    *config.Config // of this fit, resolved
	problem   *fit.Problem
	outcome   *fit.Outcome
	partition *partition // nil unless the map is local from global
}

// Run is the main job: structures in, map and report out.
func (e *Env) Run(c *config.Config) error {
	if err := outdir.Check(c.Output.Dir, outputNames(c)...); err != nil && !e.DryRun {
		return err
	}
	j, routes, err := e.start(c, false)
	if j != nil {
		defer j.close()
	}
	if err != nil || e.DryRun {
		return err
	}
	var shared *partition
	if j.structures != nil {
		if shared, err = j.partition(routes.Routes[1]); err != nil {
			return err
		}
	}
	f, err := j.fit(c, routes.Routes[0], c.Output.Writes("model"))
	if err != nil {
		return err
	}
	f.partition = shared
	return f.publish()
}

// start does all that comes before a fit. A dry run ends with the plan.
func (e *Env) start(c *config.Config, sharded bool) (*job, *plan.Plan, error) {
	resolveMethod(c)
	j, err := e.read(c)
	if err != nil {
		return nil, nil, err
	}
	if err := j.checkFittable(); err != nil {
		return j, nil, err
	}
	j.warnOfTotals()
	if sharded {
		if err := j.checkShardable(); err != nil {
			return j, nil, err
		}
	}
	routes, err := j.plan(c, sharded)
	if err != nil {
		return j, nil, err
	}
	if e.DryRun {
		_, err := io.WriteString(e.Stdout, j.describeInput()+"\n"+routes.String())
		return j, routes, err
	}
	e.Progress.Note("%s; %s", j.describeInput(), routes.Describe(0))
	if routes.Reason != "" {
		e.Progress.Note("model.active: auto goes sparse, because %s", routes.Reason)
	}
	return j, routes, j.prepareFeatures()
}

// fit makes the map under the settings c, and resolves them.
func (j *job) fit(c *config.Config, route plan.Route, withNovelty bool) (*fitted, error) {
	p := j.problem(c, route)
	p.WithNovelty = withNovelty
	outcome, err := p.Run()
	if err != nil {
		return nil, err
	}
	resolve(c, p)
	return &fitted{job: j, config: c, problem: p, outcome: outcome}, nil
}
