package workflow

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/npy"
	"soapmap/internal/base/sharedtest"
	"soapmap/internal/config"
)

func eachReferenceCase(t *testing.T, expected string, test func(t *testing.T, c *config.Config, expected string)) {
	paths := must(filepath.Glob(filepath.Join(sharedtest.Path(t, "reference"), "*", expected)))
	if len(paths) == 0 {
		t.Fatalf("no reference case has %s", expected)
	}
	for _, path := range paths {
		t.Run(filepath.Base(filepath.Dir(path)), func(t *testing.T) {
			sets := []string{"output.dir=" + t.TempDir(), "output.write=[map, metrics]"}
			test(t, must(config.Load(filepath.Join(filepath.Dir(path), "config.yaml"), sets)), path)
		})
	}
}

func TestReferenceFeatures(t *testing.T) {
	eachReferenceCase(t, "expected.npy", func(t *testing.T, c *config.Config, expected string) {
		got, want := featurize(t, c), must(npy.ReadMatrix(expected))
		for i := range max(got.RawMatrix().Rows, want.RawMatrix().Rows) {
			wantClose(t, fmt.Sprint("row ", i), got.RawRowView(i), want.RawRowView(i), 1e-6)
		}
	})
}

func TestReferenceMaps(t *testing.T) {
	eachReferenceCase(t, "expected.csv", func(t *testing.T, c *config.Config, expected string) {
		got := run(t, c)
		wantSameMap(t, got.table, readTable(expected), 1e-4)
		var losses map[string]float64
		check(t, json.Unmarshal(must(os.ReadFile(filepath.Join(filepath.Dir(expected), "expected.json"))), &losses))
		if math.Abs(*got.metrics.Regr-losses["loss_regr"]) > 1e-4 || math.Abs(*got.metrics.Proj-losses["loss_proj"]) > 1e-4 {
			t.Errorf("losses: got %g and %g, want %v", *got.metrics.Regr, *got.metrics.Proj, losses)
		}
	})
}

func fromRows(rows [][]float64) *mat.Dense {
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
}

func TestAgreesWithScikitMatter(t *testing.T) {
	var reference struct {
		X, Y  [][]float64
		Train []bool
		Cases []struct {
			Method, Kernel, Space                string
			Alpha, Regularization, Gamma, Offset float64
			Degree                               int
			Map, Predicted                       [][]float64
			LossRegr                             float64  `json:"loss_regr"`
			LossProj                             *float64 `json:"loss_proj"`
		}
	}
	path := filepath.Join(sharedtest.ModuleRoot(t), "testdata", "skmatter", "reference.json")
	check(t, json.Unmarshal(must(os.ReadFile(path)), &reference))
	for _, want := range reference.Cases {
		t.Run(fmt.Sprint(want.Method, " ", want.Kernel, want.Space, " ", want.Alpha), func(t *testing.T) {
			p := problem{x: fromRows(reference.X), y: fromRows(reference.Y), train: reference.Train}
			if want.Space == "sample" { // more features than samples lead there
				p.x = p.x.Grow(0, len(p.train)).(*mat.Dense)
			}
			sets := []string{"model.method=" + want.Method, fmt.Sprint("model.alpha=", want.Alpha), fmt.Sprint("model.regularization=", want.Regularization)}
			if want.Kernel != "" {
				sets = append(sets, fmt.Sprintf("kernel={type: %s, gamma: %g, offset: %g, degree: %d}", want.Kernel, max(want.Gamma, 1e-3), want.Offset, max(want.Degree, 1)))
			}
			got := run(t, p.config(t, sets...))
			for j := range 2 {
				wantClose(t, "map", got.table.numbers(fmt.Sprint("t", j+1)), mat.Col(nil, j, fromRows(want.Map)), 1e-8)
				wantClose(t, "prediction", got.table.numbers(fmt.Sprintf("y%d_pred", j)), mat.Col(nil, j, fromRows(want.Predicted)), 1e-8)
			}
			wantClose(t, "loss_regr", []float64{*got.metrics.Regr}, []float64{want.LossRegr}, 1e-8)
			if want.LossProj != nil {
				wantClose(t, "loss_proj", []float64{*got.metrics.Proj}, []float64{*want.LossProj}, 1e-8)
			}
		})
	}
}
