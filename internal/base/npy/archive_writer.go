package npy

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"io"
	"time"
	"unicode/utf8"

	"gonum.org/v1/gonum/mat"
)

// ArchiveWriter writes an .npz file that numpy opens without pickle. The same
// calls give the same bytes. Close returns the first error of any call.
type ArchiveWriter struct {
	zip   *zip.Writer
	names map[string]bool
	entry io.Writer
	err   error
}

// NewArchiveWriter starts an archive.
func NewArchiveWriter(w io.Writer) *ArchiveWriter {
	return &ArchiveWriter{zip: zip.NewWriter(w), names: make(map[string]bool)}
}

// Floats adds a float64 array. With no shape it has one axis.
func (a *ArchiveWriter) Floats(name string, values []float64, shape ...int) {
	a.begin(name, "<f8", len(values), shapeOrVector(shape, len(values)))
	a.write(encodeFloats(values))
}

// Float adds a float64 array with no axes.
func (a *ArchiveWriter) Float(name string, value float64) {
	a.begin(name, "<f8", 1, nil)
	a.write(encodeFloats([]float64{value}))
}

// Matrix adds a float64 array with two axes. A nil matrix has the shape (0, 0).
func (a *ArchiveWriter) Matrix(name string, m *mat.Dense) {
	var rows, cols int
	if m != nil {
		rows, cols = m.Dims()
	}
	a.begin(name, "<f8", rows*cols, []int{rows, cols})
	for i := range rows {
		a.write(encodeFloats(m.RawRowView(i)))
	}
}

// Ints adds an int64 array. With no shape it has one axis.
func (a *ArchiveWriter) Ints(name string, values []int, shape ...int) {
	a.ints(name, values, shapeOrVector(shape, len(values)))
}

// Int adds an int64 array with no axes.
func (a *ArchiveWriter) Int(name string, value int) { a.ints(name, []int{value}, nil) }

func (a *ArchiveWriter) ints(name string, values, shape []int) {
	a.begin(name, "<i8", len(values), shape)
	raw := make([]byte, 0, 8*len(values))
	for _, n := range values {
		raw = binary.LittleEndian.AppendUint64(raw, uint64(n))
	}
	a.write(raw)
}

// Bytes adds a uint8 array with one axis.
func (a *ArchiveWriter) Bytes(name string, data []byte) {
	a.begin(name, "|u1", len(data), []int{len(data)})
	a.write(data)
}

// Text adds a Unicode array with no axes, which Python's str reads. Bytes that
// are not UTF-8 become U+FFFD.
func (a *ArchiveWriter) Text(name, text string) { a.texts(name, []string{text}, nil) }

// Texts adds a Unicode array with one axis.
func (a *ArchiveWriter) Texts(name string, texts []string) { a.texts(name, texts, []int{len(texts)}) }

func (a *ArchiveWriter) texts(name string, texts []string, shape []int) {
	width := 1
	for _, text := range texts {
		width = max(width, utf8.RuneCountInString(text))
	}
	a.begin(name, fmt.Sprintf("<U%d", width), len(texts), shape)
	raw := make([]byte, runeSize*width)
	for _, text := range texts {
		clear(raw)
		for i, r := range []rune(text) {
			binary.LittleEndian.PutUint32(raw[runeSize*i:], uint32(r))
		}
		a.write(raw)
	}
}

// Close finishes the archive. It leaves the io.Writer open.
func (a *ArchiveWriter) Close() error {
	if a.err != nil {
		return a.err
	}
	return a.zip.Close()
}

func (a *ArchiveWriter) begin(name, descr string, count int, shape []int) {
	product := 1
	for _, n := range shape {
		product *= n
	}
	switch {
	case a.err != nil:
	case product != count:
		a.err = fmt.Errorf("npy: %s has %d items but the shape %s", name, count, tuple(shape))
	case a.names[name]:
		a.err = fmt.Errorf("npy: %s is written twice", name)
	default:
		a.names[name] = true
		january1980 := time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC) // the first date that zip can hold
		a.entry, a.err = a.zip.CreateHeader(&zip.FileHeader{Name: name + suffix, Method: zip.Store, Modified: january1980})
	}
	if a.err == nil {
		a.err = writeHeader(a.entry, descr, shape)
	}
}

func (a *ArchiveWriter) write(raw []byte) {
	if a.err == nil {
		_, a.err = a.entry.Write(raw)
	}
}

func shapeOrVector(shape []int, count int) []int {
	if len(shape) == 0 {
		return []int{count}
	}
	return shape
}
