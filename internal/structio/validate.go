package structio

import (
	"errors"
	"fmt"
	"math"

	"soapmap/internal/atoms"
	"soapmap/internal/fault"
)

// Lengths in Å that no structure comes near, even one given in nm.
const (
	sameSpot      = 0.01
	thinnestCell  = 0.02
	maxCoordinate = 1e9
)

// validator refuses structures that later stages could not work on.
type validator struct{ grid atoms.Grid }

func (v *validator) check(s *atoms.Structure) error {
	err := checkCell(s.Cell)
	if err == nil {
		err = v.checkAtoms(s)
	}
	if err != nil {
		return fault.Input("%s: %v", s.Where(), err)
	}
	return nil
}

func isReasonable(v atoms.Vec) bool {
	return math.Abs(v[0]) <= maxCoordinate && math.Abs(v[1]) <= maxCoordinate && math.Abs(v[2]) <= maxCoordinate
}

func checkCell(cell atoms.Cell) error {
	longest := 0.0
	for axis, v := range cell.Vectors {
		if !isReasonable(v) {
			return fmt.Errorf("the cell vector %c is %v; it must be finite, and below %g Å", 'a'+axis, v, maxCoordinate)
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
	for _, r := range cell.Completed().Reciprocal() {
		if thickness := 1 / r.Norm(); !(thickness >= thinnestCell) {
			return errors.New("the cell is flat: its periodic vectors are zero or lie in one plane; correct them, or mark an axis as not periodic")
		}
	}
	return nil
}

func (v *validator) checkAtoms(s *atoms.Structure) error {
	if s.Len() == 0 {
		return errors.New("the frame has no atoms")
	}
	v.grid.Reset(s.Cell, sameSpot, s.Len())
	for i, position := range s.Positions {
		if !isReasonable(position) {
			return fmt.Errorf("atom %d (%v) is at %v; coordinates must be finite, and below %g Å", i, s.Elements[i], position, maxCoordinate)
		}
		twin := -1
		v.grid.Near(position, func(j int, _ float64) bool { twin = j; return false })
		if twin >= 0 {
			return overlap(s, twin, i)
		}
		v.grid.Add(position)
	}
	return nil
}

func overlap(s *atoms.Structure, i, j int) error {
	advice := "remove one of them"
	switch distance := s.Positions[i].Sub(s.Positions[j]).Norm(); {
	case distance >= sameSpot:
		advice = "one is a periodic image of the other, so remove it"
	case distance > 0 && s.Positions[j].Norm() < 1e-6:
		advice = "if the lengths are in metres, convert them to Å"
	}
	return fmt.Errorf("atoms %d (%v) and %d (%v), counted from 0, are on one spot; %s", i, s.Elements[i], j, s.Elements[j], advice)
}
