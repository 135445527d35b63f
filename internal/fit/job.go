// Package fit takes a data set through a fit: it picks the route that fits in
// memory, has every auto chosen, fetches features in batches, solves, and places
// every sample on the map.
package fit

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/progress"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/features"
	"soapmap/internal/fit/plan"
	"soapmap/internal/fit/search"
	"soapmap/internal/localglobal"
)

// Machine is what a job may use, and where it reports.
type Machine struct {
	Memory   int64 // bytes
	UseCache bool
	Progress *progress.Reporter
	Warn     func(format string, args ...any)
}

// Structures stay in memory up to this many atoms, which take about atomBytes each.
const (
	keptAtoms = 500_000
	atomBytes = 120
)

// KeptAtoms returns the number of atoms up to which the input stays in memory.
func (m Machine) KeptAtoms() int { return int(min(keptAtoms, m.Memory/16/atomBytes)) }

// Job is a data set with its features.
type Job struct {
	Machine
	// Config is the user's, joined with all that has been chosen so far.
	Config    *config.Config
	Data      *dataset.Dataset
	Extractor *features.Extractor
	// Reasons say what was chosen and why, a sentence each.
	Reasons []string

	given   config.Features // of which any may be auto
	lengths search.Lengths
	held    *mat.Dense                          // the structures' pooled features, if they are kept
	varied  map[config.Features]features.Recipe // the last one with a variety, which the search may settle on
}

// NewJob settles what needs no search, and gives the job the usual features for
// its data. Close it after use.
func NewJob(c *config.Config, data *dataset.Dataset, machine Machine) (*Job, error) {
	j := &Job{Machine: machine, Config: c, Data: data, Reasons: slices.Clone(data.Notes), given: c.Features()}
	if data.Table.OfAtoms() || c.FeatureFile() != "" { // a variety is among the SOAP vectors of a structure
		j.given.Variety = config.Fixed(0.0)
	}
	j.lengths.Fading = len(c.Targets) > 0 && c.FeatureFile() == ""
	choices := features.ChooseElements(c, data)
	if choices.Compression == config.OneSided {
		j.Progress.Note("%d elements: using soap.compression: one_sided", len(choices.Species))
	}
	if len(c.Targets) == 0 {
		choices.Method = map[string]string{config.KPCovR: config.KPCA, config.PCovR: config.PCA}[c.Model.Method]
	}
	j.settle(choices)
	if c.FeatureFile() == "" && (j.given.Cutoff == 0 || j.given.Sigma == 0 || j.given.RadialScaling == config.AutoScaling) {
		if err := j.measureSpacing(); err != nil {
			return nil, err
		}
	}
	return j, j.useFeatures(j.lengths.Usual(j.given))
}

// Resume returns the job of a stored data set and recipe. Close it after use.
func Resume(c *config.Config, data *dataset.Dataset, recipe features.Recipe, machine Machine) (j *Job, err error) {
	j = &Job{Machine: machine, Config: c, Data: data}
	if err = data.Reopen(c); err != nil {
		return nil, err
	}
	if j.Extractor, err = features.Open(recipe, c); err != nil {
		return nil, err
	}
	if err = j.Extractor.Load(false); err != nil {
		j.Close()
		return nil, err
	}
	return j, nil
}

// Close releases the job's files.
func (j *Job) Close() { j.Extractor.Close() }

// settle is the one place where choices join the config.
func (j *Job) settle(choices config.Choices) { j.Config = j.Config.With(choices) }

func (j *Job) explain(format string, args ...any) {
	j.Reasons = append(j.Reasons, fmt.Sprintf(format, args...))
}

func (j *Job) measureSpacing() (err error) {
	table := j.Data.Fitted()
	if train := table.In(sample.Train); len(train) > 0 {
		some := dataset.Subset(train, features.SpacingStructures, j.Config.Split.Seed)
		j.lengths.Spacing, err = features.Spacing(j.Data.Catalogue, j.source(table, features.Shape{}).Structures(some))
	}
	return err
}

func (j *Job) useFeatures(f config.Features) (err error) {
	j.settle(config.Choices{Features: &f})
	j.Extractor, err = j.newExtractor(j.Config)
	return err
}

// newExtractor fits what the features take from the training samples.
func (j *Job) newExtractor(c *config.Config) (*features.Extractor, error) {
	if recipe, known := j.varied[c.Features()]; known {
		return features.Open(recipe, c)
	}
	plain, err := features.New(c, j.Data)
	if err != nil || c.Samples.Variety.Value == 0 {
		return plain, err
	}
	source := features.Source{Extractor: plain, Catalogue: j.Data.Catalogue, Samples: j.Data.Table.Samples}
	varied, err := source.WithVariety(j.Data.Table.In(sample.Train), c.Samples.Variety.Value, c.Split.Seed)
	if err == nil {
		j.varied = map[config.Features]features.Recipe{c.Features(): varied.Recipe}
	}
	return varied, err
}

func (j *Job) source(table *dataset.Table, shape features.Shape) *features.Source {
	return &features.Source{Extractor: j.Extractor, Shape: shape, Catalogue: j.Data.Catalogue, Samples: table.Samples}
}

// Source gives the features of the map's samples.
func (j *Job) Source() *features.Source {
	source := j.source(j.Data.Table, features.ShapeOf(j.Config))
	if source.Shape.Pooled() {
		source.Held = j.held
	}
	return source
}

func (j *Job) local() localglobal.Problem {
	return localglobal.Problem{Config: j.Config, Data: j.Data, Extractor: j.Extractor}
}

// Check refuses what reading allows but a fit does not.
func (j *Job) Check() error {
	if j.Data.Structures != nil {
		if err := j.local().Check(); err != nil {
			return err
		}
		if err := checkEnough(j.Data.Structures, plan.LeastSamples, "structures"); err != nil {
			return err
		}
	}
	least := plan.LeastSamples
	if j.Config.Model.MakesMap() {
		least = max(least, j.Config.Model.Components+1)
	}
	if j.Data.Table.Folds() > 0 { // of which the first is the largest, or nearly
		return checkEnough(j.Data.Table.HoldingOut(1), least, "samples in a fold's fit")
	}
	return checkEnough(j.Data.Table, least, "samples")
}

func checkEnough(table *dataset.Table, least int, what string) error {
	train := table.Count(sample.Train)
	if train >= least {
		return nil
	}
	advice := "give more structures"
	if table.Count(sample.Test) > 0 && table.Folds() == 0 {
		advice += ", or lower split.test_fraction"
	}
	if least > plan.LeastSamples {
		advice += ", or lower model.components"
	}
	if table.Count(sample.Unlabelled) > 0 {
		advice += "; those that lack a target do not count"
	}
	if table.Count(sample.Excluded) > 0 {
		advice += "; nor do those that are excluded"
	}
	return fault.Input("too few %s: %d of %d are for training, and this fit needs at least %d; %s", what, train, len(table.Samples), least, advice)
}
