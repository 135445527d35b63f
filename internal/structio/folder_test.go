package structio_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"soapmap/internal/structio"
)

const (
	carbon     = "1\n\nC 0 0 0\n"
	carbonCell = "x\n1\n4 0 0\n0 4 0\n0 0 4\nC\n1\nDirect\n0 0 0\n"
)

// inTree makes files, given by name and text, in a new working folder.
func inTree(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		write(t, name, text)
	}
}

// find returns the files, the notes and the warnings of a search.
func find(t *testing.T, patterns string, search structio.Search) (files, notes, warnings string) {
	t.Helper()
	l, err := structio.Find(strings.Fields(patterns), search)
	must(t, err)
	join := func(items []string, separator string) string { return filepath.ToSlash(strings.Join(items, separator)) }
	return join(l.Files, " "), join(l.Notes, "\n"), join(l.Warnings, "\n")
}

func TestEveryFileOfAFolderIsReadOrNamed(t *testing.T) {
	inTree(t, map[string]string{
		"in/a.xyz": carbon, "in/b.txt": carbon, "in/c": carbon, "in/d.xsf": "CRYSTAL\n", "in/job": "48151\n",
		"in/README.md": "Hello\n", "in/t.csv": "name,E\n", "other/e.xyz": carbon,
	})
	hasLink := os.Symlink(filepath.Join("..", "other"), filepath.Join("in", "link")) == nil
	files, notes, warned := find(t, "in", structio.Search{Known: []string{"in/t.csv"}})
	equal(t, files, "in/a.xyz in/b.txt in/c")
	contains(t, notes, "2 files were known by content, not by name: in/b.txt, in/c", "1 file was passed over for holding no structures: in/README.md")
	contains(t, warned, "no known format: in/d.xsf", "giving no structure: in/job")
	equal(t, strings.Contains(warned, "links to folders: in/link"), hasLink)

	files, _, warned = find(t, "in", structio.Search{Version1: true})
	equal(t, files, "in/a.xyz")
	contains(t, warned, "in/b.txt, in/c, in/job; set it to runs")
}

func TestARunWithoutItsOutputIsReadOnce(t *testing.T) {
	inTree(t, map[string]string{
		"r/a/POSCAR": carbonCell, "r/a/CONTCAR": carbonCell, "r/a/CHGCAR": carbonCell, "r/a/POSCAR.orig": carbonCell, "r/a/gas.xyz": "1\n\nO 0 0 0\n",
		"r/b/POSCAR": carbonCell, "r/b/CONTCAR": "",
		"r/c/POSCAR_1": carbonCell, "r/c/POSCAR_2": carbonCell, "r/c/CONTCAR_2": carbonCell,
	})
	files, notes, warned := find(t, "r", structio.Search{})
	equal(t, files, "r/a/CONTCAR r/a/gas.xyz r/b/POSCAR r/c/CONTCAR_2")
	contains(t, notes, "r/a/CHGCAR, r/a/POSCAR, r/c/POSCAR_2")
	contains(t, warned, "r/b/CONTCAR:1: the file is empty", "r/a/POSCAR.orig")

	files, _, _ = find(t, "r/a", structio.Search{Version1: true})
	equal(t, files, "r/a/CONTCAR r/a/POSCAR r/a/POSCAR.orig r/a/gas.xyz")
	files, notes, _ = find(t, "r/a/POSCAR r/a/CONT*", structio.Search{})
	equal(t, files+notes, "r/a/POSCAR r/a/CONTCAR")
}

func TestForcesAndVelocitiesAreNoStructures(t *testing.T) {
	iPI := func(quantity string) string {
		return "1\n# CELL(abcABC): 9 9 9 90 90 90 " + quantity + "{atomic_unit} cell{angstrom}\nH 0 0 0\n"
	}
	inTree(t, map[string]string{
		"r/md/cu-pos-1.xyz": cp2kFrames(0, 1), "r/md/cu-frc-1.xyz": cp2kFrames(0, 1), "r/md/cu-vel-1.xyz": cp2kFrames(0, 1),
		"r/pi/sim.pos_0.xyz": iPI("positions"), "r/pi/sim.for_0.xyz": iPI("forces"), "r/high-vel-2.xyz": carbon,
	})
	for _, search := range []structio.Search{{}, {Version1: true}} {
		files, notes, _ := find(t, "r", search)
		equal(t, files, "r/high-vel-2.xyz r/md/cu-pos-1.xyz r/pi/sim.pos_0.xyz")
		contains(t, notes, "as forces and velocities: r/md/cu-frc-1.xyz, r/md/cu-vel-1.xyz, r/pi/sim.for_0.xyz")
	}
	all, err := collect([]string{"r/md/cu-frc-1.xyz"}, structio.Options{})
	must(t, err)
	contains(t, warnings(all[0]), "CP2K's forces")
}

func TestResultsAreNotReadWithTheirInput(t *testing.T) {
	manifest := func(kind string, names ...string) string {
		return `{"soapmap_files": [{"kind": "` + kind + `", "name": "` + strings.Join(names, `"}, {"kind": "`+kind+`", "name": "`) + `"}]}`
	}
	ofRun, viewer := manifest("run", "annotated.xyz", "chemiscope.json", "figures/map.png"), sampleText(t, "viewer.json")
	inTree(t, map[string]string{
		"d/a/s.xyz": carbon, "d/a/annotated.xyz": carbon, "d/a/.soapmap": ofRun, "d/a/figures/map.png": "",
		"d/out/annotated.xyz": carbon, "d/out/chemiscope.json": viewer, "d/out/.soapmap": ofRun,
		"picks/new.xyz": carbon, "picks/.soapmap": manifest("file new.xyz", "new.xyz"),
	})
	for patterns, want := range map[string][2]string{
		"d":                           {"d/a/s.xyz", ""},
		"d/a":                         {"d/a/s.xyz", ""},
		"d/*":                         {"d/a/s.xyz", ""},
		"d/a/*.xyz":                   {"d/a/s.xyz", ""},
		"d/a/s.xyz d/out":             {"d/a/s.xyz", "results of an earlier run: d/out/annotated.xyz"},
		"d/out":                       {"d/out/annotated.xyz", ""},
		"d/a picks":                   {"d/a/s.xyz picks/new.xyz", ""},
		"d/a/annotated.xyz d/a/s.xyz": {"d/a/annotated.xyz d/a/s.xyz", "may repeat: d/a/annotated.xyz"},
	} {
		t.Log(patterns)
		files, _, warned := find(t, patterns, structio.Search{})
		equal(t, []any{files, warned != ""}, []any{want[0], want[1] != ""})
		contains(t, warned, want[1])
	}
}

func TestRunsAreNamedByTheirFolders(t *testing.T) {
	inTree(t, map[string]string{
		"r/Cu/relax/CONTCAR": carbonCell, "r/Ag/relax/CONTCAR": carbonCell, "r/Ag/relax/x.xyz": "1\n\nO 0 0 0\n",
		"r/md/a-pos-1.xyz": carbon, "r/md/b-pos-1.xyz": carbon,
	})
	for patterns, want := range map[string]string{
		"r": "Ag/relax - Cu/relax md/a-pos-1 md/b-pos-1", "r/Cu/relax": "relax", "r/*/relax": "Ag/relax - Cu/relax", "r/Cu/relax/CONTCAR": "-",
	} {
		files, err := structio.Expand(strings.Fields(patterns))
		must(t, err)
		all, err := collect(files, structio.Options{Runs: structio.NameRuns(strings.Fields(patterns), files)})
		must(t, err)
		var names []string
		for _, s := range all {
			name, isRun := s.Property(structio.RunProperty).(string)
			if !isRun {
				name = "-"
			}
			names = append(names, name)
		}
		equal(t, strings.Join(names, " "), want)
	}
}
