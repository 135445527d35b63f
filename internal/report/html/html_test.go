package html

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"strings"
	"testing"

	"soapmap/internal/report"
	"soapmap/internal/report/reporttest"
)

// The page's behaviour is tested in a browser, by tests/test_report.py.

func pageOf(t *testing.T, r *report.Result) string {
	t.Helper()
	var page strings.Builder
	if err := Write(&page, r); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestPagesHoldValidDataAndNoForeignMarkup(t *testing.T) {
	for name, r := range reporttest.Awkward() {
		page := pageOf(t, r)
		if strings.Count(page, "</script>") != 2 || strings.Contains(page, "<img") || strings.Contains(page, "\nimport ") {
			t.Errorf("%s: the page has markup or imports that are not its own", name)
		}
		_, data, _ := strings.Cut(page, `id="data">`)
		data, _, _ = strings.Cut(data, "</script>")
		var content payload
		if err := json.Unmarshal([]byte(data), &content); err != nil || len(content.Samples.Structure.Bytes) != len(r.Samples) {
			t.Errorf("%s: data for %d of %d samples, error %v", name, len(content.Samples.Structure.Bytes), len(r.Samples), err)
		}
	}
}

func TestLargeSetIsThinnedAndSaysSo(t *testing.T) {
	page := pageOf(t, reporttest.New(reporttest.Shape{Structures: 30_000, Components: 2, Atoms: true}))
	if !strings.Contains(page, "a subset: 50,000 of 60,000 samples") {
		t.Error("the page does not mention its subset")
	}
}

func TestCoarseValuesAreWithinHalfAStep(t *testing.T) {
	values := []float64{-154.25, -153.1, -154.2499, -150}
	a := coarse(values)
	for i, want := range values {
		got := a.Offset + a.Step*float64(binary.LittleEndian.Uint16(a.Bytes[2*i:]))
		if math.Abs(got-want) > 4.25/65535/2 {
			t.Errorf("%v is stored as %v", want, got)
		}
	}
}

func TestExactChoosesATypeThatLosesNothing(t *testing.T) {
	for want, lists := range map[string][][]float64{
		"uint8": {{0, 255}}, "int32": {{-1}, {256}}, "float64": {{0.5}, {math.NaN()}, {1 << 31}},
	} {
		for _, values := range lists {
			if got := exact(values).Type; got != want {
				t.Errorf("%v is stored as %s, want %s", values, got, want)
			}
		}
	}
}
