package html

import (
	"slices"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/report"
)

// In a box, water gives a hydrogen bond across a face to hydrogen cyanide, whose C–H points at the water's oxygen.
func TestBondsContactsAndMotifsReachThePage(t *testing.T) {
	s := &atoms.Structure{
		Elements:  []atoms.Element{8, 1, 1, 7, 6, 1},
		Positions: []atoms.Vec{{0, 0, 0}, {-0.96, 0, 0}, {0.24, 0.93, 0}, {4.42, 0, 0}, {3.27, 0, 0}, {2.2, 0, 0}},
		Cell:      atoms.Cell{Vectors: [3]atoms.Vec{{7.4, 0, 0}, {0, 12, 0}, {0, 0, 12}}, Periodic: [3]bool{true, true, true}},
	}
	b := builder{columns: report.Columns{{Role: report.Axis, Name: "t1"}, {Role: report.Motif, Name: "O_2fold"}}}
	c := b.chemistry([]*atoms.Structure{{}, s})
	if starts := b.numbers(c.Bonds.Starts); !slices.Equal(starts, []float64{0, 0, 4}) {
		t.Errorf("the bonds start at %v", starts)
	}
	for name, want := range map[string]struct {
		links
		numbers []float64 // from, to less from, and the shift
	}{
		"O–H···N": {c.HydrogenBonds, []float64{1, 2, -1, 0, 0}},
		"C–H···O": {c.Contacts, []float64{5, -5, 0, 0, 0}},
	} {
		if got := slices.Concat(b.numbers(want.From), b.numbers(want.To), b.numbers(want.Shifts)); !slices.Equal(got, want.numbers) {
			t.Errorf("%s is %v, want %v", name, got, want.numbers)
		}
	}
	for atom, role := range b.numbers(c.Role) {
		if got := c.Roles[int(role)]; slices.Equal(got, []int{1}) != (atom == 0) {
			t.Errorf("atom %d is a part of the columns %v", atom, got)
		}
	}
}
