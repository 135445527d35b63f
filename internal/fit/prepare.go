package fit

import (
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/kernels"
)

// columnRows bounds the training vectors that columns are chosen on.
const columnRows = 10_000

// SearchFeatures is Search for a command that fits nothing, and so needs none
// unless some features are auto.
func (j *Job) SearchFeatures() error {
	if j.given == j.Config.Features() || len(j.Config.Targets) == 0 || j.Config.FeatureFile() != "" {
		return j.Extractor.Load(false)
	}
	if err := j.Check(); err != nil {
		return err
	}
	routes, err := j.Plan(false)
	if err != nil {
		return err
	}
	return j.Search(routes, false)
}

// PrepareFeatures does the work on the chosen features that all of a job's fits
// share. With hold, pooled ones are kept in memory where that pays.
func (j *Job) PrepareFeatures(hold bool) (err error) {
	if err := j.selectColumns(); err != nil {
		return err
	}
	if source := j.Source(); hold && source.HeldBytes(source.Width(), j.Memory) > 0 {
		j.held, err = source.Hold(j.UseCache, j.Progress)
	}
	return err
}

func (j *Job) selectColumns() error {
	settings, table := j.Config.SOAP.Select, j.Data.Table
	if settings.Count == 0 || settings.Count >= j.Extractor.ExportedWidth() || !j.Extractor.HasVectors() {
		return nil
	}
	if err := checkEnough(table, 2, "samples to choose columns on"); err != nil {
		return err
	}
	source, train := j.Source(), table.In(sample.Train)
	train = dataset.Subset(train, max(2, len(train)*columnRows/source.Rows(train)), j.Config.Split.Seed)
	stage := j.Progress.Stage("select columns", len(train))
	training, err := source.Gather(train, stage.Add)
	if err != nil {
		return err
	}
	picked := j.Extractor.PickColumns(training.X, kernels.Selection(settings.Method), settings.Count)
	stage.Done()
	if len(picked) < settings.Count {
		j.Warn("soap.select keeps %d columns, not %d, as the others add nothing", len(picked), settings.Count)
	}
	return j.Extractor.Keep(picked)
}
