package structio_test

import (
	"runtime"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"soapmap/internal/base/textio"
	"soapmap/internal/structio"
)

func TestBadFilesAreRefusedWithPlaceAndCause(t *testing.T) {
	lattice := func(numbers string) string { return "1\nLattice=\"" + numbers + "\"\nC 0 0 0\n" }
	edit := func(name, old, replacement string) string {
		return strings.Replace(sampleText(t, name), old, replacement, 1)
	}
	for i, c := range [][4]string{
		{"a.xyz", "1\n\nC 0 nan 0\n", ":3: frame 0", "not finite"},
		{"a.xyz", "1\n\nC 0 1,5 0\n", ":3:", "comma"},
		{"a.xyz", "1\n\nC 0 1e30 0\n", ":1:", "below 1e+09"},
		{"a.xyz", "2\n\nC 1 0 0\nH 1 0 0.001\n", ":1: frame 0", "one spot"},
		{"a.xyz", "2\nLattice=\"3 0 0 0 3 0 0 0 3\"\nC 0 0 0\nC 3 0 -6\n", ":1:", "periodic image"},
		{"a.xyz", "1\n\nC 0 0 0\n3\n\nC 0 0 0\n", ":6: frame 1", "after 1 of its 3"},
		{"a.xyz", "2\n\nC 0 0 0\n1\n\nC 0 0 0\n", ":4: frame 0", "cut short"},
		{"a.xyz", "1\n\nC 0 0 0\n1\n", ":4: frame 1", "cut short"},
		{"a.xyz", "1\n\nC 0 0 0\nH 0 0 1\n", ":4:", "atom count"},
		{"a.xyz", "2\nC 0 0 0\nH 0 0 1\n", ":2:", "comment line is missing"},
		{"a.xyz", "99999999999999999999999\n\nC 0 0 0\n", ":1:", "limit"},
		{"a.xyz", "19999999\nProperties=species:S:1:pos:R:3:f:R:9999\nC 0 0 0 1\n", ":3:", "cut short"},
		{"a.xyz", "-3\n\n", ":1:", "at least one atom"},
		{"a.xyz", lattice("3 0 0 0 3 0 0 0"), ":2:", "8 numbers"},
		{"a.xyz", lattice("3.0 0.0 0.0 0.0 3.0 0.0-0.5 0.0 3.0"), ":2:", "run together"},
		{"a.xyz", lattice("3 0 0 0 3 0 3 3 0"), ":1:", "flat"},
		{"a.xyz", lattice("3e-10 0 0 0 3e-10 0 0 0 3e-10"), ":1:", "metres"},
		{"a.xyz", "1\nLattice=\"3 0 0\nC 0 0 0\n", ":2:", "never closed"},
		{"a.xyz", "1\npbc=\"T T T\"\nC 0 0 0\n", ":2:", "no Lattice"},
		{"a.xyz", "1\n\nXx 0 0 0\n", ":3:", `unknown element "Xx"`},
		{"a.xyz", "", ":1:", "empty"},
		{"a.xyz", "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x33", ":1:", "unexpected EOF"},
		{"POSCAR", " \n\n", ":1:", "empty"},
		{"notes.txt", "Dear all,\n", ":1:", "format is unknown"},
		{"a.cif", crystal(cube, nameTag+"Q42", "C 0 0 0"), ":8:", "unknown"},
		{"a.cif", crystal("4 5 6 90 90 90", nameTag+"Fm-3m", "C 0 0 0"), ":8:", "does not fit"},
		{"a.cif", crystal("4 4 4 120 120 120", inP1, "C 0 0 0"), ":2:", "flat"},
		{"a.cif", crystal("4 ? 4 90 90 90", inP1, "C 0 0 0"), "frame 0", "_cell_length_b"},
		{"a.cif", crystal(cube, inP1, "C 0 0 0", "O .5 .5"), ":15:", "cut short"},
		{"a.cif", crystal(cube, inP1, "C 0 nan 0"), ":14:", "not finite"},
		{"a.cif", crystal(cube, inP1, "T1 0 0 0"), ":14:", "unknown element"},
		{"a.cif", crystal(cube, inP1, "C 0 0 0", "O 1 0 0"), ":15:", "one spot"},
		{"a.cif", "data_x\n_title\n;\nno end\n", ":4:", "text field"},
		{"a.cif", "data_x\n_cell_length_a 4\n", ":2:", "no atom sites"},
		{"POSCAR", edit("POSCAR", "1 2\n", "1 1\n"), ":12:", "more atoms"},
		{"POSCAR", edit("POSCAR", "1 2\n", "1 3\n"), ":13:", "cut short"},
		{"POSCAR", edit("POSCAR", "1 2\n", "1 5\n"), ":13:", "cut short"},
		{"POSCAR", edit("POSCAR", "1 2\n", "1 2 3\n"), ":7:", "one count per element"},
		{"XDATCAR", edit("XDATCAR", "0.5 0.25 0.25\n", ""), ":12: frame 1", "atom 2 of 2"},
		{"a.dump", edit("tilted.dump", "\n2\n", "\n3\n"), ":12:", "cut short"},
		{"a.dump", edit("tilted.dump", "2 2 0.5", "2 3 0.5"), ":1:", "type 3"},
		{"a.dump", edit("tilted.dump", "2 2 0.5", "2 2 -nan"), ":10:", "not finite"},
		{"a.json", edit("viewer.json", "1.13", "NaN"), "frame 0", "NaN"},
		{"a.json", edit("viewer.json", `"gas", `, ""), "a.json", "1 values for 2 structures"},
		{"a.json", sampleText(t, "viewer.json")[:100], ":3:", "cut short"},
	} {
		t.Run(strconv.Itoa(i), func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, err := readText(t, c[0], c[1], water)
			runtime.ReadMemStats(&after)
			wantError(t, err, c[0], c[2], c[3])
			if used := after.TotalAlloc - before.TotalAlloc; used > 8<<20 {
				t.Errorf("it took %d bytes", used)
			}
		})
	}
}

func TestLineLimit(t *testing.T) {
	_, err := fromStdin([]byte("1\n"+strings.Repeat("x", textio.MaxLineBytes+1)), structio.Options{})
	wantError(t, err, "longer than the limit")
}

func TestSkipGoesOnAfterABadFrameOrFile(t *testing.T) {
	dir := t.TempDir()
	const good = "1\n\nC 0 0 0\n"
	files := []string{
		write(t, dir+"/a.xyz", good+"2\n\nC nan 0 0\nC 0 0 1\n"+"2\n\nC 0 0 0\nC 0 0 0\n"+good+"5\n"),
		write(t, dir+"/b.xyz", ""), dir + "/missing.xyz", write(t, dir+"/c.xyz", good), "-",
	}
	var skipped, read []string
	all, err := collect(files, structio.Options{Stdin: iotest.ErrReader(iotest.ErrTimeout), Skip: func(file string, _ error) {
		skipped = append(skipped, strings.TrimPrefix(file, dir))
	}})
	must(t, err)
	for _, s := range all {
		read = append(read, strings.TrimPrefix(s.Where(), dir))
	}
	equal(t, read, []string{"/a.xyz:1: frame 0", "/a.xyz:12: frame 3", "/c.xyz:1: frame 0"})
	equal(t, skipped, []string{"/a.xyz", "/a.xyz", "/a.xyz", "/b.xyz", "/missing.xyz", "-"})
}
