package report_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"soapmap/internal/report"
	"soapmap/internal/report/reporttest"
)

func written[T any](t *testing.T, write func(io.Writer, T) error, from T) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, from); err != nil {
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
	r := reporttest.New(reporttest.Shape{Structures: 10_000, Components: 2, Targets: 1, Atoms: true})
	copy(r.Targets[0].Values, []float64{5e-324, -1e-5, 1e15, math.MaxFloat64, 0.1 + 0.2, 0})
	rows := cellsOf(t, written(t, report.WriteMap, r))
	if got, want := strings.Join(rows[0], ","), "file,frame,atom,split,t1,t2,y1,y1_pred,kind"; got != want {
		t.Fatalf("header %s, want %s", got, want)
	}
	for i, s := range r.Samples {
		want := []float64{float64(s.Structure), float64(s.Atom), r.Map.At(i, 1), r.Targets[0].Values[i]}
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
		r := reporttest.New(reporttest.Shape{Structures: 1, Components: 1})
		r.Origins[0].File, r.Annotations[0].Name, r.Annotations[0].Labels[0] = text, text, text
		rows := cellsOf(t, written(t, report.WriteMap, r))
		for _, got := range []string{rows[0][5], rows[1][0], rows[1][5]} {
			if got != want {
				t.Errorf("%q is written as %q, want %q", text, got, want)
			}
		}
	}
}

func TestFixedColumnsKeepTheirNames(t *testing.T) {
	r := reporttest.New(reporttest.Shape{Structures: 1, Components: 1, Targets: 2})
	r.Targets[0].Name, r.Targets[1].Name, r.Annotations[0].Name = "t1", "frame", "split"
	want := []string{"file", "frame", "atom", "split", "t1", "t1_2", "t1_2_pred", "frame_2", "frame_2_pred", "split_2"}
	if got := cellsOf(t, written(t, report.WriteMap, r))[0]; !slices.Equal(got, want) {
		t.Errorf("header %v, want %v", got, want)
	}
}

func TestProjectedRowsAreUnlabelledAndHaveANovelty(t *testing.T) {
	r := reporttest.Awkward()["projected"]
	text := written(t, report.WriteMap, r)
	rows := cellsOf(t, text)
	if last := rows[0][len(rows[0])-1]; last != "novelty" || rows[1][2] != "" || rows[1][3] != "unlabelled" || rows[1][7] != "" {
		t.Errorf("the table starts with %v", rows[:2])
	}
	if _, body, _ := strings.Cut(text, "\n"); body != written(t, report.WriteMapRows, r) {
		t.Error("WriteMapRows differs from the rows of WriteMap")
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWritersReportAFullDisk(t *testing.T) {
	r := reporttest.New(reporttest.Shape{Structures: 3, Components: 2, Targets: 1})
	for i, write := range []func(io.Writer, *report.Result) error{
		report.WriteMap, report.WriteMapRows, report.WriteSamples, report.WriteXYZ,
	} {
		if err := write(fullDisk{}, r); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("writer %d returned %v", i, err)
		}
	}
}

func TestComparisonLeavesOutWhatAMethodLacks(t *testing.T) {
	ridge, pca := reporttest.New(reporttest.Shape{Structures: 4, Targets: 1}), reporttest.New(reporttest.Shape{Structures: 4, Components: 2})
	ridge.Metrics.Alpha, ridge.Metrics.Regr, pca.Metrics.Proj = nil, new(0.25), new(0.5)
	c := &report.Comparison{Fits: []report.ComparedFit{{Name: "ridge", Result: ridge}, {Name: "PCA", Result: pca}}}

	want := "method alpha gamma loss_regr loss_proj y1_rmse (eV) y1_r2 ridge - 0.1 0.25 - 0.1 0.99 PCA 0.5 0.1 - 0.5 - -"
	if got := strings.Join(strings.Fields(written(t, report.WriteComparisonTable, c)), " "); got != want {
		t.Errorf("table:\n%s\nwant:\n%s", got, want)
	}
	if got, want := strings.Join(cellsOf(t, written(t, report.WriteComparisonCSV, c))[1], ","), "ridge,,0.1,,,0.25,,,0.1,0.08,0.99"; got != want {
		t.Errorf("row %s, want %s", got, want)
	}
	var decoded struct{ Methods []map[string]any }
	if err := json.Unmarshal([]byte(written(t, report.WriteComparisonJSON, c)), &decoded); err != nil {
		t.Fatal(err)
	}
	if m := decoded.Methods[1]; m["name"] != "PCA" || m["loss_proj"] != 0.5 || m["loss_regr"] != nil {
		t.Errorf("JSON of PCA: %v", m)
	}
}
