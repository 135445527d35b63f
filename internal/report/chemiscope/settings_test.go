package chemiscope

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"soapmap/internal/annotate/crystaltest"
	"soapmap/internal/atoms"
	"soapmap/internal/report"
	"soapmap/internal/report/reporttest"
	"soapmap/internal/report/view"
)

func TestSupercellReachesTheCutoffWithinWhatCanBeDrawn(t *testing.T) {
	copper, slab := crystaltest.FaceCentred(3.61, "Cu 0 0 0"), crystaltest.Graphite()
	slab.Cell.Periodic[2] = false
	for want, structures := range map[[3]int][]*atoms.Structure{
		{3, 3, 3}: {copper},
		{1, 1, 1}: {crystaltest.Molecule("H 0 0 0")},
		{5, 5, 1}: {slab}, // whose planes lie 2.13 Å apart
		{5, 5, 3}: {copper, slab},
		{3, 5, 3}: {slab, crystaltest.Repeated(copper, [3]int{6, 6, 6})},
	} {
		if got := supercell(structures, 3.5); got != want {
			t.Errorf("supercell %v, want %v", got, want)
		}
	}
}

func datasetOf(t *testing.T, f *report.Frame) *dataset {
	t.Helper()
	points := view.Select(f, math.MaxInt)
	input, err := points.ReadInput(view.MaxAtoms)
	if err != nil {
		t.Fatal(err)
	}
	d := newDataset(points, input)
	d.addProperties(input, nil)
	return d
}

func TestOnlyAtomMapsGetASupercell(t *testing.T) {
	for _, ofAtoms := range []bool{false, true} {
		settings := datasetOf(t, reporttest.Frame(reporttest.Shape{Structures: 3, Components: 2, Atoms: ofAtoms})).settings()
		if _, has := settings["structure"].([]any)[0].(map[string]any)["supercell"]; has != ofAtoms {
			t.Errorf("settings %v", settings)
		}
	}
}

func TestDescriptionExplainsTheViewersWarning(t *testing.T) {
	for files := mostCategories; files <= mostCategories+1; files++ {
		f := reporttest.Frame(reporttest.Shape{Structures: files, Components: 2})
		for i := range f.Origins {
			f.Origins[i].File = strconv.Itoa(i) + ".cif"
		}
		if got := datasetOf(t, f).meta()["description"].(string); strings.Contains(got, "nothing is wrong") != (files == 22) {
			t.Errorf("%d files: %s", files, got)
		}
	}
}

func TestViewerOpensOnTheExcessWithClassesAsSymbols(t *testing.T) {
	plot := datasetOf(t, reporttest.Full(reporttest.Shape{Structures: 12, Components: 2, Targets: 1})).mapSettings()
	if plot["color"].(map[string]any)["property"] != "y1_excess" || plot["symbol"] != "phase" {
		t.Errorf("settings %v", plot)
	}
}
