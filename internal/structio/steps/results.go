package steps

import (
	"math"

	"soapmap/internal/atoms"
)

// Kilobar is in eV/Å³.
const Kilobar = 1e-22 / 1.602176634e-19

// SetForces gives a step its forces, in eV/Å.
func SetForces(s *atoms.Structure, forces []float64) {
	s.AtomProperties = append(s.AtomProperties, atoms.AtomProperty{Name: "forces", Width: 3, Values: forces})
}

// Stress turns a tensor that is positive under compression, as VASP and pw.x
// print it, into ASE's xx, yy, zz, yz, xz and xy, of the opposite sign.
func Stress(rows [3]atoms.Vec, unit float64) []float64 {
	stress := []float64{rows[0][0], rows[1][1], rows[2][2], rows[1][2], rows[0][2], rows[0][1]}
	for i, x := range stress {
		stress[i] = 0 - x*unit // not -0
	}
	return stress
}

// VASP holds the settings that tell whether a VASP run converged.
type VASP struct {
	NELM, NSW, IBRION int
	EDIFF, EDIFFG     float64
}

// IsUnconverged judges an electronic loop by its length and its last change of
// energy. Before version 6, VASP reports success in any case.
func (v VASP) IsUnconverged(iterations int, change float64) bool {
	return v.NELM > 1 && iterations == v.NELM && v.EDIFF > 0 && !(math.Abs(change) <= v.EDIFF)
}

// IsUnrelaxed reports whether a relaxation with a criterion used all its steps.
func (v VASP) IsUnrelaxed(steps int) bool {
	return v.IBRION >= 1 && v.IBRION <= 3 && v.NSW > 1 && v.EDIFFG != 0 && steps >= v.NSW
}
