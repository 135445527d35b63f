package features

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/npy"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

// A precomputed kernel is a file like any other here, whose samples have one
// feature: the number of their row. The methods of this file are all that
// differs, so that no later stage has to ask.

func (e *Extractor) kernelFile() *fileDescriptor {
	if d, ok := e.descriptor.(*fileDescriptor); ok && d.Kernel {
		return d
	}
	return nil
}

// Bytes returns the memory that Load takes.
func (e *Extractor) Bytes() int64 {
	if d := e.kernelFile(); d != nil {
		return 8 * int64(d.file.Rows) * int64(d.file.Cols)
	}
	return 0
}

// Load reads what a kernel between the samples needs: among all of a fit's or,
// for a projection, with those of the fit.
func (e *Extractor) Load(isProjection bool) error {
	d := e.kernelFile()
	if d == nil {
		return nil
	}
	values, err := npy.ReadMatrix(d.path)
	if err != nil {
		return err
	}
	rows, columns := values.Dims()
	if isProjection && columns != d.Columns && columns != d.Columns+1 {
		return fault.Input("%s: has %d columns; it needs one for each of the fit's %d samples, and for novelty a last one "+
			"with each row's kernel with itself", d.path, columns, d.Columns)
	}
	if e.table = kernels.NewTable(values, d.Columns); !isProjection && (rows != columns || math.IsNaN(e.table.Self[0])) {
		return fault.Input("%s: a precomputed kernel must be square and symmetric, and this %d×%d matrix is not", d.path, rows, columns)
	}
	return nil
}

// Bind lets a kernel compare this extractor's samples. Call Load first.
func (e *Extractor) Bind(kernel *kernels.Kernel) { kernel.Table = e.table }

// HasVectors reports whether a sample's features mean anything by themselves.
func (e *Extractor) HasVectors() bool { return e.kernelFile() == nil }

// leastMovement is how much SOAP vectors differ, as a share of their length, when
// one atom moves by about 0.001 Å. Less is the rounding of a file's coordinates.
const leastMovement = 3e-4

// Standardise centres and scales training samples in place, and returns how.
// centres is the most centres that one of their rows is a mean of.
func (e *Extractor) Standardise(s *kernels.Samples, centres int) (kpcovr.Scaling, error) {
	if !e.HasVectors() {
		return kpcovr.Scaling{}, nil
	}
	scaling, err := kpcovr.NewScaling(s)
	if err != nil {
		return scaling, err
	}
	if spread := 1 / (scaling.Factor * floats.Norm(scaling.Mean, 2)); e.Recipe.SOAP != nil && spread*float64(centres) < leastMovement {
		return scaling, kpcovr.ErrSameSamples
	}
	scaling.Apply(s.X)
	return scaling, nil
}
