package annotate

import (
	"math"
	"slices"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
)

// newDihedral gives the angle in degrees, and its class.
func newDihedral(name string, quartet []int) (annotation, error) {
	distinct := slices.Compact(slices.Sorted(slices.Values(quartet)))
	if len(quartet) != 4 || len(distinct) != 4 || distinct[0] < 0 {
		return annotation{}, fault.Input("annotations: a dihedral needs four different atoms, counted from 0, "+
			"as in {dihedral: [0, 1, 6, 7], name: omega}; got %v", quartet)
	}
	measure := func(f *frame, _ int) ([]any, error) {
		if last := distinct[3]; last >= f.Len() {
			return nil, fault.Input("%s: the dihedral %q names atom %d, but the atoms run from 0 to %d; correct it in annotations",
				f.Where(), name, last, f.Len()-1)
		}
		var steps [3]atoms.Vec
		for i := range steps {
			steps[i] = shortestImage(f.Cell, f.Positions[quartet[i+1]].Sub(f.Positions[quartet[i]]))
		}
		return torsion(steps[0], steps[1], steps[2]), nil
	}
	return annotation{columns: []string{name, name + "_class"}, rule: measure}, nil
}

// torsion is the IUPAC angle about b between the steps a and c, and its class.
func torsion(a, b, c atoms.Vec) []any {
	degrees := bonds.Torsion(a, b, c)
	if math.IsNaN(degrees) {
		return []any{nil, nil}
	}
	if math.Abs(degrees) < 90 {
		return []any{degrees, "cis"}
	}
	return []any{degrees, "trans"}
}

// shortestImage returns the shortest of v's periodic images.
func shortestImage(cell atoms.Cell, v atoms.Vec) atoms.Vec {
	var basis []atoms.Vec
	for axis, vector := range cell.Vectors {
		if cell.Periodic[axis] && vector.Norm() > 0 {
			basis = append(basis, vector)
		}
	}
	// Shortening each vector by the others reduces the basis, and in a reduced
	// basis the same descent cannot stop short of the nearest image.
	for changed := true; changed; {
		changed = false
		for i, vector := range basis {
			basis[i] = shortened(vector, slices.Concat(basis[:i], basis[i+1:]))
			changed = changed || basis[i] != vector
		}
	}
	return shortened(v, basis)
}

// shortened subtracts sums and differences of the basis vectors from v for as
// long as that shortens it.
func shortened(v atoms.Vec, basis []atoms.Vec) atoms.Vec {
	steps := []atoms.Vec{{}}
	for _, vector := range basis {
		for _, step := range steps {
			steps = append(steps, step.Add(vector), step.Sub(vector))
		}
	}
	for changed := true; changed; {
		changed = false
		for _, step := range steps[1:] {
			next := v.Sub(step.Scale(math.Round(v.Dot(step) / step.Dot(step))))
			if next.Norm() < v.Norm()*(1-1e-12) {
				v, changed = next, true
			}
		}
	}
	return v
}
