package pose

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"soapmap/internal/atoms"
)

// lattice is the translations of a cell along its periodic axes.
type lattice struct {
	atoms.Cell
	reciprocal [3]atoms.Vec // zero along the other axes
}

func newLattice(cell atoms.Cell) lattice {
	l := lattice{Cell: cell}
	for axis, vector := range cell.Completed().Reciprocal() {
		if cell.Periodic[axis] {
			l.reciprocal[axis] = vector
		}
	}
	return l
}

// nearestShift returns the translation that is about as long as offset.
func (l lattice) nearestShift(offset atoms.Vec) atoms.Vec {
	var whole atoms.Vec
	for axis, b := range l.reciprocal {
		whole[axis] = math.Round(b.Dot(offset))
	}
	return l.Cartesian(whole)
}

// shiftsWithin yields the translations that bring at to within reach of centre.
func (l lattice) shiftsWithin(at, centre atoms.Vec, reach float64) iter.Seq[atoms.Vec] {
	var first, last atoms.Vec
	for axis, b := range l.reciprocal {
		offset := b.Dot(centre.Sub(at))
		first[axis], last[axis] = math.Ceil(offset-reach*b.Norm()), math.Floor(offset+reach*b.Norm())
	}
	return func(yield func(atoms.Vec) bool) {
		for i := first[0]; i <= last[0]; i++ {
			for j := first[1]; j <= last[1]; j++ {
				for k := first[2]; k <= last[2]; k++ {
					if shift := l.Cartesian(atoms.Vec{i, j, k}); at.Add(shift).Sub(centre).Norm() <= reach && !yield(shift) {
						return
					}
				}
			}
		}
	}
}

// shortVectors returns the translations by at most one cell along each axis,
// shortest first, and of each opposite pair one.
func (l lattice) shortVectors() []atoms.Vec {
	var vectors []atoms.Vec
	for code := 14; code < 27; code++ {
		steps := atoms.Vec{float64(code/9 - 1), float64(code/3%3 - 1), float64(code%3 - 1)}
		if (steps[0] == 0 || l.Periodic[0]) && (steps[1] == 0 || l.Periodic[1]) && (steps[2] == 0 || l.Periodic[2]) {
			vectors = append(vectors, l.Cartesian(steps))
		}
	}
	slices.SortStableFunc(vectors, func(a, b atoms.Vec) int { return cmp.Compare(a.Norm(), b.Norm()) })
	return vectors
}

// middle returns the middle of the cell. Along an axis that is open, or mostly
// vacuum as a slab's is, it is that of the atoms.
func (l lattice) middle(positions []atoms.Vec) atoms.Vec {
	const longAxis, gathered = 12, 0.3 // Å; the length of a mean of unit vectors
	middle := mean(positions)
	for axis, b := range l.reciprocal {
		if !l.Periodic[axis] {
			continue
		}
		var sines, cosines float64
		for _, at := range positions {
			sin, cos := math.Sincos(2 * math.Pi * b.Dot(at))
			sines, cosines = sines+sin, cosines+cos
		}
		fraction := 0.5
		if b.Norm() < 1.0/longAxis && math.Hypot(sines, cosines) > gathered*float64(len(positions)) {
			fraction = math.Mod(1+math.Atan2(sines, cosines)/(2*math.Pi), 1)
		}
		middle = middle.Add(l.Vectors[axis].Scale(fraction - b.Dot(middle)))
	}
	return middle
}

// edges returns those of the cell's periodic axes: twelve, four, or one.
func (l lattice) edges() [][2]atoms.Vec {
	var edges [][2]atoms.Vec
	for corner := range 8 {
		var steps atoms.Vec
		exists := true
		for axis := range steps {
			steps[axis] = float64(corner >> axis & 1)
			exists = exists && (steps[axis] == 0 || l.Periodic[axis])
		}
		for axis := range steps {
			if from := l.Cartesian(steps); exists && steps[axis] == 0 && l.Periodic[axis] {
				edges = append(edges, [2]atoms.Vec{from, from.Add(l.Vectors[axis])})
			}
		}
	}
	return edges
}
