package inspect

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/cif"
	"soapmap/internal/structio/parse"
)

// sampledAtoms is the number of atoms that are held against all others.
const sampledAtoms = 24

// Warnings returns the reader's warnings about s, and doubts about its cell and
// its unit of length.
func Warnings(s *atoms.Structure) []string {
	warnings := slices.Clone(s.Warnings)
	if s.Cell.HasVectors() && !s.Cell.IsPeriodic() {
		warnings = append(warnings, `there is a cell but no periodicity, so the cell is ignored; for a crystal, set pbc="T T T"`)
	}
	if doubt := doubtLengths(s); doubt != "" && !slices.Contains(warnings, parse.TypesWarning) {
		warnings = append(warnings, doubt)
	}
	return warnings
}

// warner gives the Warnings of frames in order. Atom types that were read as
// elements explain odd distances in all the frames of their file.
type warner struct{ fileWithTypes string }

func (w *warner) of(s *atoms.Structure) []string {
	if slices.Contains(s.Warnings, parse.TypesWarning) {
		w.fileWithTypes = s.File
	}
	if s.File != "" && s.File == w.fileWithTypes {
		return s.Warnings
	}
	return Warnings(s)
}

// doubtLengths compares the distance from atoms to their nearest neighbours with
// the sum of the covalent radii, which it is close to in almost all matter.
func doubtLengths(s *atoms.Structure) string {
	var ratios []float64
	cell := s.Cell.Reduced().Completed()
	reciprocal := cell.Reciprocal()
	for i := 0; i < s.Len(); i += (s.Len() + sampledAtoms - 1) / sampledAtoms {
		if ratio := bondRatio(s, i, cell, reciprocal); !math.IsInf(ratio, 1) && !isNobleGas(s.Elements[i]) {
			ratios = append(ratios, ratio)
		}
	}
	if len(ratios) == 0 {
		return ""
	}
	slices.Sort(ratios)
	switch least, median := ratios[0], ratios[len(ratios)/2]; {
	case median < 0.2:
		return "atoms are about a tenth of a bond length apart, as if lengths were in nm, or fractional; they are read as Å"
	case s.Property(cif.BlockProperty) != nil && least > 1: // a CIF is in Å, but may lack its hydrogens
	case least > 1.45 && median > 1.55 && median*atoms.Bohr < 1.25:
		return "atoms are nearly two bond lengths apart, as if lengths were in Bohr; they are read as Å"
	case least < 0.4:
		return "some atoms are less than half a bond length apart"
	}
	return ""
}

// bondRatio returns the least distance from atom i to another, in bond lengths.
func bondRatio(s *atoms.Structure, i int, cell atoms.Cell, reciprocal [3]atoms.Vec) float64 {
	radius := s.Elements[i].CovalentRadius()
	least := math.Inf(1) // squared
	for axis, periodic := range cell.Periodic {
		if periodic {
			least = min(least, cell.Vectors[axis].Dot(cell.Vectors[axis])/(4*radius*radius))
		}
	}
	// Most atoms are too far along one axis alone, which is quick to see.
	const largestRadius = 2.6
	r := &reciprocal[0]
	own, longest := s.Positions[i].Dot(*r), (radius+largestRadius)*r.Norm()
	for j := range s.Positions {
		position := &s.Positions[j]
		along := position[0]*r[0] + position[1]*r[1] + position[2]*r[2] - own
		if cell.Periodic[0] {
			along -= math.RoundToEven(along)
		}
		if along*along >= least*longest*longest {
			continue
		}
		d := position.Sub(s.Positions[i])
		for axis, periodic := range cell.Periodic {
			if periodic {
				d = d.Sub(cell.Vectors[axis].Scale(math.RoundToEven(d.Dot(reciprocal[axis]))))
			}
		}
		if bond := radius + s.Elements[j].CovalentRadius(); j != i && d.Dot(d) < least*bond*bond {
			least = d.Dot(d) / (bond * bond)
		}
	}
	return math.Sqrt(least)
}

func isNobleGas(e atoms.Element) bool {
	return slices.Contains([]atoms.Element{2, 10, 18, 36, 54, 86}, e)
}
