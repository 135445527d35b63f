package structio

import (
	"errors"
	"fmt"

	"soapmap/internal/atoms"
	"soapmap/internal/fault"
	"soapmap/internal/structio/parse"
)

// sameSpot is a distance in Å that no structure comes near, even one given in nm.
const sameSpot = 0.01

// validator refuses structures that later stages could not work on.
type validator struct{ grid atoms.Grid }

func (v *validator) check(s *atoms.Structure) error {
	err := parse.CheckCell(s.Cell)
	if err == nil {
		err = v.checkAtoms(s)
	}
	if err != nil {
		return fault.Input("%s: %v", s.Where(), err)
	}
	return nil
}

func (v *validator) checkAtoms(s *atoms.Structure) error {
	if s.Len() == 0 {
		return errors.New("the frame has no atoms")
	}
	v.grid.Reset(s.Cell, sameSpot, s.Len())
	for i, position := range s.Positions {
		if !parse.InRange(position) {
			return fmt.Errorf("atom %d (%v) is at %v; coordinates must be finite, and below %g Å", i, s.Elements[i], position, parse.MaxCoordinate)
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
