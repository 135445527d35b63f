package reading

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/annotate/crystaltest"
	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/findings"
	"soapmap/internal/report"
	"soapmap/internal/report/reporttest"
)

// carbons is a map of rattled diamonds (even structures) and graphites, whose
// energies differ by 1. With atomLevel, two atoms of each are the samples.
func carbons(n int, atomLevel bool) *report.Frame {
	rng := rand.New(rand.NewPCG(1, 1))
	f := &report.Frame{Method: "kpcovr"}
	var structures []*atoms.Structure
	var coordinates, energies []float64
	for i := range n {
		s := []*atoms.Structure{crystaltest.Diamond(), crystaltest.Repeated(crystaltest.Graphite(), [3]int{2, 1, 1})}[i%2]
		s = crystaltest.Rattled(s, 0.05, rng)
		s.Cell.Vectors[2] = s.Cell.Vectors[2].Scale(1 + 0.1*rng.Float64())
		s.SetProperty("phase", []string{"cubic", "layered"}[i%2])
		structures, f.Origins = append(structures, s), append(f.Origins, sample.Origin{File: "runs/c.xyz", Frame: i})
		for _, atom := range map[bool][]int{false: {-1}, true: {0, 1}}[atomLevel] {
			f.Samples = append(f.Samples, sample.Sample{Structure: i, Atom: int32(atom), Split: sample.Split(i / 2 % 2)})
			coordinates = append(coordinates, float64(12*(i%2))+rng.NormFloat64(), rng.NormFloat64())
			energies = append(energies, float64(-i%2)+0.1*rng.NormFloat64())
		}
	}
	f.Shown = findings.Every(len(f.Samples))
	f.Add(report.Axes(mat.NewDense(len(f.Samples), 2, coordinates))...)
	f.Add(report.Column{Role: report.Value, Name: "energy", Unit: "eV", Values: report.Numbers(energies)})
	f.EachStructure = func(visit func(int, *atoms.Structure) error) error {
		for i, s := range structures {
			if err := visit(i, s); err != nil {
				return err
			}
		}
		return nil
	}
	return f
}

func read(t *testing.T, f *report.Frame, o Options) (*Findings, *findings.Regions, string) {
	t.Helper()
	regions, err := Read(f, o)
	if err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal([]any{f.Findings, f.Sections})
	if err != nil {
		t.Fatal(err)
	}
	for focus := range f.Foci {
		if focus.Colour != (report.Key{}) && f.Columns.Find(focus.Colour.Role, focus.Colour.Name) == nil {
			t.Errorf("no column for the focus %+v", focus)
		}
	}
	if strings.Contains(string(text), "NaN") || strings.Contains(string(text), "%!") {
		t.Errorf("unfinished text in %s", text)
	}
	return f.Findings.(*Findings), regions, string(text)
}

func wantText(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in %s", phrase, text)
		}
	}
}

func TestFamiliesAreNamedAndTheirRulesHold(t *testing.T) {
	f := carbons(240, false)
	found, regions, text := read(t, f, Options{})
	wantText(t, text, "fall into 2 groups", "diamond-like (120)", "graphite-like (120)", "phase is layered for 100%", "associations")
	groups := f.Columns.Of(report.Group)[0]
	for _, g := range found.Groups {
		for row := range f.Samples {
			holds := !slices.ContainsFunc(g.Conditions, func(c Condition) bool {
				x := f.Columns.Find(report.Motif, c.Descriptor).Number(row)
				return c.Min != nil && x < *c.Min || c.Max != nil && x > *c.Max
			})
			if holds != (groups.Number(row) == float64(g.ID)) {
				t.Fatalf("row %d is in group %g, but the rule of %d says %v", row, groups.Number(row), g.ID, holds)
			}
		}
		if want := float64(-g.Representative % 2); math.Abs(*g.TargetMeans["energy"]-want) > 0.05 {
			t.Errorf("group %d has the mean %g, want %g", g.ID, *g.TargetMeans["energy"], want)
		}
	}
	if d := found.Drivers["energy"]; len(d) != 1 || d[0].R2 < 0.9 || math.Abs(math.Abs(d[0].Slope)-1) > 0.1 || len(found.Drivers["t2"]) > 0 {
		t.Errorf("drivers %+v", found.Drivers)
	}
	projected := carbons(240, false)
	if err := AddGroups(projected, regions); err != nil {
		t.Fatal(err)
	}
	if got := valuesAt(projected.Columns.Of(report.Group)[0].Values, f.Shown); !slices.Equal(got, valuesAt(groups.Values, f.Shown)) {
		t.Errorf("projected again, the groups are %v", got)
	}
}

func TestTheThreadsChangeNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	_, _, one := read(t, carbons(200, true), Options{})
	runtime.GOMAXPROCS(5)
	if _, _, five := read(t, carbons(200, true), Options{}); one != five {
		t.Errorf("one thread:\n%s\nfive:\n%s", one, five)
	}
}

func TestExcessClassesFoldsAndExcludedSamples(t *testing.T) {
	f := carbons(240, false)
	f.OutOfFold, f.Samples[2].Split = true, sample.Excluded
	reporttest.Set(f.Columns.Find(report.Value, "energy"), 2, 1e9)
	f.Add(report.Column{Role: report.Excess, Name: "energy", Values: report.Computed(func(row int) float64 { return float64(row * row % 7) })})
	f.Add(report.Column{Role: report.Value, Name: "kind", Values: report.Computed(func(row int) float64 { return float64(row % 2) }).Labelled([]string{"hard", "soft"})})
	first := slices.Repeat([]int{-1}, 240)
	first[4], first[6], first[9] = 2, 2, 1
	found, _, text := read(t, f, Options{Duplicates: first, Excluded: []findings.Remark{{Row: 2, Reason: "wild"}}})
	wantText(t, text, "energy_excess goes with no named descriptor", `kind is more often \"soft\" as the share of graphite-like carbon rises`,
		`"excluded":[{"row":2,"file":"runs/c.xyz","frame":2,"reason":"wild"}]`, `"duplicates":[[1,9],[4,6]]`, "one random half")
	if !math.IsNaN(f.Columns.Of(report.Group)[0].Number(2)) || *found.Groups[1].TargetMeans["energy"] > 1 {
		t.Error("the excluded sample takes part in a group")
	}
	if link := f.Columns.Of(report.Link)[0]; link.Number(6) != 4 || !math.IsNaN(link.Number(4)) {
		t.Errorf("duplicate_of is %g and %g", link.Number(4), link.Number(6))
	}
}

func TestSitesAndAStatedSubsample(t *testing.T) {
	f := carbons(400, true)
	f.LocalFromGlobal = true
	found, _, text := read(t, f, Options{Atoms: 2 * describedAtoms})
	wantText(t, text, "a random 400 of the 800 atoms", "contribution to energy runs from")
	if sites := found.Sites["energy"]; math.Abs(sites[0].Mean+1) > 0.05 || math.Abs(sites[len(sites)-1].Mean) > 0.05 {
		t.Errorf("sites %+v", sites)
	}
	if found.Groups[0].Size+found.Groups[1].Size < 780 || f.Columns.Of(report.Element)[0].Text(0) != "C" {
		t.Errorf("groups %+v", found.Groups)
	}
}

func TestOutliersAreNamed(t *testing.T) {
	f := carbons(120, false)
	reporttest.Set(&f.Columns[1], 5, 60)
	first := slices.Repeat([]int{-1}, 120)
	first[2], first[3] = 0, 0
	found, _, text := read(t, f, Options{Duplicates: first})
	wantText(t, text, `["frame 5",`, "far from the others", "but that of the same structure")
	if len(found.Outliers) != 2 || found.Outliers[0].Row != 3 {
		t.Errorf("outliers %+v", found.Outliers)
	}
}

func TestHull(t *testing.T) {
	kpca := func(k int) (*mat.Dense, error) { return mat.NewDense(60, k, make([]float64, 60*k)), nil }
	for _, over := range [][]string{nil, {"density"}, {"composition"}, {"t2", "C_4fold"}} {
		f := carbons(60, false)
		found, _, _ := read(t, f, Options{Hull: Hull{Target: "energy", Over: over, KPCA: kpca}})
		energies := valuesAt(f.Columns.Find(report.Value, "energy").Values, f.Shown)
		lowest, distance := slices.Index(energies, slices.Min(energies)), f.Columns.Find(report.Measure, "hull_distance")
		if found.Hull.Candidates[0] != lowest || distance.Number(lowest) != 0 {
			t.Errorf("over %v: candidates %v, want %d first", over, found.Hull.Candidates, lowest)
		}
		if isConstant := over == nil || over[0] == "composition"; isConstant != (len(found.Hull.Vertices) == 1) {
			t.Errorf("over %v: vertices %v", over, found.Hull.Vertices)
		}
	}
	if _, err := Read(carbons(60, false), Options{Hull: Hull{Target: "energy", Over: []string{"phase"}}}); err == nil {
		t.Error("a hull over text is accepted")
	}
}

func TestAwkwardFrames(t *testing.T) {
	frames := reporttest.AwkwardFrames()
	frames["two structures"], frames["no map"], frames["no target"] = carbons(2, false), carbons(80, false), carbons(80, true)
	frames["no map"].Columns, frames["no target"].Columns = frames["no map"].Columns[2:], frames["no target"].Columns[:2]
	for name, f := range frames {
		t.Run(name, func(t *testing.T) {
			f.Sections = nil
			if found, _, _ := read(t, f, Options{}); found.Groups == nil || found.Outliers == nil || found.Duplicates == nil {
				t.Errorf("a list is null in %+v", found)
			}
		})
	}
}
