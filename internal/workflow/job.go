package workflow

import (
	"fmt"
	"io"

	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/fit"
	"soapmap/internal/fit/plan"
	"soapmap/internal/report/style"
)

// job is an input that has been read, in the command that works on it.
type job struct {
	*Env
	*fit.Job
}

func (e *Env) machine() fit.Machine {
	return fit.Machine{Memory: e.MemoryLimit, UseCache: !e.NoCache, Progress: e.Progress, Warn: e.warn}
}

// read goes through the input once, and settles what a sample is. Close the job after use.
func (e *Env) read(c *config.Config) (*job, error) {
	in, err := e.openInput(c.Input)
	if err != nil {
		return nil, err
	}
	data, choices, err := e.readData(in, c)
	if err != nil {
		return nil, err
	}
	read, err := fit.NewJob(c.With(choices), data, e.machine())
	if err != nil {
		return nil, err
	}
	return &job{e, read}, nil
}

// readData shows the progress of reading, and its warnings even if it fails.
func (e *Env) readData(in *dataset.Input, c *config.Config) (*dataset.Dataset, config.Choices, error) {
	stage := e.Progress.Stage("read", 0)
	data, choices, err := dataset.Read(in, c, e.machine().KeptAtoms(), func() { stage.Add(1) })
	stage.Done()
	for _, warning := range data.Warnings {
		e.warn("%s", warning)
	}
	return data, choices, err
}

// prepare does all that comes between reading and a fit. A dry run ends with the
// plan for the usual features, and returns none.
func (j *job) prepare(sharded bool) (*plan.Plan, error) {
	if err := j.checkAnnotations(); err != nil {
		return nil, err
	}
	if err := j.Check(); err != nil {
		return nil, err
	}
	routes, err := j.Plan(sharded)
	if err != nil {
		return nil, err
	}
	if j.DryRun {
		_, err := io.WriteString(j.Stdout, j.describeInput()+"\n"+routes.String())
		return nil, err
	}
	if err := j.Search(routes, sharded); err != nil {
		return nil, err
	}
	if routes, err = j.Plan(sharded); err != nil {
		return nil, err
	}
	j.Progress.Note("%s; %s", j.describeInput(), routes.Describe(0))
	if routes.Reason != "" {
		j.Progress.Note("model.active: auto goes sparse, because %s", routes.Reason)
	}
	return routes, j.PrepareFeatures(true)
}

func (j *job) describeInput() string {
	atomCount, _ := j.Data.Totals()
	return fmt.Sprintf("%s, %s, %s; %s", style.Counted(len(j.Data.Entries), "structure"), style.Counted(atomCount, "atom"),
		style.Counted(len(j.Config.SOAP.Species), "element"), style.Counted(j.Extractor.ExportedWidth(), "feature"))
}
