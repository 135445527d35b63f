package npy

import (
	"archive/zip"
	"bytes"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
)

// example is the matrix of testdata/generate.py.
var example = mat.NewDense(4, 3, []float64{0, -1, 2, 3, 4, -5, 6, 7, 8, 9, 10, 100})

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func saved(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a")
	must(t, os.WriteFile(path, data, 0o666))
	return path
}

func array(descr string, shape []int, values ...float64) []byte {
	var b bytes.Buffer
	_ = writeHeader(&b, descr, shape)
	return append(b.Bytes(), encodeFloats(values)...)
}

func TestReadsWhatNumpyWrites(t *testing.T) {
	for _, name := range []string{"f2", "f4", "f8", "f8-big", "i1", "i4-big", "fortran"} {
		path := filepath.Join("testdata", name+".npy")
		if m, err := ReadMatrix(path); err != nil || !mat.Equal(m, example) {
			t.Fatalf("%s: got %v, %v", name, m, err)
		}
		f, err := Open(path)
		must(t, err)
		rows := make([]float64, 6)
		must(t, f.ReadRows(1, 3, rows))
		f.Close()
		if !slices.Equal(rows, example.RawMatrix().Data[3:9]) {
			t.Errorf("%s: rows 1 and 2 are %v", name, rows)
		}
	}
	a, err := OpenArchive("testdata/archive.npz")
	must(t, err)
	defer a.Close()
	m, version, names, text := a.Matrix("matrix", Any, 3), a.Int("version"), a.Texts("names"), a.Text("text")
	must(t, a.Err())
	if !mat.Equal(m, example) || version != 1 || !slices.Equal(names, []string{"Å", "longer"}) || text != "γ = 1" {
		t.Errorf("got %v, %d, %q, %q", m, version, names, text)
	}
}

func TestWritesWhatNumpyWrites(t *testing.T) {
	var got bytes.Buffer
	w, err := NewWriter(&got, 4, 3)
	must(t, err)
	must(t, w.WriteRows(example.RawRowView(0)))
	if w.Close() == nil || w.WriteRows(make([]float64, 2)) == nil || w.WriteRows(make([]float64, 12)) == nil {
		t.Error("a wrong number of values passed")
	}
	must(t, w.WriteRows(example.RawMatrix().Data[3:]))
	must(t, w.Close())
	want, err := os.ReadFile("testdata/f8.npy")
	must(t, err)
	if !bytes.Equal(got.Bytes(), want) {
		t.Errorf("got  %q\nwant %q", got.Bytes(), want)
	}
}

func TestBadMatrices(t *testing.T) {
	for want, data := range map[string][]byte{
		"is empty":                      nil,
		"not a .npy file":               []byte("1,2,3\n4,5,6\n"),
		".npz archive":                  []byte("PK\x03\x04"),
		"cut short":                     array("<f8", []int{1 << 15, 1 << 10}, 1),
		"more data follows":             array("<f8", []int{1}, 1, 2),
		"header is damaged":             array("<f8", []int{math.MaxInt / 8, 8}),
		"shape is (1, 1, 1)":            array("<f8", []int{1, 1, 1}, 1),
		"shape is (0, 3)":               array("<f8", []int{0, 3}),
		"Python objects":                array("|O", []int{1}),
		`type is "<c16"`:                array("<c16", []int{1}, 1, 2),
		"row 1, column 0 (from 0) is N": array("<f8", []int{2, 2}, 1, 2, math.NaN(), 4),
	} {
		if _, err := ReadMatrix(saved(t, data)); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestArchiveRoundTrip(t *testing.T) {
	long := make([]float64, chunkSize/3) // several chunks
	for i := range long {
		long[i] = math.Sqrt(float64(i))
	}
	part := example.Slice(1, 3, 1, 3).(*mat.Dense)
	var data bytes.Buffer
	w := NewArchiveWriter(&data)
	w.Floats("long", long)
	w.Matrix("part", part)
	w.Matrix("none", nil)
	w.Ints("ints", []int{-1, math.MaxInt}, 1, 2)
	w.Bytes("bytes", []byte{0, 255})
	w.Texts("texts", []string{"", "𝛼b"})
	w.Float("float", 0.1)
	must(t, w.Close())
	a, err := OpenArchive(saved(t, data.Bytes()))
	must(t, err)
	defer a.Close()
	if !slices.Equal(a.Floats("long"), long) || !mat.Equal(a.Matrix("part", 2, 2), part) || a.Matrix("none", Any, Any) != nil ||
		!slices.Equal(a.Ints("ints", 1, 2), []int{-1, math.MaxInt}) || !bytes.Equal(a.Bytes("bytes"), []byte{0, 255}) ||
		!slices.Equal(a.Texts("texts"), []string{"", "𝛼b"}) || a.Float("float") != 0.1 || a.Err() != nil {
		t.Errorf("something changed: %v", a.Err())
	}
	if a.Matrix("part", Any, 3) != nil || !strings.Contains(a.Err().Error(), "its shape is (2, 2), not (any, 3)") {
		t.Errorf("got %v", a.Err())
	}
}

func TestAWrongHeaderCostsNoMemory(t *testing.T) {
	var data bytes.Buffer
	z := zip.NewWriter(&data)
	entry, err := z.Create("huge.npy")
	must(t, err)
	_, err = entry.Write(array("<f8", []int{1 << 27}, 1))
	must(t, err)
	must(t, z.Close())
	a, err := OpenArchive(saved(t, data.Bytes()))
	must(t, err)
	defer a.Close()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	a.Floats("huge")
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; !fault.IsInput(a.Err()) || used > 1<<20 {
		t.Errorf("%d bytes for %v", used, a.Err())
	}
}
