package structio_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/structio"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal(t testing.TB, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %#v\nwant %#v", got, want)
	}
}

func near(t testing.TB, got []atoms.Vec, want ...atoms.Vec) {
	t.Helper()
	equal(t, len(got), len(want))
	for i := range min(len(got), len(want)) {
		if !(got[i].Sub(want[i]).Norm() < 1e-6) {
			t.Errorf("vector %d is %v, want %v", i, got[i], want[i])
		}
	}
}

func contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q lacks %q", text, part)
		}
	}
}

func wantError(t testing.TB, err error, parts ...string) {
	t.Helper()
	if !fault.IsInput(err) {
		t.Fatalf("got %v, want an input error with %q", err, parts)
	}
	contains(t, err.Error(), parts...)
}

func slice(t testing.TB, text string) structio.Slice {
	t.Helper()
	s, err := structio.ParseSlice(text)
	must(t, err)
	return s
}

func collect(files []string, opts structio.Options) (all []*atoms.Structure, err error) {
	for s, err := range structio.Read(files, opts) {
		if err != nil {
			return all, err
		}
		all = append(all, s)
	}
	return all, nil
}

// write makes a file, and the folders above it.
func write(t testing.TB, path, text string) string {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o750))
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func readText(t testing.TB, name, text string, opts structio.Options) ([]*atoms.Structure, error) {
	t.Helper()
	return collect([]string{write(t, filepath.Join(t.TempDir(), name), text)}, opts)
}

// first reads a good file, and returns its first frame.
func first(t testing.TB, name, text string) *atoms.Structure {
	t.Helper()
	all, err := readText(t, name, text, structio.Options{})
	must(t, err)
	return all[0]
}

func warnings(s *atoms.Structure) string { return strings.Join(s.Warnings, "\n") }
