package textio

import (
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for _, data := range []string{
		"é: 1\nb\n", "\uFEFFé: 1\r\nb\r\n", "\xe9: 1\rb\r", "é: 1\r\r\nb\r\r\n",
		"\xff\xfe\xe9\x00:\x00 \x001\x00\n\x00b\x00\n\x00", "\x00\xe9\x00:\x00 \x001\x00\n\x00b\x00\n",
	} {
		if got := string(Decode([]byte(data))); got != "é: 1\nb\n" {
			t.Errorf("%q gives %q", data, got)
		}
	}
}

func TestFloatRoundsAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		text := strconv.FormatFloat(random.NormFloat64()*math.Pow(10, float64(random.IntN(12)-4)), "ffe"[random.IntN(3)], random.IntN(21), 64)
		want, _ := strconv.ParseFloat(text, 64)
		if got, rest, ok := FloatField([]byte(" " + text + " x")); !ok || got != want || string(rest) != " x" {
			t.Fatalf("%s gives %v, %q", text, got, rest)
		}
	}
}

func FuzzFloat(f *testing.F) {
	for _, text := range []string{"9007199254740993", "900719925474099.35", "-0.0", "1.2345678:", "9999999999999999999", "1.5e+01", "2e-031"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		want, err := strconv.ParseFloat(text, 64)
		if got, size := plainDecimal([]byte(text)); size == len(text) && size > 0 && (err != nil || math.Float64bits(got) != math.Float64bits(want)) {
			t.Errorf("%q gives %v, want %v (%v)", text, got, want, err)
		}
	})
}

func TestFloatSpellings(t *testing.T) {
	for text, want := range map[string]float64{"1.5D-3": 1.5e-3, "2*^-6": 2e-6, "+.5": .5, "5.": 5, "−2": -2, "0.12345-100": .12345e-100} {
		if got, ok := Float([]byte(text)); !ok || got != want {
			t.Errorf("%s gives %v", text, got)
		}
	}
	for _, text := range []string{"", "-", ".", "1e", "0x10", "1_0", "1.0-2.0", "1.5-12", "1,5", "e5"} {
		if got, ok := Float([]byte(text)); ok {
			t.Errorf("%q gives %v", text, got)
		}
	}
}

func TestReadAheadKeepsDataAndError(t *testing.T) {
	want := strings.Repeat("0123456", 200_000)
	ahead, stop := ReadAhead(io.MultiReader(strings.NewReader(want), failing{io.ErrUnexpectedEOF}))
	got, err := io.ReadAll(ahead)
	if stop(); string(got) != want || !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("%d bytes, then %v", len(got), err)
	}
	source := strings.NewReader(want)
	_, stop = ReadAhead(source)
	if stop(); source.Len() == 0 {
		t.Error("it reads on after stop")
	}
}

func TestLinesLongerThanTheBuffer(t *testing.T) {
	var want []string
	for size := 1; size < 1<<20; size *= 3 {
		want = append(want, strings.Repeat("x", size), "")
	}
	lines := NewLines(strings.NewReader(strings.Join(want, "\r\n") + "\r\n"))
	for i, text := range want {
		ahead, _ := lines.Peek(max(0, len(want)-2-i))
		if line, ok := lines.Next(); !ok || string(line) != text || lines.Number() != i+1 || i == 0 && len(ahead) != len(want[len(want)-2]) {
			t.Fatalf("line %d has %d bytes", i+1, len(line))
		}
	}
	if _, more := lines.Next(); more || lines.Err() != nil {
		t.Errorf("no clean end: %v", lines.Err())
	}
}
