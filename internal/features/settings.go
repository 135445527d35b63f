package features

import (
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/soap"
)

// MostUncompressed is the number of elements past which auto compresses.
const MostUncompressed = 8

// ShapeOf returns what a sample of a config's map is.
func ShapeOf(c *config.Config) Shape {
	shape := Shape{Atoms: c.Samples.Level == config.Atom, Sum: c.Samples.Pooling == config.Sum}
	shape.Additive = !shape.Atoms && c.Kernel.Additive && !c.IsLinear() && c.Kernel.File == ""
	shape.Merge = shape.Additive && c.Kernel.MergeCopies
	return shape
}

// ChooseElements settles the species, the centres and the compression.
func ChooseElements(c *config.Config, data *dataset.Dataset) config.Choices {
	choices := config.Choices{Species: c.SOAP.Species}
	if choices.Species == nil {
		choices.Species = data.Species
	}
	if c.SOAP.Compression == config.Automatic {
		if choices.Compression = config.None; len(choices.Species) > MostUncompressed && c.FeatureFile() == "" {
			choices.Compression = config.OneSided
		}
	}
	// A centre that never occurs would make the resolved config contradict itself.
	choices.Centers = slices.DeleteFunc(slices.Clone(c.SOAP.Centers), func(e atoms.Element) bool { return !slices.Contains(choices.Species, e) })
	return choices
}

// New returns the extractor for a data set, under a config whose features are
// resolved. Close it after use.
func New(c *config.Config, data *dataset.Dataset) (*Extractor, error) {
	if c.FeatureFile() == "" {
		return newSOAP(Recipe{SOAP: soapOptions(c, data.Pairs)})
	}
	atomCount, centres := data.Totals()
	total := Place{Structures: len(data.Entries), AtomCount: atomCount, Centres: centres}
	layout, err := newFileLayout(c.FeatureFile(), c.Kernel.File != "", total, ShapeOf(c))
	if err != nil {
		return nil, err
	}
	return Open(Recipe{File: layout}, c)
}

// Open returns the extractor of a stored recipe. Close it after use.
func Open(recipe Recipe, c *config.Config) (*Extractor, error) {
	if recipe.SOAP != nil {
		return newSOAP(recipe)
	}
	return newFromFile(recipe, c.FeatureFile(), c.SOAP.Centers)
}

func soapOptions(c *config.Config, pairs [][2]atoms.Element) *soap.Options {
	s := c.SOAP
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
