package structio_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/structio"
)

var samples = []string{"extended.xyz", "plain.xyz", "qm9.xyz", "salts.cif", "disorder.cif", "POSCAR", "XDATCAR", "tilted.dump", "viewer.json"}

var water = structio.Options{Types: []atoms.Element{8, 1}}

func sampleText(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	must(t, err)
	return string(data)
}

func sample(t *testing.T, name string, opts structio.Options, frames int) []*atoms.Structure {
	t.Helper()
	all, err := collect([]string{filepath.Join("testdata", name)}, opts)
	must(t, err)
	if len(all) != frames {
		t.Fatalf("%d frames, want %d", len(all), frames)
	}
	return all
}

func hasProperties(t *testing.T, s *atoms.Structure, want map[string]any) {
	t.Helper()
	for name, value := range want {
		equal(t, atoms.Property{Name: name, Value: s.Property(name)}, atoms.Property{Name: name, Value: value})
	}
}

func TestExtendedXYZ(t *testing.T) {
	all := sample(t, "extended.xyz", structio.Options{}, 2)
	s := all[0]
	equal(t, s.Cell, atoms.Cell{Vectors: [3]atoms.Vec{{4, 0, 0}, {0, 5, 0}, {1, 0, 6}}, Periodic: [3]bool{true, true, false}})
	hasProperties(t, s, map[string]any{
		"energy": -15.0, "n": int64(3), "ok": true, "name": `a "b" c`, "my key": "x y", "flag": true,
		"list": []float64{1, 2.5}, "grid": []int64{1, 2, 3, 4}, "old": []int64{1, 2, 3}, "words": []string{"a b", "c"},
		"truths": []bool{true, false}, "id": "007", "smiles": "[NH4+]C", "json": []float64{1.5, 2},
	})
	equal(t, s.AtomProperties, []atoms.AtomProperty{
		{Name: "force", Width: 3, Values: []float64{.1, .2, .3, -.1, -.2, -.3}}, {Name: "tag", Width: 1, Values: []int64{1, 2}},
		{Name: "free", Width: 1, Values: []bool{true, false}}, {Name: "site", Width: 1, Values: []string{"a", "b"}},
	})
	equal(t, all[1].Property("bare"), "a b")
	equal(t, []any{all[1].Formula(), all[1].Cell.Volume(), all[1].Frame, all[1].Line}, []any{"Cu", 27.0, 1, 5})
	for _, s := range all {
		back := first(t, "back.xyz", string(structio.AppendXYZ(nil, s)))
		equal(t, back.Properties, s.Properties)
		equal(t, back.AtomProperties, s.AtomProperties)
	}
}

func TestPlainXYZ(t *testing.T) {
	all := sample(t, "plain.xyz", structio.Options{}, 2)
	equal(t, all[0].Formula()+" "+all[1].Formula(), "H2O H2")
	equal(t, all[0].AtomProperty("column5").Values, []float64{-.8, .4, .4})
	hasProperties(t, all[0], map[string]any{"energy": -5.07, "gnorm": 0.0002})
	hasProperties(t, all[1], map[string]any{"energy": -1.1, "i": int64(4), "time": 2.0})
	for comment, energy := range map[string]any{
		"Coordinates from ORCA-job water E -76.25": -76.25, "  -13.5  6.5E-002 !md2": -13.5, "mol.sdf\tEnergy:   3.5": 3.5,
		"12": nil, "Vitamin E 12": nil, "it's 3.5 = 'nothing": nil, "4.2 4.2 4.2": nil,
	} {
		hasProperties(t, first(t, "a.xyz", "1\n"+comment+"\nH 0 0 0\n"), map[string]any{"energy": energy})
	}
	s := first(t, "ams.xyz", "1\n\nC 0 0 0\nVEC1 2 0 0\nVEC2 0 3 0\n")
	equal(t, s.Cell, atoms.Cell{Vectors: [3]atoms.Vec{{2, 0, 0}, {0, 3, 0}}, Periodic: [3]bool{true, true, false}})
}

func TestXYZFromIPIHasItsOwnUnits(t *testing.T) {
	const text = "1\n# CELL(abcABC): 4 5 6 90 90 90 Step: 0 Bead: 0 positions{atomic_unit} cell{angstrom}\nH 2 0 0\n"
	s := first(t, "a.xyz", text)
	near(t, append(s.Positions, s.Cell.Vectors[1]), atoms.Vec{1.0583544, 0, 0}, atoms.Vec{0, 5, 0})
	_, err := readText(t, "a.xyz", strings.Replace(text, "positions", "forces", 1), water)
	wantError(t, err, ":2:", "must hold positions")
}

func TestXYZFromLAMMPSNeedsTypes(t *testing.T) {
	const text = "2\nAtoms. Timestep: 0\n1 0 0 0\n2 0 0 1\n"
	_, err := readText(t, "a.xyz", text, structio.Options{})
	wantError(t, err, "input.types")
	all, err := readText(t, "a.xyz", text, water)
	must(t, err)
	equal(t, all[0].Elements, water.Types)
}

func TestOriginalQM9(t *testing.T) {
	for frames, count := range map[string]int{"": 3, "2": 1} {
		all, err := readText(t, "a.xyz", strings.Repeat(sampleText(t, "qm9.xyz"), 3), structio.Options{Frames: slice(t, frames)})
		must(t, err)
		equal(t, len(all), count)
		hasProperties(t, all[0], map[string]any{
			"id": int64(7), "A": 1.0, "gap": 0.5, "U0": -1.1, "Cv": 5.0, "smiles": "[H][H]", "smiles_relaxed": "[HH]", "frequencies": []float64{4400.1, 10},
		})
		equal(t, all[0].Positions[0][2], 2.1e-6)
		equal(t, all[0].AtomProperty("charge").Values, []float64{.1, -.1})
	}
}

func TestVASP(t *testing.T) {
	s := sample(t, "POSCAR", structio.Options{}, 1)[0]
	equal(t, s.Elements, []atoms.Element{8, 1, 1})
	near(t, s.Cell.Vectors[:], atoms.Vec{4, 0, 0}, atoms.Vec{0, 5, 0}, atoms.Vec{1, 0, 6})
	near(t, s.Positions, atoms.Vec{}, atoms.Vec{.96, 0, 0}, atoms.Vec{-.24, .93, 0})
	equal(t, s.AtomProperty("selective_dynamics").Values, []bool{false, false, false, true, true, false, true, true, true})

	all := sample(t, "XDATCAR", structio.Options{}, 3)
	near(t, []atoms.Vec{all[1].Positions[1], all[2].Positions[1]}, atoms.Vec{1.5, .75, .75}, atoms.Vec{1, 1, 1})
	equal(t, []any{all[1].Formula(), all[2].Property("step")}, []any{"BN", int64(3)})
	contains(t, warnings(all[0]), "title")

	gathered, err := readText(t, "POSCARS", strings.Repeat(sampleText(t, "POSCAR"), 2), structio.Options{})
	must(t, err)
	equal(t, len(gathered), 2)
}

func TestVASP4TakesElementsFromPOTCAROrTypes(t *testing.T) {
	const text = "\n1\n4 0 0\n0 4 0\n0 0 4\n1 1\nDirect\n0 0 0\n.5 .5 .5\n"
	file := write(t, filepath.Join(t.TempDir(), "POSCAR"), text)
	_, err := collect([]string{file}, structio.Options{})
	wantError(t, err, "input.types")
	all, err := collect([]string{file}, water)
	must(t, err)
	equal(t, all[0].Elements, water.Types)
	write(t, filepath.Join(filepath.Dir(file), "POTCAR"), " TITEL = PAW_PBE Cs_sv 08Apr2002\n TITEL = PAW_PBE Cl 06Sep2000\n")
	all, err = collect([]string{file}, water)
	must(t, err)
	equal(t, all[0].Formula(), "ClCs")
}

func TestLAMMPS(t *testing.T) {
	all := sample(t, "tilted.dump", water, 2)
	s := all[0]
	equal(t, s.Cell, atoms.Cell{Vectors: [3]atoms.Vec{{4, 0, 0}, {-1, 5, 0}, {.5, .25, 6}}, Periodic: [3]bool{true, true, false}})
	equal(t, s.Elements, water.Types)
	near(t, s.Positions, atoms.Vec{1, 2, 0}, atoms.Vec{2.75, 4.625, 3})
	equal(t, s.AtomProperty("c_pe").Values, []float64{-1.5, -2.5})
	equal(t, s.Property("timestep"), int64(100))
	near(t, append(all[1].Positions, all[1].Cell.Vectors[0]), atoms.Vec{9, 1, 2}, atoms.Vec{4, 1, 0})
	equal(t, all[1].Formula(), "Fe")
}

func TestChemiscope(t *testing.T) {
	all := sample(t, "viewer.json", structio.Options{}, 2)
	equal(t, all[0].Properties, []atoms.Property{{Name: "energy", Value: -1.5}, {Name: "kind", Value: "gas"}})
	equal(t, all[1].Properties, []atoms.Property{{Name: "kind", Value: "metal"}})
	shift := all[0].AtomProperty("shift")
	if gap, _ := atoms.Number(shift.At(0)); !math.IsNaN(gap) || shift.At(1) != 8.5 || all[1].AtomProperty("shift").At(0) != 7.5 {
		t.Errorf("the values do not follow the environments: %v", shift.Values)
	}
	equal(t, []bool{all[0].Cell.IsPeriodic(), all[1].Cell.IsPeriodic()}, []bool{false, true})
}

func TestChemiscopeLoadsOnlyFilesBelowItsFolder(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "parts", "0.json"), `{"size":1,"names":["Ar"],"x":[0],"y":[0],"z":[0]}`)
	all, err := collect([]string{write(t, filepath.Join(dir, "a.json"), `{"structures":[{"size":1,"data":"parts/0.json"}]}`)}, structio.Options{})
	must(t, err)
	equal(t, all[0].Formula(), "Ar")
	_, err = collect([]string{write(t, filepath.Join(dir, "b", "a.json"), `{"structures":[{"size":1,"data":"../parts/0.json"}]}`)}, structio.Options{})
	wantError(t, err, "in or below")
}
