package inspect

import (
	"bytes"
	"io"
	"iter"
	"strings"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/structio"
)

func describeText(t *testing.T, write func(io.Writer, iter.Seq2[*atoms.Structure, error]) error, xyz string) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, structio.Read([]string{"-"}, structio.Options{Stdin: strings.NewReader(xyz)})); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

const twoFrames = "1\nLattice=\"2.5 0 0 0 2.5 0 0 0 2.5\" e=-1.5 gap=nan\nCu 0 0 0 0.1\n2\ne=2\nC 0 0 0\nO 0 0 1.13\n"

func TestJSON(t *testing.T) {
	want := `[
{"file":"-","frame":0,"n_atoms":1,"formula":"Cu","composition":{"Cu":1},"pbc":[true,true,true],"cell":[[2.5,0,0],[0,2.5,0],[0,0,2.5]],"volume":15.625,"properties":{"e":-1.5,"gap":null},"atom_properties":["column5"],"warnings":[]},
{"file":"-","frame":1,"n_atoms":2,"formula":"CO","composition":{"C":1,"O":1},"pbc":[false,false,false],"cell":null,"volume":null,"properties":{"e":2},"atom_properties":[],"warnings":[]}
]
`
	if got := describeText(t, JSON, twoFrames); got != want {
		t.Error(got)
	}
}

func TestSummary(t *testing.T) {
	want := `Frames    2 in 1 file
Atoms     3, 1 to 2 per frame
Elements  C 1, O 1, Cu 1
Cells     1 periodic, 1 not periodic
Volume    15.625 Å³ per atom

Properties
  e    -1.5 to 2
  gap  1 not finite (in 1 of 2 frames)

Per-atom properties
  column5  0.1 (in 1 of 2 frames)
`
	if got := describeText(t, Summary, twoFrames); got != want {
		t.Error(got)
	}
}

func TestWarnings(t *testing.T) {
	for xyz, want := range map[string]string{
		"3\n\nO 0 0 0\nH 1.81 0 0\nH -0.45 1.75 0\n":                                        "Bohr",
		"1\nLattice=\"0 3.41 3.41 3.41 0 3.41 3.41 3.41 0\"\nCu 0 0 0\n":                    "Bohr",
		"3\n\nO 0 0 0\nH 0.096 0 0\nH -0.024 0.093 0\n":                                     "in nm",
		"1\nLattice=\"3 0 0 0 3 0 0 0 3\" pbc=\"F F F\"\nC 0 0 0\n":                         "no periodicity",
		"3\n\nO 0 0 0\nH 0.96 0 0\nH -0.24 0.93 0\n2\n\nAr 0 0 0\nAr 0 0 3.8\n1\n\nH 0 0 0": "",
	} {
		got := describeText(t, Summary, xyz)
		if !strings.Contains(got, want) || strings.Contains(got, "Warnings") != (want != "") {
			t.Errorf("want %q in\n%s", want, got)
		}
	}
}

func TestAtomTypesAreNotBlamedOnTheUnit(t *testing.T) {
	got := describeText(t, Summary, strings.Repeat("3\n\n1 0 0 0\n2 0.96 0 0\n2 -0.24 0.93 0\n", 2))
	if !strings.Contains(got, "input.types") || strings.Contains(got, "Bohr") {
		t.Error(got)
	}
}

func TestDigitsFollowTheSpread(t *testing.T) {
	got := describeText(t, Summary, "1\ne=-25000000.25\nC 0 0 0\n1\ne=-25000001\nC 0 0 0\n")
	if !strings.Contains(got, "-25000001 to -25000000.25") {
		t.Error(got)
	}
}
