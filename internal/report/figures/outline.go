package figures

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// outlineOf returns a rounded, closed line around the bulk of the points.
// Stragglers stay outside, or the outlines of neighbouring groups would overlap.
func outlineOf(points []vg.Point) []vg.Point {
	const bulk, margin, steps = 0.95, 3, 16
	if len(points) == 0 {
		return nil
	}
	var padded []vg.Point
	for _, corner := range convexHull(innermost(points, bulk)) {
		for step := range steps {
			sin, cos := math.Sincos(2 * math.Pi * float64(step) / steps)
			padded = append(padded, corner.Add(point(vg.Length(margin*cos), vg.Length(margin*sin))))
		}
	}
	outline := convexHull(padded)
	return append(outline, outline[0])
}

// innermost returns the share of the points of least Mahalanobis distance from their mean.
func innermost(points []vg.Point, share float64) []vg.Point {
	n := vg.Length(len(points))
	var mean vg.Point
	for _, p := range points {
		mean = mean.Add(p.Scale(1 / n))
	}
	var xx, xy, yy vg.Length = 1, 0, 1 // a square point more, for a group that is a line
	for _, p := range points {
		d := p.Sub(mean)
		xx, xy, yy = xx+d.X*d.X/n, xy+d.X*d.Y/n, yy+d.Y*d.Y/n
	}
	far := func(p vg.Point) vg.Length {
		d := p.Sub(mean)
		return yy*d.X*d.X - 2*xy*d.X*d.Y + xx*d.Y*d.Y
	}
	sorted := slices.SortedStableFunc(slices.Values(points), func(a, b vg.Point) int { return cmp.Compare(far(a), far(b)) })
	return sorted[:int(math.Ceil(share*float64(n)))]
}

// convexHull is Andrew's monotone chain. It sorts the points.
func convexHull(points []vg.Point) []vg.Point {
	slices.SortFunc(points, func(a, b vg.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	if len(points) < 3 {
		return points
	}
	var hull []vg.Point
	for range 2 { // the lower chain, and then the upper
		start := len(hull)
		for _, p := range points {
			for n := len(hull); n-start >= 2; n = len(hull) {
				if a, b := hull[n-1].Sub(hull[n-2]), p.Sub(hull[n-2]); a.X*b.Y > a.Y*b.X {
					break
				}
				hull = hull[:n-1]
			}
			hull = append(hull, p)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(points)
	}
	return hull
}
