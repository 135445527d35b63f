package annotate

import (
	"math"

	"soapmap/internal/atoms"
	"soapmap/internal/neighbors"
)

// bondTolerance multiplies the sum of two covalent radii. It puts the longest
// C–C bond at the customary 1.85 Å.
const bondTolerance = 1.22

// bond leads from an atom to another atom, or to a periodic image of any.
type bond struct {
	index  int
	vector atoms.Vec
	length float64
}

// frame is a structure with what several annotations share.
type frame struct {
	*atoms.Structure
	bonds    [][]bond // of each atom
	contacts [][]bond // from each hydrogen to the acceptors within hydrogenBondLength
}

func (f *frame) findBonds() error {
	var radius float64
	composition := f.Composition()
	for element := range composition {
		radius = max(radius, element.CovalentRadius())
	}
	cutoff := 2 * radius * bondTolerance
	if composition[hydrogen] > 0 {
		cutoff = max(cutoff, hydrogenBondLength)
	}
	f.bonds, f.contacts = make([][]bond, f.Len()), make([][]bond, f.Len())
	if f.Len() == 0 {
		return nil
	}
	return neighbors.Each(f.Structure, cutoff, func(i, j int, vector atoms.Vec) {
		from, to := f.Elements[i], f.Elements[j]
		b := bond{index: j, vector: vector, length: vector.Norm()}
		if b.length < bondTolerance*(from.CovalentRadius()+to.CovalentRadius()) {
			f.bonds[i] = append(f.bonds[i], b)
		}
		if from == hydrogen && isAcceptor(to) && b.length < hydrogenBondLength {
			f.contacts[i] = append(f.contacts[i], b)
		}
	})
}

// bondAngles returns the angle between each pair of an atom's bonds.
func (f *frame) bondAngles(atom int) []float64 {
	var angles []float64
	for i, first := range f.bonds[atom] {
		for _, second := range f.bonds[atom][:i] {
			angles = append(angles, angle(first.vector, second.vector))
		}
	}
	return angles
}

// angle is in degrees. Unlike the arc cosine, this form is accurate near 180°.
func angle(a, b atoms.Vec) float64 {
	return math.Atan2(a.Cross(b).Norm(), a.Dot(b)) * 180 / math.Pi
}

func coordination(f *frame, atom int) any { return float64(len(f.bonds[atom])) }

func bondAngle(f *frame, atom int) any {
	var sum float64
	angles := f.bondAngles(atom)
	for _, a := range angles {
		sum += a
	}
	return ratio(sum, float64(len(angles)))
}
