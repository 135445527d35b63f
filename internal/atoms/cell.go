package atoms

import "math"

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
