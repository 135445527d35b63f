package findings

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"soapmap/internal/annotate/motifs"
)

func draw(n int, value func(i int) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = value(i)
	}
	return values
}

// noise returns samples with descriptors of every form, none of which means anything.
func noise(n, descriptors int, rng *rand.Rand) *Samples {
	s := &Samples{Units: Every(n)}
	s.HeldOut = HoldOutHalf(s.Units, rng.Uint64())
	for j := range descriptors {
		form := motifs.Form(j % 4)
		s.add(fmt.Sprint("noise", j), form, draw(n, func(int) float64 {
			return [...]float64{math.Exp(rng.NormFloat64()), float64(rng.IntN(10) / 9), rng.Float64(), float64(rng.IntN(4))}[form]
		}))
	}
	return s
}

func (s *Samples) add(name string, form motifs.Form, values []float64) int {
	s.Descriptors = append(s.Descriptors, Column{motifs.Descriptor{Name: name, Label: name, Form: form}, values})
	return len(s.Descriptors) - 1
}

func TestShuffledTargetsHaveNoDrivers(t *testing.T) {
	for _, n := range []int{32, 100, 1000} {
		rng := rand.New(rand.NewPCG(1, uint64(n)))
		s := noise(n, 40, rng)
		e, found := NewExplainer(s), 0
		for try := range 400 {
			y := slices.Clone(s.Descriptors[try%4].Values) // skewed, rare, flat and whole numbers
			rng.Shuffle(n, func(i, j int) { y[i], y[j] = y[j], y[i] })
			found += min(1, len(e.Drivers(y)))
		}
		if found > 4 {
			t.Errorf("%d samples: drivers in %d of 400 tries", n, found)
		}
	}
}

func TestAtomsOfOneStructureAreOnePieceOfEvidence(t *testing.T) {
	const structures, each = 40, 25
	found := 0
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(2, seed))
		few := noise(structures, 12, rng)
		var rows []int
		for i := range structures * each {
			rows = append(rows, i/each)
		}
		y := draw(structures, func(int) float64 { return rng.NormFloat64() })
		found += min(1, len(NewExplainer(few.Subset(rows)).Drivers(Pick(y, rows))))
	}
	if found > 1 {
		t.Errorf("drivers in %d of 100 tries", found)
	}
}

func TestPlantedDrivers(t *testing.T) {
	const n = 6000
	rng := rand.New(rand.NewPCG(3, 3))
	s := noise(n, 20, rng)
	a, b := draw(n, func(int) float64 { return float64(rng.IntN(2)) }), draw(n, func(int) float64 { return rng.Float64() })
	first, second := s.add("a", motifs.Flag, a), s.add("b", motifs.Share, b)
	// The variances are 4, 900/180 · 0.4 = 2 and 1.
	curvature := 30 * math.Sqrt(0.4)
	y := draw(n, func(i int) float64 { return 100 - 4*a[i] - curvature*(b[i]-0.5)*(b[i]-0.5) + rng.NormFloat64() })
	y[5], y[6] = 1e6, -1e6 // wrong labels
	got := NewExplainer(s).Drivers(y)
	if len(got) != 2 || got[0].Descriptor != first || got[1].Descriptor != second {
		t.Fatalf("drivers %+v", got)
	}
	for name, pair := range map[string][3]float64{
		"slope": {got[0].Slope, -4, 0.2}, "first R²": {got[0].R2, 4.0 / 7, 0.05}, "second R²": {got[1].R2, 6.0 / 7, 0.06}, "turn": {got[1].Turn, 0.5, 0.02},
	} {
		if !(math.Abs(pair[0]-pair[1]) < pair[2]) {
			t.Errorf("%s = %g, want %g", name, pair[0], pair[1])
		}
	}
	if !got[1].Peak || !math.IsNaN(got[0].Turn) {
		t.Errorf("shapes of %+v", got)
	}
}

func TestTheHeldOutSideDecides(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	s := noise(400, 8, rng)
	y := draw(400, func(i int) float64 {
		if s.HeldOut[i] {
			return rng.Float64()
		}
		return s.Descriptors[2].Values[i]
	})
	if got := NewExplainer(s).Drivers(y); got != nil {
		t.Errorf("a trend of the training side alone is reported: %+v", got)
	}
}

func TestADriverOfClassesNamesItsClass(t *testing.T) {
	s := noise(600, 8, rand.New(rand.NewPCG(5, 5)))
	var outputs [][]float64
	for class := range 3 {
		outputs = append(outputs, draw(600, func(i int) float64 { return float64(1 - min(1, (i+3-class)%3)) }))
	}
	j := s.add("marker", motifs.Flag, outputs[2])
	if got := NewExplainer(s).Drivers(outputs...); len(got) != 1 || got[0].Descriptor != j || got[0].Output != 2 || math.Abs(got[0].Slope-1) > 1e-9 {
		t.Errorf("drivers %+v", got)
	}
}

func TestASingleBlobHasNoGroups(t *testing.T) {
	shapes := map[string]func(*rand.Rand) (x, y float64){
		"round":  func(r *rand.Rand) (x, y float64) { return r.NormFloat64(), r.NormFloat64() },
		"long":   func(r *rand.Rand) (x, y float64) { return r.NormFloat64(), 0.1 * r.NormFloat64() },
		"skewed": func(r *rand.Rand) (x, y float64) { return r.ExpFloat64(), r.NormFloat64() },
		"flat":   func(r *rand.Rand) (x, y float64) { return 3 * r.Float64(), r.Float64() },
		"line":   func(r *rand.Rand) (x, y float64) { return r.NormFloat64(), 0 },
	}
	for name, shape := range shapes {
		found := 0
		for seed := range uint64(100) {
			rng := rand.New(rand.NewPCG(6, seed))
			n, copies := []int{60, 200, 400, 900}[seed%4], 1+3*int(seed/4%2) // as of the atoms of a crystal
			var m Map
			for range n {
				x, y := shape(rng)
				m.X, m.Y = append(m.X, slices.Repeat([]float64{x}, copies)...), append(m.Y, slices.Repeat([]float64{y}, copies)...)
			}
			if groups, _ := Groups(noise(len(m.X), 0, rng), m, seed); groups != nil {
				found++
			}
		}
		if found > 1 {
			t.Errorf("%s: groups in %d of 100 tries", name, found)
		}
	}
}

// blobs returns a map on which sample i is in blob i mod len(centres).
func blobs(n int, rng *rand.Rand, centres ...[2]float64) Map {
	return Map{
		X: draw(n, func(i int) float64 { return centres[i%len(centres)][0] + rng.NormFloat64() }),
		Y: draw(n, func(i int) float64 { return centres[i%len(centres)][1] + rng.NormFloat64() }),
	}
}

func TestGroupsAndTheirRules(t *testing.T) {
	const n = 1200
	rng := rand.New(rand.NewPCG(7, 7))
	s, m := noise(n, 20, rng), blobs(n, rng, [2]float64{0, 0}, [2]float64{12, 0}, [2]float64{0, 12})
	s.add("rings", motifs.Count, draw(n, func(i int) float64 { return float64(i % 3) }))
	groups, regions := Groups(s, m, 0)
	var texts []string
	assigned := regions.Assign(n, m.place)
	for k, g := range groups {
		if g.Rule == nil || min(g.Rule.Precision, g.Rule.Recall) < 0.95 || len(g.Rule.Conditions) != 1 {
			t.Fatalf("group %d has the rule %+v", k+1, g.Rule)
		}
		c := g.Rule.Conditions[0]
		texts = append(texts, fmt.Sprint(c.Min, c.Max))
		if !slices.Equal(g.Members, Where(n, func(i int) bool { return int(assigned[i]) == k+1 })) {
			t.Errorf("the regions do not give group %d its members", k+1)
		}
	}
	if slices.Sort(texts); !slices.Equal(texts, []string{"-Inf 0", "1 1", "2 +Inf"}) {
		t.Errorf("rules %q", texts)
	}
	probes := Map{X: []float64{12.1, 40, math.NaN()}, Y: []float64{0.1, 40, 0}}
	if got := regions.Assign(3, probes.place); got[0] != assigned[1] || got[0] == 0 || got[1] != 0 || got[2] != 0 {
		t.Errorf("new samples get the groups %v", got)
	}
}

func TestPeaksThatShareARuleAreJoined(t *testing.T) {
	const n = 1200
	rng := rand.New(rand.NewPCG(8, 8))
	s, m := noise(n, 8, rng), blobs(n, rng, [2]float64{0, 0}, [2]float64{8, 0}, [2]float64{0, 30})
	if groups, _ := Groups(s, m, 0); len(groups) != 3 || slices.ContainsFunc(groups, func(g Group) bool { return g.Rule != nil }) {
		t.Fatalf("without a motif: %d groups, or one with a rule", len(groups))
	}
	s.add("far", motifs.Flag, draw(n, func(i int) float64 { return float64(i % 3 / 2) }))
	if groups, _ := Groups(s, m, 0); len(groups) != 2 || groups[0].Rule == nil || len(groups[0].Members) < 780 {
		t.Errorf("with a motif: %d groups", len(groups))
	}
}

func TestAtomsArePartedByElement(t *testing.T) {
	const n = 600
	rng := rand.New(rand.NewPCG(9, 9))
	m := blobs(n, rng, [2]float64{0, 0})
	for i := range n {
		m.Elements = append(m.Elements, 7+i%2)
	}
	groups, regions := Groups(noise(n, 4, rng), m, 0)
	if assigned := regions.Assign(n, m.place); len(groups) != 2 || groups[assigned[0]-1].Element != 7 || groups[assigned[1]-1].Element != 8 {
		t.Errorf("%d groups", len(groups))
	}
}

func TestOutliers(t *testing.T) {
	m := blobs(3000, rand.New(rand.NewPCG(10, 10)), [2]float64{0, 0})
	m.X[7], m.X[8] = 1000, 8
	if got := Isolated(m, 0); len(got) != 2 || got[0].Index != 7 || got[1].Index != 8 {
		t.Errorf("isolated: %v", got)
	}
	if got := Beyond(len(m.X), func(i int) float64 { return m.X[i] }, 20); len(got) != 1 || got[0].Index != 7 {
		t.Errorf("beyond: %v", got)
	}
}

func TestNearestAgreesWithSorting(t *testing.T) {
	m := blobs(300, rand.New(rand.NewPCG(11, 11)), [2]float64{0, 0})
	m.Y[0] = 20 // the longer side
	p := newPlane(m.X, m.Y, Every(300))
	for i := range 50 {
		want := sortedFinite(draw(300, func(j int) float64 { return math.Hypot(m.X[j]-m.Y[i], m.Y[j]-m.X[i]) }))
		for k, got := range p.nearest(nil, m.Y[i], m.X[i], 12) {
			if math.Abs(got.distance-want[k]) > 1e-12 {
				t.Fatalf("neighbour %d at %g, want %g", k, got.distance, want[k])
			}
		}
	}
}
