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
	bins       Vec // per cell vector
	reach      Vec // the radius, in bins
	points     []Vec
	first      []chain // by hash of a bin
	next       []int32
	shift      int
	warmed     int32 // keeps the reads of AddAll from being optimised away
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
	width := max(2*radius, min(64*radius, 3))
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
			for i := range batch {
				g.locate(&batch[i], &places[i])
			}
			// In a large frame each slot is a cache miss; read in a row, they overlap.
			for i := range batch {
				g.warmed += g.first[places[i].slot].last
			}
			for i := range batch {
				at, earlier := &places[i], -1
				if at.bin != at.other || g.first[at.slot].tags&at.tag != 0 {
					g.search(at, func(point int, _ float64) bool { earlier = point; return false })
				}
				if g.store(at); earlier >= 0 && !yield(len(g.points)-1, earlier) {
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
	fractional Vec
	// other is the next bin along an axis if it is within reach, or else bin.
	bin, other [3]int64
	slot       uint64
	tag        uint32
}

func (g *Grid) locate(p *Vec, at *place) {
	for axis := range at.bin {
		r := &g.reciprocal[axis]
		f := r[0]*p[0] + r[1]*p[1] + r[2]*p[2]
		// The offset keeps edges off the round coordinates where atoms like to sit.
		x := f + 0.0137
		if g.cell.Periodic[axis] {
			x -= math.Floor(x)
		}
		x *= g.bins[axis]
		bin := math.Floor(x)
		at.fractional[axis], at.bin[axis], at.other[axis] = f, int64(bin), int64(bin)
		if offset := x - bin - 0.5; math.Abs(offset) > 0.5-g.reach[axis] || bin == g.bins[axis] {
			at.other[axis] += int64(math.Copysign(1, offset))
			if n := int64(g.bins[axis]); g.cell.Periodic[axis] {
				at.bin[axis], at.other[axis] = at.bin[axis]%n, (at.other[axis]+n)%n
			}
		}
	}
	at.slot, at.tag = g.slot(at.bin[0], at.bin[1], at.bin[2])
}

func (g *Grid) store(at *place) {
	g.points, g.next = append(g.points, at.fractional), append(g.next, g.first[at.slot].last)
	g.first[at.slot] = chain{int32(len(g.points)), g.first[at.slot].tags | at.tag}
}

func (g *Grid) search(at *place, visit func(point int, distance float64) bool) {
	for x := at.bin[0]; ; x = at.other[0] {
		for y := at.bin[1]; ; y = at.other[1] {
			for z := at.bin[2]; ; z = at.other[2] {
				slot, tag := g.slot(x, y, z)
				for i := g.first[slot].last; i > 0 && g.first[slot].tags&tag != 0; i = g.next[i-1] {
					if d := g.distance(&at.fractional, &g.points[i-1]); d < g.radius && !visit(int(i-1), d) {
						return
					}
				}
				if z == at.other[2] {
					break
				}
			}
			if y == at.other[1] {
				break
			}
		}
		if x == at.other[0] {
			return
		}
	}
}

func (g *Grid) slot(x, y, z int64) (slot uint64, tag uint32) {
	hash := uint64(x)*0x9e3779b97f4a7c15 + uint64(y)*0xc2b2ae3d27d4eb4f + uint64(z)*0x165667b19e3779f9
	return hash >> g.shift, 1 << (hash >> (g.shift - 5) & 31)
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
