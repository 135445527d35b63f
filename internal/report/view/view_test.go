package view_test

import (
	"slices"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/report/reporttest"
	"soapmap/internal/report/view"
)

func TestSubsetKeepsRowsTogether(t *testing.T) {
	r := reporttest.New(reporttest.Shape{Structures: 100, Components: 2, Targets: 1})
	v := view.New(r, 7)
	input, err := v.ReadInput(view.MaxAtoms)
	if err != nil || len(v.Samples) != 7 {
		t.Fatalf("%d samples, error %v", len(v.Samples), err)
	}
	atChosenAlpha := v.SweepColumn(r.Sweep[10].Map, 1)
	for row, s := range v.Samples {
		got := []float64{v.Components[1].Numbers[row], atChosenAlpha[row], v.Values[0].Numbers[row], input.Properties[0].Numbers[row]}
		want := []float64{r.Map.At(s.Structure, 1), r.Map.At(s.Structure, 1), r.Targets[0].Values[s.Structure], float64(s.Structure)}
		if !slices.Equal(got, want) {
			t.Errorf("row %d has %v, want %v", row, got, want)
		}
	}
}

func TestAtomLimitSparesTheExtremes(t *testing.T) {
	r := reporttest.New(reporttest.Shape{Structures: 500, Components: 2, Targets: 1})
	r.Targets[0].Values[17], r.Targets[0].Values[404] = -1000, 1000
	input, err := view.New(r, 500).ReadInput(31)
	if err != nil {
		t.Fatal(err)
	}
	if len(input.Structures) != 10 || input.Structures[17] == nil || input.Structures[404] == nil {
		t.Errorf("kept %v, want ten structures of three atoms with 17 and 404", input.Structures)
	}
}

func TestPathFollowsEachAtomOfATrajectory(t *testing.T) {
	r := reporttest.New(reporttest.Shape{Structures: 4, Components: 2, Atoms: true})
	expect := func(what string, want []int) {
		if got, err := view.New(r, 8).Previous(); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: path %v, want %v; error %v", what, got, want, err)
		}
	}
	expect("a fitted map", nil)

	r.Reference = reporttest.Awkward()["projected"].Reference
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

func TestCategoriesSortNumbersByValue(t *testing.T) {
	names, codes := view.Categories([]string{"b", "10", "", "2", "a", "10"})
	if !slices.Equal(names, []string{"2", "10", "a", "b"}) || !slices.Equal(codes, []int{3, 1, -1, 0, 2, 1}) {
		t.Errorf("names %v, codes %v", names, codes)
	}
}
