package symmetry

import (
	"fmt"
	"hash/crc32"
	"math"
	"os"
	"strings"
	"testing"

	"soapmap/internal/atoms"
)

// checksum is that of make_settings.py.
func checksum(operators []Operator) (total uint64) {
	for _, op := range operators {
		var numbers []int
		for _, row := range op.Rotation {
			for _, x := range row {
				numbers = append(numbers, int(math.Round(24*x)))
			}
		}
		for _, x := range op.Translation {
			numbers = append(numbers, (int(math.Round(24*x))%24+24)%24)
		}
		total += uint64(crc32.ChecksumIEEE([]byte(strings.Trim(fmt.Sprint(numbers), "[]"))))
	}
	return total
}

func TestEverySettingHasTheOperatorsOfGemmiAndSpglib(t *testing.T) {
	data, err := os.ReadFile("testdata/checksums.tsv")
	if err != nil {
		t.Fatal(err)
	}
	numbers := map[int]bool{}
	for line := range strings.Lines(string(data)) {
		name, want, _ := strings.Cut(strings.TrimSpace(line), "\t")
		for _, spelling := range []string{name, strings.ReplaceAll(name, " ", ""), strings.ToUpper(name)} {
			found := ByName(spelling)
			if len(found) == 0 || fmt.Sprint(checksum(found[0].Operators())) != want {
				t.Fatalf("%s: %d settings, or the wrong operators", spelling, len(found))
			}
			numbers[found[0].Number] = true
			if operators, err := FromHall(found[0].hall); err != nil || fmt.Sprint(checksum(operators)) != want {
				t.Errorf("%s: Hall symbol %q gives other operators (%v)", name, found[0].hall, err)
			}
		}
	}
	if len(numbers) != 230 || numbers[0] {
		t.Errorf("%d groups were checked", len(numbers))
	}
}

func TestSpellings(t *testing.T) {
	for spelling, want := range map[string]string{
		"P2(1)/c": "P 1 21/c 1:b1", "P2_1/n": "P 1 21/n 1:b2", "Fm3m": "F m -3 m:.", "F d -3 m Z": "F d -3 m:2",
		"F d 3 m S": "F d -3 m:1", "R -3 m H": "R -3 m:H", "R-3cR": "R -3 c:R", "H 3": "R 3:H", "Cmce": "C m c a:.",
		"P 4/n m m (origin choice 2)": "P 4/n m m:2", "P 21/n 21/m 21/a": "P n m a:.", "F 41/d -3 2/m :2": "F d -3 m:2",
		"P 63/m 2/m 2/c": "P 63/m m c:.", "R -3 2/m": "R -3 m:H", "P 21/a -3": "P a -3:.", "I 41/a 2/m 2/d": "I 41/a m d:1",
		"Pnma (No. 62)": "P n m a:.", "B 21/d": "", "Q 5": "", "": "",
	} {
		got := ""
		if found := ByName(spelling); len(found) > 0 {
			got = found[0].Name + ":" + found[0].Choice
		}
		if got != want {
			t.Errorf("%q gives %q, want %q", spelling, got, want)
		}
	}
}

func TestHallSymbolsWithAChangeOfBasis(t *testing.T) {
	for symbol, name := range map[string]string{
		"-P 4a 2b (x-1/4,y-1/4,z)": "P 4/n b m:1", "-P 2ybc (z,x,y)": "P 1 1 21/a", "-P_2yn": "P 1 21/n 1", "-P2ybc": "P 1 21/c 1",
		"P 3* (2/3*x-1/3*y-1/3*z,1/3*x+1/3*y-2/3*z,1/3*x+1/3*y+1/3*z)": "R 3:H",
	} {
		if got, err := FromHall(symbol); err != nil || checksum(got) != checksum(ByName(name)[0].Operators()) {
			t.Errorf("%q is not %s (%v)", symbol, name, err)
		}
	}
}

func TestParseOperator(t *testing.T) {
	want := Operator{[3]atoms.Vec{{-1, 1, 0}, {0, 1, 0}, {0, 0, -1}}, atoms.Vec{.5, 0, 1. / 3}}
	for _, text := range []string{"-x+y+1/2,y,-z+1/3", "1/2 + Y - X, +Y, 0.3333-Z", ".5-x+y,y,1/3-z,-1"} {
		if got, err := ParseOperator(text); err != nil || got != want {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"x,y", "x,y,y", "x,y,z+", "x,y,z+1/0", "x,y,w", "x,y,z1/2", "xy,y,z"} {
		if _, err := ParseOperator(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
