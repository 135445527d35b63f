package features

import (
	"encoding/csv"
	"io"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/npy"
	"soapmap/internal/dataset"
	"soapmap/internal/kernels"
)

// WriteMatrix writes the samples' exported vectors as a .npy file, and tells done
// of each batch's size.
func (s *Source) WriteMatrix(w io.Writer, done func(samples int)) error {
	n, columns := len(s.Samples), s.Extractor.Columns()
	file, err := npy.NewWriter(w, n, len(columns))
	if err != nil {
		return err
	}
	const valuesAtOnce = 1 << 16 // few enough to be still in the cache when they are written
	buffer := mat.NewDense(min(n, max(1, valuesAtOnce/len(columns))), len(columns), nil)
	step := buffer.RawMatrix().Rows
	err = s.Each(dataset.Range(0, n), func(_ int, batch *kernels.Samples) error {
		for lo := 0; lo < batch.Len(); lo += step {
			rows := min(step, batch.Len()-lo)
			Export(kernels.RowRange(buffer, 0, rows), kernels.RowRange(batch.X, lo, lo+rows), columns)
			if err := file.WriteRows(buffer.RawMatrix().Data[:rows*len(columns)]); err != nil {
				return err
			}
		}
		done(batch.Len())
		return nil
	})
	if err != nil {
		return err
	}
	return file.Close()
}

// WriteLabels writes the label of each exported column as a CSV file.
func (e *Extractor) WriteLabels(w io.Writer) error {
	file := csv.NewWriter(w) // which keeps its first error
	_ = file.Write([]string{"column", "label"})
	for i, column := range e.Columns() {
		_ = file.Write([]string{strconv.Itoa(i), column.Label})
	}
	file.Flush()
	return file.Error()
}
