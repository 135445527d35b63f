package figures

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"soapmap/internal/report"
	"soapmap/internal/report/reporttest"
)

func textOf(svg []byte) string {
	var lines []string
	for _, match := range regexp.MustCompile(`>([^<]+)</text>`).FindAllSubmatch(svg, -1) {
		lines = append(lines, string(match[1]))
	}
	return strings.Join(lines, "|")
}

func TestEveryKindOfColumnAndSectionIsDrawn(t *testing.T) {
	f := reporttest.Full(reporttest.Shape{Structures: 24, Components: 2, Targets: 1})
	f.Sections[0].Cards[1].Title = "<b>&amp;"
	files := drawn(t, f, false)
	want := "confusion-phase drivers-y1 findings learning-curve-y1 losses-alpha losses-by-target losses-components map-hull_distance map-kind map-phase map-y1 parity-y1"
	if got := files.figures(t); got != want {
		t.Errorf("figures %s, want %s", got, want)
	}
	for name, wanted := range map[string][]string{
		"findings":          {"|1|ice-like|O–H···O bonds above 1 a", "|10 structures|", "|2|&lt;b&gt;&amp;amp;|", "excess y1 (eV/atom)"},
		"map-y1":            {"excess y1 (eV/atom)"},
		"parity-y1":         {"predicted excess y1 (eV/atom)", "90% intervals hold"},
		"confusion-phase":   {"2|3|3|3|ice|", "test accuracy 45.5% of 11"},
		"learning-curve-y1": {"MAE (eV)", "elements alone"},
		"drivers-y1":        {"O–H···O bonds"},
	} {
		text := textOf(files[name+".svg"])
		for _, part := range wanted {
			if !strings.Contains(text, part) {
				t.Errorf("%s lacks %q: %s", name, part, text)
			}
		}
		if regexp.MustCompile(`000|e[56]`).MatchString(text) {
			t.Errorf("the excluded sample stretches a scale of %s: %s", name, text)
		}
	}
	if bars := bytes.Count(files["parity-y1.svg"], []byte("linecap")); bars != 11 {
		t.Errorf("%d intervals, want those of the 11 test samples", bars)
	}
}

func TestParityScoresTheHeldOutSamplesInTheUnitsShown(t *testing.T) {
	f := reporttest.Frame(reporttest.Shape{Structures: 4, Targets: 1})
	value := f.Columns.Find(report.Value, "y1")
	value.Values = report.Numbers([]float64{0, 2, 4, 10})
	f.Columns.Find(report.Prediction, "y1").Values = report.Numbers([]float64{0, 8, 4, 2})
	f.Add(report.ExcessOf(*value, "eV/atom", func(_ int, y float64) float64 { return y / 2 }),
		report.Column{Role: report.Low, Name: "y1", Values: report.Numbers([]float64{-1, 1, 3, 1})},
		report.Column{Role: report.High, Name: "y1", Values: report.Numbers([]float64{1, 9, 5, 3})})
	for outOfFold, want := range map[bool]string{
		false: "[test RMSE 3.54 eV/atom MAE 3.50 eV/atom R² −2.125 90% intervals hold 50%]",
		true:  "[out-of-fold RMSE 2.50 eV/atom MAE 1.75 eV/atom R² −0.786 90% intervals hold 75%]",
	} {
		f.OutOfFold = outOfFold
		s := newScene(f)
		if got := fmt.Sprint(s.parity(s.targets[0]).caption); got != want {
			t.Errorf("caption %s, want %s", got, want)
		}
	}
}

func TestRarestClassesShareARow(t *testing.T) {
	var labels []string
	for class := range 25 {
		labels = append(labels, slices.Repeat([]string{fmt.Sprint(class)}, 25-class)...)
	}
	column := report.Column{Values: report.Texts(labels)}
	c := countConfusion(len(labels), func(int) bool { return true }, column, column)
	if c.classes[2] != "2" || c.classes[19] != "6 more" || c.counts[2][2] != 23 || c.counts[19][19] != 21 || c.right != len(labels) {
		t.Errorf("%+v", c)
	}
}

func TestCardsOverlapNeitherEachOtherNorTheMap(t *testing.T) {
	const caption = 50
	overlap := func(a, b vg.Rectangle) bool {
		return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
	}
	for count := range 2 * (maxCards + 1) {
		layout := newRing(count/2, caption, count%2 == 0)
		taken := []vg.Rectangle{layout.inner}
		for _, s := range layout.slots {
			box := s.picture
			if s.captionAbove {
				box.Max.Y += caption
			} else {
				box.Min.Y -= caption
			}
			onPage := box.Min.X >= 0 && box.Min.Y >= 0 && box.Max.X <= layout.size.X && box.Max.Y <= layout.size.Y
			if !onPage || slices.ContainsFunc(taken, func(other vg.Rectangle) bool { return overlap(box, other) }) {
				t.Errorf("of %d cards, one lies at %v", count/2, box)
			}
			taken = append(taken, box)
		}
		if len(layout.slots) != count/2 {
			t.Errorf("%d slots for %d cards", len(layout.slots), count/2)
		}
	}
}

func TestOutlineHoldsTheBulkAndNotTheStraggler(t *testing.T) {
	chance := rand.New(rand.NewPCG(5, 6))
	points := []vg.Point{point(0, 40)}
	for range 300 {
		points = append(points, point(vg.Length(30*chance.NormFloat64()), vg.Length(2*chance.NormFloat64())))
	}
	outline := outlineOf(points)
	isOutside := func(p vg.Point) bool {
		for i := range outline[1:] {
			if a, b := outline[i+1].Sub(outline[i]), p.Sub(outline[i]); a.X*b.Y < a.Y*b.X {
				return true
			}
		}
		return false
	}
	if inside := len(slices.DeleteFunc(slices.Clone(points), isOutside)); !isOutside(points[0]) || inside < 277 {
		t.Errorf("%d points are inside; the straggler is outside: %t", inside, isOutside(points[0]))
	}
}

func TestTextThatNoFontHasIsNamedOnce(t *testing.T) {
	const unassigned = "\U000E0200"
	f := reporttest.Frame(reporttest.Shape{Structures: 4, Targets: 1})
	f.Columns.Find(report.Value, "y1").Label = unassigned
	var warnings []string
	err := Write(f, false, Output{folder{}.write, func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }})
	if err != nil || len(warnings) != 1 || strings.Count(warnings[0], unassigned) != 1 || !strings.Contains(warnings[0], "SVG") {
		t.Errorf("warnings %q, error %v", warnings, err)
	}
}
