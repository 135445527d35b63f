package npy

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
)

// chunkSize is how many bytes are converted at a time.
const chunkSize = 1 << 18

// File is an open .npy matrix of real numbers, of any width and order. An array
// with one axis is a column. Its errors are input errors that name the file.
type File struct {
	Rows, Cols int
	file       *os.File
	header     header
}

// ReadMatrix reads a whole file, by the rules of File.
func ReadMatrix(path string) (*mat.Dense, error) {
	f, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data := make([]float64, f.Rows*f.Cols)
	if err := f.ReadRows(0, f.Rows, data); err != nil {
		return nil, err
	}
	return mat.NewDense(f.Rows, f.Cols, data), nil
}

// Open reads the header of a matrix, and checks that its numbers are all there.
func Open(path string) (*File, error) {
	file, size, err := openSized(path)
	if err != nil {
		return nil, err
	}
	h, err := readHeader(file)
	if err == nil {
		err = checkMatrix(h, size)
	}
	if err != nil {
		_ = file.Close()
		return nil, fault.Input("%s: %w", path, err)
	}
	return &File{Rows: h.shape[0], Cols: h.count / h.shape[0], file: file, header: h}, nil
}

func openSized(path string) (*os.File, int64, error) {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return nil, 0, fault.Input("%s: a folder or a pipe, where a file is needed", path)
	}
	var file *os.File
	if err == nil {
		file, err = os.Open(path)
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, 0, fault.Input("%s: %w", path, pathError.Err)
	}
	return file, info.Size(), err
}

func checkMatrix(h header, fileSize int64) error {
	switch {
	case h.kind == 'U':
		return errors.New("the array holds text; save real numbers")
	case len(h.shape) != 1 && len(h.shape) != 2:
		return fmt.Errorf("the array's shape is %s; reshape it to (rows, columns)", tuple(h.shape))
	case h.count == 0:
		return fmt.Errorf("the array is empty: its shape is %s", tuple(h.shape))
	case fileSize-h.length < h.dataLength():
		return errCutShort
	case fileSize-h.length > h.dataLength():
		return errors.New("more data follows the array; if several were saved to one file, join them with numpy.concatenate")
	}
	return nil
}

// ReadRows puts rows first to end-1 in dst, one after the other. A number that
// is not finite is an error. It is safe for concurrent use.
func (f *File) ReadRows(first, end int, dst []float64) error {
	if first < 0 || end < first || end > f.Rows || len(dst) != (end-first)*f.Cols {
		return fmt.Errorf("%s: cannot read rows %d to %d of %d×%d into %d numbers", f.file.Name(), first, end, f.Rows, f.Cols, len(dst))
	}
	read := f.readRowMajor
	if f.header.columnMajor {
		read = f.readColumnMajor
	}
	if err := read(first, dst); err != nil {
		return fault.Input("%s: %w", f.file.Name(), err)
	}
	for i, x := range dst {
		if !(math.Abs(x) <= math.MaxFloat64) {
			return fault.Input("%s: row %d, column %d (from 0) is %v; every number must be finite", f.file.Name(), first+i/f.Cols, i%f.Cols, x)
		}
	}
	return nil
}

func (f *File) readRowMajor(first int, dst []float64) error {
	return f.readItems(first*f.Cols, dst, f.buffer(len(dst)))
}

func (f *File) readColumnMajor(first int, dst []float64) error {
	column := make([]float64, len(dst)/f.Cols)
	buffer := f.buffer(len(column))
	for j := range f.Cols {
		if err := f.readItems(j*f.Rows+first, column, buffer); err != nil {
			return err
		}
		for i, x := range column {
			dst[i*f.Cols+j] = x
		}
	}
	return nil
}

func (f *File) buffer(items int) []byte { return make([]byte, min(items*f.header.size, chunkSize)) }

// readItems fills dst from the item at index start on, in the file's order.
func (f *File) readItems(start int, dst []float64, buffer []byte) error {
	size := f.header.size
	r := io.NewSectionReader(f.file, f.header.length+int64(start)*int64(size), int64(len(dst))*int64(size))
	for len(dst) > 0 {
		n := min(len(dst), len(buffer)/size)
		if err := fill(r, buffer[:n*size]); err != nil {
			return err
		}
		f.header.decodeFloats(dst[:n], buffer)
		dst = dst[n:]
	}
	return nil
}

// Close releases the file.
func (f *File) Close() { _ = f.file.Close() }
