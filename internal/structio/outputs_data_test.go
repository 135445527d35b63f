package structio_test

import (
	"bytes"
	"database/sql"
	"encoding/binary"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/base/npy"
	"soapmap/internal/structio"
)

func TestFilesOfASE(t *testing.T) {
	for _, name := range []string{"images.traj", "rows.db", "rows.json"} {
		t.Run(name, func(t *testing.T) {
			all := output(t, name)
			slab, argon := all[len(all)-2], all[len(all)-1]
			equal(t, []any{slab.Formula(), slab.Property("energy"), slab.Property("site")}, []any{"HPt", -6.5, "top"})
			equal(t, slab.Cell, atoms.Cell{Vectors: [3]atoms.Vec{{3, 0, 0}, {0, 4, 0}, {0, 0, 20}}, Periodic: [3]bool{true, true, false}})
			equal(t, []any{perAtom(slab, "forces"), perAtom(slab, "tags")}, []any{[]float64{0, 0, 0.5, 0, 0, -0.5}, []int64{1, 0}})
			equal(t, []any{argon.Formula(), argon.Property("energy"), perAtom(argon, "initial_magmoms")}, []any{"Ar", nil, []float64{0.5}})
			if name != "images.traj" {
				equal(t, valuesOf(all, "id"), []any{int64(1), int64(3)})
				equal(t, slab.Property("gap"), 1.5)
			}
		})
	}
}

// A reader that waits for its consumer must not hold a lock meanwhile.
func TestAJobCanAddRowsToADatabaseThatIsBeingRead(t *testing.T) {
	path := write(t, filepath.Join(t.TempDir(), "a b#?%.db"), outputText(t, "rows.db"))
	db, err := sql.Open("sqlite", "file:"+strings.NewReplacer("%", "%25", "#", "%23", "?", "%3f").Replace(path))
	must(t, err)
	defer db.Close()
	count := 0
	for _, err := range structio.Read([]string{path}, structio.Options{}) {
		must(t, err)
		if count++; count < 4 {
			_, err = db.Exec("INSERT INTO systems (numbers, positions) SELECT numbers, positions FROM systems WHERE id = 1")
			must(t, err)
		}
	}
	equal(t, count, 5)
}

func TestSizesThatATrajectoryClaimsCostNoMemory(t *testing.T) {
	whole := outputText(t, "images.traj")
	huge := string(binary.LittleEndian.AppendUint64(nil, 1<<29))
	description := strings.Index(whole, `{"version"`)
	for _, text := range []string{
		whole[:32] + huge + whole[40:], whole[:40] + huge + whole[48:], whole[:description-8] + huge + whole[description:],
		strings.Replace(whole, `[[2, 3], "float64", `, `[[9e7,3],"float64", `, 1),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := readText(t, "a.traj", text, structio.Options{})
		runtime.ReadMemStats(&after)
		wantError(t, err, "a.traj", "damaged or cut short")
		if used := after.TotalAlloc - before.TotalAlloc; used > 8<<20 {
			t.Errorf("%d bytes were taken for %v", used, err)
		}
	}
}

func TestPymatgen(t *testing.T) {
	all := output(t, "entries.json")
	s := all[0]
	equal(t, []any{s.Formula(), s.Property("energy"), s.Property("note"), s.Property("gap")}, []any{"FeO", -4.5, `NaN " ]`, nil})
	equal(t, s.AtomProperties, []atoms.AtomProperty{
		{Name: "magmom", Width: 1, Values: []float64{2.5, 0}}, {Name: "forces", Width: 3, Values: []float64{0, 0, 0.5, 0, 0, -0.5}},
	})
	equal(t, s.Cell.Periodic, [3]bool{true, true, false})
	near(t, []atoms.Vec{s.Positions[0], all[1].Positions[0]}, atoms.Vec{1.5, 2, 2}, atoms.Vec{1, 2, 3})
	contains(t, warnings(s), "partial occupancy on 2 sites")
	equal(t, valuesOf(all, "name"), []any{"mp-1", "atom"})
	equal(t, all[1].Line, 8)

	const molecule = `{"sites": [{"species": [{"element": "F"}], "xyz": [0, 0, 0]}]}`
	for layout, count := range map[string]int{
		"M": 1, "[M, M]": 2, "M\nM\nM\n": 3, `{"entries": [M, M]}`: 2, `{"version": 2, "sets": {"a": [M], "b": [M]}}`: 2,
		`{"initial_structure": M, "structure": M, "gap": 1}`: 1, `[{"id": 1, "molecule": M}]`: 1,
	} {
		all, err := fromStdin([]byte(strings.ReplaceAll(layout, "M", molecule)), structio.Options{})
		must(t, err)
		equal(t, len(all), count)
	}
}

func npyText(t testing.TB, cols int, values ...float64) string {
	var data bytes.Buffer
	w, err := npy.NewWriter(&data, len(values)/cols, cols)
	must(t, err)
	must(t, w.WriteRows(values))
	must(t, w.Close())
	return data.String()
}

// deepmdSystem has two sets, the second with atoms that pad its frame.
func deepmdSystem(t testing.TB) map[string]string {
	box := []float64{9, 0, 0, 0, 9, 0, 0, 0, 9}
	return map[string]string{
		"type.raw": "1\n0\n", "type_map.raw": "O H\n", "coord.raw": "0 0 0 0 0 1\n", "box.raw": "9 0 0 0 9 0 0 0 9\n", "energy.raw": "-5.0e+00\n",
		"set.9/coord.npy.gz": string(gzipped(t, []byte(npyText(t, 6, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 2)))),
		"set.9/box.npy":      npyText(t, 9, append(box, box...)...), "set.9/energy.npy": npyText(t, 1, -1, -2),
		"set.10/coord.npy": npyText(t, 6, 0, 0, 0, 1, 2, 3), "set.10/box.npy": npyText(t, 9, box...),
		"set.10/real_atom_types.npy": npyText(t, 2, -1, 0), "set.10/force.npy": npyText(t, 6, 0, 0, 0, 4, 5, 6),
	}
}

func readFolder(t *testing.T, files map[string]string, opts structio.Options) ([]*atoms.Structure, error) {
	dir := t.TempDir()
	for name, text := range files {
		if text != "" || name == "nopbc" {
			write(t, filepath.Join(dir, name), text)
		}
	}
	return collect([]string{dir}, opts)
}

func TestDeePMD(t *testing.T) {
	all, err := readFolder(t, deepmdSystem(t), structio.Options{})
	must(t, err)
	equal(t, valuesOf(all, "energy"), []any{-1.0, -2.0, nil})
	equal(t, []string{atoms.Symbols(all[1].Elements), atoms.Symbols(all[2].Elements)}, []string{"H, O", "O"})
	equal(t, []any{all[2].Positions, perAtom(all[2], "forces")}, []any{[]atoms.Vec{{1, 2, 3}}, []float64{4, 5, 6}})

	all, err = readFolder(t, map[string]string{"type.raw": "1 0", "coord.raw": "0 0 0 0 0 1\n", "nopbc": ""}, structio.Options{Types: []atoms.Element{3, 9}})
	must(t, err)
	equal(t, []any{atoms.Symbols(all[0].Elements), all[0].Cell}, []any{"F, Li", atoms.Cell{}})

	for _, c := range []struct{ name, text, want string }{
		{"type_map.raw", "", "input.types"}, {"type.raw", "0\nx\n", "type.raw:2"}, {"type.raw", "0 0 1", "needs 9 for the 3 atoms"},
		{"set.9/box.npy", "", "nopbc"}, {"set.9/energy.npy", npyText(t, 1, -1), "ends after 1 frames"},
		{"set.9/energy.npy", npyText(t, 1, -1, -2, -3), "more frames than the 2"},
		{"set.10/coord.npy", strings.Replace(npyText(t, 6, 0, 0, 0, 1, 2, 3), "(1, 6), }       ", "(1, 60000000), }", 1), "cut short"},
	} {
		files := deepmdSystem(t)
		files[c.name] = c.text
		_, err := readFolder(t, files, structio.Options{})
		wantError(t, err, c.want)
	}
}
