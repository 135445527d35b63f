package chemiscope_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"io"
	"testing"

	"soapmap/internal/report/chemiscope"
	"soapmap/internal/report/reporttest"
)

// tests/test_chemiscope.py opens real files in the viewer itself.

func TestEveryPropertyFitsTheSamplesAndTheAxesExist(t *testing.T) {
	for name, r := range reporttest.AwkwardFrames() {
		var file bytes.Buffer
		if err := chemiscope.Write(&file, r); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		reader, err := gzip.NewReader(&file)
		if err != nil {
			t.Fatal(err)
		}
		text, err := io.ReadAll(reader)
		if err != nil {
			t.Fatal(err)
		}
		type axis struct{ Property string }
		var dataset struct {
			Structures, Environments []any
			Properties               map[string]struct{ Values []any }
			Settings                 struct{ Map struct{ X, Y axis } }
		}
		if err := json.Unmarshal(bytes.ReplaceAll(text, []byte("NaN"), []byte("null")), &dataset); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		drawn := len(r.Samples)
		if r.IsExcluded(drawn - 1) {
			drawn--
		}
		if max(len(dataset.Structures), len(dataset.Environments)) != drawn || r.IsAtomMap() != (len(dataset.Environments) > 0) {
			t.Errorf("%s: %d structures, %d environments", name, len(dataset.Structures), len(dataset.Environments))
		}
		for property, p := range dataset.Properties {
			if len(p.Values) != drawn {
				t.Errorf("%s: %s has %d values for %d samples", name, property, len(p.Values), drawn)
			}
		}
		for _, a := range []axis{dataset.Settings.Map.X, dataset.Settings.Map.Y} {
			if _, ok := dataset.Properties[a.Property]; !ok {
				t.Errorf("%s: the axis %q is no property", name, a.Property)
			}
		}
	}
}
