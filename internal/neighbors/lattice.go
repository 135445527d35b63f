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

// flatness is the volume, relative to that of a box with the same edges, that
// rounding can give to vectors in one plane. Any more may be a skewed cell.
const flatness = 1e-14

// newLattice reports false if the periodic vectors are not independent.
func newLattice(cell atoms.Cell) (lattice, bool) {
	var l lattice
	// A skewed cell would need many more images than it has neighbours.
	reduced, box := cell.Reduced(), 1.0
	for k, periodic := range cell.Periodic {
		if periodic {
			l.vectors[l.periodic] = reduced.Vectors[k]
			l.periodic++
			box *= cell.Vectors[k].Norm()
		}
	}
	l.complete()
	v := &l.vectors
	if !(math.Abs(l.signedVolume()) > flatness*box) {
		return l, false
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

// dot is a.Dot(b) without the copies, which cost more than the arithmetic.
func dot(a, b *atoms.Vec) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// wrap moves a position into the cell.
func (l *lattice) wrap(position *atoms.Vec) {
	for k := range l.periodic {
		cells, v := math.Floor(dot(position, &l.dual[k])), &l.vectors[k]
		position[0], position[1], position[2] = position[0]-cells*v[0], position[1]-cells*v[1], position[2]-cells*v[2]
	}
}
