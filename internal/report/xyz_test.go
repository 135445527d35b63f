package report_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
	"soapmap/internal/report/reporttest"
)

// withTotal makes y1 a total of -450 in the input, which the Frame holds per atom.
func withTotal(f *report.Frame) report.Columns {
	f.EachStructure = func(visit func(int, *atoms.Structure) error) error {
		s := reporttest.Structure(0)
		s.SetProperty("y1", -450.0)
		return visit(0, s)
	}
	constant := func(role report.Role, x float64) report.Column {
		return report.Column{Role: role, Name: "y1", Values: report.Numbers([]float64{x})}
	}
	value := constant(report.Value, -150)
	value.Divisor = func(int) float64 { return 3 }
	return report.Columns{value, constant(report.Prediction, -149.5), constant(report.Low, -151), constant(report.High, -148), constant(report.Excess, 0.5)}
}

func TestPredictionStandsBesideTheInputInItsUnits(t *testing.T) {
	ofStructures := reporttest.Frame(reporttest.Shape{Structures: 1})
	ofStructures.Columns = withTotal(ofStructures)
	ofAtoms := reporttest.Frame(reporttest.Shape{Structures: 1, Targets: 1, Atoms: true})
	ofAtoms.LocalFromGlobal = true
	ofAtoms.Structures = &report.Frame{Samples: []sample.Sample{{Atom: -1}}, Columns: withTotal(ofAtoms)}
	for _, f := range []*report.Frame{ofStructures, ofAtoms} {
		want := " y1=-450.0 split=train y1_pred=-448.5 y1_low=-453.0 y1_high=-444.0 y1_excess=0.5 pbc"
		if got := written(t, f.WriteXYZ); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s", got, want)
		}
	}
	want := "file,frame,split,y1,y1_pred,y1_low,y1_high,y1_excess\nwater.xyz,0,train,-150,-149.5,-151,-148,0.5\n"
	if got := written(t, ofAtoms.WriteStructures); got != want {
		t.Errorf("structures.csv is %s, want %s", got, want)
	}
}

func TestAtomsWithoutAGroupOrATwinNeedNoNaN(t *testing.T) {
	f := reporttest.Frame(reporttest.Shape{Structures: 1, Atoms: true})
	f.Columns = report.Columns{
		{Role: report.Group, Name: "group", Values: report.Integers([]int{2, 0}, 1)},
		{Role: report.Link, Name: "duplicate_of", Values: report.Integers([]int{-1, 0}, 0)},
		{Role: report.Measure, Name: "q", Values: report.Numbers([]float64{0.5, math.NaN()})},
	}
	lines := strings.Split(written(t, f.WriteXYZ), "\n")
	if !strings.Contains(lines[1], ":q:R:1:split:S:1:group:I:1:duplicate_of:I:1:soapmap_q:R:1 ") {
		t.Errorf("comment line %s", lines[1])
	}
	for atom, want := range []string{"train 2 -1 0.5", "train 0 0 NaN", "none 0 -1 NaN"} {
		if !strings.HasSuffix(lines[2+atom], want) {
			t.Errorf("atom %d is %s, want it to end in %s", atom, lines[2+atom], want)
		}
	}
}

func TestFramesGetWholeNumbersAndClassesInTheirOwnType(t *testing.T) {
	f := reporttest.Frame(reporttest.Shape{Structures: 3})
	f.Columns = report.Columns{
		{Role: report.Prediction, Name: "isomer", Values: report.Texts([]string{"3", "007", "cis"})},
		{Role: report.Group, Name: "group", Values: report.Integers([]int{2, 0, 1}, 1)},
	}
	lines := strings.Split(written(t, f.WriteXYZ), "\n")
	want := []string{"isomer_pred=3 group=2 pbc", `isomer_pred="_JSON \"007\"" pbc`, "isomer_pred=cis group=1 pbc"}
	if got := []string{lines[1], lines[6], lines[11]}; !slices.EqualFunc(got, want, strings.Contains) {
		t.Errorf("comment lines %q, want %q in them", got, want)
	}
}
