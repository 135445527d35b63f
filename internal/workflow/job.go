package workflow

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/features"
	"soapmap/internal/fit/plan"
	"soapmap/internal/kernels"
)

// Structures stay in memory up to this many atoms, which take about atomBytes each.
const (
	keptAtoms = 500_000
	atomBytes = 120
)

// job is an input that has been read, with its samples and their features.
type job struct {
	*Env
	config    *config.Config // resolved as the job goes on
	survey    *dataset.Survey
	catalogue *dataset.Catalogue
	table     *dataset.Table

	// A local-from-global map also has a table of all structures, with the
	// targets that are partitioned.
	structures  *dataset.Table
	partitioned []int

	extractor   *features.Extractor
	kernelTable *kernels.Table // a precomputed kernel
	held        *mat.Dense     // the structures' pooled features, if they are kept
}

// read goes through the input once, and settles what a sample and its features are.
func (e *Env) read(c *config.Config) (*job, error) {
	*c = *c.WithUnsearchedSOAP()
	in, err := e.openInput(c.Input)
	if err != nil {
		return nil, err
	}
	j := &job{Env: e, config: c}
	stage := e.Progress.Stage("read", 0)
	if j.survey, err = dataset.NewSurvey(in, c, e.keptAtoms(), func() { stage.Add(1) }); err != nil {
		return nil, err
	}
	stage.Done()
	j.catalogue, j.table, j.partitioned = j.survey.Catalogue, j.survey.Samples(), j.survey.Partitioned()
	c.Samples.Level = config.Structure
	if j.table.Samples[0].Atom >= 0 {
		c.Samples.Level = config.Atom
	}
	if err := j.split(); err != nil {
		return nil, err
	}
	for _, warning := range j.survey.Warnings {
		e.warn("%s", warning)
	}
	return j, j.chooseFeatures()
}

func (e *Env) keptAtoms() int { return int(min(keptAtoms, e.MemoryLimit/16/atomBytes)) }

func (j *job) close() { j.extractor.Close() }

// targetsOf returns the targets that one of the job's tables has columns for.
func (j *job) targetsOf(table *dataset.Table) []config.Target {
	if table != j.structures {
		return j.config.Targets
	}
	var targets []config.Target
	for _, index := range j.partitioned {
		targets = append(targets, j.config.Targets[index])
	}
	return targets
}

func (j *job) split() error {
	if j.partitioned == nil {
		return j.survey.Split(j.table)
	}
	j.structures = j.survey.Structures()
	if err := j.survey.Split(j.structures); err != nil {
		return err
	}
	j.table.Inherit(j.structures, j.partitioned)
	return nil
}

// checkFittable refuses what reading allows but a fit does not.
func (j *job) checkFittable() error {
	if err := j.checkAnnotations(); err != nil {
		return err
	}
	c := j.config
	if j.partitioned != nil {
		if err := j.checkPartition(); err != nil {
			return err
		}
	}
	least := plan.LeastSamples
	if c.Model.MakesMap() {
		least = max(least, c.Model.Components+1)
	}
	return checkEnough(j.table, least, "samples")
}

func checkEnough(table *dataset.Table, least int, what string) error {
	train := len(table.In(sample.Train))
	if train >= least {
		return nil
	}
	advice := "give more structures"
	if len(table.In(sample.Test)) > 0 {
		advice += ", or lower split.test_fraction"
	}
	if least > plan.LeastSamples {
		advice += ", or lower model.components"
	}
	if slices.ContainsFunc(table.Samples, func(s sample.Sample) bool { return s.Split == sample.Unlabelled }) {
		advice += "; those that lack a target do not count"
	}
	return fault.Input("too few %s: %d of %d are for training, and this fit needs at least %d; %s", what, train, len(table.Samples), least, advice)
}
