package bonds

import (
	"math"

	"soapmap/internal/atoms"
)

// collinear is the sine of a bond angle below which it defines no plane.
const collinear = 1e-6

// Angle is in degrees. Unlike the arc cosine, this form is accurate near 180°.
func Angle(a, b atoms.Vec) float64 {
	return math.Atan2(a.Cross(b).Norm(), a.Dot(b)) * 180 / math.Pi
}

// Torsion is the IUPAC angle about b between the steps a and c, in degrees. It
// is NaN if two successive steps lie in a line.
func Torsion(a, b, c atoms.Vec) float64 {
	front, back := a.Cross(b), b.Cross(c)
	if front.Norm() <= collinear*a.Norm()*b.Norm() || back.Norm() <= collinear*b.Norm()*c.Norm() {
		return math.NaN()
	}
	return math.Atan2(b.Norm()*a.Dot(back), front.Dot(back)) * 180 / math.Pi
}
