package neighbors

import "soapmap/internal/atoms"

// within lists in found the points of the spans whose squared distance from
// center is below limit, and returns their number.
func within(found []int32, p *Points, spans []span, center atoms.Vec, limit float64) int {
	n, cx, cy, cz := 0, center[0], center[1], center[2]
	for _, s := range spans {
		xs, ys, zs := p.X[s.first:s.end], p.Y[s.first:s.end], p.Z[s.first:s.end]
		for i := range xs {
			x, y, z := xs[i]-cx, ys[i]-cy, zs[i]-cz
			found[n] = s.first + int32(i)
			if x*x+y*y+z*z < limit {
				n++
			}
		}
	}
	return n
}
