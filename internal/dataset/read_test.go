package dataset_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/dataset/sample"
)

func commented(n int, comment func(i int) string) []datatest.Cluster {
	clusters := datatest.Clusters(n, 1)
	for i := range clusters {
		clusters[i].Comment = comment(i)
	}
	return clusters
}

func wantSaid(t *testing.T, said []string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(strings.Join(said, "\n"), text) {
			t.Errorf("%q lacks %q", said, text)
		}
	}
}

// wantTogether fails if the samples of one key are parted, or none is held out.
func wantTogether(t *testing.T, table *dataset.Table, key func(structure int) int) {
	t.Helper()
	first := map[int]sample.Sample{}
	for _, s := range table.Samples {
		if other, known := first[key(s.Structure)]; known && (other.Split != s.Split || other.Fold != s.Fold) {
			t.Fatalf("%+v and %+v are parted", other, s)
		}
		first[key(s.Structure)] = s
	}
	if len(table.HeldOut()) < len(table.Samples)/4 {
		t.Errorf("only %d of %d samples are held out", len(table.HeldOut()), len(table.Samples))
	}
}

func TestWhatBelongsTogetherStaysOnOneSide(t *testing.T) {
	copies := datatest.Clusters(36, 1)
	for i := 12; i < 36; i++ {
		copies[i] = copies[i%12].Turned(float64(i))
	}
	for _, c := range []struct {
		group, want string
		clusters    []datatest.Cluster
		key         func(int) int
	}{
		{"auto", "none", datatest.Clusters(36, 1), func(i int) int { return i }},
		{"auto", "copies", copies, func(i int) int { return i % 12 }},
		{"auto", "stretches", datatest.Trajectory(64, 1), func(i int) int { return i / 8 }},
		{"batch", "batch", commented(36, func(i int) string { return fmt.Sprint("batch=b", i%7) }), func(i int) int { return i % 7 }},
	} {
		for _, sets := range [][]string{
			{"targets=[energy]"}, {"targets=[energy]", "split.folds=3"}, {"targets=[shift]", "split.folds=3"},
			{"targets=[energy]", "samples={level: atom, limit: 100}", "split.folds=3"},
		} {
			settings, data := datatest.MustRead(t, c.clusters, append(sets, "split.group="+c.group)...)
			if wantTogether(t, data.Table, c.key); settings.Split.Group != c.want || data.Warnings != nil {
				t.Errorf("%v: got split.group %s and the warnings %q, want %s", sets, settings.Split.Group, data.Warnings, c.want)
			}
			for _, group := range data.Table.Groups(dataset.Range(0, len(data.Table.Samples))) {
				if next := group[len(group)-1] + 1; next < len(data.Table.Samples) && data.Table.Samples[next].Structure == data.Table.Samples[next-1].Structure {
					t.Fatalf("%v: the groups of the search part structure %d", sets, data.Table.Samples[next].Structure)
				}
			}
		}
	}
}

func TestFilesAsGroups(t *testing.T) {
	var files []string
	for seed := range uint64(4) {
		files = append(files, datatest.File(t, datatest.Clusters(5, seed)))
	}
	_, data, err := datatest.Read(files[0], "input.files=["+strings.Join(files, ", ")+"]", "split.group=file")
	wantTogether(t, datatest.Must(data, err).Table, func(i int) int { return i / 5 })
}

func TestFoldsAreEvenAndSkipWhatHasNoValue(t *testing.T) {
	clusters := datatest.Clusters(23, 1)
	clusters[4].Comment = "energy=nan"
	_, data := datatest.MustRead(t, clusters, "targets=[energy]", "split={folds: 4, exclude: ['clusters.xyz:9']}")
	var sizes []int
	for fold := range 4 {
		sizes = append(sizes, data.Table.HoldingOut(fold+1).Count(sample.Test))
	}
	if s := data.Table.Samples; !slices.Equal(sizes, []int{6, 5, 5, 5}) || s[4].Split != sample.Unlabelled || s[9].Split != sample.Excluded || s[4].Fold+s[9].Fold > 0 {
		t.Errorf("the folds have %v of %+v", sizes, s)
	}
}

func TestOnlyFreeAtomsAreIsolated(t *testing.T) {
	lone := func(comment string) datatest.Cluster {
		return datatest.Cluster{Symbols: []string{"C"}, Positions: []atoms.Vec{{}}, Comment: comment}
	}
	clusters := append(datatest.Clusters(8, 1), lone(""), lone(`Lattice="20 0 0 0 20 0 0 0 20"`), lone(`Lattice="3 0 0 0 3 0 0 0 3"`),
		lone(`Lattice="5 0 0 0 5 0 0 0 5" config_type=IsolatedAtom`))
	_, data := datatest.MustRead(t, clusters, "targets=[energy]")
	if got := data.Table.In(sample.Excluded); !slices.Equal(got, []int{8, 9, 11}) {
		t.Errorf("excluded are %v", got)
	}
	wantSaid(t, data.Warnings, "clusters.xyz, frame 8 (C); frame 9 (C); frame 11 (C)")
	_, without := datatest.MustRead(t, append(clusters[:8:8], clusters[10]), "targets=[energy]")
	if !slices.Equal(data.Table.Samples[:8], without.Table.Samples[:8]) {
		t.Error("the isolated atoms change the others' split")
	}
}

func TestABadLabelIsNamedAndKept(t *testing.T) {
	clusters := datatest.Clusters(40, 1)
	clusters[6].Comment = "crowding=99"
	_, data := datatest.MustRead(t, clusters, "targets=[crowding]")
	wantSaid(t, data.Warnings, "clusters.xyz, frame 6: crowding is 99, while the others lie between 0.", `--set 'split.exclude=["clusters.xyz:6"]'`)
	if data.Table.Y.At(6, 0) != 99 || data.Table.Count(sample.Excluded) > 0 {
		t.Error("the value was dropped")
	}
	if _, data = datatest.MustRead(t, clusters, "targets=[crowding]", `split.exclude=["clusters.xyz:6"]`); data.Warnings != nil {
		t.Errorf("after that advice: %q", data.Warnings)
	}
}

func TestClassesAreSortedAndMayBeMissing(t *testing.T) {
	labels := []string{"10", "2", "null", "2", "10", "2"}
	_, data := datatest.MustRead(t, commented(6, func(i int) string { return "group=" + labels[i] }), "targets=[{name: group, type: class}]")
	if y := data.Table.Y; !slices.Equal(data.Table.Classes[0], []string{"2", "10"}) || y.At(0, 0) != 1 || y.At(1, 0) != 0 || !math.IsNaN(y.At(2, 0)) {
		t.Errorf("got %q and %v", data.Table.Classes[0], y.RawMatrix().Data)
	}
}

func TestWhatReadingRefuses(t *testing.T) {
	file := datatest.File(t, commented(8, func(i int) string {
		return fmt.Sprintf("name=n%d same=1 gap=%s", i, map[bool]string{true: "failed", false: "1.5"}[i == 5])
	}))
	for set, want := range map[string]string{
		"targets=[gap]":                   `frame 5: the property "gap" is "failed"`,
		"targets=[name]":                  "too many to learn as classes",
		"targets=[site, energy]":          "a class of atoms",
		"split.group=same":                "all structures in one group",
		"split.group=nmae":                `did you mean "name"`,
		"split.folds=9":                   "only 8 samples",
		"split.exclude=[clusters.xyz:8]":  "names no frame",
		"split.exclude=['lusters.xyz:1']": "names no frame",
	} {
		if _, _, err := datatest.Read(file, set); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", set, err, want)
		}
	}
}

func TestAFileThatHasChangedIsRefused(t *testing.T) {
	clusters := datatest.Clusters(4, 1)
	file := datatest.File(t, clusters)
	c, data, err := datatest.Read(file)
	stored := dataset.Dataset{Catalogue: &dataset.Catalogue{Files: data.Files, Entries: datatest.Must(data, err).Entries}}
	clusters[2].Positions[1][0] += 1e-6
	datatest.Must(0, os.WriteFile(file, []byte(datatest.Text(clusters)), 0o600))
	datatest.Must(0, stored.Reopen(c))
	wantSaid(t, []string{fmt.Sprint(stored.Each(0, 4, func(int, *atoms.Structure) error { return nil }))}, "frame 2 has changed")
}
