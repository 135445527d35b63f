package target

import (
	"math"
	"reflect"
	"slices"
	"testing"
)

func TestScoreOfANumber(t *testing.T) {
	number := New(Options{Total: true}, Data{})
	s := NewScore(number, NewBlind(number, dataOf([]float64{4, 8}, formula(1, 1), formula(2, 2))))
	s.Add(1, formula(1, 1), Estimate{Value: 2, Low: 0, High: 4})
	s.Add(9, formula(2, 2), Estimate{Value: 6, Low: 5, High: 7})
	s.Add(5, formula(1, 1), Estimate{Value: 7, Low: 6, High: 8})
	mae, rmse := s.PerAtom()
	blind, blindPerAtom := s.BlindMAE()
	near(t, "MAE", s.MAE(), 2)
	near(t, "RMSE", s.RMSE(), math.Sqrt(14.0/3))
	near(t, "MAE per atom", mae, (0.5+0.75+1)/3)
	near(t, "RMSE per atom", rmse, math.Sqrt((0.25+0.5625+1)/3))
	near(t, "blind MAE", blind, (3+1+1)/3.0)
	near(t, "blind MAE per atom", blindPerAtom, (1.5+0.25+0.5)/3)
	near(t, "spread", s.Spread(), math.Sqrt(32.0/3))
	near(t, "R²", s.R2(), 1-14.0/32)
	near(t, "coverage", s.Coverage(), 1.0/3)
}

func TestScoreOfAClass(t *testing.T) {
	h, o := OfAtom(hydrogen), OfAtom(oxygen)
	class := New(Options{Classes: []string{"a", "b"}}, Data{})
	s := NewScore(class, NewBlind(class, dataOf([]float64{0, 1, 0, 1, 1, 1}, h, o))) // H is mostly a, and O is b
	s.Add(0, h, Estimate{Value: 0})
	s.Add(0, o, Estimate{Value: 1})
	s.Add(1, h, Estimate{Value: 1})
	s.Add(1, o, Estimate{Value: 1})
	if own, blind := s.Accuracy(); own != 0.75 || blind != 0.5 || !reflect.DeepEqual(s.Confusion, [][]int{{1, 1}, {0, 2}}) {
		t.Errorf("got %g, %g and %v", own, blind, s.Confusion)
	}
}

func TestTheBlindModelFindsOutWhetherANumberIsATotal(t *testing.T) {
	values, of := totals(20, 0)
	near(t, "a total", NewBlind(&Target{}, dataOf(values, of...)).Predict(formula(20, 10)), 540)
	for i := range values {
		values[i] /= float64(of[i].Centres())
	}
	near(t, "a mean", NewBlind(&Target{}, dataOf(values, of...)).Predict(formula(20, 10)), 18)
}

func TestStraysAreJudgedAfterSizeAndComposition(t *testing.T) {
	values, of := totals(200, 0.01)
	if strays := Strays(dataOf(values, of...), false); strays != nil {
		t.Errorf("sound values have the strays %v", strays)
	}
	values[7], values[100] = values[7]+5, -1e6 // the first is well within the range of the totals
	if strays := Strays(dataOf(values, of...), false); !slices.Equal(strays, []int{100, 7}) {
		t.Errorf("got %v, want the worst first", strays)
	}
}

func TestWhatIsNoStray(t *testing.T) {
	var decades, twoPhases, mostlyZero []float64
	for i := range 40 {
		decades, twoPhases = append(decades, math.Pow(10, float64(i))), append(twoPhases, float64(i+i/35*1000))
		mostlyZero = append(mostlyZero, indicator(i == 3))
	}
	for i, values := range [][]float64{decades, twoPhases, mostlyZero, {1, 2, 3, 1000}} {
		if strays := Strays(dataOf(values, formula(2, 1)), i == 0); strays != nil {
			t.Errorf("%v has the strays %v", values, strays)
		}
	}
}
