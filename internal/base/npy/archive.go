package npy

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
)

const suffix = ".npy"

// Any stands for any length in a shape that is asked for.
const Any = -1

// Archive is an open .npz file. A read that fails returns a zero value, and Err
// returns the first failure, so check Err before using what was read.
type Archive struct {
	file    *os.File
	size    int64
	entries map[string]*zip.File
	err     error
}

// OpenArchive opens an .npz file, compressed or not.
func OpenArchive(path string) (*Archive, error) {
	file, size, err := openSized(path)
	if err != nil {
		return nil, err
	}
	reader, err := zip.NewReader(file, size)
	if err != nil {
		_ = file.Close()
		return nil, fault.Input("%s: not an .npz file, or a damaged one; check the name, or write or copy it again", path)
	}
	a := &Archive{file: file, size: size, entries: make(map[string]*zip.File)}
	for _, entry := range reader.File {
		a.entries[strings.TrimSuffix(entry.Name, suffix)] = entry
	}
	return a, nil
}

// Close releases the file.
func (a *Archive) Close() { _ = a.file.Close() }

// Err returns the first failure, as an input error that names file and array.
func (a *Archive) Err() error { return a.err }

// Has reports whether the archive holds an array.
func (a *Archive) Has(name string) bool { return a.entries[name] != nil }

// Names returns the names of all arrays, sorted.
func (a *Archive) Names() []string { return slices.Sorted(maps.Keys(a.entries)) }

// Shape returns the shape of an array.
func (a *Archive) Shape(name string) (shape []int) {
	a.visit(name, func(h header, _ io.Reader) error {
		shape = h.shape
		return nil
	})
	return shape
}

// Floats reads a real array in row-major order. If a shape is given, the array
// must have it.
func (a *Archive) Floats(name string, shape ...int) []float64 {
	return readArray(a, name, "fiu", shape, dtype.decodeFloats)
}

// Float reads an array of one real number.
func (a *Archive) Float(name string) float64 { return single(a, name, a.Floats(name)) }

// Matrix reads a real array of rows×cols, each of which may be Any. An empty
// array gives nil.
func (a *Archive) Matrix(name string, rows, cols int) *mat.Dense {
	data, shape := a.Floats(name, rows, cols), a.Shape(name)
	if a.err != nil || len(data) == 0 {
		return nil
	}
	return mat.NewDense(shape[0], shape[1], data)
}

// Ints is Floats for whole numbers.
func (a *Archive) Ints(name string, shape ...int) []int {
	return readArray(a, name, "iub", shape, dtype.decodeInts)
}

// Int reads an array of one whole number.
func (a *Archive) Int(name string) int { return single(a, name, a.Ints(name)) }

// Bytes reads a uint8 array.
func (a *Archive) Bytes(name string) []byte {
	return readArray(a, name, "u", []int{Any}, func(t dtype, dst, raw []byte) {
		for i := range dst {
			dst[i] = byte(t.bits(raw, i))
		}
	})
}

// Texts is Floats for Unicode arrays.
func (a *Archive) Texts(name string, shape ...int) []string {
	return readArray(a, name, "U", shape, dtype.decodeTexts)
}

// Text reads an array of one text.
func (a *Archive) Text(name string) string { return single(a, name, a.Texts(name)) }

func single[T any](a *Archive, name string, values []T) (value T) {
	if len(values) != 1 {
		a.fail(name, fmt.Errorf("it has %d items, not one", len(values)))
		return value
	}
	return values[0]
}

func (a *Archive) fail(name string, err error) {
	if a.err == nil {
		a.err = fault.Input("%s: array %q: %w", a.file.Name(), name, err)
	}
}

func (a *Archive) visit(name string, read func(header, io.Reader) error) {
	if a.err != nil {
		return
	}
	if !a.Has(name) {
		a.fail(name, errors.New("it is missing; the file is damaged, or of another kind"))
		return
	}
	r, err := a.entries[name].Open()
	if err != nil {
		a.fail(name, errDamaged)
		return
	}
	defer func() { _ = r.Close() }()
	if h, err := readHeader(r); err != nil {
		a.fail(name, errDamaged)
	} else if err := read(h, r); err != nil {
		a.fail(name, err)
	}
}

var errDamaged = errors.New("it is damaged; write or copy the file again")

func readArray[T any](a *Archive, name, kinds string, shape []int, decode func(dtype, []T, []byte)) (values []T) {
	a.visit(name, func(h header, r io.Reader) error {
		if err := checkArray(h, kinds, shape); err != nil {
			return err
		}
		// Memory grows only as bytes arrive, since the header may be wrong.
		values = make([]T, 0, min(int64(h.count), a.size/int64(h.size)))
		var raw bytes.Buffer
		for done := 0; done < h.count; done = len(values) {
			n := min(h.count-done, max(1, chunkSize/h.size))
			raw.Reset()
			if _, err := io.CopyN(&raw, r, int64(n*h.size)); err != nil {
				return errDamaged
			}
			values = slices.Grow(values, n)[:done+n]
			decode(h.dtype, values[done:], raw.Bytes())
		}
		// zip compares its checksum when it meets the end.
		if n, err := io.CopyN(io.Discard, r, 1); n > 0 || !errors.Is(err, io.EOF) {
			return errDamaged
		}
		if h.columnMajor && len(h.shape) == 2 {
			values = toRowMajor(values, h.shape[0], h.shape[1])
		}
		return nil
	})
	if a.err != nil {
		return nil
	}
	return values
}

func checkArray(h header, kinds string, shape []int) error {
	fits := func(got, want int) bool { return want == Any || got == want }
	switch {
	case !strings.ContainsRune(kinds, rune(h.kind)):
		return fmt.Errorf("its items are of numpy's kind %c, not %c", h.kind, kinds[0])
	case len(shape) > 0 && !slices.EqualFunc(h.shape, shape, fits):
		return fmt.Errorf("its shape is %s, not %s", tuple(h.shape), strings.ReplaceAll(tuple(shape), "-1", "any"))
	case h.columnMajor && len(h.shape) > 2:
		return errors.New("it is in Fortran order; save it through numpy.ascontiguousarray")
	}
	return nil
}

func toRowMajor[T any](values []T, rows, cols int) []T {
	result := make([]T, len(values))
	for k, value := range values {
		result[k%rows*cols+k/rows] = value
	}
	return result
}
