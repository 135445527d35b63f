package pose

import (
	"math"

	"soapmap/internal/atoms"
)

// view is a right-handed frame: right, up, and towards the viewer.
type view [3]atoms.Vec

func unit(v atoms.Vec) atoms.Vec { return v.Scale(1 / v.Norm()) }

// along returns a view along a direction.
func along(direction atoms.Vec) view {
	towards, right := unit(direction), atoms.Vec{1, 0, 0}
	if math.Abs(towards[0]) > 0.9 {
		right = atoms.Vec{0, 1, 0}
	}
	up := unit(towards.Cross(right))
	return view{up.Cross(towards), up, towards}
}

// of returns the coordinates of a point in the view.
func (v view) of(at atoms.Vec) atoms.Vec { return atoms.Vec{v[0].Dot(at), v[1].Dot(at), v[2].Dot(at)} }

// turned returns the view turned about one of its own axes.
func (v view) turned(axis int, degrees float64) view {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	a, b := (axis+1)%3, (axis+2)%3
	v[a], v[b] = v[a].Scale(cos).Add(v[b].Scale(sin)), v[b].Scale(cos).Sub(v[a].Scale(sin))
	return v
}

// levelled turns the view about the line of sight, until the vectors lie as level as they can.
func (v view) levelled(vectors []atoms.Vec) view {
	var sines, cosines float64 // of twice the angle, as a vector counts like its opposite
	for _, vector := range vectors {
		p := v.of(vector)
		sines, cosines = sines+2*p[0]*p[1], cosines+p[0]*p[0]-p[1]*p[1]
	}
	return v.turned(2, math.Atan2(sines, cosines)*90/math.Pi)
}

// clearestView returns the side from which the fewest balls hide each other, with the long axis level.
func clearestView(balls []Ball) view {
	const directions, goldenAngle = 96, 2.399963229728653
	best, least := view{}, math.Inf(1)
	for i := range directions { // evenly over a hemisphere
		z := (float64(i) + 0.5) / directions
		sin, cos := math.Sincos(goldenAngle * float64(i))
		v := along(atoms.Vec{math.Sqrt(1-z*z) * cos, math.Sqrt(1-z*z) * sin, z})
		if hidden := crowding(balls, v); hidden < least {
			best, least = v, hidden
		}
	}
	offsets := make([]atoms.Vec, len(balls))
	for i, ball := range balls {
		offsets[i] = ball.At
	}
	middle := mean(offsets)
	for i := range offsets {
		offsets[i] = offsets[i].Sub(middle)
	}
	return best.levelled(offsets)
}

// crowding grows as balls come near each other in the picture, and most for the marked ones.
func crowding(balls []Ball, v view) float64 {
	const near = 1.6 // Å
	seen, weights := make([]atoms.Vec, len(balls)), make([]float64, len(balls))
	for i, ball := range balls {
		if seen[i], weights[i] = v.of(ball.At), 1; ball.Marked {
			weights[i] = 3
		} else if ball.Faded {
			weights[i] = 0.4
		}
	}
	sum := 0.0
	for i, a := range seen {
		for j, b := range seen[:i] {
			if overlap := 1 - ((a[0]-b[0])*(a[0]-b[0])+(a[1]-b[1])*(a[1]-b[1]))/(near*near); overlap > 0 {
				sum += weights[i] * weights[j] * overlap * overlap * overlap
			}
		}
	}
	return sum
}

// cover measures the area that the points around middle hide in a view. It is
// least along the rows, channels and layers of a crystal.
func cover(points []atoms.Vec, middle atoms.Vec, v view) (pixels int) {
	const pixel, side = 0.3, 128 // Å, and pixels; what lies further out wraps around
	var covered [side][side]bool
	for _, at := range points {
		p := v.of(at.Sub(middle)).Scale(1 / pixel)
		x, y := int(math.Floor(p[0])), int(math.Floor(p[1]))
		for corner := range 4 {
			if own := &covered[(x+corner/2)&(side-1)][(y+corner%2)&(side-1)]; !*own {
				*own, pixels = true, pixels+1
			}
		}
	}
	return pixels
}
