package npy

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// RowReader reads an array of numbers from a stream, such as a compressed file,
// along its first axis. Unlike File, it passes on numbers that are not finite.
type RowReader struct {
	Rows, Cols int // Cols is the product of the other axes
	stream     io.Reader
	header     header
	raw        bytes.Buffer
	next       int
}

// NewRowReader reads the header.
func NewRowReader(stream io.Reader) (*RowReader, error) {
	h, err := readHeader(stream)
	if err != nil {
		return nil, err
	}
	r := &RowReader{Rows: 1, stream: stream, header: h}
	if len(h.shape) > 0 {
		r.Rows = h.shape[0]
	}
	r.Cols = h.count / max(1, r.Rows)
	switch {
	case h.kind == 'U':
		return nil, errors.New("the array holds text; save real numbers")
	case h.columnMajor && len(h.shape) > 2:
		return nil, errors.New("the array is in Fortran order; save it with numpy.ascontiguousarray")
	case h.columnMajor: // a row is spread over the whole file
		err = r.load(h.dataLength())
	}
	return r, err
}

// load takes memory only as the bytes arrive.
func (r *RowReader) load(size int64) error {
	r.raw.Reset()
	_, err := io.CopyN(&r.raw, r.stream, size)
	if isEOF(err) {
		return errCutShort
	}
	return err
}

// Next returns the next row in the storage of dst, or io.EOF after the last.
func (r *RowReader) Next(dst []float64) ([]float64, error) {
	if r.next == r.Rows {
		return nil, io.EOF
	}
	row := r.next
	r.next++
	if !r.header.columnMajor {
		if err := r.load(int64(r.Cols) * int64(r.header.size)); err != nil {
			return nil, err
		}
	}
	dst = slices.Grow(dst[:0], r.Cols)[:r.Cols]
	if !r.header.columnMajor {
		r.header.decodeFloats(dst, r.raw.Bytes())
		return dst, nil
	}
	for j := range dst {
		dst[j] = r.header.float(r.raw.Bytes(), j*r.Rows+row)
	}
	return dst, nil
}
