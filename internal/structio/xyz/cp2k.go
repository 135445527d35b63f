package xyz

import (
	"bytes"
	"fmt"
	"path/filepath"

	"soapmap/internal/atoms"
	"soapmap/internal/base/lazy"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/cp2k"
	"soapmap/internal/structio/parse"
)

// cp2kTitle matches " i = 10, time = 5.0, E = -17.2", which may lack the time.
var cp2kTitle = lazy.Regexp(`^\s*i\s*=\s*(\d+),\s*(?:time|E)\s*=`)

// CP2KStep returns the step of a comment line, if CP2K wrote it.
func CP2KStep(comment []byte) (step int64, ok bool) {
	if comment = textio.Trim(comment); !bytes.HasPrefix(comment, []byte("i ")) && !bytes.HasPrefix(comment, []byte("i=")) {
		return 0, false
	}
	if match := cp2kTitle().FindSubmatch(comment); match != nil {
		return textio.Int(match[1])
	}
	return 0, false
}

// followCP2K gives a frame of CP2K its cell from the files of the run. It must
// see the frames that are passed over too, as a restarted run repeats steps.
func (r *reader) followCP2K(s *atoms.Structure, step int64) {
	if !r.soughtCells && !r.Live {
		r.soughtCells, r.content = true, cp2k.Content(r.Name)
		r.cells, r.cellsErr = cp2k.OpenCells(r.Name)
	}
	cell, isExact := atoms.Cell{}, true
	if r.cells != nil {
		cell, isExact = r.cells.At(step)
	}
	switch {
	case s == nil || s.Cell.HasVectors() || r.cellsErr != nil:
	case r.content == cp2k.Forces || r.content == cp2k.Velocities:
		r.warnOnce(s, "by its name the file holds CP2K's "+r.content+", but they are read as positions; name the run's folder instead")
	case r.cells == nil:
		r.warnOnce(s, parse.NoCellWarning)
	default:
		if s.Cell = cell; !isExact {
			r.warnOnce(s, filepath.Base(r.cells.File)+" has no row for the step of this frame; it and any like it take the cell of the step before")
		}
	}
}

// cellFromProperties takes the cell from a, b, c, alpha, beta and gamma, as
// CP2K's dumpdcd writes them, if the frame has all six.
func cellFromProperties(s *atoms.Structure) (err error) {
	var numbers [6]float64
	for i, name := range [...]string{"a", "b", "c", "alpha", "beta", "gamma"} {
		var ok bool
		if numbers[i], ok = atoms.Number(s.Property(name)); !ok {
			return nil
		}
	}
	const sharpestAngle = 5 // degrees; smaller numbers are other parameters of those names
	if max(numbers[0], numbers[1], numbers[2]) == 0 || min(numbers[3], numbers[4], numbers[5]) < sharpestAngle {
		return nil
	}
	if s.Cell, err = atoms.CellFromNumbers(numbers[:]); err != nil {
		return fmt.Errorf("the cell of a, b, c, alpha, beta and gamma %w", err)
	}
	return nil
}
