package neighbors

import (
	"math/bits"

	"soapmap/internal/atoms"
)

// slabs is the number of bins per cutoff along x. Along y and z there is one,
// so the neighbours of a point lie in nine runs of consecutive bins.
const slabs = 4

// grid sorts points into bins. Where the bins would far outnumber the points
// they share a table of buckets, so that vacuum costs no memory.
type grid struct {
	origin  atoms.Vec
	density float64  // bins per Å along y and z
	stepY   uint64   // buckets from a bin to the next along y
	stepZ   uint64   // and along z
	mask    uint64   // the number of buckets, less one
	start   []int32  // the first point of each bucket
	buckets []uint32 // of each point, until sort replaces them by where it went
}

// span is a range of sorted points.
type span = struct{ first, end int32 }

// layOut chooses bins of a width for n points within bounds, which leave that
// width free around every centre.
func (g *grid) layOut(bounds box, n int, width float64) {
	g.origin, g.density = bounds.low, 1/width
	bins := bounds.high.Sub(g.origin).Scale(g.density).Add(atoms.Vec{2, 2, 2})
	size := uint64(1) << bits.Len(uint(max(2*n, 1023)))
	if slabs*bins[0]*bins[1]*bins[2] <= float64(size) {
		g.stepY = uint64(slabs * bins[0])
		g.stepZ = g.stepY * uint64(bins[1])
		size = 1 << bits.Len64(g.stepZ*uint64(bins[2])-1)
	} else {
		// Multiples of these two fractions (of the plastic number) spread
		// evenly, which keeps the nine runs from overlapping.
		g.stepY = uint64(0.7548776662466927*float64(size)) | 1
		g.stepZ = uint64(0.5698402909980532*float64(size)) | 1
	}
	g.mask = size - 1
}

func (g *grid) bucket(x, y, z float64) uint64 {
	i := uint64(int64((x - g.origin[0]) * g.density * slabs))
	j := uint64(int64((y - g.origin[1]) * g.density))
	k := uint64(int64((z - g.origin[2]) * g.density))
	return (i + j*g.stepY + k*g.stepZ) & g.mask
}

// sort copies src to dst in the order of the buckets, and moves places, which
// are indices of points, along.
func (g *grid) sort(dst, src *Points, places []int32) {
	g.start, g.buckets = sized(g.start, int(g.mask)+2), sized(g.buckets, src.Len())
	clear(g.start)
	for i := range g.buckets {
		b := g.bucket(src.X[i], src.Y[i], src.Z[i])
		g.buckets[i] = uint32(b)
		g.start[b]++
	}
	var total int32
	for b, count := range g.start {
		total += count
		g.start[b] = total
	}
	dst.resize(src.Len())
	for i := src.Len() - 1; i >= 0; i-- {
		g.start[g.buckets[i]]--
		at := g.start[g.buckets[i]]
		dst.X[at], dst.Y[at], dst.Z[at], dst.Atom[at] = src.X[i], src.Y[i], src.Z[i], src.Atom[i]
		g.buckets[i] = uint32(at)
	}
	for i, place := range places {
		places[i] = int32(g.buckets[place])
	}
}

// maxSpans allows for each of the nine runs to wrap around the table's end.
const maxSpans = 18

// near appends the spans that hold every point within a bin's width of center.
func (g *grid) near(spans []span, center atoms.Vec) []span {
	corner := g.bucket(center[0], center[1], center[2]) - slabs - g.stepY - g.stepZ
	for k := range uint64(3) {
		for j := range uint64(3) {
			first := (corner + j*g.stepY + k*g.stepZ) & g.mask
			end := first + 2*slabs + 1
			if size := g.mask + 1; end > size {
				spans = append(spans, span{0, g.start[end-size]})
				end = size
			}
			spans = append(spans, span{g.start[first], g.start[end]})
		}
	}
	return spans
}
