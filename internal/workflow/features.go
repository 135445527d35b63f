package workflow

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/npy"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/features"
	"soapmap/internal/kernels"
	"soapmap/internal/soap"
)

const (
	// mostUncompressed is the number of elements past which auto compresses.
	mostUncompressed = 8
	// columnRows bounds the training vectors that columns are chosen on.
	columnRows = 10_000
)

// isLinear reports whether a config's model is linear in the features.
func isLinear(c *config.Config) bool { return !c.Model.UsesKernel() || c.Kernel.Type == config.Linear }

// shapeOf returns what a sample of the map is.
func shapeOf(c *config.Config) features.Shape {
	shape := features.Shape{Atoms: c.Samples.Level == config.Atom, Sum: c.Samples.Pooling == config.Sum}
	shape.Additive = !shape.Atoms && c.Kernel.Additive && !isLinear(c) && c.Kernel.Type != config.Precomputed
	shape.Merge = shape.Additive && c.Kernel.MergeCopies
	return shape
}

// featureFile returns the file that stands in for SOAP, or "".
func featureFile(c *config.Config) string {
	if c.Kernel.Type == config.Precomputed {
		return c.Kernel.File
	}
	return c.Input.Features
}

func (j *job) chooseFeatures() (err error) {
	c := j.config
	if c.SOAP.Species == nil {
		c.SOAP.Species = j.survey.Species
	}
	if c.SOAP.Compression == config.Automatic {
		if c.SOAP.Compression = config.None; len(c.SOAP.Species) > mostUncompressed && featureFile(c) == "" {
			c.SOAP.Compression = config.OneSided
			j.Progress.Note("%d elements: using soap.compression: one_sided", len(c.SOAP.Species))
		}
	}
	// A centre that never occurs would make the resolved config contradict itself.
	c.SOAP.Centers = slices.DeleteFunc(c.SOAP.Centers, func(e atoms.Element) bool { return !slices.Contains(c.SOAP.Species, e) })

	recipe := features.Recipe{SOAP: soapOptions(c, j.survey.Pairs)}
	if path := featureFile(c); path != "" {
		atomCount, centres := j.catalogue.Totals()
		total := features.Place{Structures: len(j.catalogue.Entries), AtomCount: atomCount, Centres: centres}
		recipe.SOAP = nil
		if recipe.File, err = features.NewFileLayout(path, c.Kernel.Type == config.Precomputed, total, shapeOf(c)); err != nil {
			return err
		}
	}
	j.extractor, err = newExtractor(recipe, c)
	return err
}

func newExtractor(recipe features.Recipe, c *config.Config) (*features.Extractor, error) {
	if recipe.SOAP != nil {
		return features.NewSOAP(recipe)
	}
	return features.NewFromFile(recipe, featureFile(c), c.SOAP.Centers)
}

func soapOptions(c *config.Config, pairs [][2]atoms.Element) *soap.Options {
	s := c.WithUnsearchedSOAP().SOAP
	options := &soap.Options{
		Cutoff: s.Cutoff, Sigma: s.Sigma, Smoothing: s.Smoothing, CenterWeight: s.CenterWeight, NMax: s.NMax, LMax: s.LMax,
		Species: s.Species, Centers: s.Centers, Pairs: pairs,
		Normalize: s.Normalize, OneSided: s.Compression == config.OneSided, ByElement: c.Samples.ByElement.Value,
	}
	if r := s.RadialScaling; r != (config.RadialScaling{}) {
		options.RadialScaling = &soap.RadialScaling{Rate: r.Rate, Scale: r.Scale, Exponent: r.Exponent}
	}
	return options
}

func (j *job) source(table *dataset.Table, shape features.Shape) *features.Source {
	source := &features.Source{Extractor: j.extractor, Shape: shape, Catalogue: j.catalogue, Samples: table.Samples}
	if shape.Pooled() && table == j.table {
		source.Held = j.held
	}
	return source
}

// prepareFeatures does the work on features that all of a job's fits share.
func (j *job) prepareFeatures() error {
	if j.config.Kernel.Type == config.Precomputed {
		return j.loadKernel()
	}
	if err := j.selectColumns(); err != nil {
		return err
	}
	if j.heldSize() == 0 {
		return nil
	}
	return j.holdFeatures()
}

func (j *job) loadKernel() error {
	path := j.config.Kernel.File
	values, err := npy.ReadMatrix(path)
	if err != nil {
		return err
	}
	rows, columns := values.Dims()
	if j.kernelTable = kernels.NewTable(values, rows); rows != columns || math.IsNaN(j.kernelTable.Self[0]) {
		return fault.Input("%s: a precomputed kernel must be square and symmetric, and this %d×%d matrix is not", path, rows, columns)
	}
	return nil
}

func (j *job) selectColumns() error {
	settings := j.config.SOAP.Select
	if settings.Count == 0 || settings.Count >= j.extractor.ExportedWidth() {
		return nil
	}
	source := j.source(j.table, shapeOf(j.config))
	train := j.table.In(sample.Train)
	if err := checkEnough(j.table, 2, "samples to choose columns on"); err != nil {
		return err
	}
	train = dataset.Subset(train, max(2, len(train)*columnRows/source.Rows(train)), j.config.Split.Seed)
	stage := j.Progress.Stage("select columns", len(train))
	training, err := source.Gather(train, stage.Add)
	if err != nil {
		return err
	}
	picked := j.extractor.PickColumns(training.X, kernels.Selection(settings.Method), settings.Count)
	stage.Done()
	if len(picked) < settings.Count {
		j.warn("soap.select keeps %d columns, not %d, as the others add nothing", len(picked), settings.Count)
	}
	return j.extractor.Keep(picked)
}

// width returns the length that vectors have once their columns are chosen.
func (j *job) width() int {
	if count := j.config.SOAP.Select.Count; count > 0 && count < j.extractor.ExportedWidth() {
		return count
	}
	return j.extractor.Width()
}
