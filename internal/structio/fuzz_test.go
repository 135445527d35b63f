package structio_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/dataset/inspect"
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
	f.Fuzz(checkAnyInput)
}

func checkAnyInput(t *testing.T, data []byte) {
	all, err := fromStdin(data, structio.Options{Types: water.Types, Skip: func(_ string, err error) {
		if !fault.IsInput(err) {
			t.Errorf("not an input error: %v", err)
		}
	}})
	must(t, err)
	for _, s := range all {
		checkRoundTrip(t, s)
	}
	sequence := func(yield func(*atoms.Structure, error) bool) {
		for _, s := range all {
			if !yield(s, nil) {
				return
			}
		}
	}
	must(t, inspect.JSON(io.Discard, sequence))
	must(t, inspect.Summary(io.Discard, sequence))
}

// TestDamagedSamples cuts each sample off at each word, and swaps the word for
// awkward ones.
func TestDamagedSamples(t *testing.T) {
	awkward := []string{"", "0", "-1", "1e308", "nan", "?", "\n", `"`, "'", "[", "=", "x", "\xff", "99999", "1e-300", "()"}
	for _, name := range samples {
		text := sampleText(t, name)
		for _, word := range regexp.MustCompile(`[^\s=:,"'\[\]]+`).FindAllStringIndex(text, -1) {
			damaged := []string{text[:word[0]], text[:word[1]-1]}
			for _, other := range awkward {
				damaged = append(damaged, text[:word[0]]+other+text[word[1]:])
			}
			for _, text := range damaged {
				if checkAnyInput(t, []byte(text)); t.Failed() {
					t.Fatalf("on %q", text)
				}
			}
		}
	}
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
