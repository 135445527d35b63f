package fit

import (
	"testing"

	"soapmap/internal/dataset/datatest"
	"soapmap/internal/dataset/sample"
)

func TestIntervalsAreCalibratedOnWholeStructures(t *testing.T) {
	_, data := datatest.MustRead(t, datatest.Clusters(80, 1), "targets=[shift]")
	train := data.Table.In(sample.Train)
	for _, most := range []int{len(train), 60} {
		held := 0
		for _, group := range heldOutGroups(data.Table, train, most, most, 1) {
			structure := data.Table.Samples[train[group[0]]].Structure
			if held += len(group); len(group) != data.Entries[structure].Centres || data.Table.Samples[train[group[len(group)-1]]].Structure != structure {
				t.Fatalf("the group %v is not structure %d", group, structure)
			}
		}
		if held > most || held < most*9/10 {
			t.Errorf("%d samples are held out, where %d may be", held, most)
		}
	}
}
