package atoms

import (
	"errors"
	"fmt"
	"math"
)

// Cell is the box of a structure. The zero value is no box at all.
type Cell struct {
	Vectors  [3]Vec // a vector along an axis that is not periodic may be zero
	Periodic [3]bool
}

// HasVectors reports whether any cell vector is given.
func (c Cell) HasVectors() bool { return c.Vectors != [3]Vec{} }

// IsPeriodic reports whether any axis is periodic.
func (c Cell) IsPeriodic() bool { return c.Periodic != [3]bool{} }

// Volume returns the cell's volume, which is 0 without three vectors.
func (c Cell) Volume() float64 {
	return math.Abs(c.Vectors[0].Dot(c.Vectors[1].Cross(c.Vectors[2])))
}

// Cartesian converts fractional coordinates.
func (c Cell) Cartesian(f Vec) Vec {
	return c.Vectors[0].Scale(f[0]).Add(c.Vectors[1].Scale(f[1])).Add(c.Vectors[2].Scale(f[2]))
}

// CellFromParameters makes a periodic cell with a along x and b in the xy
// plane, from lengths and angles in degrees. Angles that no cell can have give
// a flat one.
func CellFromParameters(lengths, angles Vec) Cell {
	var cos Vec
	for i, angle := range angles {
		if angle != 90 { // keep right angles exact
			cos[i] = math.Cos(angle * math.Pi / 180)
		}
	}
	sinGamma := math.Sqrt(1 - cos[2]*cos[2])
	c := Vec{cos[1], 0, 0}
	if sinGamma > 0 {
		c[1] = (cos[0] - cos[1]*cos[2]) / sinGamma
		c[2] = math.Sqrt(max(0, 1-c.Dot(c)))
	}
	return Cell{
		Vectors:  [3]Vec{{lengths[0], 0, 0}, Vec{cos[2], sinGamma, 0}.Scale(lengths[1]), c.Scale(lengths[2])},
		Periodic: [3]bool{true, true, true},
	}
}

// CellFromNumbers makes a periodic cell from three lengths, three lengths and
// three angles in degrees, or three vectors. No numbers give no cell. The error
// reads on from the name of the list.
func CellFromNumbers(numbers []float64) (Cell, error) {
	cell := Cell{Periodic: [3]bool{true, true, true}}
	switch len(numbers) {
	case 0:
		return Cell{}, nil
	case 3, 6:
		lengths, angles := Vec(numbers), Vec{90, 90, 90}
		copy(angles[:], numbers[3:])
		if min(lengths[0], lengths[1], lengths[2], angles[0], angles[1], angles[2]) <= 0 || max(angles[0], angles[1], angles[2]) >= 180 {
			return Cell{}, errors.New("needs lengths above 0, and angles between 0 and 180 degrees")
		}
		cell = CellFromParameters(lengths, angles)
	case 9:
		cell.Vectors = [3]Vec{Vec(numbers), Vec(numbers[3:]), Vec(numbers[6:])}
	default:
		return Cell{}, fmt.Errorf("has %d numbers; give 3 lengths, 3 lengths and 3 angles, or the 9 numbers of the vectors a, b and c", len(numbers))
	}
	const flatness = 1e-7 // above the round-off of angles that close up
	if v := cell.Vectors; !(cell.Volume() > flatness*v[0].Norm()*v[1].Norm()*v[2].Norm()) {
		return Cell{}, errors.New("is flat: its vectors lie in one plane; correct it")
	}
	return cell, nil
}

// Reduced returns a cell of the same lattice whose periodic vectors are short
// and nearly at right angles, so that its thickness is that of the lattice.
func (c Cell) Reduced() Cell {
	for c.shorten() {
		continue
	}
	return c
}

// shorten takes from each periodic vector the multiples of the others that make
// it shorter, and reports whether there were any.
func (c *Cell) shorten() (changed bool) {
	for i, others := range [3][2]int{{1, 2}, {2, 0}, {0, 1}} {
		if !c.Periodic[i] {
			continue
		}
		v, a, b := &c.Vectors[i], &c.Vectors[others[0]], &c.Vectors[others[1]]
		hasA, hasB := c.Periodic[others[0]], c.Periodic[others[1]]
		changed = hasA && v.shortenBy(a[0], a[1], a[2]) || changed
		changed = hasB && v.shortenBy(b[0], b[1], b[2]) || changed
		if hasA && hasB {
			changed = v.shortenBy(a[0]+b[0], a[1]+b[1], a[2]+b[2]) || changed
			changed = v.shortenBy(a[0]-b[0], a[1]-b[1], a[2]-b[2]) || changed
		}
	}
	return changed
}

// shortenBy takes scalars, since copying vectors costs more than the arithmetic.
func (v *Vec) shortenBy(x, y, z float64) bool {
	along, size := v[0]*x+v[1]*y+v[2]*z, x*x+y*y+z*z
	if !(2*math.Abs(along) > size) {
		return false
	}
	// The margin ends the search where vectors lie in one plane, or tie.
	shorter := v.Sub(Vec{x, y, z}.Scale(math.Round(along / size)))
	if !(shorter.Dot(shorter) < 0.999*v.Dot(*v)) {
		return false
	}
	*v = shorter
	return true
}

// Reciprocal returns the vectors whose dot products with a position are its
// fractional coordinates. The cell must not be flat.
func (c Cell) Reciprocal() [3]Vec {
	a, b, d := c.Vectors[0], c.Vectors[1], c.Vectors[2]
	inverse := 1 / a.Dot(b.Cross(d))
	return [3]Vec{b.Cross(d).Scale(inverse), d.Cross(a).Scale(inverse), a.Cross(b).Scale(inverse)}
}

// Completed returns the cell with each vector that is not periodic replaced by
// a unit vector at right angles to the others.
func (c Cell) Completed() Cell {
	known := c.Periodic
	for axis := range 3 {
		if known[axis] {
			continue
		}
		next, last := (axis+1)%3, (axis+2)%3
		var normal Vec
		switch {
		case known[next] && known[last]:
			normal = c.Vectors[next].Cross(c.Vectors[last])
		case known[next]:
			normal = perpendicular(c.Vectors[next])
		case known[last]:
			normal = perpendicular(c.Vectors[last])
		default:
			normal[axis] = 1
		}
		c.Vectors[axis], known[axis] = normal.Scale(1/normal.Norm()), true
	}
	return c
}

func perpendicular(v Vec) Vec {
	if math.Abs(v[0]) > math.Abs(v[2]) {
		return Vec{-v[1], v[0], 0}
	}
	return Vec{0, -v[2], v[1]}
}
