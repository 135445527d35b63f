package html

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"soapmap/internal/report"
	"soapmap/internal/report/reporttest"
	"soapmap/internal/report/style"
)

// What the script does is tested in a browser, by tests/report.

// opened is a page, taken apart.
type opened struct {
	markup string // without the data and the script
	payload
	archive
}

func open(t *testing.T, f *report.Frame) *opened {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	var file strings.Builder
	must(Write(&file, f))
	markup, rest, _ := strings.Cut(file.String(), `<script type="application/gzip" id="data">`)
	encoded, _, _ := strings.Cut(rest, "</script>")
	zip, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(encoded)))
	must(err)
	whole, err := io.ReadAll(zip)
	must(err)
	end := 4 + binary.LittleEndian.Uint32(whole)
	page := &opened{markup: markup, archive: archive{whole[end:]}}
	must(json.NewDecoder(bytes.NewReader(whole[4:end])).Decode(&page.payload))
	return page
}

func (o *opened) column(t *testing.T, name string) column {
	t.Helper()
	i := slices.IndexFunc(o.Columns, func(c column) bool { return c.Name == name })
	if i < 0 {
		t.Fatalf("the page has no column %s", name)
	}
	return o.Columns[i]
}

func full() *report.Frame {
	return reporttest.Full(reporttest.Shape{Structures: 24, Components: 2, Targets: 1})
}

func TestPagesHoldValidDataAndNoForeignMarkup(t *testing.T) {
	for name, f := range reporttest.AwkwardFrames() {
		page := open(t, f)
		if strings.Contains(page.markup, "</script>") || strings.Contains(page.markup, "<img") || strings.Contains(page.markup, "ZgotmplZ") {
			t.Errorf("%s: the page has markup that is not its own", name)
		}
		drawn := slices.DeleteFunc(slices.Clone(f.Shown), f.IsExcluded)
		if page.Samples.Structure.Length != len(drawn) {
			t.Errorf("%s: data for %d of %d samples", name, page.Samples.Structure.Length, len(drawn))
		}
	}
}

func TestEveryPartOfASectionStaysText(t *testing.T) {
	const markup = `"><img src=x>`
	f := full()
	focus := report.Focus{Rows: []int{1}}
	axis := report.PlotAxis{Label: markup, Unit: markup}
	series := report.Series{Name: markup, Mark: report.Line, X: report.Floats{1}, Y: report.Floats{1}, Labels: []string{markup}}
	lying := series
	lying.Mark = report.Bars
	f.Sections = []report.Section{{
		ID: markup, Topic: report.Reading, Title: markup,
		Sentences: []report.Sentence{{Text: markup, Brief: true, Focus: focus}, {Text: markup}},
		Cards:     []report.Card{{Title: markup, Text: markup, Facts: []string{markup}, Focus: focus}},
		Table:     &report.Table{Header: []string{markup + "."}, Rows: []report.TableRow{{Cells: []string{markup, markup}, Focus: focus}}},
		Confusion: &report.Confusion{Target: markup, Classes: []string{markup}, Counts: [][]int{{1}}},
		Plot:      &report.Plot{X: axis, Y: axis, Series: []report.Series{series, series}},
	}, {ID: "bars", Topic: report.Details, Title: markup, Plot: &report.Plot{X: axis, Series: []report.Series{lying}}}}
	page := open(t, f)
	if escaped := strings.Count(page.markup, "&lt;img src=x&gt;"); escaped != 20 || strings.Contains(page.markup, "<img") {
		t.Errorf("%d texts of 20 are in the page as text", escaped)
	}
}

func TestBriefSentencesOpenThePageAndAreSaidOnce(t *testing.T) {
	page := open(t, full())
	header, rest, _ := strings.Cut(page.markup, "</header>")
	for text, opens := range map[string]bool{"The map has two groups.": true, "Two samples are outliers.": false, "The cutoff is 3.5 Å.": false} {
		if strings.Contains(header, text) != opens || strings.Contains(rest, text) == opens {
			t.Errorf("%q should open the page: %v", text, opens)
		}
	}
}

func TestFociNamePointsNotRows(t *testing.T) {
	f := full()
	f.Shown = f.Shown[2:] // so that row 7 is point 5
	excluded := len(f.Samples) - 1
	f.Sections = []report.Section{{Topic: report.Reading, Sentences: []report.Sentence{
		{Text: "some", Focus: report.Focus{Rows: []int{9, 0, 7}, Colour: report.Key{Role: report.Measure, Name: "hull_distance"}, Motifs: []string{"density"}}},
		{Text: "off the page", Focus: report.Focus{Rows: []int{0, excluded}}},
		{Text: "a group", Focus: report.Focus{Group: 2, Example: &report.Example{Row: 4}}},
	}}}
	page := open(t, f)
	if len(page.Foci) != 2 || !strings.Contains(page.markup, "<p>off the page</p>") {
		t.Fatalf("%d sentences can be clicked, want 2", len(page.Foci))
	}
	some, group := page.Foci[0], page.Foci[1]
	if got := page.numbers(some.Points); !slices.Equal(got, []float64{5, 7}) || some.Example != 7 ||
		page.Columns[some.Colour].Name != "hull_distance" || page.Columns[some.Motifs[0]].Name != "density" {
		t.Errorf("focus %+v has the points %v", some, got)
	}
	var want []float64
	for point, id := range page.numbers(page.column(t, "group").Values) {
		if id == 2 {
			want = append(want, float64(point))
		}
	}
	if got := page.numbers(group.Points); len(want) == 0 || !slices.Equal(got, want) || group.Example != 2 {
		t.Errorf("group 2 has the points %v and the example %d, want %v and 2", got, group.Example, want)
	}
}

func TestExcessColoursTheMapAndIsWhatParityShows(t *testing.T) {
	page := open(t, full())
	p := page.Parities[0]
	if got := []string{page.Columns[page.Colour].Name, page.Columns[p.Value].Name, page.Columns[p.Prediction].Name}; len(page.Parities) != 1 ||
		!slices.Equal(got, []string{"y1_excess", "y1_excess", "y1_excess_pred"}) {
		t.Fatalf("colour, value and prediction are %v, in the first of %d parity plots", got, len(page.Parities))
	}
	lows, highs := page.numbers(*p.Low), page.numbers(*p.High)
	for point, predicted := range page.numbers(page.Columns[p.Prediction].Values) {
		if half := 0.16 / 3; math.Abs(predicted-half-lows[point]) > 1e-4 || math.Abs(predicted+half-highs[point]) > 1e-4 {
			t.Fatalf("%v has the interval %v to %v", predicted, lows[point], highs[point])
		}
	}
}

func TestExcludedSamplesStretchNoScale(t *testing.T) {
	for _, c := range open(t, full()).Columns {
		if c.Ruler != nil && max(c.Ruler.High, c.Colours.High) > 1e3 {
			t.Errorf("%s reaches %g", c.Name, c.Ruler.High)
		}
	}
}

func TestLargeSetIsThinnedAndSaysSo(t *testing.T) {
	page := open(t, reporttest.Frame(reporttest.Shape{Structures: 30_000, Components: 2, Atoms: true}))
	if !strings.Contains(page.markup, "a subset: 50,000 of 60,000 samples") {
		t.Error("the page does not mention its subset")
	}
}

// Whatever the zoom, the step that a figure would take is among the ruler's, with its digits.
func TestRulersHoldTheFiguresTicks(t *testing.T) {
	for _, scale := range []style.Scale{{Low: -1.5, High: 3}, {Low: -1e6, High: -999999.5}, {Low: 2e-9, High: 7e-9}, {Low: 1e-3, High: 40, Log: true}} {
		r := newRuler("", scale)
		for zoom := 3.0; zoom > 1e-5; zoom *= 0.7 {
			size := style.Step(zoom*(scale.High-scale.Low), 8)
			i := slices.IndexFunc(r.Steps, func(s step) bool { return math.Abs(s.Size/size-1) < 1e-9 })
			if i < 0 || r.Steps[i].Digits != style.DigitsForStep(size, max(-scale.Low, scale.High)) {
				t.Fatalf("%v has no step of %g", scale, size)
			}
		}
		if (len(r.Decades) > 1) != scale.Log {
			t.Errorf("%v has %d sets of decades", scale, len(r.Decades))
		}
	}
}
