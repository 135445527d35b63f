package report_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"soapmap/internal/report"
	"soapmap/internal/report/reporttest"
)

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func cellsOf(t *testing.T, text string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestMapRowsKeepTheirOrderAndEveryBit(t *testing.T) {
	r := reporttest.Frame(reporttest.Shape{Structures: 10_000, Components: 2, Targets: 1, Atoms: true})
	value, t2 := r.Columns.Find(report.Value, "y1"), r.Columns.Find(report.Axis, "t2")
	for row, x := range []float64{5e-324, -1e-5, 1e15, math.MaxFloat64, 0.1 + 0.2, 0} {
		reporttest.Set(value, row, x)
	}
	rows := cellsOf(t, written(t, r.WriteMap))
	if got, want := strings.Join(rows[0], ","), "file,frame,atom,split,t1,t2,y1,y1_pred,kind"; got != want {
		t.Fatalf("header %s, want %s", got, want)
	}
	for i, s := range r.Samples {
		want := []float64{float64(s.Structure), float64(s.Atom), t2.Number(i), value.Number(i)}
		for j, column := range []int{1, 2, 5, 6} {
			if got, err := strconv.ParseFloat(rows[i+1][column], 64); err != nil || got != want[j] {
				t.Fatalf("row %d has %s = %s, want %v", i, rows[0][column], rows[i+1][column], want[j])
			}
		}
	}
}

func TestTextCannotBecomeAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+A1": "'+A1", "-2+3": "'-2+3", "@SUM(A1)": "'@SUM(A1)", "\t=A1": "'\t=A1", "  =A1": "'  =A1",
		"-Inf": "'-Inf", `a,"b";=c`: `a,"b";=c`, "two\nlines": "two\nlines", "-1.5e3": "-1.5e3", "-": "-",
	} {
		r := reporttest.Frame(reporttest.Shape{Structures: 1, Components: 1})
		kind := r.Columns.Find(report.Annotation, "kind")
		r.Origins[0].File, kind.Name, kind.Categories[0] = text, text, text
		rows := cellsOf(t, written(t, r.WriteMap))
		for _, got := range []string{rows[0][5], rows[1][0], rows[1][5]} {
			if got != want {
				t.Errorf("%q is written as %q, want %q", text, got, want)
			}
		}
	}
}

func TestFixedColumnsKeepTheirNames(t *testing.T) {
	r := reporttest.Frame(reporttest.Shape{Structures: 1, Components: 1, Targets: 2})
	rename(r, map[string]string{"y1": "t1", "y2": "frame", "kind": "split"})
	want := []string{"file", "frame", "atom", "split", "t1", "t1_2", "t1_2_pred", "frame_2", "frame_2_pred", "split_2"}
	if got := cellsOf(t, written(t, r.WriteMap))[0]; !slices.Equal(got, want) {
		t.Errorf("header %v, want %v", got, want)
	}
}

func TestProjectedRowsAreUnlabelledAndHaveANovelty(t *testing.T) {
	r := reporttest.AwkwardFrames()["projected"]
	text := written(t, r.WriteMap)
	rows := cellsOf(t, text)
	if last := rows[0][len(rows[0])-1]; last != "novelty" || rows[1][2] != "" || rows[1][3] != "unlabelled" || rows[1][7] != "" {
		t.Errorf("the table starts with %v", rows[:2])
	}
	if _, body, _ := strings.Cut(text, "\n"); body != written(t, r.WriteMapRows) {
		t.Error("WriteMapRows differs from the rows of WriteMap")
	}
}

func rename(f *report.Frame, names map[string]string) {
	for i, c := range f.Columns {
		if name, ok := names[c.Name]; ok {
			f.Columns[i].Name = name
		}
	}
}

func TestLaterColumnsFollowTheFirstOnesAndYieldTheirNames(t *testing.T) {
	f := reporttest.Full(reporttest.Shape{Structures: 8, Components: 2, Targets: 1})
	rows := cellsOf(t, written(t, f.WriteMap))
	want := "file,frame,atom,split,t1,t2,y1,y1_pred,phase,phase_pred,kind," +
		"novelty,y1_low,y1_high,y1_excess,phase_probability,group,duplicate_of,hull_distance"
	if got := strings.Join(rows[0], ","); got != want {
		t.Errorf("header %s, want %s", got, want)
	}
	if got := []string{rows[8][3], rows[3][8], rows[3][9], rows[7][16], rows[7][17], rows[8][17]}; !slices.Equal(got, []string{"excluded", "ice", "liquid", "", "", "0"}) {
		t.Errorf("cells %q", got)
	}
	rename(f, map[string]string{"kind": "group", "phase": "novelty"})
	want = "novelty,novelty_pred,group,novelty_2,y1_low,y1_high,y1_excess,novelty_probability,group_2,"
	if got := strings.Join(cellsOf(t, written(t, f.WriteMap))[0], ","); !strings.Contains(got, want) {
		t.Errorf("header %s, want %s in it", got, want)
	}
}

func TestMotifsKeepTheNamesThatFindingsUse(t *testing.T) {
	f := reporttest.Full(reporttest.Shape{Structures: 8, Components: 2, Targets: 1})
	rename(f, map[string]string{"kind": "hbond_O-H_O"})
	if rows := cellsOf(t, written(t, f.WriteMotifs)); len(rows) != 9 || strings.Join(rows[0], ",") != "file,frame,atom,split,hbond_O-H_O" {
		t.Errorf("%d rows under %v", len(rows), rows[0])
	}
}

func TestFindingsHoldTheirOwnKeysAndTheSections(t *testing.T) {
	f := reporttest.Full(reporttest.Shape{Structures: 12, Components: 2, Targets: 1})
	f.Sections[0].Title = "two\n3 lines ]"
	for _, findings := range []any{f.Findings, nil, struct{}{}} {
		f.Findings = findings
		text := written(t, f.WriteFindings)
		var decoded struct {
			Duplicates [][]int
			Sections   []report.Section
		}
		if err := json.Unmarshal([]byte(text), &decoded); err != nil {
			t.Fatalf("%v in %s", err, text)
		}
		if _, has := findings.(map[string]any); has != strings.Contains(text, "[0, 11]") || has != (len(decoded.Duplicates) == 1) {
			t.Errorf("duplicates %v in %s", decoded.Duplicates, text)
		}
		if !reflect.DeepEqual(decoded.Sections[:4], f.Sections[:4]) || !strings.Contains(text, `"y": [0.4, null, 0.08]`) {
			t.Errorf("the sections changed: %s", text)
		}
	}
}

func TestMapIsWrittenWithoutACopyOfItsColumns(t *testing.T) {
	const rows = 200_000
	f := reporttest.Full(reporttest.Shape{Structures: rows / 2, Components: 2, Targets: 1, Atoms: true})
	allocated := func(rows int) uint64 {
		part := *f
		part.Samples = f.Samples[:rows]
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if err := part.WriteMap(io.Discard); err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2)) // as the buffers go by threads
	if more := int(allocated(rows)) - int(allocated(rows/2)); more > 4*rows/2 {
		t.Errorf("%d more rows take %d more bytes", rows/2, more)
	}
}

func TestShortCardRepeatsNothing(t *testing.T) {
	for _, c := range [][4]string{
		{"oxygen", "oxygen", "oxygen", ""},
		{"carbon, planar", "carbon; planar; in a ring", "carbon, planar", "in a ring"},
		{"2 amides", "2 amides per molecule; no rings", "2 amides per molecule", "no rings"},
		{"diamond-like", "four-fold carbon; dense", "diamond-like", "four-fold carbon; dense"},
	} {
		if got := (report.Card{Title: c[0], Text: c[1]}).Short(); got.Title != c[2] || got.Text != c[3] {
			t.Errorf("%q gives %q and %q", c[:2], got.Title, got.Text)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWritersReportAFullDisk(t *testing.T) {
	r := reporttest.Frame(reporttest.Shape{Structures: 3, Components: 2, Targets: 1})
	for i, write := range []func(io.Writer) error{
		r.WriteMap, r.WriteMapRows, r.WriteSamples, r.WriteMotifs, r.WriteMetrics, r.WriteFindings, r.WriteXYZ,
	} {
		if err := write(fullDisk{}); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("writer %d returned %v", i, err)
		}
	}
}

func TestComparisonLeavesOutWhatAMethodLacks(t *testing.T) {
	ridge, pca := reporttest.Frame(reporttest.Shape{Structures: 4, Targets: 1}), reporttest.Frame(reporttest.Shape{Structures: 4, Components: 2})
	ridge.Metrics.Alpha, ridge.Metrics.Regr, pca.Metrics.Proj = nil, new(0.25), new(0.5)
	c := &report.Comparison{Fits: []report.ComparedFit{{Name: "ridge", Frame: ridge}, {Name: "PCA", Frame: pca}}}

	want := "method alpha gamma loss_regr loss_proj y1_rmse (eV) y1_r2 ridge - 0.1 0.25 - 0.1 0.99 PCA 0.5 0.1 - 0.5 - -"
	if got := strings.Join(strings.Fields(written(t, c.WriteTable)), " "); got != want {
		t.Errorf("table:\n%s\nwant:\n%s", got, want)
	}
	if got, want := strings.Join(cellsOf(t, written(t, c.WriteCSV))[1], ","), "ridge,,0.1,,,0.25,,,0.1,0.08,0.99"; got != want {
		t.Errorf("row %s, want %s", got, want)
	}
	var decoded struct{ Methods []map[string]any }
	if err := json.Unmarshal([]byte(written(t, c.WriteJSON)), &decoded); err != nil {
		t.Fatal(err)
	}
	if m := decoded.Methods[1]; m["name"] != "PCA" || m["loss_proj"] != 0.5 || m["loss_regr"] != nil {
		t.Errorf("JSON of PCA: %v", m)
	}
}

func TestComparisonJudgesAClassByItsAccuracy(t *testing.T) {
	f := reporttest.Full(reporttest.Shape{Structures: 8, Components: 2, Targets: 1})
	f.Metrics.Targets["phase"] = report.TargetErrors{Classification: report.Classification{Accuracy: new(0.875)}}
	c := &report.Comparison{Fits: []report.ComparedFit{{Name: "KPCovR", Frame: f}}}
	rows := cellsOf(t, written(t, c.WriteCSV))
	if got := slices.Concat(rows[0][10:], rows[1][10:]); !slices.Equal(got, []string{"y1_r2", "phase_accuracy", "0.99", "0.875"}) {
		t.Errorf("the table ends in %v", got)
	}
}
