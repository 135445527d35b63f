package dataset

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
)

// splitTable reads 40 molecules of 1 to 4 atoms, and splits their samples.
func splitTable(t *testing.T, sets ...string) *Table {
	t.Helper()
	var text strings.Builder
	for frame := range 40 {
		fmt.Fprintf(&text, "%d\nProperties=species:S:1:pos:R:3:q:R:1 e=%d\n", 1+frame%4, frame)
		for atom := range 1 + frame%4 {
			fmt.Fprintf(&text, "%s %d 0 0 %d\n", []string{"O", "H"}[min(atom, 1)], atom, 2*atom)
		}
	}
	c, err := config.FromFlags([]string{"-"}, nil, "", append([]string{"split={group: none, isolated_atoms: keep}"}, sets...))
	if err != nil {
		t.Fatal(err)
	}
	in, err := Open(c.Input, strings.NewReader(text.String()))
	if err != nil {
		t.Fatal(err)
	}
	data, _, err := Read(in, c, 0, func() {})
	if err != nil {
		t.Fatal(err)
	}
	return data.Table
}

func TestSplitHasExactCounts(t *testing.T) {
	for _, c := range []struct {
		sets        []string
		train, test int
	}{
		{[]string{"targets=[e]"}, 20, 20},
		{[]string{"targets=[e]", "split.test_fraction=0.1"}, 36, 4},
		{[]string{"targets=[e]", "split.test_fraction=0"}, 40, 0},
		{[]string{"targets=[e]", "samples.limit=10"}, 5, 5},
		{[]string{"targets=[q]", "split.by=sample"}, 50, 50},
		{[]string{"targets=[q]", "split.by=sample", "samples.limit=30"}, 15, 15},
		{[]string{"targets=[q]", "soap.centers=[O]"}, 20, 20},
		{[]string{"targets=[q]", "input.frames=3"}, 2, 2},
	} {
		table := splitTable(t, c.sets...)
		if train, test := len(table.In(sample.Train)), len(table.In(sample.Test)); train != c.train || test != c.test {
			t.Errorf("%v: got %d and %d, want %d and %d", c.sets, train, test, c.train, c.test)
		}
	}
}

func TestAtomsStayWithTheirStructure(t *testing.T) {
	table := splitTable(t, "targets=[q]")
	for i, s := range table.Samples[1:] {
		if before := table.Samples[i]; before.Structure == s.Structure && before.Split != s.Split {
			t.Fatalf("structure %d is on both sides", s.Structure)
		}
	}
	if slices.Equal(table.Samples, splitTable(t, "targets=[q]", "split.seed=1").Samples) {
		t.Error("the seed changes nothing")
	}
}

func TestAStructureMapPoolsAPerAtomTarget(t *testing.T) {
	for set, want := range map[string]float64{"samples.pooling=mean": 3, "samples.pooling=sum": 12, "soap.centers=[O]": 0} {
		if got := splitTable(t, "targets=[q]", "samples.level=structure", set).Y.At(3, 0); got != want {
			t.Errorf("%s: the values 0, 2, 4, 6 give %g, want %g", set, got, want)
		}
	}
}

func TestADrawTakesFromEveryGroupBeforeItRepeatsOne(t *testing.T) {
	table := splitTable(t, "targets=[e]")
	for i := range table.Catalogue.Entries {
		table.Catalogue.Entries[i].Group = int32(max(0, i-30)) // one of 31, and nine of one
	}
	if groups := table.Groups(table.Draw(Range(0, 40), 10, 1)); len(groups) != 10 {
		t.Errorf("ten samples are of %d groups", len(groups))
	}
}
