package structio_test

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"maps"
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

// outputWarnings has a part of the warning on the last frame, for each file that deserves one.
var outputWarnings = map[string]string{
	"outcar/parsevasp__1": "unfinished", "vasprun/pymatgen__4": "unfinished", "pwx/pwtools__3": "unfinished",
	"pwx/aiida-quantumespresso__2": "used up its steps", "sdf/iodata__1": "2D drawing", "sdf/iodata__2": "hydrogens are implicit",
}

func TestOutputsOfSimulationCodesGiveTheirExpectedValues(t *testing.T) {
	list := sharedtest.Path(t, "outputs/expected.csv")
	data, err := os.ReadFile(list)
	must(t, err)
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	must(t, err)
	if len(rows) <= 94 {
		t.Fatalf("only %d rows", len(rows))
	}
	for _, row := range rows[1:] {
		t.Run(row[0], func(t *testing.T) {
			file := filepath.Join(filepath.Dir(list), row[0])
			all, err := collect([]string{file}, structio.Options{})
			must(t, err)
			last := all[len(all)-1]
			equal(t, []string{strconv.Itoa(len(all)), strconv.Itoa(last.Len()), hillAsInASE(last)}, row[2:5])
			checkNumbers(t, last, row[5:])
			if want := outputWarnings[filepath.Dir(row[0])]; !strings.Contains(warnings(last), want) || want == "" && last.Warnings != nil {
				t.Errorf("the warnings are %q, want %q", last.Warnings, want)
			}
			sliced, err := collect([]string{file}, structio.Options{Frames: slice(t, "-1:")})
			must(t, err)
			equal(t, sliced, []*atoms.Structure{last})
			if row[1] != "deepmd" {
				checkKnownByContent(t, file, all)
			}
		})
	}
}

func checkNumbers(t *testing.T, s *atoms.Structure, row []string) {
	volume, pbc, energy, distance := row[0], row[1], row[2], row[3]
	equal(t, s.Cell.Periodic, [3]bool{pbc[0] == 'T', pbc[1] == 'T', pbc[2] == 'T'})
	if want, _ := strconv.ParseFloat(volume, 64); math.Abs(s.Cell.Volume()-want) > 1e-4*want {
		t.Errorf("volume %v, want %v", s.Cell.Volume(), want)
	}
	got, hasEnergy := s.Property("energy").(float64)
	if want, err := strconv.ParseFloat(energy, 64); hasEnergy != (err == nil) || math.Abs(got-want) > 1e-5 {
		t.Errorf("energy %v, want %q", s.Property("energy"), energy)
	}
	if want, err := strconv.ParseFloat(distance, 64); err == nil && math.Abs(shortestWithImages(s)-want) > 1e-3 {
		t.Errorf("shortest distance %v, want %v", shortestWithImages(s), want)
	}
}

// checkKnownByContent reads a file again, compressed and without a name.
func checkKnownByContent(t *testing.T, file string, want []*atoms.Structure) {
	data, err := os.ReadFile(file)
	must(t, err)
	if !strings.HasSuffix(file, ".gz") {
		data = gzipped(t, data)
	}
	got, err := fromStdin(data, structio.Options{})
	must(t, err)
	for _, s := range got {
		s.File = file
	}
	equal(t, got, want)
}

func gzipped(t testing.TB, data []byte) []byte {
	var packed bytes.Buffer
	w, err := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	must(t, err)
	_, err = w.Write(data)
	must(t, err)
	must(t, w.Close())
	return packed.Bytes()
}

// hillAsInASE puts hydrogen first even without carbon.
func hillAsInASE(s *atoms.Structure) (formula string) {
	counts := s.Composition()
	key := func(e atoms.Element) string { return map[atoms.Element]string{6: " ", 1: " "}[e] + e.String() }
	for _, e := range slices.SortedFunc(maps.Keys(counts), func(a, b atoms.Element) int { return strings.Compare(key(a), key(b)) }) {
		if formula += e.String(); counts[e] > 1 {
			formula += strconv.Itoa(counts[e])
		}
	}
	return formula
}

func shortestWithImages(s *atoms.Structure) float64 {
	cell := s.Cell.Reduced().Completed()
	shortest, reciprocal := math.Inf(1), cell.Reciprocal()
	for i, a := range s.Positions {
		for j, b := range s.Positions[:i+1] {
			for image := range 27 {
				var f atoms.Vec
				for axis, shift := range []int{image%3 - 1, image/3%3 - 1, image/9 - 1} {
					if f[axis] = a.Sub(b).Dot(reciprocal[axis]); cell.Periodic[axis] {
						f[axis] = math.Remainder(f[axis], 1) + float64(shift)
					}
				}
				if d := cell.Cartesian(f).Norm(); i != j || d > 0 {
					shortest = min(shortest, d)
				}
			}
		}
	}
	return shortest
}
