package duplicates

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"soapmap/internal/annotate/crystaltest"
	"soapmap/internal/atoms"
	"soapmap/internal/base/sharedtest"
	"soapmap/internal/structio"
)

func find(structures ...*atoms.Structure) []int {
	var c Collector
	for _, s := range structures {
		c.Add(s)
	}
	return c.Find()
}

func butane(degrees float64) *atoms.Structure {
	s := crystaltest.Molecule("C 1.42 0 -.57; C 0 0 0; C 0 0 1.53; C 0 0 0")
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	s.Positions[3] = atoms.Vec{1.42 * cos, 1.42 * sin, 2.1}
	return s
}

// layered is an fcc lattice with (001) planes of the given elements.
func layered(planes ...atoms.Element) *atoms.Structure {
	s := crystaltest.Repeated(crystaltest.FaceCentred(3.8, "Cu 0 0 0"), [3]int{1, 1, len(planes) / 2})
	for i, p := range s.Positions {
		s.Elements[i] = planes[int(math.Round(p[2]/1.9))]
	}
	return s
}

func distinct() []*atoms.Structure {
	return []*atoms.Structure{
		crystaltest.Diamond(), crystaltest.Lonsdaleite(), crystaltest.Graphite(), crystaltest.Rutile(), crystaltest.Anatase(),
		crystaltest.Quartz(), crystaltest.Ice(), butane(180), butane(60), butane(90),
		crystaltest.FaceCentred(3.567*1.02, "C 0 0 0; C .25 .25 .25"),
		crystaltest.Crystal(crystaltest.Hexagonal(2.464, 3.3555), "C 0 0 0; C .33333 .66667 0"), // graphite, stacked AA
		crystaltest.FaceCentred(3.8, "Cu 0 0 0"), crystaltest.FaceCentred(3.8, "Au 0 0 0"),
		crystaltest.Crystal(crystaltest.Hexagonal(2.687, 4.388), "Cu .33333 .66667 .25; Cu .66667 .33333 .75"),
		layered(29, 79), layered(29, 29, 79, 79), layered(29, 29, 29, 79, 79, 79),
		crystaltest.Cubic(3.9, "Sr 0 0 0; Ti .5 .5 .5; O .5 .5 0; O .5 0 .5; O 0 .5 .5"),
		crystaltest.Cubic(3.9, "Ti 0 0 0; Sr .5 .5 .5; O .5 .5 0; O .5 0 .5; O 0 .5 .5"),
		crystaltest.Molecule("H 0 0 0"), crystaltest.Molecule("Ar 0 0 0; Ar 0 0 8"), crystaltest.Molecule("Ar 0 0 0; Ar 0 0 9"),
	}
}

func TestCopiesAreFoundAndNothingElse(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	structures := distinct()
	n := len(structures)
	want := slices.Repeat([]int{-1}, n)
	for k := range 10 * n {
		structures = append(structures, crystaltest.Rattled(crystaltest.Disguised(structures[k%n], rng), 0.004, rng))
		want = append(want, k%n)
	}
	for i, got := range find(structures...) {
		if got != want[i] {
			t.Errorf("structure %d (%s) is a duplicate of %d, want %d", i, structures[i].Formula(), got, want[i])
		}
	}
}

func TestFramesOfAWarmCrystalDiffer(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, cells := range []int{1, 2, 5} {
		sigma := 0.02 + 0.04/float64(cells) // the fewer the atoms, the likelier are two frames to be alike
		silicon := crystaltest.Repeated(crystaltest.FaceCentred(5.43, "Si 0 0 0; Si .25 .25 .25"), [3]int{cells, cells, cells})
		var frames []*atoms.Structure
		for range 30 {
			frames = append(frames, crystaltest.Rattled(silicon, sigma, rng))
		}
		frames = append(frames, crystaltest.Disguised(frames[3], rng))
		if sets := Sets(find(frames...)); len(sets) != 1 || !slices.Equal(sets[0], []int{3, 30}) {
			t.Errorf("%d atoms: sets %v, want only the copy of frame 3", silicon.Len(), sets)
		}
	}
}

func TestSmallStepsDoNotChain(t *testing.T) {
	var scan []*atoms.Structure
	for degrees := range 120 {
		scan = append(scan, butane(float64(degrees)))
	}
	for i, first := range find(scan...) {
		if first >= 0 && i-first > 20 {
			t.Fatalf("butane at %d° is a duplicate of that at %d°", i, first)
		}
	}
}

func TestStructuresWithoutASignatureMatchNothing(t *testing.T) {
	if got := find(&atoms.Structure{}, &atoms.Structure{}); !slices.Equal(got, []int{-1, -1}) {
		t.Errorf("got %v", got)
	}
}

func read(t *testing.T, name string) (structures []*atoms.Structure) {
	t.Helper()
	for s, err := range structio.Read([]string{sharedtest.Path(t, "data/"+name+".xyz.gz")}, structio.Options{}) {
		if err != nil {
			t.Fatal(err)
		}
		structures = append(structures, s)
	}
	return structures
}

func TestRepeatsOfARandomSearch(t *testing.T) {
	structures := read(t, "tio2")
	sets := Sets(find(structures...))
	for group, count := range map[string]int{"P42/mnm": 149, "I41/amd": 86} {
		most, others := 0, 0
		for _, set := range sets {
			own := slices.DeleteFunc(slices.Clone(set), func(i int) bool { return structures[i].Property("space_group") != group })
			if len(own) > most {
				most, others = len(own), len(set)-len(own)
			}
		}
		t.Logf("%s: %d of %d in one set, with %d others", group, most, count, others)
		if most < count*9/10 || others > count/10 {
			t.Errorf("%s: %d of %d in one set, with %d others", group, most, count, others)
		}
	}
}

func TestConformersAndTrajectoriesHaveNone(t *testing.T) {
	for _, name := range []string{"arginine", "solvents_md"} {
		if sets := Sets(find(read(t, name)...)); len(sets) > 0 {
			t.Errorf("%s: %v", name, sets)
		}
	}
	silicon := read(t, "silicon")
	for i, first := range find(silicon...) { // opposite shears of a cubic cell are true copies
		if first >= 0 && silicon[i].Property("config_type") != "Elastic" {
			t.Errorf("silicon: frame %d is a duplicate of %d", i, first)
		}
	}
}
