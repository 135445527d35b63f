package cpu

import "testing"

func TestSettingOnlyLowersTheLevel(t *testing.T) {
	available := []Level{Plain, AVX2}
	for _, c := range []struct {
		setting string
		want    Level
		refused bool
	}{
		{"", AVX2, false},
		{"plain", Plain, false},
		{"AVX2", AVX2, false},
		{"avx512", AVX2, true},
		{"neon", AVX2, true},
		{"fast", AVX2, true},
	} {
		got, err := choose(c.setting, available)
		if got != c.want || (err != nil) != c.refused {
			t.Errorf("choose(%q) = %v, %v; want %v, refused %v", c.setting, got, err, c.want, c.refused)
		}
	}
}
