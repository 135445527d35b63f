package digits

import (
	"math"
	"testing"
)

func TestDigitsFollowTheSpread(t *testing.T) {
	for _, c := range []struct {
		low, high float64
		want      string
	}{
		{1e9, 1e9 + 3.61, "1000000000 1000000003.61"},
		{-1e6, -999999.51, "-1000000 -999999.51"},
		{-1.234567, 2.345678, "-1.235 2.346"},
		{1.00000012e-9, 1.00000034e-9, "1.00000012e-09 1.00000034e-09"},
		{0, 6.02214e23, "0 6.022e+23"},
		{0.3, math.Nextafter(0.3, 1), "0.3 0.3"},
		{2.345678, 2.345678, "2.346 2.346"},
		{math.NaN(), math.Inf(1), "NaN +Inf"},
	} {
		n := Significant(c.low, c.high, 4)
		if got := Format(c.low, n) + " " + Format(c.high, n); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
