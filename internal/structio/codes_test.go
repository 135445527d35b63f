package structio_test

import (
	"fmt"
	"strings"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/structio"
)

// cp2kFrames makes a trajectory of one atom, with these steps.
func cp2kFrames(steps ...int) (text string) {
	for _, step := range steps {
		text += fmt.Sprintf("  1\n i = %8d, time = %12.3f, E = -17.25\n Cu 0.1000000 0.2000000 0.3000000\n", step, float64(step)/2)
	}
	return text
}

func cellRow(step int, edge float64) string {
	return fmt.Sprintf("%8d 0.5 %[2]g 0 0 0 %[2]g 0 0 0 %[2]g 1\n", step, edge)
}

func edges(t *testing.T, file string, opts structio.Options) (found []float64, warned string) {
	t.Helper()
	all, err := collect([]string{file}, opts)
	must(t, err)
	for _, s := range all {
		found, warned = append(found, s.Cell.Vectors[0][0]), warned+warnings(s)
	}
	return found, warned
}

func TestCP2KTakesEachStepsCellFromItsRun(t *testing.T) {
	dir := t.TempDir()
	file := write(t, dir+"/md-pos-1.xyz", cp2kFrames(0, 2, 2, 3))
	box := structio.Options{Cell: atoms.CellFromParameters(atoms.Vec{9, 9, 9}, atoms.Vec{90, 90, 90})}
	found, warned := edges(t, file, structio.Options{})
	equal(t, found, []float64{0, 0, 0, 0})
	equal(t, strings.Count(warned, "input.cell"), 1)
	found, warned = edges(t, file, box)
	equal(t, []any{found, warned}, []any{[]float64{9, 9, 9, 9}, ""})

	// The run was restarted from step 1, and killed in the row of step 3.
	write(t, dir+"/md-1.cell", "# Step Time\n"+cellRow(0, 3)+cellRow(1, 3.1)+cellRow(2, 3.2)+cellRow(2, 3.3)+"  3 1.5 3.")
	found, warned = edges(t, file, box)
	equal(t, found, []float64{3, 3.2, 3.3, 3.3})
	contains(t, warned, "md-1.cell has no row")
	found, warned = edges(t, file, structio.Options{Frames: slice(t, "2")})
	equal(t, []any{found, warned}, []any{[]float64{3.3}, ""})

	write(t, dir+"/md-1.cell", cellRow(0, 3)+"1 0.5 3,1\n")
	_, err := collect([]string{file}, box)
	wantError(t, err, "md-1.cell:2:")
}

func TestCP2KTakesAFixedCellFromItsRestartFile(t *testing.T) {
	const restart = "&MOTION\n&MD\nENSEMBLE %s\n&END MD\n&END MOTION\n&FORCE_EVAL\n&SUBSYS\n&CELL\nA 3.5E+00 0 0\nB 0 4 0\nC 0 0 5\nPERIODIC %s\n" +
		"&CELL_REF\nA 7 0 0\n&END CELL_REF\n&END CELL\n&COORD\nC 1 1 1\n&END COORD\n&END SUBSYS\n&END FORCE_EVAL\n"
	for _, c := range []struct {
		ensemble, periodic string
		volume             float64
		isWarned           bool
	}{{"NVT", "XYZ", 70, false}, {"NVE", "NONE", 0, false}, {"NPT_I", "XYZ", 0, true}} {
		dir := t.TempDir()
		write(t, dir+"/md-1.restart", fmt.Sprintf(restart, c.ensemble, c.periodic))
		all, err := collect([]string{write(t, dir+"/md-pos-1.xyz", cp2kFrames(0))}, structio.Options{})
		must(t, err)
		equal(t, []any{all[0].Cell.Volume(), all[0].Warnings != nil}, []any{c.volume, c.isWarned})
	}
}

func TestCellsInXYZComments(t *testing.T) {
	const units = " positions{angstrom} cell{angstrom}"
	sheared, upright := [3]atoms.Vec{{4, 0, 0}, {1, 5, 0}, {0, 2, 6}}, [3]atoms.Vec{{4, 0, 0}, {0, 5, 0}, {0, 0, 6}}
	for comment, want := range map[string][3]atoms.Vec{
		"CELL[H]: 4 1 0 0 5 2 0 0 6" + units:                                    sheared,
		"bead 3 CELL{GENH}: 4 0 0 1 5 0 0 2 6 T=1" + units:                      sheared,
		"# CELL{abcABC}: .4 .5 .6 90 90 90 cell{nanometer} positions{ase}":      upright,
		"i = 1, E = -2.0, a = 4, b = 5, c = 6, alpha = 90, beta = 90, gamma=90": upright,
		"a=4 b=5 c=6 alpha=0.1 beta=0.2 gamma=0.3":                              {},
		`a=4 b=5 c=6 alpha=90 beta=90 gamma=90 pbc="F F F"`:                     {},
		`Lattice="4 0 0 0 5 0 0 0 6" comment="# CELL(abcABC): 1 1 1 90 90 90"`:  upright,
		`LATTICE="1 0 0 0 1 0 0 0 1" Lattice="4 0 0 0 5 0 0 0 6" PBC=no pbc=T`:  upright,
		`lattice="4 0 0 0 5 0 0 0 6" properties=good`:                           upright,
		`lattice="4 5 6" pbc="F F F"`:                                           {},
		`lattice="body centred"`:                                                {},
	} {
		t.Run(comment, func(t *testing.T) {
			s := first(t, "a.xyz", "1\n"+comment+"\nH 1 0 0\n")
			near(t, append(s.Positions, s.Cell.Vectors[:]...), atoms.Vec{1, 0, 0}, want[0], want[1], want[2])
			equal(t, []any{s.Cell.IsPeriodic(), warnings(s)}, []any{want != [3]atoms.Vec{}, ""})
		})
	}
	hasProperties(t, first(t, "a.xyz", "1\nlattice=\"1 2 3\" Lattice=\"4 5 6\"\nH 0 0 0\n"), map[string]any{"lattice": []int64{1, 2, 3}})
	s := first(t, "a.xyz", "1\nT=300 CELL(abcABC): 4 5 6 90 90 90\nH 1 0 0\n")
	near(t, append(s.Positions, s.Cell.Vectors[0]), atoms.Vec{atoms.Bohr, 0, 0}, atoms.Vec{4 * atoms.Bohr, 0, 0})
	hasProperties(t, s, map[string]any{"T": int64(300)})
}

// elementCase is a file, and its formula without input.types and with [O, H].
// In place of a formula, "!" is an error that names input.types, and a final "?"
// marks a warning.
type elementCase struct{ text, untyped, typed string }

func (c elementCase) check(t *testing.T, name string) {
	t.Helper()
	for i, opts := range []structio.Options{{}, water} {
		got := "!"
		if all, err := readText(t, name, c.text, opts); err != nil {
			wantError(t, err, "input.types")
		} else if got = all[0].Formula(); all[0].Warnings != nil {
			got += "?"
		}
		equal(t, c.text+got, c.text+[]string{c.untyped, c.typed}[i])
	}
}

func TestNumbersForElementsInXYZ(t *testing.T) {
	pair := func(columns, a, b string) string {
		if columns != "" {
			columns = "Properties=" + columns + ":pos:R:3"
		}
		return fmt.Sprintf("2\n%s\n%s 0 0 0\n%s 0 0 1\n", columns, a, b)
	}
	for _, c := range []elementCase{
		{pair("", "1", "2"), "HHe?", "HO"},
		{pair("", "1", "1"), "H2", "O2"},
		{pair("", "8", "1"), "HO", "HO"},
		{pair("", "NH4", "OG1"), "NO", "NO"},
		{pair("species:S:1", "1", "1"), "!", "O2"},
		{pair("species:S:1", "Si", "1"), "!", "OSi"},
		{pair("species:S:1", "14", "8"), "OSi?", "OSi?"},
		{pair("Z:I:1", "1", "2"), "HHe", "HHe"},
		{pair("species:S:1:Z:I:1", "CB 6", "1 7"), "CN", "CN"},
		{pair("species:S:1:Z:I:1", "CA 6", "N 7"), "CN?", "CN?"},
		{pair("species:S:1:Z:I:1", "Na 1", "Cl -1"), "ClNa", "ClNa"},
	} {
		c.check(t, "a.xyz")
	}
}

func dumpFrame(columns string, rows ...string) string {
	text := fmt.Sprintf("ITEM: TIMESTEP\n5\nITEM: NUMBER OF ATOMS\n%d\nITEM: BOX BOUNDS pp pp pp\n0 9\n0 9\n0 9\nITEM: ATOMS %s x y z\n", len(rows), columns)
	for i, row := range rows {
		text += fmt.Sprintf("%s 1 1 %d.25\n", row, i)
	}
	return text
}

func TestLAMMPSTypeLabels(t *testing.T) {
	for _, c := range []elementCase{
		{dumpFrame("type typelabel", "1 os", "2 ho"), "!", "HO"},
		{dumpFrame("type typelabel element", "1 oh C", "2 hc C"), "!", "HO"},
		{dumpFrame("type typelabel", "1 Os", "2 Ho"), "HoOs", "HO?"},
		{dumpFrame("type", "CA", "NA"), "!", "!"},
		{dumpFrame("typelabel", "c3", "cl"), "CCl?", "CCl?"},
		{dumpFrame("typelabel", "OW", "Fe3"), "FeO", "FeO"},
		{dumpFrame("typelabel mass", "CA 12.01", "NA 22.99"), "CNa", "CNa"},
	} {
		c.check(t, "a.dump")
	}
}

func TestCommentsAnywhereInADump(t *testing.T) {
	text := strings.Repeat(dumpFrame("element", "C", "O"), 2)
	all, err := readText(t, "unnamed", "# a\n"+strings.ReplaceAll(text, "\n", "\n # b\n"), structio.Options{})
	must(t, err)
	want, err := readText(t, "a.dump", text, structio.Options{})
	must(t, err)
	equal(t, asXYZ(all), asXYZ(want))
}

func TestAJobKilledInsideANumber(t *testing.T) {
	const series = "x\n1\n4 0 0\n0 4 0\n0 0 4\nC\n1\nDirect configuration= 1\n0 0 0\nDirect configuration= 2\n 0.10000000 0.20000000 0.37500000\n"
	for name, text := range map[string]string{"a.dump": strings.Repeat(dumpFrame("element", "C"), 2), "a.xyz": cp2kFrames(0, 1), "XDATCAR": series} {
		all, err := readText(t, name, text[:len(text)-2], structio.Options{})
		wantError(t, err, "frame 1", "cut short")
		equal(t, len(all), 1)
	}
	contains(t, warnings(first(t, "a.xyz", "1\n\nC 0.123456 0.654321 1")), "may be cut short")
	equal(t, warnings(first(t, "a.xyz", "1\n\nC 0.12 0.65 1")), "")
}

func TestAnEmptyFrameLosesNoOther(t *testing.T) {
	const atom = "1\n\nC 0 0 0\n"
	for name, text := range map[string]string{
		"a.xyz":  "0\n\n" + atom + "0\npbc=\"F F F\"\n" + atom,
		"a.dump": strings.Repeat(dumpFrame("element")+dumpFrame("element", "C"), 2),
	} {
		_, err := readText(t, name, text, structio.Options{})
		wantError(t, err, ":1: frame 0", "no atoms")
		skipped := 0
		for _, opts := range []structio.Options{{Frames: slice(t, "1::2")}, {Skip: func(string, error) { skipped++ }}} {
			all, err := readText(t, name, text, opts)
			must(t, err)
			equal(t, []int{len(all), all[0].Frame, all[1].Frame}, []int{2, 1, 3})
		}
		equal(t, skipped, 2)
	}
}

func TestVASPNumbersMayTouchAtAMinusSign(t *testing.T) {
	const header = "x\n1\n10.0-1.0 0.0\n0 10 0\n0 0 10\nC\n1\nDirect\n"
	near(t, first(t, "POSCAR", header+"-0.1000-0.200 1.0E-01\n").Positions, atoms.Vec{-1, -1.9, 1})
	_, err := readText(t, "POSCAR", header+"0.10.2 0.3\n", structio.Options{})
	wantError(t, err, ":9:", "run together")
}

func TestASkewedCellIsJudgedByItsLattice(t *testing.T) {
	const comment = "\nLattice=\"4 0 0 2000 4 0 -800 1200 4\"\n"
	equal(t, first(t, "a.xyz", "2"+comment+"C 0 0 0\nC 2 2 2\n").Cell.Volume(), 64.0)
	_, err := readText(t, "a.xyz", "2"+comment+"C 0 0 0\nC 0 4.001 4\n", structio.Options{})
	wantError(t, err, "periodic image")
}

func TestChemiscopeElementsBeatAtomNames(t *testing.T) {
	const text = `{"structures":[{"size":2,"names":["CA","HB2"],"elements":["C","H"],"x":[0,1],"y":[0,0],"z":[0,0]}]}`
	equal(t, first(t, "a.json", text).Formula(), "CH")
}
