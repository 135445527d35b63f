package datatest

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/npy"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
)

// Must returns the value of a call that cannot fail in a test.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Write puts data into a file in a new folder, and returns its path.
func Write(t testing.TB, name string, data []byte) string {
	path := filepath.Join(t.TempDir(), name)
	return Must(path, os.WriteFile(path, data, 0o600))
}

// File writes the clusters to clusters.xyz.
func File(t testing.TB, clusters []Cluster) string {
	return Write(t, "clusters.xyz", []byte(Text(clusters)))
}

// Matrix writes a as a .npy file.
func Matrix(t testing.TB, a mat.Matrix) string {
	var data bytes.Buffer
	dense := mat.DenseCopyOf(a).RawMatrix()
	file := Must(npy.NewWriter(&data, dense.Rows, dense.Cols))
	Must(0, file.WriteRows(dense.Data))
	Must(0, file.Close())
	return Write(t, "matrix.npy", data.Bytes())
}

// Read reads a file under the settings of --set, with a small SOAP basis. The
// config that it returns holds what reading chose.
func Read(file string, sets ...string) (*config.Config, *dataset.Dataset, error) {
	c, err := config.FromFlags([]string{file}, nil, "", append([]string{"soap={n_max: 3, l_max: 1}"}, sets...))
	if err != nil {
		return nil, nil, err
	}
	data, choices, err := dataset.Read(Must(dataset.Open(c.Input, nil)), c, math.MaxInt, func() {})
	return c.With(choices), data, err
}

// MustRead is Read for clusters and settings that are sound.
func MustRead(t testing.TB, clusters []Cluster, sets ...string) (*config.Config, *dataset.Dataset) {
	t.Helper()
	c, data, err := Read(File(t, clusters), sets...)
	if err != nil {
		t.Fatal(err)
	}
	return c, data
}

// Near fails unless got is want, to within a share of the larger of want and 1.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*max(1, math.Abs(want))) {
		t.Fatalf("%s: got %.12g, want %.12g", what, got, want)
	}
}
