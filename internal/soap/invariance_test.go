package soap

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
)

func clone(s *atoms.Structure) *atoms.Structure {
	return &atoms.Structure{Elements: slices.Clone(s.Elements), Positions: slices.Clone(s.Positions), Cell: s.Cell}
}

// mirror reflects a structure in a plane; two mirrors make any rotation.
func mirror(s *atoms.Structure, normal atoms.Vec) {
	for _, vectors := range [][]atoms.Vec{s.Positions, s.Cell.Vectors[:]} {
		for i, v := range vectors {
			vectors[i] = v.Sub(normal.Scale(2 * v.Dot(normal) / normal.Dot(normal)))
		}
	}
}

// supercell repeats a structure along its periodic axes, the original first.
func supercell(s *atoms.Structure, copies int) *atoms.Structure {
	s = clone(s)
	for k, periodic := range s.Cell.Periodic {
		if !periodic {
			continue
		}
		for i := range (copies - 1) * s.Len() {
			s.Elements = append(s.Elements, s.Elements[i])
			s.Positions = append(s.Positions, s.Positions[i].Add(s.Cell.Vectors[k]))
		}
		s.Cell.Vectors[k] = s.Cell.Vectors[k].Scale(float64(copies))
	}
	return s
}

func TestInvariances(t *testing.T) {
	o := defaults()
	o.Normalize, o.RadialScaling = false, &RadialScaling{1, 2, 3.5}
	atEachLevel(t, func(t *testing.T, kernels kernelSet) {
		c, r := must(newCalculator(o, kernels)), rand.New(rand.NewPCG(5, 6))
		for trial := range 16 {
			original := crystal(uint64(trial), 1+trial/8, carbon, hydrogen, oxygen, hydrogen)
			original.Cell.Periodic = [3]bool{trial&1 == 0, trial&2 == 0, trial&4 == 0}
			want := atomRows(c, original)
			for name, change := range map[string]func(s *atoms.Structure){
				"mirror":   func(s *atoms.Structure) { mirror(s, atoms.Vec{1, -2, 0.3}) },
				"rotation": func(s *atoms.Structure) { mirror(s, randomVec(r)); mirror(s, randomVec(r)) },
				"translation": func(s *atoms.Structure) {
					for i := range s.Positions {
						s.Positions[i] = s.Positions[i].Add(atoms.Vec{100 * math.Pi, -71.3, 9})
					}
				},
				"choice of cell": func(s *atoms.Structure) {
					for k := range 3 {
						if next := (k + 1) % 3; s.Cell.Periodic[k] {
							s.Cell.Vectors[next] = s.Cell.Vectors[next].Add(s.Cell.Vectors[k].Scale(3))
						}
					}
				},
			} {
				s := clone(original)
				change(s)
				checkRows(t, name, atomRows(c, s), want, 1e-10)
			}

			order, shuffled, permuted := r.Perm(original.Len()), clone(original), mat.DenseCopyOf(want)
			for i, from := range order {
				shuffled.Elements[i], shuffled.Positions[i] = original.Elements[from], original.Positions[from]
				permuted.SetRow(i, want.RawRowView(from))
			}
			checkRows(t, "permutation", atomRows(c, shuffled), permuted, 1e-12)
			checkRows(t, "supercell", pooledRows(c, true, supercell(original, 3)), pooledRows(c, true, original), 1e-10)
		}
	})
}
