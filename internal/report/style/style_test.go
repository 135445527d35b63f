package style

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"soapmap/internal/report/colors"
)

func TestDigitsFollowTheSpread(t *testing.T) {
	for want, values := range map[string][]float64{
		"-1000000.0000 -999999.7500 -999999.5100": {-1e6, -999999.75, -999999.51},
		"1000000000.000 1000000003.610":           {1e9, 1000000003.61},
		"1.000e-09 3.610e-09":                     {1e-9, 3.61e-9},
		"1.000e+20 3.610e+20":                     {1e20, 3.61e20},
		"3 12000 -":                               {3, 12000, math.NaN()},
		"0.000 1.500":                             {-1e-7, 1.5},
	} {
		var got []string
		for _, x := range values {
			got = append(got, DigitsOf(values).Format(x))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%v is printed as %v, want %s", values, got, want)
		}
	}
}

func TestTicksAreRoundAndKeepALargeOffset(t *testing.T) {
	for want, scale := range map[string]Scale{
		"−0.5 0.0 0.5 1.0":                 Between(-0.6, 1.1, false),
		"−1000000.0 −999999.5 −999999.0":   Between(-1e6-0.1, -999998.9, false),
		"0 1e−6 2e−6 3e−6":                 Between(0, 3.5e-6, false),
		"0.01 0.1 1 10":                    Between(0.005, 20, true),
		"1000000000 1000000001 1000000002": Between(1e9-0.1, 1e9+2.5, false),
	} {
		var got []string
		for _, tick := range scale.Ticks(4) {
			got = append(got, tick.Label)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%+v has the ticks %v, want %s", scale, got, want)
		}
	}
}

func TestOutlierTakesTheColourOfTheEnd(t *testing.T) {
	values := []float64{1e9, math.NaN()}
	for i := range 400 {
		values = append(values, float64(i))
	}
	c := Gradient(values, false)
	if c.Low != 0 || c.High != 398 || c.Below || !c.Above || c.Of(1e9) != colors.Sequential[10] || c.Of(199) != colors.Sequential[5] || c.Of(math.NaN()) != colors.Missing {
		t.Errorf("%+v", c)
	}
	if errors := Diverging([]float64{-1, 0.5, 3}); errors.Of(0) != colors.Diverging[3] || errors.Low != -3 {
		t.Errorf("errors have %+v", errors)
	}
}

func TestCommonestCategoriesGetColoursInTheirOwnOrder(t *testing.T) {
	labels := []string{"b", "10", "rare", "2", "a", "c", "d", "e", "f", "g", "h"}
	var codes []float64
	for code, label := range labels {
		if codes = append(codes, float64(code)); label != "rare" {
			codes = append(codes, float64(code))
		}
	}
	c := Categories(codes, labels)
	var names []string
	for _, class := range c.Classes {
		names = append(names, class.Name)
	}
	if fmt.Sprint(names) != "[2 10 a b c d e f g h]" || c.Rest != "1 more" || c.Of(2) != colors.Missing || c.Of(3) != colors.Categories[0] {
		t.Errorf("%+v", c)
	}
}

func TestOnlyFewWholeNumbersAreCounts(t *testing.T) {
	got := []bool{AreCounts([]float64{2, 12, math.NaN()}), AreCounts([]float64{2, 2.5}), AreCounts([]float64{1, 2, 3, 4, 5, 6, 7}), AreCounts(nil)}
	if !slices.Equal(got, []bool{true, false, false, false}) {
		t.Error(got)
	}
}
