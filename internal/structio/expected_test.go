package structio_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/base/sharedtest"
	"soapmap/internal/structio"
)

func TestRealFilesGiveTheirExpectedValues(t *testing.T) {
	checkList(t, sharedtest.Path(t, "files/expected.csv"))
}

func TestMoreRealFilesGiveTheirExpectedValues(t *testing.T) {
	checkList(t, sharedtest.Path(t, "more-files/expected.csv"))
}

func checkList(t *testing.T, list string) {
	data, err := os.ReadFile(list)
	must(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	must(t, err)
	if len(rows) < 50 {
		t.Fatalf("only %d rows", len(rows))
	}
	for _, row := range rows[1:] {
		t.Run(row[0], func(t *testing.T) { checkRow(t, filepath.Join(filepath.Dir(list), row[0]), row[1:]) })
	}
}

func checkRow(t *testing.T, file string, row []string) {
	kind, frames, count, formula, volume, pbc := row[0], row[1], row[2], row[3], row[4], row[5]
	var opts structio.Options
	if kind == "numbered_types" {
		_, err := collect([]string{file}, opts)
		wantError(t, err, "input.types")
		opts.Types = []atoms.Element{6, 1, 8, 7}
	}
	all, err := collect([]string{file}, opts)
	must(t, err)
	s := all[0]
	if strconv.Itoa(len(all)) != frames || count != "" && strconv.Itoa(s.Len()) != count || formula != "" && s.Formula() != formula {
		t.Errorf("%d frames, %d atoms, %s; want %v", len(all), s.Len(), s.Formula(), row)
	}
	if want, _ := strconv.ParseFloat(volume, 64); math.Abs(s.Cell.Volume()-want) > 1e-4 {
		t.Errorf("volume %v, want %v", s.Cell.Volume(), want)
	}
	if want := [3]bool{pbc[0] == 'T', pbc[1] == 'T', pbc[2] == 'T'}; s.Cell.Periodic != want {
		t.Errorf("pbc %v, want %s", s.Cell.Periodic, pbc)
	}
	warned := slices.ContainsFunc(s.Warnings, func(w string) bool { return strings.Contains(w, "partial occupancy") })
	if warned != (kind == "disordered") {
		t.Errorf("a file of kind %s has the warnings %q", kind, s.Warnings)
	}
	if kind == "disordered" {
		if d := shortestDistance(s); d < 0.55 {
			t.Errorf("two atoms are %.2f Å apart", d)
		}
		_, err := collect([]string{file}, structio.Options{Disorder: structio.DisorderError})
		wantError(t, err, "input.disorder")
	}
}

// A CIF that lists its operators is the judge of what its symbols mean.
func TestSymbolsGiveWhatListedOperatorsGive(t *testing.T) {
	files, err := filepath.Glob(filepath.Join(sharedtest.Path(t, "files/cif"), "*.cif"))
	must(t, err)
	compared := 0
	for _, file := range files {
		data, err := os.ReadFile(file)
		must(t, err)
		text := string(data)
		want := first(t, "a.cif", text)
		if want.Warnings != nil {
			continue
		}
		for _, tag := range []string{"_xyz", "_name_Hall"} {
			text = strings.ReplaceAll(text, tag, "_hidden")
			if got := first(t, "a.cif", text); got.Formula() != want.Formula() {
				t.Errorf("%s without %s gives %s, want %s; %q", file, tag, got.Formula(), want.Formula(), got.Warnings)
			}
			compared++
		}
	}
	if compared < 50 {
		t.Errorf("only %d comparisons", compared)
	}
}

func shortestDistance(s *atoms.Structure) float64 {
	shortest, reciprocal := math.Inf(1), s.Cell.Reciprocal()
	for i, a := range s.Positions {
		for _, b := range s.Positions[:i] {
			var f atoms.Vec
			for axis := range f {
				f[axis] = math.Remainder(a.Sub(b).Dot(reciprocal[axis]), 1)
			}
			shortest = min(shortest, s.Cell.Cartesian(f).Norm())
		}
	}
	return shortest
}

func TestPublishedChemiscopeFileEqualsItsXYZ(t *testing.T) {
	opts := structio.Options{Frames: slice(t, "::50")}
	fromJSON, err := collect([]string{sharedtest.Path(t, "data/published/CSD-1000R.json.gz")}, opts)
	must(t, err)
	fromXYZ, err := collect([]string{sharedtest.Path(t, "data/csd1000r.xyz.gz")}, opts)
	must(t, err)
	equal(t, len(fromJSON), 10)
	for i, s := range fromJSON {
		equal(t, s.Elements, fromXYZ[i].Elements)
		equal(t, s.Cell, fromXYZ[i].Cell)
		equal(t, s.AtomProperty("CS_local"), fromXYZ[i].AtomProperty("CS_local"))
		near(t, s.Positions, fromXYZ[i].Positions...)
	}
}
