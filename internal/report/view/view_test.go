package view_test

import (
	"reflect"
	"slices"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/reporttest"
	"soapmap/internal/report/view"
)

func TestSubsetKeepsRowsTogetherAndTheExamples(t *testing.T) {
	f := reporttest.Full(reporttest.Shape{Structures: 100, Components: 2, Targets: 1})
	p := view.Select(f, 3)
	input, err := p.ReadInput(view.MaxAtoms)
	if want := []int{0, 3, 5, 7, 9, 33, 66}; err != nil || !slices.Equal(p.Rows, want) {
		t.Fatalf("rows %v, want %v; error %v", p.Rows, want, err)
	}
	t2, excess := *p.Columns.Find(report.Axis, "t2"), *p.Columns.Find(report.PredictedExcess, "y1")
	for point, row := range p.Rows {
		got := []float64{p.Numbers(t2)[point], p.AtAlpha(f.Sweep[20], t2)[point], p.AtAlpha(f.Sweep[0], excess)[point], p.Numbers(input.Properties[0].Column)[point]}
		want := []float64{t2.Number(row), 2 * t2.Number(row), f.Columns.Find(report.Prediction, "y1").Number(row)/3 + 50, float64(row)}
		if !slices.Equal(got, want) {
			t.Errorf("row %d has %v, want %v", row, got, want)
		}
	}
}

func TestColoursDependNeitherOnTheLimitNorOnExcludedSamples(t *testing.T) {
	f := reporttest.Full(reporttest.Shape{Structures: 100, Components: 2, Targets: 1})
	all, few := view.Select(f, 100), view.Select(f, 3)
	for _, c := range all.Columns {
		if got, want := few.Colouring(c), all.Colouring(c); !reflect.DeepEqual(got, want) || want.High > 10 {
			t.Errorf("%s has %+v, and with all points %+v", c.Heading, got, want)
		}
	}
	if all.Point(99) != -1 || all.Point(98) != 98 {
		t.Error("the excluded sample is a point")
	}
}

func TestClassHasOneColourWhetherKnownOrPredicted(t *testing.T) {
	f := reporttest.Frame(reporttest.Shape{Structures: 3})
	f.Add(report.Column{Role: report.Value, Name: "phase", Values: report.Codes([]int{0, 0, 2}, []string{"b", "a", "c"})},
		report.Column{Role: report.Prediction, Name: "phase", Values: report.Texts([]string{"c", "c", "c"})})
	p := view.Select(f, 3)
	value, predicted := *p.Columns.Find(report.Value, "phase"), *p.Columns.Find(report.Prediction, "phase")
	if got, want := p.Colouring(predicted).Of(predicted.Number(2)), p.Colouring(value).Of(value.Number(2)); got != want || want != colors.Categories[2] {
		t.Errorf("c is %v when predicted, and %v when known", got, want)
	}
}

func TestMapOpensOnTheExcessOrElseOnWhatIsKnown(t *testing.T) {
	full, unlabelled := reporttest.Full(reporttest.Shape{Structures: 12, Components: 2, Targets: 1}), reporttest.AwkwardFrames()["projected"]
	untargeted := *full
	untargeted.Columns = full.Columns.Where(func(r report.Role) bool { return !r.OfTarget() })
	for want, f := range map[string]*report.Frame{"y1_excess": full, "y1_pred": unlabelled, "group": &untargeted} {
		if got := view.Select(f, 100).FirstColour().Heading; got != want {
			t.Errorf("the map opens on %s, want %s", got, want)
		}
	}
}

func TestTotalsShowEnoughDigitsToSeeTheirErrors(t *testing.T) {
	f := reporttest.Frame(reporttest.Shape{Structures: 3, Targets: 1})
	f.Columns.Find(report.Value, "y1").Values = report.Numbers([]float64{-163.181, -1305.432, -20886.9})
	f.Columns.Find(report.Prediction, "y1").Values = report.Numbers([]float64{-163.192, -1305.41, -20886.8})
	p := view.Select(f, 3)
	for role, want := range map[report.Role]string{report.Value: "-1305.432", report.Prediction: "-1305.410"} {
		if c := *p.Columns.Find(role, "y1"); p.Digits(c).Format(c.Number(1)) != want {
			t.Errorf("the %s has the digits %+v, want %s", role, p.Digits(c), want)
		}
	}
}

func TestAtomLimitSparesTheExtremes(t *testing.T) {
	r := reporttest.Frame(reporttest.Shape{Structures: 500, Components: 2, Targets: 1})
	reporttest.Set(r.Columns.Find(report.Value, "y1"), 17, -1000)
	reporttest.Set(r.Columns.Find(report.Value, "y1"), 404, 1000)
	input, err := view.Select(r, 500).ReadInput(31)
	if err != nil {
		t.Fatal(err)
	}
	if len(input.Structures) != 10 || input.Structures[17] == nil || input.Structures[404] == nil {
		t.Errorf("kept %v, want ten structures of three atoms with 17 and 404", input.Structures)
	}
}

func TestPathFollowsEachAtomOfATrajectory(t *testing.T) {
	r := reporttest.Frame(reporttest.Shape{Structures: 4, Components: 2, Atoms: true})
	expect := func(what string, want []int) {
		if got, err := view.Select(r, 8).Previous(); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: path %v, want %v; error %v", what, got, want, err)
		}
	}
	expect("a fitted map", nil)

	r.Reference = reporttest.AwkwardFrames()["projected"].Reference
	r.Origins[3].File = "other.xyz"
	expect("two files", []int{-1, -1, 0, 1, 2, 3, -1, -1})

	eachWater := r.EachStructure
	r.EachStructure = func(visit func(int, *atoms.Structure) error) error {
		return eachWater(func(i int, s *atoms.Structure) error {
			s.Elements[0] += atoms.Element(i / 2)
			return visit(i, s)
		})
	}
	expect("frames of other atoms", nil)
}
