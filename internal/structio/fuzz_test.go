package structio_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/fault"
	"soapmap/internal/inspect"
	"soapmap/internal/structio"
)

// fuzzReader seeds a target with the samples of one format. Any input must give
// an input error or sound structures, which survive a trip through XYZ.
func fuzzReader(f *testing.F, pattern string) {
	files, err := filepath.Glob(filepath.Join("testdata", pattern))
	must(f, err)
	if len(files) == 0 {
		f.Fatalf("no seeds match %s", pattern)
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		must(f, err)
		f.Add(data)
		f.Add(data[:len(data)*3/4])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		all, err := fromStdin(data, structio.Options{Types: []atoms.Element{8, 1}, Skip: func(_ string, err error) {
			if !fault.IsInput(err) {
				t.Errorf("not an input error: %v", err)
			}
		}})
		must(t, err)
		for _, s := range all {
			checkRoundTrip(t, s)
		}
		sequence := func(yield func(*atoms.Structure, error) bool) {
			for i := 0; i < len(all) && yield(all[i], nil); i++ {
			}
		}
		must(t, inspect.JSON(io.Discard, sequence))
		must(t, inspect.Summary(io.Discard, sequence))
	})
}

func fromStdin(data []byte, opts structio.Options) ([]*atoms.Structure, error) {
	opts.Stdin = bytes.NewReader(data)
	return collect([]string{structio.StdinName}, opts)
}

func checkRoundTrip(t *testing.T, s *atoms.Structure) {
	for _, p := range s.AtomProperties {
		equal(t, reflect.ValueOf(p.Values).Len(), p.Width*s.Len())
	}
	text := structio.AppendXYZ(nil, s)
	back, err := fromStdin(text, structio.Options{})
	if err != nil && bytes.Contains([]byte(warnings(s)), []byte("periodic image")) {
		return // only VASP files may have those
	}
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	equal(t, back[0].Elements, s.Elements)
	equal(t, back[0].Positions, s.Positions)
	equal(t, back[0].Cell, s.Cell)
	equal(t, len(back[0].AtomProperties), len(s.AtomProperties))
	for _, p := range s.Properties {
		if text, isText := p.Value.(string); isText && back[0].Property(p.Name) != nil {
			equal(t, back[0].Property(p.Name), text)
		}
	}
}

func FuzzXYZ(f *testing.F)        { fuzzReader(f, "*.xyz") }
func FuzzCIF(f *testing.F)        { fuzzReader(f, "*.cif") }
func FuzzVASP(f *testing.F)       { fuzzReader(f, "*CAR*") }
func FuzzLAMMPS(f *testing.F)     { fuzzReader(f, "*.dump") }
func FuzzChemiscope(f *testing.F) { fuzzReader(f, "*.json") }
