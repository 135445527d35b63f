package bonds

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	ct "soapmap/internal/annotate/crystaltest"
	"soapmap/internal/atoms"
)

func find(t *testing.T, s *atoms.Structure) *Graph {
	t.Helper()
	g, err := Find(s)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// coordinations lists the distinct sites, as in "O3 Ti6".
func coordinations(g *Graph) string {
	var sites []string
	for i, e := range g.Elements {
		sites = append(sites, fmt.Sprint(e, len(g.Of(i))))
	}
	slices.Sort(sites)
	return strings.ReplaceAll(strings.Join(slices.Compact(sites), ","), " ", "")
}

func rockSalt(a float64, cation, anion string) *atoms.Structure {
	return ct.FaceCentred(a, cation+" 0 0 0;"+anion+" .5 .5 .5")
}

func bodyCentred(a float64, corner, centre string) *atoms.Structure {
	return ct.Cubic(a, corner+" 0 0 0;"+centre+" .5 .5 .5")
}

func closePacked(a, c float64, e string) *atoms.Structure {
	return ct.Crystal(ct.Hexagonal(a, c), e+" .33333 .66667 .25;"+e+" .66667 .33333 .75")
}

func fluorite(a float64, eight, four string) *atoms.Structure {
	return ct.FaceCentred(a, eight+" 0 0 0;"+four+" .25 .25 .25;"+four+" .75 .75 .75")
}

func rutileType(a, c float64, cation, anion string) *atoms.Structure {
	sites := "M 0 0 0; M .5 .5 .5; X .305 .305 0; X .695 .695 0; X .195 .805 .5; X .805 .195 .5"
	return ct.Crystal(ct.Tetragonal(a, c), strings.NewReplacer("M", cation, "X", anion).Replace(sites))
}

var textbook = []struct {
	s    *atoms.Structure
	want string
}{
	{rockSalt(5.64, "Na", "Cl"), "Cl6,Na6"},
	{rockSalt(4.21, "Mg", "O"), "Mg6,O6"},
	{rockSalt(6.01, "Li", "I"), "I6,Li6"},
	{rockSalt(6.01, "Cs", "F"), "Cs6,F6"},
	{rockSalt(5.94, "Pb", "S"), "Pb6,S6"},
	{rockSalt(4.33, "Ti", "C"), "C6,Ti6"},
	{rockSalt(4.08, "Li", "H"), "H6,Li6"},
	{rockSalt(5.70, "K", "H"), "H6,K6"},
	{bodyCentred(4.12, "Cs", "Cl"), "Cl8,Cs8"},
	{bodyCentred(3.83, "Tl", "Cl"), "Cl8,Tl8"},
	{fluorite(5.46, "Ca", "F"), "Ca8,F4"},
	{fluorite(5.47, "U", "O"), "O4,U8"},
	{fluorite(4.62, "O", "Li"), "Li4,O8"},
	{fluorite(4.45, "Ti", "H"), "H4,Ti8"},
	{fluorite(6.35, "Si", "Mg"), "Mg4,Si8"},
	{ct.Rutile(), "O3,Ti6"},
	{ct.Anatase(), "O3,Ti6"},
	{rutileType(4.18, 2.667, "Si", "O"), "O3,Si6"},
	{rutileType(4.517, 3.02, "Mg", "H"), "H3,Mg6"},
	{ct.Cubic(3.905, "Sr 0 0 0; Ti .5 .5 .5; O .5 .5 0; O .5 0 .5; O 0 .5 .5"), "O6,Sr12,Ti6"},
	{ct.Cubic(6.29, "Cs 0 0 0; Pb .5 .5 .5; I .5 .5 0; I .5 0 .5; I 0 .5 .5"), "Cs12,I6,Pb6"},
	{ct.Cubic(4.27, "O 0 0 0; O .5 .5 .5; Cu .25 .25 .25; Cu .75 .75 .25; Cu .75 .25 .75; Cu .25 .75 .75"), "Cu2,O4"},
	{ct.FaceCentred(8.08, "Mg 0 0 0; Mg .25 .25 .25; Al .625 .625 .625; Al .625 .875 .875; Al .875 .625 .875; Al .875 .875 .625;"+
		"O .388 .388 .388; O .388 .612 .612; O .612 .388 .612; O .612 .612 .388;"+
		"O .862 .862 .862; O .862 .638 .638; O .638 .862 .638; O .638 .638 .862"), "Al6,Mg4,O4"},
	{ct.Crystal(ct.Hexagonal(3.59, 4.91), "Ca 0 0 0; O .33333 .66667 .234; O .66667 .33333 .766; H .33333 .66667 .426; H .66667 .33333 .574"), "Ca6,H1,O4"},
	{ct.Crystal(atoms.CellFromParameters(atoms.Vec{6.375, 6.375, 6.375}, atoms.Vec{46.08, 46.08, 46.08}),
		"Ca 0 0 0; Ca .5 .5 .5; C .25 .25 .25; C .75 .75 .75; O .507 -.007 .25; O -.007 .25 .507; O .25 .507 -.007;"+
			"O .493 .007 .75; O .007 .75 .493; O .75 .493 .007"), "C3,Ca6,O3"},
	{ct.FaceCentred(5.41, "Zn 0 0 0; S .25 .25 .25"), "S4,Zn4"},
	{ct.FaceCentred(5.65, "Ga 0 0 0; As .25 .25 .25"), "As4,Ga4"},
	{ct.Molecule("Si 0 0 0; Si 2.65 0 0; Si 1.325 1.88 0"), "Si2"},
	{ct.Quartz(), "O2,Si4"},
	{ct.Diamond(), "C4"},
	{ct.Graphite(), "C3"},
	{ct.Ice(), "H1,O2"},
	{ct.Cubic(5.62, "C 0 0 0; O .118 .118 .118; O -.118 -.118 -.118; C .5 0 .5; O .382 -.118 .618; O .618 .118 .382;"+
		"C 0 .5 .5; O -.118 .618 .382; O .118 .382 .618; C .5 .5 0; O .618 .382 -.118; O .382 .618 .118"), "C2,O1"},
	{ct.FaceCentred(5.26, "Ar 0 0 0"), "Ar0"},
	{ct.FaceCentred(3.615, "Cu 0 0 0"), "Cu12"},
	{ct.FaceCentred(4.05, "Al 0 0 0"), "Al12"},
	{ct.FaceCentred(4.95, "Pb 0 0 0"), "Pb12"},
	{bodyCentred(2.866, "Fe", "Fe"), "Fe8"},
	{bodyCentred(3.51, "Li", "Li"), "Li8"},
	{bodyCentred(3.165, "W", "W"), "W8"},
	{closePacked(3.21, 5.21, "Mg"), "Mg12"},
	{closePacked(2.95, 4.68, "Ti"), "Ti12"},
	{closePacked(2.665, 4.947, "Zn"), "Zn12"},
	{bodyCentred(2.887, "Ni", "Al"), "Al8,Ni8"},
	{ct.Cubic(3.75, "Au 0 0 0; Cu .5 .5 0; Cu .5 0 .5; Cu 0 .5 .5"), "Au12,Cu12"},
	{ct.FaceCentred(7.03, "Mg 0 0 0; Mg .25 .25 .25; Cu .625 .625 .625; Cu .625 .875 .875; Cu .875 .625 .875; Cu .875 .875 .625"), "Cu12,Mg16"},
	{ct.Cubic(5.29, "Sn 0 0 0; Sn .5 .5 .5; Nb .25 0 .5; Nb .75 0 .5; Nb .5 .25 0; Nb .5 .75 0; Nb 0 .5 .25; Nb 0 .5 .75"), "Nb14,Sn12"},
	{ct.Molecule("Ni 0 0 0; C 1.06 1.06 1.06; O 1.72 1.72 1.72; C -1.06 -1.06 1.06; O -1.72 -1.72 1.72"), "C2,Ni2,O1"},
}

func TestTextbookCoordinations(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range textbook {
		for _, s := range []*atoms.Structure{c.s, ct.Disguised(c.s, rng)} {
			if got := coordinations(find(t, s)); got != c.want {
				t.Errorf("%s: %s, want %s", c.s.Formula(), got, c.want)
			}
		}
	}
}

func TestBondsHaveTwoEnds(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	var g Graph
	for _, c := range textbook {
		if err := g.Build(ct.Rattled(c.s, 0.25, rng)); err != nil {
			t.Fatal(err)
		}
		for i := range g.Len() {
			for _, b := range g.Of(i) {
				if !slices.ContainsFunc(g.Of(b.To), func(back Bond) bool { return back.To == i && back.Vector.Add(b.Vector).Norm() < 1e-9 }) {
					t.Fatalf("%s: no bond leads back from %d to %d", g.Formula(), b.To, i)
				}
			}
		}
	}
}

func TestLinksGiveEachBondOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, c := range textbook {
		g := find(t, ct.Disguised(c.s, rng))
		ends := map[int]int{}
		for _, link := range g.Links() {
			shift := g.Cell.Cartesian(atoms.Vec{float64(link.Shift[0]), float64(link.Shift[1]), float64(link.Shift[2])})
			vector := g.Positions[link.To].Add(shift).Sub(g.Positions[link.From])
			if !slices.ContainsFunc(g.Of(link.From), func(b Bond) bool { return b.Vector.Sub(vector).Norm() < 1e-9 }) {
				t.Fatalf("%s: %v is no bond", g.Formula(), link)
			}
			ends[link.From]++
			ends[link.To]++
		}
		for i := range g.Len() {
			if ends[i] != len(g.Of(i)) {
				t.Fatalf("%s: atom %d has %d links and %d bonds", g.Formula(), i, ends[i], len(g.Of(i)))
			}
		}
	}
}

func TestWarmCrystalsKeepTheirShells(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for want, s := range map[int]*atoms.Structure{
		12: ct.FaceCentred(4.05, "Al 0 0 0"), 8: bodyCentred(3.165, "W", "W"), 6: rockSalt(5.64, "Na", "Cl"),
	} {
		g := find(t, ct.Rattled(ct.Repeated(s, [3]int{4, 4, 4}), 0.05, rng))
		right := 0
		for i := range g.Len() {
			if len(g.Of(i)) == want {
				right++
			}
		}
		if right < g.Len()*9/10 {
			t.Errorf("%s: only %d of %d atoms have %d bonds", s.Formula(), right, g.Len(), want)
		}
	}
}

func TestFragments(t *testing.T) {
	for _, c := range []struct {
		s                 *atoms.Structure
		count, dimensions int
	}{{ct.Ice(), 8, 0}, {ct.Crystal(ct.Tetragonal(5, 1.28), "C 0 0 0"), 1, 1}, {ct.Graphite(), 2, 2}, {ct.Quartz(), 1, 3}} {
		if got, _ := find(t, c.s).Fragments(); len(got) != c.count || got[0].Dimensions != c.dimensions {
			t.Errorf("%s: %v, want %d of %d dimensions", c.s.Formula(), got, c.count, c.dimensions)
		}
	}
	if got := len(find(t, ct.Ice()).HydrogenBonds()); got != 16 {
		t.Errorf("8 molecules of ice have %d hydrogen bonds, want 16", got)
	}
}
