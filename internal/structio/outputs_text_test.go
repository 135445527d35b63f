package structio_test

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/base/sharedtest"
	"soapmap/internal/structio"
)

func TestRes(t *testing.T) {
	all := output(t, "packed.res")
	equal(t, all[0].Properties, []atoms.Property{
		{Name: "name", Value: "LiH-1"}, {Name: "pressure", Value: 10.5}, {Name: "volume", Value: 64.0}, {Name: "energy", Value: -205.0},
		{Name: "spin", Value: 1.0}, {Name: "abs_spin", Value: 1.5}, {Name: "space_group", Value: "Pm-3m"}, {Name: "times_found", Value: int64(3)},
	})
	near(t, all[0].Positions, atoms.Vec{}, atoms.Vec{2, 2, 22})
	equal(t, perAtom(all[0], "magmoms"), []float64{1.25, -0.25})
	equal(t, []any{all[1].Formula(), all[1].Property("energy"), warnings(all[1])}, []any{"Cl4Na4", nil, ""})
	equal(t, output(t, "packed.res", "-2.05E+002", "0.0")[0].Property("energy"), nil)
}

func TestSymmetryAndDisorderOfSHELX(t *testing.T) {
	res := func(lines string) string {
		return "TITL\nCELL 1 20 20 20 90 90 90\nSFAC C N O\n" + lines + "\nHKLF 4\n"
	}
	const general = "\nC1 1 0.1 0.2 0.3 11.0"
	for lattice, count := range map[int]int{-1: 1, 1: 2, -2: 2, -3: 3, 4: 8, -5: 2, 6: 4, 7: 4} {
		equal(t, first(t, "a.ins", res(fmt.Sprint("LATT ", lattice, general))).Len(), count)
	}
	near(t, first(t, "a.res", res("LATT -5"+general)).Positions, atoms.Vec{2, 4, 6}, atoms.Vec{2, 14, 16})
	near(t, first(t, "a.res", res("LATT -1\nSYMM -X, 0.5+Y, 1/2-Z"+general)).Positions, atoms.Vec{2, 4, 6}, atoms.Vec{18, 14, 4})
	contains(t, warnings(first(t, "a.res", res(general))), "no LATT")

	const parts = "LATT -1\nFVAR 1.0 0.3\nPART 1\nN1 2 0.1 0.1 0.1 21.0\nPART 2\nO1 3 0.2 0.1 0.1 -21.0\nPART 0"
	for variable, formula := range map[string]string{"0.3": "CO", "0.7": "CN", "0.5": "CN"} {
		s := first(t, "a.res", res(strings.Replace(parts, "0.3", variable, 1)+general))
		equal(t, s.Formula(), formula)
		contains(t, warnings(s), "partial occupancy")
	}
	// A molecule beside a centre of inversion is kept in one orientation.
	equal(t, first(t, "a.res", res("LATT 1\nPART -1\nC1 1 0.01 0 0 10.5\nO1 3 0.07 0 0 10.5")).Formula(), "CO")
	_, err := readText(t, "a.res", res(parts), structio.Options{Disorder: structio.DisorderError})
	wantError(t, err, "input.disorder")
}

// A CIF from SHELXL carries the .res that it was made of.
func TestResInACIFGivesThatCrystal(t *testing.T) {
	for _, name := range []string{"codtools__1552546.cif", "gemmi__2242624.cif", "gemmi__4003024.cif"} {
		data, err := os.ReadFile(sharedtest.Path(t, "files/cif/"+name))
		must(t, err)
		want := first(t, name, string(data))
		_, res, _ := strings.Cut(string(data), "TITL")
		got := first(t, "a.res", "TITL"+res)
		equal(t, got.Formula(), want.Formula())
		if a, b := shortestDistance(got), shortestDistance(want); math.Abs(a-b) > 0.01 {
			t.Errorf("%s: the shortest distance is %v, want %v", name, a, b)
		}
	}
}

func TestSDF(t *testing.T) {
	for name, pairs := range map[string][]string{
		"as written": nil, "molfiles in a row": {"$$$$\n", ""}, "no version": {" V2000", ""}, "an empty line more": {"$$$$\n", "$$$$\n\n"},
	} {
		t.Run(name, func(t *testing.T) {
			all := output(t, "two.sdf", pairs...)
			equal(t, all[0].Properties, []atoms.Property{
				{Name: "name", Value: "702"}, {Name: "formal_charge", Value: int64(-1)}, {Name: "logS", Value: -1.5}, {Name: "names", Value: "hydroxide; OH-"},
			})
			equal(t, []any{len(all), all[1].Formula(), all[1].Property("formal_charge")}, []any{2, "ClH", int64(1)})
			near(t, all[1].Positions[1:], atoms.Vec{0, 0, 1.27})
		})
	}
	large := "\n\n\n101100  0  0  0  0  0  0  0  0999 V2000\n"
	for i := range 101 {
		large += fmt.Sprintf("%10.4f%10.4f%10.4f He  0  0\n", 3*float64(i), 10000.0, -1000.0)
	}
	s := first(t, "a.mol", large+strings.Repeat("100101  1  0\n", 100)+"M  END\n")
	near(t, s.Positions[100:], atoms.Vec{300, 10000, -1000})
}

func TestPDB(t *testing.T) {
	for name, pairs := range map[string][]string{"models": nil, "END after each": {"ENDMDL", "END", "MODEL ", "REMARK"}, "no ENDMDL": {"ENDMDL\n", ""}} {
		t.Run(name, func(t *testing.T) {
			all := output(t, "models.pdb", pairs...)
			equal(t, []string{all[0].Formula(), all[1].Formula()}, []string{"CCaO", "CHHg"})
			near(t, all[0].Positions[1:], atoms.Vec{0, 1.4, 0}, atoms.Vec{5, -100, 5})
			equal(t, perAtom(all[0], "bfactor"), []float64{10, 14, 16})
			equal(t, perAtom(all[0], "residue_name"), []string{"SER", "SER", "CA"})
			equal(t, []any{all[1].Cell.Volume(), all[1].Property("time")}, []any{12000.0, 2.5})
			contains(t, warnings(all[0]), "partial occupancy")
			contains(t, warnings(all[1]), "HG as Hg")
		})
	}
	contains(t, warnings(output(t, "models.pdb", "P 1     ", "P 1 21 1")[0]), "P 1 21 1")
	const turned = "SCALE1      0.000000  0.050000  0.000000\nSCALE2     -0.050000  0.000000  0.000000\nSCALE3      0.000000  0.000000  0.033333\n"
	near(t, output(t, "models.pdb", "MODEL        1\n", turned)[0].Cell.Vectors[:2], atoms.Vec{0, 20, 0}, atoms.Vec{-20, 0, 0})
	s := first(t, "free.pdb", "REMARK Step 1, time = 0.5, E = -1.0\nATOM 1 CL1 MOL A 1 1.50000 2.25000 -3.12500 1.0 0.0\n")
	equal(t, []any{s.Formula(), s.Positions[0], s.Property("energy")}, []any{"Cl", atoms.Vec{1.5, 2.25, -3.125}, -27.211386245988})
}

func TestPDBWithItsCellsAfterItsModels(t *testing.T) {
	const cell = "CRYST1   20.000   20.000   30.000  90.00  90.00  90.00 P 1\n"
	const model = "MODEL\nATOM      1  CA  SER A   1       0.000   0.000   0.000\nENDMDL\n"
	for text, where := range map[string]string{model + cell: "a.pdb:4", model + cell + model + cell + "END\n": "a.pdb:8"} {
		_, err := readText(t, "a.pdb", text, structio.Options{})
		wantError(t, err, where, "CRYST1 follows")
	}
	equal(t, first(t, "running.pdb", cell+model+cell).Cell.Volume(), 12000.0)
}

func TestAtomNamesOfForceFields(t *testing.T) {
	// Each atom has an oxygen at the distance given, in nm.
	for _, c := range []struct {
		residue, name string
		distance      float64
		want          string
	}{
		{"ALA", "CA", 0.5, "C"}, {"LIG", "CA", 0.14, "C"}, {"LIG", "CA", 0.23, "Ca"}, {"CA2+", "CA", 0.14, "Ca"}, {"HEM", "NA", 0.14, "N"},
		{"ATP", "PB", 0.15, "P"}, {"MOL", "PB", 0.22, "Pb"}, {"MOL", "Be", 0.155, "Be"}, {"MOL", "CR", 0.16, "Cr"}, {"MOL", "SI1", 0.16, "Si"},
		{"LIG", "1HG", 0.1, "H"}, {"LIG", "NH1", 0.5, "N"}, {"MSE", "SE", 0.18, "Se"}, {"CLA", "CLA", 0.3, "Cl"}, {"CAL", "CAL", 0.3, "Ca"},
		{"MOL", "ZN", 0.2, "Zn"}, {"MOL", "TI", 0.19, "Ti"}, {"K", "K", 0.3, "K"}, {"MOL", "IR", 0.2, "Ir"},
	} {
		text := fmt.Sprintf("\n2\n    1%-5s%5s    1   0.000   0.000   0.000\n    2SOL     OW    2%8.3f   0.000   0.000\n 2 2 2\n", c.residue, c.name, c.distance)
		if got := first(t, "a.gro", text).Elements[0].String(); got != c.want {
			t.Errorf("%v gives %s", c, got)
		}
	}
}

func TestMol2(t *testing.T) {
	all := output(t, "two.mol2")
	equal(t, []string{all[0].Formula(), all[1].Formula()}, []string{"NaO", "ClOP"})
	equal(t, valuesOf(all, "Grid_Score"), []any{-31.5, nil})
	equal(t, valuesOf(all, "name"), []any{"salt", "typed by GAFF"})
	equal(t, []any{all[0].Cell.Volume(), all[1].Cell.Volume(), perAtom(all[0], "charges")}, []any{210.0, 0.0, []float64{1, -1}})
}

func TestGro(t *testing.T) {
	all := output(t, "water.gro")
	equal(t, []any{all[0].Formula(), all[0].Property("time"), all[0].Property("step")}, []any{"HNaO", 1.5, int64(3)})
	near(t, all[0].Cell.Vectors[:], atoms.Vec{20, 0, 0}, atoms.Vec{1, 30, 0}, atoms.Vec{2, 3, 40})
	near(t, []atoms.Vec{all[0].Positions[2], all[1].Positions[0]}, atoms.Vec{5, -1005, 5}, atoms.Vec{1, 2, 3})
	equal(t, perAtom(all[0], "velocities"), []float64{0.1, -0.2, 0.3, 0, 0, 0, 0, 0, 0})
	contains(t, warnings(all[0]), "MW")
	equal(t, all[1].Cell, atoms.Cell{})
}

func TestLAMMPSData(t *testing.T) {
	const rows = "Atoms # charge\n\n2 2 2.0 2.0 0.0 0.0 0 0 1\n1 1 -2.0 0.0 0.0 0.0 0 0 0\n"
	for _, other := range []string{
		rows, "Atoms\n2 2 2 0 0\n1 1 0 0 0\n", "Atoms\n2 2 2.0 0 0 0 1 0\n1 1 0 0 0 0 0 0\n", "Atoms\n2 2 1 2 0 0\n1 1 -1 0 0 0\n",
		"Atoms\n2 1 2 2 0 0\n1 2 1 0 0 0\n", "Atoms\n2 2 1.0 2 0 0\n1 1 2.0 0 0 0\n", "Atoms\n2 7 2 0.5 2 0 0\n1 0 1 0 0 0 0\n",
		"Atoms # sphere\n2 2 1 1 2 0 0\n1 1 2 1 0 0 0\n", "Atoms # hybrid\n2 2 2 0 0 0.5\n1 1 0 0 0 0.5\n",
		"Atom Type Labels\n1 os\n2 M\nAtoms # atomic/kk\n2 M 2 0 0\n1 os 0 0 0\n",
	} {
		s := output(t, "oxide.data", rows, other)[0]
		equal(t, atoms.Symbols(s.Elements), "O, Mg")
		near(t, s.Positions, atoms.Vec{}, atoms.Vec{2, 0, 0})
	}
	s := output(t, "oxide.data", "metal", "nano")[0]
	near(t, s.Cell.Vectors[:], atoms.Vec{50, 0, 0}, atoms.Vec{5, 60, 0}, atoms.Vec{2.5, 1.25, 70})
	equal(t, perAtom(s, "q"), []float64{-2, 2})
	general := output(t, "oxide.data", "-1.0 4.0 xlo xhi", "3 3 0 avec", "0.0 6.0 ylo yhi", "0 3 3 bvec", "0.0 7.0 zlo zhi", "3 0 3 cvec", "xy xz yz", "abc origin")
	equal(t, general[0].Cell.Volume(), 54.0)

	for mass, want := range map[string]string{"58.69": "Ni", "58.9332": "Co", "59 # Ni": "Ni", "35.5": "Cl", "65.39": "Zn", "2.014": "H", "208.98": "Bi", "3.024 # H": "H"} {
		equal(t, output(t, "oxide.data", "24.305", mass)[0].Elements[1].String(), want)
	}
	for _, mass := range []string{"14.027", "16.043 # CH4", "40", "12.011 # Si"} {
		text := outputText(t, "oxide.data", "24.305", mass)
		_, err := readText(t, "a.data", text, structio.Options{})
		wantError(t, err, "type 2", "input.types")
		all, err := readText(t, "a.data", text, structio.Options{Types: []atoms.Element{8, 6}})
		must(t, err)
		equal(t, all[0].Formula(), "CO")
	}
}

func TestGeometryIn(t *testing.T) {
	s := output(t, "geometry.in")[0]
	near(t, s.Positions, atoms.Vec{1.5, 2, 2.5}, atoms.Vec{})
	equal(t, perAtom(s, "initial_magmoms"), []float64{2.5, 0})
	contains(t, warnings(s), "empty sites")
}
