package annotate

import (
	"math"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
)

// frame is a structure with what several annotations share.
type frame struct {
	*atoms.Structure
	bonds *bonds.Graph
}

func coordination(f *frame, atom int) any { return float64(len(f.bonds.Of(atom))) }

func bondAngle(f *frame, atom int) any {
	var sum float64
	angles := f.bonds.AppendAngles(nil, atom)
	for _, a := range angles {
		sum += a
	}
	return ratio(sum, float64(len(angles)))
}

func gyrationRadius(f *frame, _ int) any {
	if radius := f.bonds.GyrationRadius(f.bonds.Fragments()); !math.IsNaN(radius) {
		return radius
	}
	return nil
}

// hydrogenBonds counts them per molecule.
func hydrogenBonds(f *frame, _ int) any {
	fragments, _ := f.bonds.Fragments()
	if !bonds.AreMolecules(fragments) {
		return nil
	}
	return float64(len(f.bonds.HydrogenBonds())) / float64(len(fragments))
}
