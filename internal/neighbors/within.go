package neighbors

//go:generate go run -C ../soap/gen ./within -out ../../neighbors/within_amd64.s -stubs ../../neighbors/stubs_amd64.go -pkg neighbors

// withinPlain lists in found the points of the spans whose squared distance from
// center is below limit, and returns their number. The vector kernel reads and
// writes up to Slack items further.
func withinPlain(found []int32, x, y, z []float64, spans []span, center *[3]float64, limit float64) int {
	n, cx, cy, cz := 0, center[0], center[1], center[2]
	for _, s := range spans {
		xs, ys, zs := x[s.first:s.end], y[s.first:s.end], z[s.first:s.end]
		for i := range xs {
			dx, dy, dz := xs[i]-cx, ys[i]-cy, zs[i]-cz
			found[n] = s.first + int32(i)
			if dx*dx+dy*dy+dz*dz < limit {
				n++
			}
		}
	}
	return n
}
