// Package ase reads the files of the Atomic Simulation Environment: trajectories,
// SQLite databases and JSON.
package ase

import (
	"errors"
	"fmt"
	"math"
	"unsafe"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/parse"
)

// image is the arrays that make an ase.Atoms. Cell and pbc may be nil.
type image struct{ numbers, positions, cell, pbc []float64 }

// atomArrays are the arrays of an Atoms and of its results that have a row per atom.
var atomArrays = map[string]bool{
	"forces": true, "magmoms": true, "charges": true, "energies": true, "stresses": true, "born_effective_charges": true,
	"initial_magmoms": true, "initial_charges": true, "masses": true, "momenta": true, "tags": true,
}

func (im image) structure() (*atoms.Structure, error) {
	n := len(im.numbers)
	switch {
	case im.numbers == nil || im.positions == nil:
		return nil, errors.New(`the "numbers" or the "positions" are missing, or are not numbers`)
	case n > parse.MaxAtoms:
		return nil, parse.ErrTooManyAtoms
	case len(im.positions) != 3*n:
		return nil, fmt.Errorf("there are %d atomic numbers but %d coordinates", n, len(im.positions))
	}
	s := &atoms.Structure{Elements: make([]atoms.Element, n), Positions: asVectors(im.positions)}
	for i, z := range im.numbers {
		if !(z >= 1 && z <= float64(atoms.LastElement)) || z != float64(int(z)) {
			return nil, fmt.Errorf("atom %d has the atomic number %v; remove dummy atoms", i, z)
		}
		s.Elements[i] = atoms.Element(z)
	}
	if len(im.cell) != 0 && len(im.cell) != 3 && len(im.cell) != 9 || len(im.pbc) == 2 || len(im.pbc) > 3 {
		return nil, fmt.Errorf("the cell has %d numbers and pbc %d; they need 9 and 3", len(im.cell), len(im.pbc))
	}
	for axis := range 3 {
		if len(im.cell) == 9 {
			s.Cell.Vectors[axis] = atoms.Vec(im.cell[3*axis:])
		} else if len(im.cell) == 3 {
			s.Cell.Vectors[axis][axis] = im.cell[axis]
		}
		s.Cell.Periodic[axis] = len(im.pbc) > 0 && im.pbc[axis%len(im.pbc)] != 0
	}
	return s, nil
}

// asVectors views coordinates in threes, as a copy would take a fifth of the time of reading.
func asVectors(coordinates []float64) []atoms.Vec {
	return unsafe.Slice((*atoms.Vec)(unsafe.Pointer(unsafe.SliceData(coordinates))), len(coordinates)/3)
}

// setArray gives s one of ASE's arrays or results.
func setArray(s *atoms.Structure, name string, values []float64) error {
	switch {
	case len(values) == 0 || s.Len() == 0 || s.AtomProperty(name) != nil:
	case !atomArrays[name] && len(values) == 1:
		s.SetProperty(name, values[0])
	case !atomArrays[name]:
		s.SetProperty(name, values)
	case len(values)%s.Len() != 0:
		return fmt.Errorf("%q has %d numbers for %d atoms", name, len(values), s.Len())
	default:
		p := atoms.AtomProperty{Name: name, Width: len(values) / s.Len(), Values: values}
		if name == "tags" {
			tags := make([]int64, len(values))
			for i, tag := range values {
				if tags[i] = int64(tag); !(math.Abs(tag) <= 1<<53) {
					return fmt.Errorf("atom %d has the tag %v, where a whole number is needed", i, tag)
				}
			}
			p.Values = tags
		}
		s.AtomProperties = append(s.AtomProperties, p)
	}
	return nil
}

// results are the names under which a calculator's results are kept, and
// extras those of the further arrays of an Atoms.
var (
	results = []string{
		"energy", "free_energy", "stress", "dipole", "magmom", "dielectric_tensor", "polarization",
		"forces", "magmoms", "charges", "energies", "stresses", "born_effective_charges",
	}
	extras = []string{"initial_magmoms", "initial_charges", "masses", "momenta", "tags"}
)
