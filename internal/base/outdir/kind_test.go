package outdir

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"soapmap/internal/base/fault"
)

func TestResultsOfAnotherKindAreNotOverwritten(t *testing.T) {
	for _, tc := range []struct{ first, second, holds string }{
		{Fit, Projection, "holds a fit"},
		{Projection, Fit, "holds a projection"},
		{"featurize", "file map.csv", "`pipeline featurize`"},
		{"file map.csv", Fit, "another command"},
	} {
		dir, first := t.TempDir(), files{"map.csv": "1", "figures/a.svg": "1"}
		must(t, run(dir, tc.first, first))
		for _, err := range []error{CheckFor(dir, tc.second, "map.csv"), run(dir, tc.second, files{"map.csv": "2", "new": "2"})} {
			if !fault.IsInput(err) || !strings.Contains(err.Error(), tc.holds) {
				t.Errorf("%s after %s: got %v", tc.second, tc.first, err)
			}
		}
		expect(t, dir, first)
		must(t, CheckFor(dir, tc.first, "map.csv"))
	}
}

func TestAFitThatEndsFirstIsNotOverwritten(t *testing.T) {
	dir := t.TempDir()
	slow, err := stage(dir, Projection, files{"map.csv": "projection"})
	must(t, err)
	must(t, run(dir, Fit, files{"map.csv": "fit"}))
	if err := slow.Commit(); !fault.IsInput(err) {
		t.Errorf("got %v", err)
	}
	expect(t, dir, files{"map.csv": "fit"})
}

func TestDeletedResultsFreeTheirNames(t *testing.T) {
	dir := t.TempDir()
	must(t, run(dir, Fit, files{"map.csv": "fit"}))
	must(t, os.Remove(filepath.Join(dir, "map.csv")))
	for _, content := range []string{"first", "second"} {
		must(t, run(dir, Projection, files{"map.csv": content}))
		expect(t, dir, files{"map.csv": content})
	}
}

func TestResultsListsOnlyOurFiles(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, files{"notes.txt": "mine"})
	if got, err := Results(dir); got != nil || err != nil {
		t.Errorf("without a manifest: got %v, %v", got, err)
	}
	must(t, run(dir, Fit, files{"figures/a.svg": "1"}))
	must(t, run(dir, "featurize", files{"features.npy": "1"}))
	if got, err := Results(dir); err != nil || !maps.Equal(got, files{"figures/a.svg": Fit, "features.npy": "featurize"}) {
		t.Errorf("got %v, %v", got, err)
	}
}
