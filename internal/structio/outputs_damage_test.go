package structio_test

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"soapmap/internal/base/fault"
	"soapmap/internal/structio"
)

var outputSamples = []string{
	"OUTCAR", "vasprun.xml", "relax.pwo", "packed.res", "two.sdf", "models.pdb", "two.mol2", "water.gro", "oxide.data",
	"geometry.in", "entries.json", "rows.json", "images.traj", "rows.db",
}

func TestErrorsInOutputsSayWhereAndWhat(t *testing.T) {
	for _, c := range []struct {
		name, old, changed, where, what string
		left                            int // frames that are read if bad ones are skipped
	}{
		{"OUTCAR", "      2.00000   ", "          NaN   ", ":31: frame 0", "not finite", 1},
		{"OUTCAR", "-8.62500000", "***********", ":47: frame 1", "overflowed", 1},
		{"OUTCAR", "NIONS =      2", "NIONS =      3", ":8:", "add up to 2", 0},
		{"vasprun.xml", "    <v> 0.0 0.0 0.2 </v>\n", "", ":21: frame 0", "1 rows and needs 2", 1},
		{"vasprun.xml", "<c>H </c>", "<c>Q </c>", ":12:", "unknown element", 0},
		{"relax.pwo", "0.200000000", "***********", ":30: frame 1", "overflowed", 1},
		{"relax.pwo", "!    total", "convergence NOT achieved", ":33:", "no complete step: its electronic loop did not converge", 0},
		{"packed.res", "H  2 0.5 0.5 5.5 1.0 -0.25\n", "", ":1: frame 0", "announces 2 atoms", 1},
		{"packed.res", "CL1 2", "CL1 3", ":19: frame 1", "SFAC lists 2", 1},
		{"two.sdf", "0.9700 H", "0.9700 R#", ":6: frame 0", "unknown element", 1},
		{"two.sdf", "  2  1  0", "  1  1  0", ":6: frame 0", "more atoms", 1},
		{"two.sdf", "COUNTS 2", "COUNTS 3", ":29: frame 1", "announces 3", 1},
		{"models.pdb", "  19.000", "     nan", ":11: frame 1", "not finite", 1},
		{"models.pdb", "HETATM    3 HG   LIG A   1       5.000   5.000   5.000  1.00  0.00\nENDMDL\nEND\n", "", ":11: frame 1", "cut short", 1},
		{"models.pdb", "HETATM    2", "\x1b[1mHETATM    2", ":11: frame 1", "must start the line", 1},
		{"two.mol2", " 3 0\n", " 4 0\n", ":2: frame 0", "announces 4 atoms and lists 3", 1},
		{"water.gro", "2SOD    SOD", "2ALA     BB", ":6: frame 0", "coarse-grained", 1},
		{"water.gro", "    4\n", "    3\n", ":6: frame 0", "box", 0},
		{"oxide.data", "2 atoms", "3 atoms", ":23:", "2 of its 3 atoms", 0},
		{"oxide.data", "# charge", "# full", ":15:", "do not fit the style full", 0},
		{"oxide.data", "2 2 2.0", "1e308 2 2.0", ":17:", "not a whole number", 0},
		{"geometry.in", "lattice_vector 0.0 0.0 5.0\n", "", ":8:", "three lines", 0},
		{"entries.json", `"F"`, `"X"`, ":8: frame 1", `record "atom": site 0: unknown element`, 1},
		{"entries.json", `"lone": 1`, `"lone" 1`, ":5:", "JSON is damaged", 0},
		{"rows.json", "[78, 1]", "[78]", ":1: frame 0", "1 atomic numbers but 6 coordinates", 1},
		{"rows.json", "-6.5", `"-6.5"`, ":1: frame 0", "where numbers are needed", 1},
		{"images.traj", "ASE-Trajectory", "GPAW          ", ": ", "not a trajectory", 0},
		{"rows.db", "systems", "systemz", ": ", "ASE did not write it", 0},
	} {
		t.Run(c.name+" "+c.what, func(t *testing.T) {
			text := outputText(t, c.name, c.old, c.changed)
			_, err := readText(t, c.name, text, structio.Options{})
			wantError(t, err, c.name+c.where, c.what)
			all, err := readText(t, c.name, text, structio.Options{Skip: func(string, error) {}})
			must(t, err)
			equal(t, len(all), c.left)
		})
	}
}

func TestOutputsAreKnownByContentInAnyText(t *testing.T) {
	for _, name := range outputSamples {
		text := outputText(t, name)
		variants := []string{text}
		if !strings.Contains(text, "\x00") {
			variants = append(variants, "\uFEFF"+strings.ReplaceAll(text, "\n", "\r\n"), "\n\n"+text+"\n\n", strings.TrimSuffix(text, "\n"), strings.ReplaceAll(text, "\n", "  \n"))
		}
		for _, variant := range variants {
			got, err := fromStdin([]byte(variant), structio.Options{})
			must(t, err)
			equal(t, asXYZ(got), asXYZ(output(t, name)))
		}
	}
}

// TestDamagedOutputs cuts the samples off, drops pieces, and swaps words and bytes for awkward ones.
func TestDamagedOutputs(t *testing.T) {
	awkward := []string{"", "0", "-1", "1e308", "nan", "\n", `"`, "[", "=", "<", "x", "\xff", "99999", "*****", "null"}
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range outputSamples {
		text, rounds := outputText(t, name), 600
		words := regexp.MustCompile(`[\w.+-]+`).FindAllStringIndex(text, -1)
		if strings.Contains(text, "\x00") {
			rounds = 150
		}
		for range rounds {
			word, at := words[random.IntN(len(words))], random.IntN(len(text))
			damaged := []string{
				text[:at], text[:word[0]] + awkward[random.IntN(len(awkward))] + text[word[1]:],
				text[:at] + string([]byte{byte(random.IntN(256))}) + text[at+1:], text[:min(at, word[0])] + text[max(at, word[0]):],
			}[random.IntN(4)]
			if checkAnyInput(t, []byte(damaged)); t.Failed() {
				t.Fatalf("on %q", damaged)
			}
		}
	}
}

func FuzzOUTCAR(f *testing.F)      { fuzzReader(f, "outputs/OUTCAR") }
func FuzzVasprun(f *testing.F)     { fuzzReader(f, "outputs/*.xml") }
func FuzzPWOutput(f *testing.F)    { fuzzReader(f, "outputs/*.pwo") }
func FuzzRes(f *testing.F)         { fuzzReader(f, "outputs/*.res") }
func FuzzSDF(f *testing.F)         { fuzzReader(f, "outputs/*.sdf") }
func FuzzPDB(f *testing.F)         { fuzzReader(f, "outputs/*.pdb") }
func FuzzMol2(f *testing.F)        { fuzzReader(f, "outputs/*.mol2") }
func FuzzGro(f *testing.F)         { fuzzReader(f, "outputs/*.gro") }
func FuzzLAMMPSData(f *testing.F)  { fuzzReader(f, "outputs/*.data") }
func FuzzGeometryIn(f *testing.F)  { fuzzReader(f, "outputs/*.in") }
func FuzzJSONRecords(f *testing.F) { fuzzReader(f, "outputs/*.json") }
func FuzzTrajectory(f *testing.F)  { fuzzReader(f, "outputs/*.traj") }
func FuzzDatabase(f *testing.F)    { fuzzReader(f, "outputs/*.db") }

func FuzzDeePMD(f *testing.F) {
	system := deepmdSystem(f)
	f.Add("1 0", system["set.10/coord.npy"], system["set.10/force.npy"])
	f.Add("0 -1", system["set.10/coord.npy"][:140], system["set.10/real_atom_types.npy"])
	f.Fuzz(func(t *testing.T, types, coordinates, other string) {
		files := map[string]string{"type.raw": types, "nopbc": "", "set.0/coord.npy": coordinates, "set.0/spin.npy": other}
		all, err := readFolder(t, files, water)
		if err != nil && !fault.IsInput(err) {
			t.Errorf("not an input error: %v", err)
		}
		for _, s := range all {
			checkRoundTrip(t, s)
		}
	})
}

func TestFilesThatEndTooEarlyGetAWarning(t *testing.T) {
	for name, end := range map[string]string{
		"two.sdf": "> <logS> (1)\n-1.", "models.pdb": "1.00 10.00\n", "water.gro": "0.20000   0.3", "packed.res": "0.02 0.0 0.0 0.0\n",
	} {
		text, _, found := strings.Cut(outputText(t, name), end)
		all, err := readText(t, name, text+end, structio.Options{})
		must(t, err)
		equal(t, found, true)
		contains(t, warnings(all[len(all)-1]), "cut")
	}
}
