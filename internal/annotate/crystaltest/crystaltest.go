// Package crystaltest builds textbook structures for tests.
package crystaltest

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"soapmap/internal/atoms"
)

// Molecule reads sites such as "O 0 0 0; H 0.96 0 0", in Å.
func Molecule(sites string) *atoms.Structure {
	s := &atoms.Structure{File: "test.xyz"}
	for site := range strings.SplitSeq(sites, ";") {
		fields := strings.Fields(site)
		element, ok := atoms.ElementBySymbol(fields[0])
		var position atoms.Vec
		for axis := range position {
			var err error
			if position[axis], err = strconv.ParseFloat(fields[1+axis], 64); err != nil || !ok {
				panic("bad site: " + site)
			}
		}
		s.Elements, s.Positions = append(s.Elements, element), append(s.Positions, position)
	}
	return s
}

// Crystal reads fractional sites, and repeats them by each centring vector.
func Crystal(cell atoms.Cell, sites string, centring ...atoms.Vec) *atoms.Structure {
	basis := Molecule(sites)
	s := &atoms.Structure{File: basis.File, Cell: cell}
	for _, shift := range append([]atoms.Vec{{}}, centring...) {
		s.Elements = append(s.Elements, basis.Elements...)
		for _, site := range basis.Positions {
			s.Positions = append(s.Positions, cell.Cartesian(site.Add(shift)))
		}
	}
	return s
}

// Tetragonal is a cell with right angles.
func Tetragonal(a, c float64) atoms.Cell {
	return atoms.CellFromParameters(atoms.Vec{a, a, c}, atoms.Vec{90, 90, 90})
}

// Hexagonal is a cell with γ = 120°.
func Hexagonal(a, c float64) atoms.Cell {
	return atoms.CellFromParameters(atoms.Vec{a, a, c}, atoms.Vec{90, 90, 120})
}

// Cubic is a primitive cubic crystal.
func Cubic(a float64, sites string) *atoms.Structure { return Crystal(Tetragonal(a, a), sites) }

// FaceCentred is a face-centred cubic crystal.
func FaceCentred(a float64, sites string) *atoms.Structure {
	return Crystal(Tetragonal(a, a), sites, atoms.Vec{0, .5, .5}, atoms.Vec{.5, 0, .5}, atoms.Vec{.5, .5, 0})
}

// Diamond is cubic carbon.
func Diamond() *atoms.Structure { return FaceCentred(3.567, "C 0 0 0; C .25 .25 .25") }

// Lonsdaleite is hexagonal diamond, with the same bonds.
func Lonsdaleite() *atoms.Structure {
	return Crystal(Hexagonal(2.522, 4.119), "C .33333 .66667 0; C .33333 .66667 .375; C .66667 .33333 .5; C .66667 .33333 .875")
}

// Graphite is stacked AB.
func Graphite() *atoms.Structure {
	return Crystal(Hexagonal(2.464, 6.711), "C 0 0 .25; C .33333 .66667 .25; C 0 0 .75; C .66667 .33333 .75")
}

// Rutile is TiO₂ whose octahedra share two edges each.
func Rutile() *atoms.Structure {
	return Crystal(Tetragonal(4.594, 2.959), "Ti 0 0 0; Ti .5 .5 .5; O .305 .305 0; O .695 .695 0; O .195 .805 .5; O .805 .195 .5")
}

// Anatase is TiO₂ whose octahedra share four edges each.
func Anatase() *atoms.Structure {
	return Crystal(Tetragonal(3.785, 9.514), "Ti 0 0 0; Ti 0 .5 .25; O 0 0 .208; O 0 0 .792; O 0 .5 .458; O 0 .5 .042", atoms.Vec{.5, .5, .5})
}

// Quartz is α-SiO₂.
func Quartz() *atoms.Structure {
	return Crystal(Hexagonal(4.916, 5.405), "Si .4697 0 .66667; Si 0 .4697 .33333; Si .5303 .5303 0; O .4135 .2669 .7858;"+
		"O .7331 .1466 .4524; O .8534 .5865 .1191; O .2669 .4135 .2142; O .1466 .7331 .5476; O .5865 .8534 .8809")
}

// Ice is cubic ice with ordered protons.
func Ice() *atoms.Structure {
	return FaceCentred(6.358, "O 0 0 0; H .09 .09 .09; H -.09 -.09 .09; O .25 .25 .25; H .34 .16 .34; H .16 .34 .34")
}

// Repeated returns the supercell of n cells along each axis.
func Repeated(s *atoms.Structure, n [3]int) *atoms.Structure {
	large := &atoms.Structure{File: s.File, Cell: s.Cell}
	for k := range n[0] * n[1] * n[2] {
		shift := s.Cell.Cartesian(atoms.Vec{float64(k % n[0]), float64(k / n[0] % n[1]), float64(k / n[0] / n[1])})
		large.Elements = append(large.Elements, s.Elements...)
		for _, p := range s.Positions {
			large.Positions = append(large.Positions, p.Add(shift))
		}
	}
	for axis, times := range n {
		large.Cell.Vectors[axis] = s.Cell.Vectors[axis].Scale(float64(times))
	}
	return large
}

func gaussian(rng *rand.Rand) atoms.Vec {
	return atoms.Vec{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}
}

// Rattled returns s with Gaussian noise of width sigma on each coordinate.
func Rattled(s *atoms.Structure, sigma float64, rng *rand.Rand) *atoms.Structure {
	moved := *s
	moved.Positions = slices.Clone(s.Positions)
	for i, p := range s.Positions {
		moved.Positions[i] = p.Add(gaussian(rng).Scale(sigma))
	}
	return &moved
}

// Disguised returns the same structure, turned, shifted, with its atoms in
// another order and, if it is a crystal, in a skewed supercell.
func Disguised(s *atoms.Structure, rng *rand.Rand) *atoms.Structure {
	repeats := [3]int{1, 1, 1}
	if s.Cell.IsPeriodic() {
		repeats[rng.IntN(3)] += rng.IntN(3)
	}
	s = Repeated(s, repeats)
	axis, shift := gaussian(rng), gaussian(rng)
	rotation := r3.NewRotation(6*rng.Float64(), r3.Vec{X: axis[0], Y: axis[1], Z: axis[2]})
	turn := func(v atoms.Vec) atoms.Vec {
		w := rotation.Rotate(r3.Vec{X: v[0], Y: v[1], Z: v[2]})
		return atoms.Vec{w.X, w.Y, w.Z}
	}
	for i, p := range s.Positions {
		s.Positions[i] = turn(p).Add(shift)
	}
	v := s.Cell.Vectors
	s.Cell.Vectors = [3]atoms.Vec{turn(v[0]), turn(v[1].Add(v[0])), turn(v[2].Sub(v[1]))}
	rng.Shuffle(s.Len(), func(i, j int) {
		s.Elements[i], s.Elements[j] = s.Elements[j], s.Elements[i]
		s.Positions[i], s.Positions[j] = s.Positions[j], s.Positions[i]
	})
	return s
}
