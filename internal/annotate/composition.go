package annotate

import "soapmap/internal/atoms"

const (
	hydrogen   atoms.Element = 1
	carbon     atoms.Element = 6
	nitrogen   atoms.Element = 7
	oxygen     atoms.Element = 8
	fluorine   atoms.Element = 9
	phosphorus atoms.Element = 15
	sulfur     atoms.Element = 16
	chlorine   atoms.Element = 17
	bromine    atoms.Element = 35
	iodine     atoms.Element = 53
	astatine   atoms.Element = 85
)

// gramsPerCubicCentimetre is 1 u/Å³.
const gramsPerCubicCentimetre = 1.66053906892

// unsaturation is the number of rings and π bonds that the formula implies.
func unsaturation(f *frame, _ int) any {
	n := f.Composition()
	halogens := n[fluorine] + n[chlorine] + n[bromine] + n[iodine] + n[astatine]
	return float64(2*n[carbon]-n[hydrogen]-halogens+n[nitrogen]+2) / 2
}

func volume(f *frame, _ int) any {
	if v := f.Cell.Volume(); v > 0 {
		return v
	}
	return nil
}

func density(f *frame, _ int) any {
	var mass float64
	for _, e := range f.Elements {
		mass += e.Mass()
	}
	return ratio(mass*gramsPerCubicCentimetre, f.Cell.Volume())
}
