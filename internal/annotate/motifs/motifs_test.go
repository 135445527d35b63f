package motifs

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/annotate/crystaltest"
	"soapmap/internal/atoms"
)

// acetamide is N-methylacetamide without the hydrogens of its methyl groups.
func acetamide(cis bool) *atoms.Structure {
	if cis {
		return crystaltest.Molecule("C -.76 1.31 0; C 0 0 0; O -.62 -1.06 0; N 1.35 0 0; C 2.08 1.26 0; H 1.85 -.87 0")
	}
	return crystaltest.Molecule("C -.76 1.31 0; C 0 0 0; O -.62 -1.06 0; N 1.35 0 0; C 2.08 -1.26 0; H 1.85 .87 0")
}

func benzene() *atoms.Structure {
	s := &atoms.Structure{}
	for k := range 6 {
		sin, cos := math.Sincos(float64(k) * math.Pi / 3)
		s.Elements = append(s.Elements, carbon, hydrogen)
		s.Positions = append(s.Positions, atoms.Vec{cos, sin, 0}.Scale(1.39), atoms.Vec{cos, sin, 0}.Scale(2.48))
	}
	return s
}

// sodalite is the framework of SiO₂ whose cages have four- and six-rings.
func sodalite() *atoms.Structure {
	sites := "Si .25 0 .5; Si .75 0 .5; Si .5 .25 0; Si .5 .75 0; Si 0 .5 .25; Si 0 .5 .75"
	for _, a := range []string{".147", "-.147"} {
		for _, b := range []string{".147", "-.147"} {
			sites += ";O " + a + " " + b + " .5; O .5 " + a + " " + b + "; O " + b + " .5 " + a
		}
	}
	return crystaltest.Crystal(crystaltest.Tetragonal(8.96, 8.96), sites, atoms.Vec{.5, .5, .5})
}

// values returns all the motifs of a structure, as a set of such would have them.
func values(s *atoms.Structure) map[string]float64 {
	var v Survey
	v.Add(s, nil)
	v.flush()
	l, columns := v.level(), map[key]uint16{}
	for j, e := range v.rows[0].entries {
		columns[e.key] = uint16(j)
	}
	named := map[string]float64{}
	for _, c := range v.rows[0].cells(l, columns) {
		named[v.rows[0].entries[c.column].key.name(s.Elements)] = float64(c.value)
	}
	return named
}

func TestTextbookMotifs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		s    *atoms.Structure
		want map[string]float64
	}{
		{crystaltest.Diamond(), map[string]float64{
			"C_diamond_like": 1, "C_4fold": 1, "ring_6": 1, "ring_8": 0, "C_eclipsed": 0, "C_angle_strain": 0, "in_framework": 1, "density": 3.516,
		}},
		{crystaltest.Lonsdaleite(), map[string]float64{"C_diamond_like": 1, "C_eclipsed": 1}},
		{crystaltest.Graphite(), map[string]float64{"C_graphite_like": 1, "C_3fold_on_C_3fold": 1, "in_layer": 1, "C_C_length": 1.423}},
		{crystaltest.Rutile(), map[string]float64{"Ti_shares_2_edges": 1, "Ti_shared_edges": 2, "Ti_on_O6": 1, "O_3fold": 1, "element_Ti": 1.0 / 3}},
		{crystaltest.Anatase(), map[string]float64{"Ti_shares_4_edges": 1, "Ti_shared_faces": 0}},
		{crystaltest.Quartz(), map[string]float64{"Si_ring_6": 1, "Si_ring_4": 0, "Si_O_Si_angle": 143.7, "Si_diamond_like": 0}},
		{sodalite(), map[string]float64{"Si_ring_4": 1, "Si_4fold": 1}},
		{crystaltest.FaceCentred(3.6, "Cu 0 0 0"), map[string]float64{"Cu_fcc_like": 1, "ring_3": 0}},
		{crystaltest.Cubic(2.87, "Fe 0 0 0; Fe .5 .5 .5"), map[string]float64{"Fe_bcc_like": 1}},
		{crystaltest.Crystal(crystaltest.Hexagonal(3.21, 5.21), "Mg .3333 .6667 .25; Mg .6667 .3333 .75"), map[string]float64{"Mg_hcp_like": 1}},
		{crystaltest.Cubic(3.9, "Sr 0 0 0; Ti .5 .5 .5; O .5 .5 0; O .5 0 .5; O 0 .5 .5"), map[string]float64{
			"tight_site_electronegativity": 1.54, "wide_site_electronegativity": 0.95, "Ti_shares_0_edges": 1, "alkaline_earth": 0.2,
		}},
		{crystaltest.Ice(), map[string]float64{"water": 1, "hbond": 2, "hbond_OH_O": 2, "molecule_size": 3}},
		{benzene(), map[string]float64{"conjugated_ring": 6, "aromatic_CH": 6, "ring_6": 6, "C_C_bonds": 6, "C_H_bonds": 6, "C_graphite_like": 0}},
		{acetamide(true), map[string]float64{"cis_amide": 1, "amide": 1, "carbonyl": 1, "ketone": 0}},
		{acetamide(false), map[string]float64{"cis_amide": 0, "amide": 1}},
	} {
		for _, s := range []*atoms.Structure{c.s, crystaltest.Disguised(c.s, rng)} {
			got := values(s)
			for name, want := range c.want {
				if math.Abs(got[name]-want) > 2e-3*max(want, 0.1) {
					t.Errorf("%s of %s = %g, want %g", name, s.Formula(), got[name], want)
				}
			}
		}
	}
}

func TestElectronegativitiesAreInStep(t *testing.T) {
	for symbol, want := range map[string]float64{"F": 3.98, "Cl": 3.16, "Br": 2.96, "I": 2.66, "Cs": 0.79, "Hf": 1.3, "Au": 2.54, "U": 1.38} {
		if e, _ := atoms.ElementBySymbol(symbol); pauling[e] != want {
			t.Errorf("%s: %g, want %g", symbol, pauling[e], want)
		}
	}
}

func column(t *testing.T, table *Table, name string) int {
	t.Helper()
	j := slices.IndexFunc(table.Descriptors, func(d Descriptor) bool { return d.Name == name })
	if j < 0 {
		t.Fatalf("no %s among %v", name, table.Descriptors)
	}
	return j
}

func TestATableKeepsWhatVaries(t *testing.T) {
	var v Survey
	for i := range 8 {
		v.Add(acetamide(i%2 == 1), nil)
	}
	table := v.Finish()
	if table.Formulas[0] != "C3HNO" {
		t.Errorf("formulas %q", table.Formulas)
	}
	j := column(t, table, "cis_amide")
	if got := table.Columns([]int{0, 1, 2})[j]; !slices.Equal(got, []float64{0, 1, 0}) || table.Value(1, j) != 1 {
		t.Errorf("cis_amide = %v", got)
	}
	// That of the one amide by its atoms would be the same column.
	if slices.ContainsFunc(table.Descriptors, func(d Descriptor) bool { return d.Name == "amide" || d.Name == "cis_amide_C1_N3" }) {
		t.Errorf("constant or repeated descriptors among %v", table.Descriptors)
	}
}

func TestAtomsHaveTheirOwnMotifs(t *testing.T) {
	var v Survey
	for range 3 {
		v.Add(crystaltest.Rutile(), []int{0, 2})
		v.Add(crystaltest.Quartz(), []int{4})
	}
	table := v.Finish()
	j := column(t, table, "O_3fold")
	if got := table.Columns([]int{0, 1, 2})[j]; !slices.Equal(got, []float64{0, 1, 0}) || table.Descriptors[j].Form != Flag {
		t.Errorf("O_3fold = %v", got)
	}
}

func TestMark(t *testing.T) {
	dimer := crystaltest.Molecule("O 0 0 0; H .96 0 0; H -.24 .93 0; O 2.91 0 0; H 3.25 -.48 .76; H 3.25 -.48 -.76")
	for _, c := range []struct {
		s    *atoms.Structure
		name string
		want []int
	}{
		{acetamide(true), "cis_amide", []int{1, 2, 3, 4}}, {acetamide(true), "cis_amide_C1_N3", []int{1, 2, 3, 4}},
		{acetamide(false), "cis_amide", nil}, {dimer, "hbond_OH_O", []int{0, 1, 3}}, {benzene(), "ring_6", []int{0, 2, 4, 6, 8, 10}},
		{crystaltest.Rutile(), "Ti_6fold", []int{0, 1}}, {crystaltest.Rutile(), "density", nil},
	} {
		g, err := bonds.Find(c.s)
		if got := Mark(g, []string{"absent", c.name}); err != nil || got[0] != nil || !slices.Equal(got[1], c.want) {
			t.Errorf("%s marks %v, want %v", c.name, got, c.want)
		}
	}
}

func TestPhrases(t *testing.T) {
	inf := math.Inf(1)
	fourFold, hbond := newKey(site, carbon, 4), newKey(hydrogenBond, hydrogen, int(nitrogen), int(oxygen))
	for want, got := range map[string]string{
		"at least 90% four-fold carbon":                  describe(fourFold, ofStructures, nil).Between(0.9, inf),
		"20% to 70% four-fold carbon":                    describe(fourFold, ofStructures, nil).Between(0.2, 0.7),
		"mostly four-fold carbon":                        describe(fourFold, ofStructures, nil).Gist(0.6, inf),
		"not four-fold carbon":                           describe(fourFold, ofAtoms, nil).Between(-inf, 0),
		"at most 1 four-fold carbon atom per molecule":   describe(fourFold, ofMolecules, nil).Between(-inf, 1),
		"at least 2 N–H···O hydrogen bonds per molecule": describe(hbond, ofMolecules, nil).Between(2, inf),
		"no N–H···O hydrogen bonds":                      describe(hbond, ofMolecules, nil).Between(-inf, 0),
		"density at least 3.2 g/cm³":                     describe(newKey(overall, 0, 0), ofStructures, nil).Between(3.2, inf),
		"the bond-angle strain at Ti":                    describe(newKey(angleStrain, 22), ofStructures, nil).Amount(),
	} {
		if got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}

// Random heaps of atoms have motifs of every kind.
func TestNamesAreDistinctAndWordsComplete(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	owners := map[string]key{}
	for try := range 150 {
		s := &atoms.Structure{Cell: crystaltest.Tetragonal(6, 6+float64(try%9))}
		for range 24 {
			s.Elements = append(s.Elements, []atoms.Element{1, 6, 7, 8, 8, 14, 22, 13}[rng.IntN(4+try%5)])
			s.Positions = append(s.Positions, s.Cell.Cartesian(atoms.Vec{rng.Float64(), rng.Float64(), rng.Float64()}))
		}
		var w worker
		for _, e := range w.describe(request{Structure: s, numbered: true})[0].entries {
			for l := range ofStructures + 1 {
				d := describe(e.key, l, s.Elements)
				if other, ok := owners[d.Name]; ok && other != e.key || d.Label == "" || strings.ContainsAny(d.Label+d.Name, "#$%") || math.IsNaN(e.value) {
					t.Fatalf("%+v has the value %g, or shares its name", d, e.value)
				}
				owners[d.Name] = e.key
			}
		}
	}
}
