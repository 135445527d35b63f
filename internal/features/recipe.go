// Package features gives samples their feature vectors, in batches: from SOAP,
// or from the rows of a user's file.
package features

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
	"soapmap/internal/soap"
)

// Recipe says how a centre or a structure gets its vector. A saved map holds it.
type Recipe struct {
	SOAP *soap.Options // nil if a file has the vectors
	File *FileLayout
	// Variety adds columns to SOAP's; nil adds none.
	Variety *Variety
	// Selected lists the columns that are kept, among those that featurize
	// would export; nil keeps all.
	Selected []int
}

// Shape says what a sample is.
type Shape struct {
	Atoms bool // a centre, not a structure
	Sum   bool // a structure adds its centres up, not their mean
	// Additive keeps a structure's centres apart, and Merge makes one row of
	// its symmetry copies.
	Additive bool
	Merge    bool
}

// Pooled reports whether a structure is one vector.
func (s Shape) Pooled() bool { return !s.Atoms && !s.Additive }

// Item is some centres of a structure, and its place in the input.
type Item struct {
	Structure *atoms.Structure
	Atoms     []int // all centres, unless the samples are atoms
	Place
}

// Place counts what the input holds before a structure.
type Place struct{ Structures, AtomCount, Centres int }

// After returns the place that follows a structure.
func (p Place) After(atomCount, centres int) Place {
	return Place{p.Structures + 1, p.AtomCount + atomCount, p.Centres + centres}
}

// descriptor is a way to get vectors. Both methods overwrite dst.
type descriptor interface {
	width() int
	exportedWidth() int
	columns() []soap.Column
	centres(dst *mat.Dense, items []Item) error
	pooled(dst *mat.Dense, items []Item, mean bool) error
}

// Extractor follows a Recipe. It is not safe for concurrent use.
type Extractor struct {
	Recipe  Recipe
	Centers []atoms.Element // nil for all

	descriptor   descriptor
	kept         []soap.Column
	table        *kernels.Table // a precomputed kernel, once it is loaded
	full, narrow linalg.Buffer
}

// newSOAP returns the extractor of a recipe that has SOAP options.
func newSOAP(recipe Recipe) (*Extractor, error) {
	calculator, err := soap.New(*recipe.SOAP)
	if err != nil {
		return nil, err
	}
	e := &Extractor{Recipe: recipe, Centers: recipe.SOAP.Centers, descriptor: soapDescriptor{calculator}}
	if recipe.Variety != nil {
		if e.descriptor, err = withVariety(soapDescriptor{calculator}, recipe.Variety); err != nil {
			return nil, err
		}
	}
	return e, e.Keep(recipe.Selected)
}

// Width returns the length of a vector in a batch. SOAP vectors are shorter
// there than their exported form, but have the same dot products.
func (e *Extractor) Width() int {
	if e.kept != nil {
		return len(e.kept)
	}
	return e.descriptor.width()
}

// ExportedWidth returns the number of features as the user sees them.
func (e *Extractor) ExportedWidth() int {
	if e.kept != nil {
		return len(e.kept)
	}
	return e.descriptor.exportedWidth()
}

// Columns describes the exported columns in terms of those of a batch.
func (e *Extractor) Columns() []soap.Column {
	if e.kept == nil {
		return e.descriptor.columns()
	}
	columns := make([]soap.Column, len(e.kept))
	for j, column := range e.kept {
		columns[j] = soap.Column{Label: column.Label, Index: j, Factor: 1}
	}
	return columns
}

// Export overwrites dst with the given columns of x.
func Export(dst, x *mat.Dense, columns []soap.Column) {
	kernels.EachRow(dst, func(i int, row []float64) {
		source := x.RawRowView(i)
		for j := range columns {
			if column := &columns[j]; column.Index >= 0 {
				row[j] = column.Factor * source[column.Index]
			} else {
				row[j] = 0
			}
		}
	})
}

// Batch returns the samples of items. They are valid until the next call.
func (e *Extractor) Batch(items []Item, shape Shape) (*kernels.Samples, error) {
	starts := make([]int, len(items)+1)
	for i, item := range items {
		starts[i+1] = starts[i] + len(item.Atoms)
	}
	var x *mat.Dense
	var err error
	if shape.Pooled() {
		x = e.full.Shaped(len(items), e.descriptor.width())
		err = e.descriptor.pooled(x, items, !shape.Sum)
	} else {
		x = e.full.Shaped(starts[len(items)], e.descriptor.width())
		err = e.descriptor.centres(x, items)
	}
	if err != nil {
		return nil, err
	}
	if e.kept != nil {
		narrow := e.narrow.Shaped(x.RawMatrix().Rows, len(e.kept))
		Export(narrow, x, e.kept)
		x = narrow
	}
	if shape.Additive {
		return kernels.Structures(x, starts, !shape.Sum, shape.Merge), nil
	}
	return &kernels.Samples{X: x}, nil
}

// BatchRows returns the number of rows that a batch should have.
func (e *Extractor) BatchRows() int {
	const values, least, most = 8 << 20, 16, 2048
	return min(max(values/e.descriptor.width(), least), most)
}

type soapDescriptor struct{ *soap.Calculator }

func (d soapDescriptor) width() int             { return d.Width() }
func (d soapDescriptor) exportedWidth() int     { return d.ExportedWidth() }
func (d soapDescriptor) columns() []soap.Column { return d.Columns() }

func (d soapDescriptor) centres(dst *mat.Dense, items []Item) error {
	sites := make([]soap.Sites, len(items))
	for i, item := range items {
		sites[i] = soap.Sites{Structure: item.Structure, Atoms: item.Atoms}
	}
	return d.Atoms(dst, sites)
}

func (d soapDescriptor) pooled(dst *mat.Dense, items []Item, mean bool) error {
	structures := make([]*atoms.Structure, len(items))
	for i, item := range items {
		structures[i] = item.Structure
	}
	return d.Pooled(dst, structures, mean)
}
