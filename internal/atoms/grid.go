package atoms

import (
	"iter"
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
	axes       [3]gridAxis
	points     []point
	first      []chain // by hash of a bin
	shift      int
	warmed     int32 // keeps the reads of AddAll from being optimised away
}

// gridAxis cuts one cell vector into bins, and each bin into 2^stepBits steps, so
// that a point's bin takes no branch to find.
type gridAxis struct {
	steps float64 // in the cell
	reach int64   // the radius, in steps
	mask  int64   // wraps a bin's number, as a periodic axis has a power of two of them
}

const stepBits = 16

// step returns the one that a fractional coordinate falls in.
func (a *gridAxis) step(fractional float64) int64 {
	// The offset keeps edges off the round coordinates where atoms like to sit.
	const offset = 21_000
	return int64(fractional*a.steps) + offset
}

func (a *gridAxis) bin(step int64) int64 { return step >> stepBits & a.mask }

// margin is negative if the next bin is within reach.
func (a *gridAxis) margin(step int64) int64 { return (step+a.reach)&(1<<stepBits-1) - 2*a.reach }

// within returns the first and the last bin within reach, which may be the same.
func (a *gridAxis) within(fractional float64) (first, last int64) {
	step := a.step(fractional)
	return a.bin(step - a.reach), a.bin(step + a.reach)
}

// point is a stored one. It is no Vec, which Go would copy through memory.
type point struct {
	x, y, z float64 // fractional
	next    int32   // 1 + the point before it in its chain
}

// chain is the points whose bins share a slot.
type chain struct {
	last int32 // 1 + the last point added
	// tags has a bit for each bin, which spares fetching the points of other bins.
	tags uint32
}

// Reset empties the grid, and sizes it for about n points.
func (g *Grid) Reset(cell Cell, radius float64, n int) {
	g.cell, g.radius = cell.Reduced().Completed(), radius
	g.reciprocal = g.cell.Reciprocal()
	// Bins much wider than the radius make most searches stay in one bin.
	width := max(2.01*radius, min(50*radius, 3))
	for i, r := range g.reciprocal {
		thickness := 1 / r.Norm()
		bins, mask := thickness/width, int64(-1)
		if cell.Periodic[i] {
			mask = 1<<bits.Len64(uint64(bins)/2) - 1
			bins = float64(mask + 1)
		}
		const rounding = 2
		steps := bins * (1 << stepBits)
		g.axes[i] = gridAxis{steps, int64(min(radius/thickness*steps+rounding, 1<<stepBits/2)), mask}
	}
	size := bits.Len(uint(2*n + 1))
	g.shift = 64 - size
	g.first = slices.Grow(g.first[:0], 1<<size)[:1<<size]
	clear(g.first)
	g.points = slices.Grow(g.points[:0], n)
}

// Add stores a point. Points are numbered from 0.
func (g *Grid) Add(position Vec) {
	var at place
	g.locate(&position, &at)
	g.store(&at)
}

// AddAll stores points, and yields each that has an earlier one within the
// radius, with that one.
func (g *Grid) AddAll(positions []Vec) iter.Seq2[int, int] {
	return func(yield func(point, earlier int) bool) {
		var places [32]place
		for batch := range slices.Chunk(positions, len(places)) {
			first := len(g.points)
			for i := range batch {
				g.locate(&batch[i], &places[i])
			}
			// In a large frame each slot is a cache miss; read in a row, they overlap.
			warmed := g.warmed
			for i := range batch {
				warmed += g.first[places[i].slot].last
			}
			g.warmed = warmed
			for i := range batch {
				at, earlier := &places[i], -1
				if at.nearEdge || g.first[at.slot].tags&at.tag != 0 {
					g.search(at, func(point int, _ float64) bool { earlier = point; return false })
				}
				if g.store(at); earlier >= 0 && !yield(first+i, earlier) {
					return
				}
			}
		}
	}
}

// Near calls visit for the stored points within the radius of position, now and
// then twice for one point, until visit returns false.
func (g *Grid) Near(position Vec, visit func(point int, distance float64) bool) {
	var at place
	g.locate(&position, &at)
	g.search(&at, visit)
}

// place is where a point falls in the grid.
type place struct {
	x, y, z  float64 // fractional
	slot     uint64
	tag      uint32
	nearEdge bool // another bin is within reach
}

func (g *Grid) locate(p *Vec, at *place) {
	along := func(r *Vec) float64 { return r[0]*p[0] + r[1]*p[1] + r[2]*p[2] }
	x, y, z := along(&g.reciprocal[0]), along(&g.reciprocal[1]), along(&g.reciprocal[2])
	a, b, c := &g.axes[0], &g.axes[1], &g.axes[2]
	i, j, k := a.step(x), b.step(y), c.step(z)
	at.x, at.y, at.z, at.nearEdge = x, y, z, a.margin(i)|b.margin(j)|c.margin(k) < 0
	at.slot, at.tag = g.slot(a.bin(i), b.bin(j), c.bin(k))
}

func (g *Grid) store(at *place) {
	own := &g.first[at.slot]
	g.points = append(g.points, point{at.x, at.y, at.z, own.last})
	own.last, own.tags = int32(len(g.points)), own.tags|at.tag
}

func (g *Grid) search(at *place, visit func(point int, distance float64) bool) {
	firstX, lastX := g.axes[0].within(at.x)
	firstY, lastY := g.axes[1].within(at.y)
	firstZ, lastZ := g.axes[2].within(at.z)
	for x := firstX; ; x = lastX {
		for y := firstY; ; y = lastY {
			for z := firstZ; ; z = lastZ {
				slot, tag := g.slot(x, y, z)
				for i := g.first[slot].last; i > 0 && g.first[slot].tags&tag != 0; i = g.points[i-1].next {
					if d := g.distance(at, &g.points[i-1]); d < g.radius && !visit(int(i-1), d) {
						return
					}
				}
				if z == lastZ {
					break
				}
			}
			if y == lastY {
				break
			}
		}
		if x == lastX {
			return
		}
	}
}

func (g *Grid) slot(x, y, z int64) (slot uint64, tag uint32) {
	hash := uint64(x)*0x9e3779b97f4a7c15 + uint64(y)*0xc2b2ae3d27d4eb4f + uint64(z)*0x165667b19e3779f9
	return hash >> (g.shift & 63), 1 << (hash >> 16 & 31)
}

func (g *Grid) distance(a *place, b *point) float64 {
	var x, y, z float64
	for axis, d := range [...]float64{a.x - b.x, a.y - b.y, a.z - b.z} {
		v := &g.cell.Vectors[axis]
		if g.cell.Periodic[axis] {
			d -= math.RoundToEven(d)
		}
		x, y, z = x+d*v[0], y+d*v[1], z+d*v[2]
	}
	return math.Sqrt(x*x + y*y + z*z)
}
