package config

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, text string) string {
	t.Helper()
	must(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

const everyKey = `input:
  files: [relaxed/*.cif, "${DATA}/search.xyz.gz"]
  frames: "::10"
  table: {file: energies.csv, key: name, sheet: Relaxed}
  types: [O, No]
  cell: [4, 5, 6]
  folders: runs
  disorder: error
  on_error: skip
targets:
  - Énergie
  - {name: mobility, transform: log, unit: cm²/V s, type: auto, extensive: yes, baseline: elements}
  - {name: U0, per_atom: true, extensive: auto, baseline: auto}
hull: {target: U0, over: density}
soap:
  cutoff: 5 # Å
  n_max: 010
  l_max: 0
  sigma: 0.30000000000000004
  smoothing: 0
  center_weight: 0
  radial_scaling: {rate: 1, scale: 2.5, exponent: 4}
  species: [O, Si]
  centers: Si
  normalize: no
  compression: one_sided
  select: {count: 200, method: cur}
samples: {level: atom, pooling: sum, by_element: true, variety: 0.25, limit: 2.56e4}
split: {test_fraction: 0, seed: 18446744073709551615, by: sample, property: split, group: run, exclude: ["a.xyz:3"]}
kernel: {type: Polynomial, gamma: 1e-5, additive: true, merge_copies: false, degree: 3, offset: 0}
model:
  method: krr
  components: 3
  alpha: 0
  sweep: false
  regularization: 0
  partition_regularization: 1
  active: none
  selection: random
  subsample: 1_000
  predictor: ridge
  per_element: [{element: Si, gamma: 0.1}]
annotations: [hybridization, {dihedral: [0, 1, 6, 7], name: omega1}]
output: {dir: results, write: [map, xyz]}
`

func TestEveryKeyIsReadAndWrittenBack(t *testing.T) {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	t.Setenv("DATA", in("data"))
	write(t, in("energies.csv"), "")
	got, err := Load(write(t, in("c.yaml"), everyKey), nil)
	must(t, err)
	want := &Config{
		Input: Input{
			Files: []string{in("relaxed/*.cif"), in("data/search.xyz.gz")}, Frames: "::10", Table: Table{in("energies.csv"), "name", "Relaxed"},
			Types: []atoms.Element{8, 102}, Cell: []float64{4, 5, 6}, Folders: Runs, Disorder: "error", OnError: Skip,
		},
		Targets: []Target{
			{Name: "Énergie", Type: Number, Extensive: Fixed(false), Baseline: None},
			{Name: "mobility", Transform: Log, Unit: "cm²/V s", Extensive: Fixed(true), Baseline: Elements},
			{Name: "U0", PerAtom: true, Type: Number},
		},
		Hull: Hull{Target: "U0", Over: []string{"density"}},
		SOAP: SOAP{
			Cutoff: 5, NMax: 10, Sigma: 0.30000000000000004, RadialScaling: RadialScaling{1, 2.5, 4},
			Species: []atoms.Element{8, 14}, Centers: []atoms.Element{14}, Compression: OneSided, Select: Select{200, CUR},
		},
		Samples: Samples{Level: Atom, Pooling: Sum, ByElement: Fixed(true), Variety: Fixed(0.25), Limit: 25600},
		Split:   Split{Seed: 1<<64 - 1, By: Sample, Property: "split", Group: "run", Exclude: []string{"a.xyz:3"}, IsolatedAtoms: "keep"},
		Kernel:  Kernel{Type: Polynomial, Gamma: Fixed(1e-5), Additive: true, Degree: 3},
		Model: Model{
			Method: KRR, Components: 3, Alpha: Fixed(0.0), Regularization: Fixed(0.0), PartitionRegularization: Fixed(1.0),
			Active: ActiveNone, Selection: Random, Subsample: Fixed(1000),
			Predictor: Ridge, PerElement: []ElementModel{{Element: 14, Gamma: Fixed(0.1)}},
		},
		Annotations: []Annotation{{Name: "hybridization"}, {Name: "omega1", Dihedral: []int{0, 1, 6, 7}}},
		Output:      Output{Dir: in("results"), Write: []string{"map", "xyz"}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	again, err := Parse(got.YAML(), nil)
	must(t, err)
	if !reflect.DeepEqual(again, want) {
		t.Errorf("read back %+v from\n%s", again, got.YAML())
	}
}

func TestEditorsDoNotChangeTheMeaning(t *testing.T) {
	t.Setenv("DATA", "data")
	want, err := Parse([]byte(everyKey), nil)
	must(t, err)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(everyKey)
	legacy, _ := charmap.Windows1252.NewEncoder().String(everyKey)
	for name, text := range map[string]string{
		"byte-order mark": "\uFEFF" + everyKey,
		"UTF-16":          wide,
		"Windows-1252":    legacy,
		"a stray byte":    everyKey + "# \xc5\n",
		"CRLF":            strings.ReplaceAll(everyKey, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(everyKey, "\n", "\r"),
		"tabs":            strings.NewReplacer("\n  - ", "\n\t-\t", "\n  ", "\n\t", ": ", ":\t").Replace(everyKey),
		"blank lines":     strings.ReplaceAll(everyKey, "\n", " \t\n\t\n\n"),
		"no-break spaces": strings.NewReplacer("\n  ", "\n\u00a0\u00a0", ": ", ":\u00a0").Replace(everyKey),
		"document marks":  "---\n" + everyKey + "---\n",
	} {
		if got, err := Parse([]byte(text), nil); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestSetsWinAndStartFromTheWorkingFolder(t *testing.T) {
	dir, working := t.TempDir(), t.TempDir()
	t.Chdir(working)
	path := write(t, filepath.Join(dir, "c.yaml"), "input: {files: ['*.xyz']}\nsoap: {cutoff: &r 5, smoothing: *r, sigma: 0.5}\nmodel: {alpha: 0.5}")
	c, err := Load(path, []string{"soap.cutoff=6", "soap.cutoff=7", "model.alpha=auto", "input.files=*.cif", "input.frames=10:", "targets=[{name: E, per_atom: true}]"})
	must(t, err)
	want := defaults()
	want.Input.Files, want.Input.Frames = []string{filepath.Join(working, "*.cif")}, "10:"
	want.SOAP.Cutoff, want.SOAP.Smoothing, want.SOAP.Sigma = 7, 5, 0.5
	want.SOAP.RadialScaling, want.Samples.ByElement, want.Samples.Variety = RadialScaling{}, Fixed(false), Fixed(0.0)
	want.Targets, want.Output.Dir = []Target{{Name: "E", PerAtom: true}}, filepath.Join(dir, "out")
	if !reflect.DeepEqual(c, want) {
		t.Errorf("got  %+v\nwant %+v", c, want)
	}
}

func TestPartitionRegularizationFollowsUnlessGiven(t *testing.T) {
	for text, want := range map[string]Auto[float64]{"": Fixed(0.5), "model: {partition_regularization: auto}": {}} {
		c, err := Parse([]byte(files+text), []string{"model.regularization=0.5"})
		must(t, err)
		if c.Model.PartitionRegularization != want {
			t.Errorf("%q: got %+v", text, c.Model.PartitionRegularization)
		}
	}
}

func aliasesOfAliases() string {
	text := "a0: &a0 [x, x]\n"
	for i := 1; i < 40; i++ {
		text += fmt.Sprintf("a%d: &a%d [*a%d, *a%d]\n", i, i, i-1, i-1)
	}
	return text
}

const files = "input: {files: ['*.xyz']}\n"

var mistakes = []struct{ text, set, want string }{
	{"", "", "input.files is missing"},
	{"input: {files: [gone.xyz]}", "", "gone.xyz: no such file"},
	{files + "soap:\n  cutof: 4", "", `c.yaml:3: unknown key "soap.cutof"; did you mean "soap.cutoff"?`},
	{"input: {files: [c.yml]}", "", `no such file or folder; did you mean "c.yaml"?`},
	{files + "cutoff: 4", "", `did you mean "soap.cutoff"?`},
	{files + "model: {mixing: 0.5}", "", `did you mean "model.alpha"?`},
	{files + "soap: {cutoff:4}", "", `did you mean "cutoff: 4"?`},
	{files + "soap:\n  cutoff: 4,5", "", "decimals with a point"},
	{files + "soap: {cutoff: .nan}", "", "c.yaml:2: soap.cutoff must be auto or a number that is above 0"},
	{files + "soap: {cutoff: 1e999}", "", "must be auto or a number"},
	{files + "soap: {n_max: 2.5}", "", "must be a whole number"},
	{files + "soap: {centers: [si]}", "", `did you mean "Si"?`},
	{files + "soap: {species: [O], centers: [Si]}", "", "soap.species lacks"},
	{files + "soap: {cutoff: 0.4}", "", "c.yaml:2: soap.smoothing (0.5) is above"},
	{files + "soap: {cutoff: 4}\nsoap: {sigma: 1}", "", "c.yaml:3: soap is given twice (first at c.yaml:2)"},
	{files + "model: {method: kpcovar}", "", `did you mean "kpcovr"?`},
	{files + "model: {method: krr}", "", "needs a target"},
	{files + "kernel: {type: precomputed}", "", "needs kernel.file"},
	{files + "targets: [a, a]", "", "lists a twice"},
	{files + "annotations: [{dihedral: [0, 1, 1, 2]}]", "", "four different atoms"},
	{files + "output: {dir: ${NOT_SET_ANYWHERE}/x}", "", "NOT_SET_ANYWHERE, which is not set"},
	{files + "---\nsoap: {}", "", "second YAML document"},
	{files + "soap:\n  cutoff: 4\n  n_max: 4\n l_max: 3\nmodel: {}", "", "c.yaml:5: not valid YAML"},
	{files + "\n\ntargets: [a, b\nmodel: {}", "", "c.yaml:4: not valid YAML"},
	{"input:\n  files: [a.xyz, *.cif]", "", `c.yaml:2: YAML needs quotes around a value that starts with *; write "*.cif"`},
	{"input:\n  files: \"C:\\Users\\a.xyz\"", "", "use single quotes or forward slashes"},
	{"2\nenergy: 1 pbc: F\nH 0 0 0\nH 0 0 1", "", "use `pipeline map FILE`"},
	{"\x1f\x8b\x08\x00\x00\x00", "", "use `pipeline map FILE`"},
	{"soap:\n  cutoff: 4\n\tn_max: 4", "", "line 3 is indented with a tab"},
	{aliasesOfAliases(), "", "aliases stand for too much"},
	{"targets: &a [*a]", "", "or for themselves"},
	{files, "soap.cutoff", "expected key=value"},
	{files, "model.alpha=2", "--set model.alpha=2: model.alpha must be auto or a number that is at least 0 and at most 1"},
	{files, "targets=[a", "not valid YAML"},
}

func TestMistakesSayWhereAndWhat(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, m := range mistakes {
		_, err := Load(write(t, "c.yaml", m.text), strings.Fields(m.set))
		if !fault.IsInput(err) || !strings.Contains(err.Error(), m.want) {
			t.Errorf("%q %s\ngot  %v\nwant %s", m.text, m.set, err, m.want)
		}
	}
}

// FuzzParse holds that any text is either refused as bad input, or gives a
// config that survives being written and read.
func FuzzParse(f *testing.F) {
	f.Setenv("DATA", "data")
	f.Add(everyKey, "soap.cutoff=3")
	for _, m := range mistakes {
		f.Add(m.text, m.set)
	}
	f.Fuzz(func(t *testing.T, text, set string) {
		c, err := Parse([]byte(text), strings.Fields(set))
		if err != nil {
			if !fault.IsInput(err) {
				t.Fatalf("not an input error: %v", err)
			}
			return
		}
		c.leftOut = nil // as all keys are now written out
		if again, err := Parse(c.YAML(), nil); err != nil || !reflect.DeepEqual(again, c) {
			t.Fatalf("%+v came back as %+v, %v, from\n%s", c, again, err, c.YAML())
		}
	})
}
