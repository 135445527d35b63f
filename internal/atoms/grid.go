package atoms

import (
	"math"
	"math/bits"
	"slices"
)

// Grid finds points that lie within a short distance of each other, across
// periodic boundaries, in constant time per point. It looks at the nearest
// image only, which is exact if the cell is thicker than twice the distance.
// The zero value is ready for Reset.
type Grid struct {
	cell       Cell // completed
	reciprocal [3]Vec
	radius     float64
	bins       Vec // per cell vector
	reach      Vec // the radius, in bins
	points     []Vec
	first      []int32 // by hash of a bin: 1 + the last point added there
	next       []int32
	shift      int
}

// Reset empties the grid, and sizes it for about n points.
func (g *Grid) Reset(cell Cell, radius float64, n int) {
	g.cell, g.radius = cell.Completed(), radius
	g.reciprocal = g.cell.Reciprocal()
	// Bins much wider than the radius make most searches stay in one bin.
	width := max(2*radius, min(32*radius, 3))
	for axis, r := range g.reciprocal {
		thickness := 1 / r.Norm()
		g.bins[axis] = thickness / width
		if cell.Periodic[axis] {
			g.bins[axis] = max(1, math.Floor(g.bins[axis]))
		}
		g.reach[axis] = min(0.5, radius/thickness*g.bins[axis])
	}
	size := bits.Len(uint(2*n + 1))
	g.shift = 64 - size
	g.first = slices.Grow(g.first[:0], 1<<size)[:1<<size]
	clear(g.first)
	g.points, g.next = slices.Grow(g.points[:0], n), slices.Grow(g.next[:0], n)
}

// Add stores a point. Points are numbered from 0.
func (g *Grid) Add(position Vec) {
	f := g.fractional(position)
	slot := g.slot(g.bin(0, f[0], 0), g.bin(1, f[1], 0), g.bin(2, f[2], 0))
	g.points, g.next = append(g.points, f), append(g.next, g.first[slot])
	g.first[slot] = int32(len(g.points))
}

// Near calls visit for the stored points within the radius of position, now and
// then twice for one point, until visit returns false.
func (g *Grid) Near(position Vec, visit func(point int, distance float64) bool) {
	f := g.fractional(position)
	var bins [3][2]int64
	var counts [3]int
	for axis := range 3 {
		bins[axis] = [2]int64{g.bin(axis, f[axis], -g.reach[axis]), g.bin(axis, f[axis], g.reach[axis])}
		if counts[axis] = 1; bins[axis][0] != bins[axis][1] {
			counts[axis] = 2
		}
	}
	for _, x := range bins[0][:counts[0]] {
		for _, y := range bins[1][:counts[1]] {
			for _, z := range bins[2][:counts[2]] {
				for i := g.first[g.slot(x, y, z)]; i > 0; i = g.next[i-1] {
					if d := g.distance(&f, &g.points[i-1]); d < g.radius && !visit(int(i-1), d) {
						return
					}
				}
			}
		}
	}
}

func (g *Grid) fractional(p Vec) (f Vec) {
	for axis := range f {
		r := &g.reciprocal[axis]
		x := r[0]*p[0] + r[1]*p[1] + r[2]*p[2]
		if g.cell.Periodic[axis] {
			x -= math.Floor(x)
		}
		f[axis] = x
	}
	return f
}

// bin puts the edges of bins off the round coordinates where atoms like to sit.
func (g *Grid) bin(axis int, fractional, offset float64) int64 {
	bin := math.Floor(fractional*g.bins[axis] + offset + 0.57)
	for g.cell.Periodic[axis] && bin >= g.bins[axis] {
		bin -= g.bins[axis]
	}
	return int64(bin)
}

func (g *Grid) slot(x, y, z int64) uint64 {
	return (uint64(x)*0x9e3779b97f4a7c15 + uint64(y)*0xc2b2ae3d27d4eb4f + uint64(z)*0x165667b19e3779f9) >> g.shift
}

func (g *Grid) distance(a, b *Vec) float64 {
	var x, y, z float64
	for axis := range 3 {
		d, v := a[axis]-b[axis], &g.cell.Vectors[axis]
		if g.cell.Periodic[axis] {
			d -= math.RoundToEven(d)
		}
		x, y, z = x+d*v[0], y+d*v[1], z+d*v[2]
	}
	return math.Sqrt(x*x + y*y + z*z)
}
