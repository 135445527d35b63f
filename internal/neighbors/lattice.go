package neighbors

import (
	"math"

	"soapmap/internal/atoms"
)

// lattice is a basis of space that starts with short vectors spanning the
// periodic lattice. Unit vectors at right angles complete it.
type lattice struct {
	periodic int // how many of the vectors repeat
	vectors  [3]atoms.Vec
	dual     [3]atoms.Vec // position·dual[k] is fractional coordinate k
}

// flatness is the volume, relative to that of a box with the same edges, below
// which cell vectors count as linearly dependent.
const flatness = 1e-10

// newLattice reports false if the periodic vectors are not independent.
func newLattice(cell atoms.Cell) (lattice, bool) {
	var l lattice
	for k, periodic := range cell.Periodic {
		if periodic {
			l.vectors[l.periodic] = cell.Vectors[k]
			l.periodic++
		}
	}
	l.complete()
	v := &l.vectors
	if !(math.Abs(l.signedVolume()) > flatness*v[0].Norm()*v[1].Norm()*v[2].Norm()) {
		return l, false
	}
	for l.shorten() {
		continue
	}
	for k := range v {
		l.dual[k] = v[(k+1)%3].Cross(v[(k+2)%3]).Scale(1 / l.signedVolume())
	}
	return l, true
}

func (l *lattice) signedVolume() float64 { return l.vectors[0].Dot(l.vectors[1].Cross(l.vectors[2])) }

func (l *lattice) complete() {
	v := &l.vectors
	if l.periodic == 0 {
		v[0] = atoms.Vec{1, 0, 0}
	}
	if l.periodic <= 1 {
		across := atoms.Vec{0, 0, 1}
		if math.Abs(v[0][2]) > math.Abs(v[0][0]) {
			across = atoms.Vec{1, 0, 0}
		}
		v[1] = unit(across.Cross(v[0]))
	}
	if l.periodic <= 2 {
		v[2] = unit(v[0].Cross(v[1]))
	}
}

func unit(v atoms.Vec) atoms.Vec { return v.Scale(1 / v.Norm()) }

// shorten takes from each periodic vector the multiples of the others that make
// it shorter, and reports whether there were any. A skewed cell would otherwise
// need many more images than it has neighbours.
func (l *lattice) shorten() (changed bool) {
	v := l.vectors[:l.periodic]
	for i := range v {
		reduce := func(by atoms.Vec) {
			shorter := v[i].Sub(by.Scale(math.Round(v[i].Dot(by) / by.Dot(by))))
			if shorter.Dot(shorter) < 0.999*v[i].Dot(v[i]) {
				v[i], changed = shorter, true
			}
		}
		for j := range v {
			if j != i {
				reduce(v[j])
			}
		}
		if len(v) == 3 {
			reduce(v[(i+1)%3].Add(v[(i+2)%3]))
			reduce(v[(i+1)%3].Sub(v[(i+2)%3]))
		}
	}
	return changed
}

// dot is a.Dot(b) without the copies, which cost more than the arithmetic.
func dot(a, b *atoms.Vec) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// wrap moves a position into the cell.
func (l *lattice) wrap(position *atoms.Vec) {
	for k := range l.periodic {
		cells, v := math.Floor(dot(position, &l.dual[k])), &l.vectors[k]
		position[0], position[1], position[2] = position[0]-cells*v[0], position[1]-cells*v[1], position[2]-cells*v[2]
	}
}
