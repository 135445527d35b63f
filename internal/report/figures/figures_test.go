package figures

import (
	"bytes"
	"encoding/xml"
	"image/gif"
	"image/png"
	"maps"
	"math"
	"math/rand/v2"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"soapmap/internal/report"
	"soapmap/internal/report/reporttest"
	"soapmap/internal/report/style"
)

type folder map[string][]byte

func (f folder) write(name string, data []byte) error {
	f[name] = data
	return nil
}

// figures checks that each file opens, and lists the figures.
func (f folder) figures(t *testing.T) string {
	t.Helper()
	var names []string
	for name, data := range f {
		var err error
		switch path.Ext(name) {
		case ".png":
			names = append(names, strings.TrimSuffix(name, ".png"))
			_, err = png.Decode(bytes.NewReader(data))
		case ".svg":
			err = xml.Unmarshal(data, &struct{}{})
			if bad := regexp.MustCompile(`NaN|Inf|\d{12}\.`).Find(data); bad != nil {
				t.Errorf("%s holds %s", name, bad)
			}
		}
		if err != nil || strings.ContainsAny(name, `/\<>" `) {
			t.Errorf("%q: %v", name, err)
		}
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func drawn(t *testing.T, r *report.Frame, animate bool) folder {
	t.Helper()
	files := folder{}
	if err := Write(r, animate, Output{files.write, t.Logf}); err != nil {
		t.Fatal(err)
	}
	return files
}

func TestRunGetsEveryFigureInEveryFormatAndAlwaysTheSame(t *testing.T) {
	r := reporttest.Frame(reporttest.Shape{Structures: 50, Components: 3, Targets: 2})
	files := drawn(t, r, false)
	want := "findings losses-alpha losses-by-target losses-components map-kind map-y1 map-y1-y2 map-y2 parity-y1 parity-y2 related-components"
	if got := files.figures(t); got != want || len(files) != 33 {
		t.Errorf("%d files of %s, want 33 of %s", len(files), got, want)
	}
	if dots := bytes.Count(files["parity-y1.svg"], []byte("<circle")); dots != 25 {
		t.Errorf("the parity plot has %d dots, want the 25 test samples", dots)
	}
	if !maps.EqualFunc(files, drawn(t, r, false), bytes.Equal) {
		t.Error("a second run gives other bytes")
	}
}

func TestAwkwardFramesGiveValidFigures(t *testing.T) {
	expected := map[string]string{
		"no target": "findings map map-kind", "no map": "parity-y1",
		"projected": "map-kind map-novelty map-y1 map-y1-y2 map-y2 related-components",
	}
	for name, r := range reporttest.AwkwardFrames() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got := drawn(t, r, false).figures(t)
			if want, ok := expected[name]; got == "" || ok && got != want {
				t.Errorf("figures %q, want %q", got, want)
			}
		})
	}
}

func TestAnimationGoesThereAndBack(t *testing.T) {
	r := reporttest.Frame(reporttest.Shape{Structures: 20, Components: 2, Targets: 1})
	r.Sweep = []report.SweepFit{r.Sweep[0], r.Sweep[10], r.Sweep[20]}
	movie, err := gif.DecodeAll(bytes.NewReader(drawn(t, r, true)["alpha.gif"]))
	if err != nil {
		t.Fatal(err)
	}
	if f := movie.Image; len(f) != 4 || !bytes.Equal(f[1].Pix, f[3].Pix) || bytes.Equal(f[0].Pix, f[2].Pix) {
		t.Errorf("%d frames, want α = 0, 0.5, 1, 0.5", len(f))
	}
}

func TestComparisonNamesEveryMethod(t *testing.T) {
	c := &report.Comparison{
		Fits: []report.ComparedFit{
			{Name: "ridge", Frame: reporttest.Frame(reporttest.Shape{Structures: 20, Targets: 2})},
			{Name: "KPCovR", Frame: reporttest.Frame(reporttest.Shape{Structures: 20, Components: 2, Targets: 2})},
		},
		ActiveSets: []report.ActiveSetLoss{{Active: 5, Losses: report.Losses{Regr: new(0.3)}}},
	}
	files := folder{}
	if err := Compare(c, Output{files.write, t.Logf}); err != nil {
		t.Fatal(err)
	}
	if got, want := files.figures(t), "compare compare-active compare-components compare-components-by-target"; got != want {
		t.Errorf("figures %s, want %s", got, want)
	}
	for _, fit := range c.Fits {
		if !bytes.Contains(files["compare.svg"], []byte(">"+fit.Name+"<")) {
			t.Errorf("no panel is headed %s", fit.Name)
		}
	}
}

func TestTargetsAreShownOnTheComponentsThatTheyFollow(t *testing.T) {
	s := newScene(reporttest.Frame(reporttest.Shape{Structures: 200, Components: 5, Targets: 2}))
	for target, want := range []int{4, 3} {
		if got, _ := s.mostRelated(s.colourBy(s.targets[target]).(gradient)); got != want {
			t.Errorf("target %d is shown on component %d, want %d", target, got, want)
		}
	}
}

func TestFileNamesDifferWithoutLetterCase(t *testing.T) {
	got := fileNames([]figure{{name: "map-H"}, {name: "map-h"}, {name: "map-a/b"}, {name: "map-a:b"}})
	if want := []string{"map-H", "map-h_2", "map-a_b", "map-a_b_2"}; !slices.Equal(got, want) {
		t.Errorf("names %v, want %v", got, want)
	}
}

func TestTicksLieOnTheAxisAndReadDifferently(t *testing.T) {
	chance := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		low := chance.NormFloat64() * math.Pow(10, 16*chance.Float64()-8)
		a := axis{Scale: style.Between(low, low+math.Abs(low)*math.Pow(10, 10*chance.Float64()-6), chance.IntN(2) == 0)}
		ticks, labels := a.marks(190, true), map[string]bool{}
		for _, tick := range ticks {
			if f := a.Fraction(tick.Value); f < -1e-6 || f > 1+1e-6 {
				t.Fatalf("%+v has a tick at %v", a, tick.Value)
			}
			labels[tick.Label] = true
		}
		if len(ticks) < 2 || len(labels) < len(ticks) {
			t.Fatalf("%+v has the ticks %v", a, ticks)
		}
	}
}
