package parse

import (
	"errors"
	"fmt"

	"soapmap/internal/atoms"
)

// Lengths in Å that no structure comes near, even one given in nm.
const (
	MaxCoordinate = 1e9
	thinnestCell  = 0.02
)

// InRange reports whether a vector is finite, and within MaxCoordinate.
func InRange(v atoms.Vec) bool { return FirstOutOfRange([]atoms.Vec{v}) < 0 }

// FirstOutOfRange returns the index of the first vector that is not InRange, or -1.
func FirstOutOfRange(vectors []atoms.Vec) int {
	const most = MaxCoordinate * MaxCoordinate
	for i := range vectors {
		if v := &vectors[i]; !(v[0]*v[0] <= most && v[1]*v[1] <= most && v[2]*v[2] <= most) {
			return i
		}
	}
	return -1
}

// CheckCell refuses a cell that is flat, tiny or not finite.
func CheckCell(cell atoms.Cell) error {
	longest := 0.0
	for axis, v := range cell.Vectors {
		if !InRange(v) {
			return fmt.Errorf("the cell vector %c is %v; it must be finite, and below %g Å", 'a'+axis, v, MaxCoordinate)
		}
		if cell.Periodic[axis] {
			longest = max(longest, v.Norm())
		}
	}
	if !cell.IsPeriodic() {
		return nil
	}
	if longest > 0 && longest < thinnestCell {
		return fmt.Errorf("the cell is only %.3g Å long, as if it were given in metres; convert all lengths to Å", longest)
	}
	for _, r := range cell.Reduced().Completed().Reciprocal() {
		if thickness := 1 / r.Norm(); !(thickness >= thinnestCell) {
			return errors.New("the cell is flat: its periodic vectors are zero or lie in one plane; correct them, or mark an axis as not periodic")
		}
	}
	return nil
}
