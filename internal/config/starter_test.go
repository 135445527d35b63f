package config

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"soapmap/internal/atoms"
)

// clusters returns n structures of 1, 2, 3… atoms, with what fill adds.
func clusters(n int, fill func(s *atoms.Structure, noise float64)) (structures []*atoms.Structure) {
	for i := range n {
		s := &atoms.Structure{Elements: make([]atoms.Element, i+1), Frame: i}
		for j := range s.Elements {
			s.Elements[j] = 6
		}
		fill(s, math.Sin(float64(i+1)))
		structures = append(structures, s)
	}
	return structures
}

func TestStarterFitsTheStructures(t *testing.T) {
	for name, tc := range map[string]struct {
		n    int
		fill func(*atoms.Structure, float64)
		want func(*Config)
		text string
	}{
		"no properties": {12, func(*atoms.Structure, float64) {}, func(*Config) {}, "12 structures (none periodic), with 78 atoms of C."},
		"a total energy": {12, func(s *atoms.Structure, x float64) {
			s.SetProperty("gap", x)
			s.SetProperty("Energy", x-7*float64(s.Len()))
		}, func(c *Config) { c.Targets = []Target{{Name: "Energy"}} }, "# - gap"},
		"an odd name": {12, func(s *atoms.Structure, x float64) {
			s.SetProperty("id", int64(s.Frame))
			s.SetProperty("a: #${b}\n", x)
			s.SetProperty("c\nd", x)
		}, func(c *Config) { c.Targets = []Target{{Name: "a: #${b}\n"}} }, "# - id"},
		"constant or rare": {12, func(s *atoms.Structure, x float64) {
			s.SetProperty("pressure", 0.5)
			s.SetProperty("energy", math.Log(x-0.9)) // mostly NaN
		}, func(*Config) {}, "in 2 of the structures"},
		"a given split": {12, func(s *atoms.Structure, _ float64) {
			s.SetProperty("set", []string{"train", "test"}[s.Frame%2])
		}, func(c *Config) { c.Split.Property = "set" }, "property: set"},
		"too few structures": {2, func(*atoms.Structure, float64) {},
			func(c *Config) { c.Samples.Level, c.Split.By = Atom, Sample }, "level: atom"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			write(t, "my data.xyz", "")
			given, err := FromFlags([]string{"my data.xyz"}, nil, "", []string{"input.types=[O, H]", "soap.select=5"})
			must(t, err)
			text := string(Starter(given, clusters(tc.n, tc.fill)))
			elsewhere := t.TempDir()
			got, err := Load(write(t, filepath.Join(elsewhere, "map.yaml"), text), nil)
			must(t, err)
			tc.want(given)
			given.Output.Dir = filepath.Join(elsewhere, "out")
			if string(got.YAML()) != string(given.YAML()) || !strings.Contains(text, tc.text) {
				t.Errorf("got %+v\nwant %+v and %q\n%s", got, given, tc.text, text)
			}
		})
	}
}
