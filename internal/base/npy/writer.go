package npy

import (
	"fmt"
	"io"
)

// Writer streams the rows of a float64 matrix to a .npy file.
type Writer struct {
	w          io.Writer
	rows, cols int
	written    int // numbers
}

// NewWriter writes the header of a rows×cols matrix.
func NewWriter(w io.Writer, rows, cols int) (*Writer, error) {
	return &Writer{w: w, rows: rows, cols: cols}, writeHeader(w, "<f8", []int{rows, cols})
}

// WriteRows writes one or more whole rows that lie one after the other.
func (w *Writer) WriteRows(values []float64) error {
	if len(values) > w.rows*w.cols-w.written || len(values)%max(w.cols, 1) != 0 {
		return fmt.Errorf("npy: %d numbers after %d are not rows of a %d×%d matrix", len(values), w.written, w.rows, w.cols)
	}
	w.written += len(values)
	_, err := w.w.Write(encodeFloats(values))
	return err
}

// Close checks that every row was written. It leaves the io.Writer open.
func (w *Writer) Close() error {
	if w.written != w.rows*w.cols {
		return fmt.Errorf("npy: only %d of %d rows were written", w.written/w.cols, w.rows)
	}
	return nil
}
