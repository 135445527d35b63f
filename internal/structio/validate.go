package structio

import (
	"errors"
	"fmt"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/structio/parse"
)

// sameSpot is a distance in Å that no structure comes near, even one given in nm.
const sameSpot = 0.01

// validator refuses structures that later stages could not work on.
type validator struct{ grid atoms.Grid }

// check gives a frame the cell of the options if it has none, and validates it.
func (r *fileReader) check(s *atoms.Structure, keepImages bool) error {
	if r.opts.Cell.HasVectors() && !s.Cell.HasVectors() {
		s.Cell = r.opts.Cell
		s.Warnings = slices.DeleteFunc(s.Warnings, func(warning string) bool { return warning == parse.NoCellWarning })
	}
	err := parse.CheckCell(s.Cell)
	if err == nil {
		err = r.checkAtoms(s, keepImages)
	}
	if err != nil {
		return fault.Input("%s: %v", s.Where(), err)
	}
	return nil
}

func (v *validator) checkAtoms(s *atoms.Structure, keepImages bool) error {
	if s.Len() == 0 {
		return errors.New("the frame has no atoms")
	}
	if i := parse.FirstOutOfRange(s.Positions); i >= 0 {
		return fmt.Errorf("atom %d (%v) is at %v; coordinates must be finite, and below %g Å", i, s.Elements[i], s.Positions[i], parse.MaxCoordinate)
	}
	v.grid.Reset(s.Cell, sameSpot, s.Len())
	for atom, twin := range v.grid.AddAll(s.Positions) {
		if err := overlap(s, twin, atom, keepImages); err != nil {
			return err
		}
	}
	return nil
}

// overlap refuses two atoms on one spot, or warns of them.
func overlap(s *atoms.Structure, i, j int, keepImages bool) error {
	advice := "remove one of them"
	distance := s.Positions[i].Sub(s.Positions[j]).Norm()
	if distance >= sameSpot {
		advice = "one is a periodic image of the other, so remove it"
	} else if distance > 0 && s.Positions[j].Norm() < 1e-6 {
		advice = "if the lengths are in metres, convert them to Å"
	}
	err := fmt.Errorf("atoms %d (%v) and %d (%v), counted from 0, are on one spot; %s", i, s.Elements[i], j, s.Elements[j], advice)
	if !keepImages || distance < sameSpot {
		return err
	}
	if len(s.Warnings) < parse.MostExamples {
		s.Warn("%v", err)
	}
	return nil
}
