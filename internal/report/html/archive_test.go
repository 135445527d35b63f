package html

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// numbers reads an array back, by the description on its type.
func (a *archive) numbers(list array) []float64 {
	numbers := make([]float64, list.Length)
	for i := range numbers {
		var code uint64
		for plane := range list.Width {
			code |= uint64(a.bytes[list.At+plane*list.Length+i]) << (8 * plane)
		}
		switch {
		case list.Scale == 0:
			numbers[i] = math.Float64frombits(code)
		case code == 0:
			numbers[i] = math.NaN()
		case list.Table != nil:
			numbers[i] = a.numbers(*list.Table)[int(list.Offset)+int(code)]
		default:
			numbers[i] = (list.Offset + float64(code)) / list.Scale
		}
	}
	if list.Base != nil {
		floats.Add(numbers, a.numbers(*list.Base))
	}
	return numbers
}

func same(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

func TestExactLosesNothingInLittleRoom(t *testing.T) {
	nan := math.NaN()
	for name, c := range map[string]struct {
		values []float64
		width  int
	}{
		"none":         {nil, 1},
		"all missing":  {[]float64{nan, nan}, 1},
		"a byte":       {[]float64{-100, 154, nan}, 1},
		"over a byte":  {[]float64{-100, 155}, 2},
		"decimals":     {[]float64{-999999.75, -999999.51, -1e6}, 1},
		"shares":       {slices.Repeat([]float64{1.0 / 3, 2.0 / 7, nan}, 9), 1},
		"all digits":   {[]float64{math.Pi, 0.1}, 8},
		"huge":         {[]float64{1e200, 1}, 8},
		"tiny":         {[]float64{1e-200, 0}, 8},
		"not finite":   {[]float64{math.Inf(-1), 1, nan}, 8},
		"wide of many": {[]float64{1e14, 0.001}, 8},
	} {
		a := archive{bytes: []byte{7}}
		list := a.exact(c.values)
		if got := a.numbers(list); !slices.EqualFunc(got, c.values, same) || list.Width != c.width {
			t.Errorf("%s: %v is stored as %v in %d bytes each, want %d", name, c.values, got, list.Width, c.width)
		}
	}
}

func TestCoarseValuesAreWithinHalfAStep(t *testing.T) {
	chance := rand.New(rand.NewPCG(1, 2))
	for _, offset := range []float64{0, -154.25, 1e9} {
		values := []float64{math.NaN(), offset, offset + 4}
		for range 500 {
			values = append(values, offset+4*chance.Float64())
		}
		var a archive
		list := a.coarse(values)
		for i, got := range a.numbers(list) {
			if list.Width != 2 || math.IsNaN(got) != (i == 0) || math.Abs(got-values[i]) > 0.51*4/65533 {
				t.Fatalf("%v is stored as %v in %d bytes", values[i], got, list.Width)
			}
		}
	}
}

func TestErrorsOfATrackDoNotAddUp(t *testing.T) {
	var a archive
	chance, values := rand.New(rand.NewPCG(1, 2)), []float64{1e6, 1e6 + 0.5, 1e6 + 1}
	followed := track{a.exact(values), values, 1000}
	for step := range 200 {
		values = mapped(values, func(x float64) float64 { return x + 0.01*chance.Float64() })
		want := slices.Clone(values)
		if step == 150 {
			want[1] = math.NaN()
		}
		list := a.follow(&followed, want)
		near := func(x, y float64) bool { return same(x, y) || math.Abs(x-y) < 0.501e-3 }
		if got := a.numbers(list); !slices.EqualFunc(got, want, near) || step < 150 && list.Width != 1 {
			t.Fatalf("step %d: %v is stored as %v in %d bytes each", step, want, got, list.Width)
		}
	}
}
