package features

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/npy"
	"soapmap/internal/dataset"
	"soapmap/internal/soap"
)

// What a row of a user's file belongs to.
const (
	perStructure = "structure"
	perAtom      = "atom"
	perCentre    = "centre"
)

// FileLayout describes a .npy file of features, or of a precomputed kernel.
type FileLayout struct {
	RowPer  string
	Columns int
	// Kernel makes a sample's one feature the number of its row.
	Kernel bool
}

// newFileLayout tells from its number of rows how a file fits an input that
// ends at total.
func newFileLayout(path string, isKernel bool, total Place, shape Shape) (*FileLayout, error) {
	file, err := npy.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	layout := &FileLayout{Columns: file.Cols, Kernel: isKernel}
	var wanted []string
	var allowed []string
	if shape.Pooled() {
		allowed = append(allowed, perStructure)
	}
	if !isKernel || !shape.Pooled() {
		allowed = append(allowed, perAtom)
		if total.Centres != total.AtomCount {
			allowed = append(allowed, perCentre)
		}
	}
	for _, layout.RowPer = range allowed {
		if file.Rows == layout.row(total) {
			return layout, nil
		}
		wanted = append(wanted, fmt.Sprintf("one per %s (%d)", layout.RowPer, layout.row(total)))
	}
	return nil, fault.Input("%s: has %d rows, and this map needs %s, in input order", path, file.Rows, joinOr(wanted))
}

func joinOr(choices []string) string {
	if len(choices) == 1 {
		return choices[0]
	}
	return choices[0] + " or " + joinOr(choices[1:])
}

// row returns the first row of the structure at a place.
func (l *FileLayout) row(p Place) int {
	switch l.RowPer {
	case perStructure:
		return p.Structures
	case perCentre:
		return p.Centres
	}
	return p.AtomCount
}

// newFromFile returns the extractor of a recipe that has a file layout.
func newFromFile(recipe Recipe, path string, centers []atoms.Element) (*Extractor, error) {
	file, err := npy.Open(path)
	if err != nil {
		return nil, err
	}
	if !recipe.File.Kernel && file.Cols != recipe.File.Columns {
		file.Close()
		return nil, fault.Input("%s: has %d columns, and the model was fitted on %d", path, file.Cols, recipe.File.Columns)
	}
	e := &Extractor{Recipe: recipe, Centers: centers}
	e.descriptor = &fileDescriptor{FileLayout: recipe.File, path: path, file: file, centers: centers}
	return e, e.Keep(recipe.Selected)
}

// Close releases the file of features, if there is one.
func (e *Extractor) Close() {
	if d, ok := e.descriptor.(*fileDescriptor); ok {
		d.file.Close()
	}
}

// checkEnd fails if a file of features has rows beyond the end of the input.
func (e *Extractor) checkEnd(end Place) error {
	if d, ok := e.descriptor.(*fileDescriptor); ok && d.file.Rows != d.row(end) {
		return fault.Input("%s: has %d rows, and the structures need %d, one per %s", d.path, d.file.Rows, d.row(end), d.RowPer)
	}
	return nil
}

type fileDescriptor struct {
	*FileLayout
	path    string
	file    *npy.File
	centers []atoms.Element
}

func (d *fileDescriptor) width() int {
	if d.Kernel {
		return 1
	}
	return d.Columns
}

func (d *fileDescriptor) exportedWidth() int { return d.Columns }

func (d *fileDescriptor) columns() []soap.Column {
	columns := make([]soap.Column, d.width())
	for j := range columns {
		columns[j] = soap.Column{Label: fmt.Sprintf("x%d", j), Index: j, Factor: 1}
	}
	return columns
}

func (d *fileDescriptor) read(dst []float64, row int, item Item) error {
	switch {
	case row >= d.file.Rows:
		return fault.Input("%s: has only %d rows, and none for %s; give one per %s", d.path, d.file.Rows, item.Structure.Where(), d.RowPer)
	case d.Kernel:
		dst[0] = float64(row)
		return nil
	}
	return d.file.ReadRows(row, row+1, dst)
}

// offsets returns the rows of an item's centres, counted from its structure's first.
func (d *fileDescriptor) offsets(item Item) []int {
	switch d.RowPer {
	case perStructure:
		return []int{0}
	case perAtom:
		return item.Atoms
	}
	centres := dataset.Centres(item.Structure, d.centers)
	offsets := make([]int, len(item.Atoms))
	for i, atom := range item.Atoms {
		offsets[i], _ = slices.BinarySearch(centres, atom)
	}
	return offsets
}

func (d *fileDescriptor) centres(dst *mat.Dense, items []Item) error {
	next := 0
	for _, item := range items {
		for _, offset := range d.offsets(item) {
			if err := d.read(dst.RawRowView(next), d.row(item.Place)+offset, item); err != nil {
				return err
			}
			next++
		}
	}
	return nil
}

func (d *fileDescriptor) pooled(dst *mat.Dense, items []Item, mean bool) error {
	dst.Zero()
	row := make([]float64, d.width())
	for i, item := range items {
		offsets := d.offsets(item)
		for _, offset := range offsets {
			if err := d.read(row, d.row(item.Place)+offset, item); err != nil {
				return err
			}
			floats.Add(dst.RawRowView(i), row)
		}
		if mean {
			floats.Scale(1/float64(len(offsets)), dst.RawRowView(i))
		}
	}
	return nil
}
