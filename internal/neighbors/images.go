package neighbors

import (
	"math"

	"soapmap/internal/atoms"
)

// box is a range of coordinates along three axes.
type box struct{ low, high atoms.Vec }

// reach returns the fractional coordinates within a distance of the centres.
func (l *lattice) reach(centers []atoms.Vec, distance float64) (b box) {
	for k := range l.dual {
		low, high := math.Inf(1), math.Inf(-1)
		for i := range centers {
			f := dot(&centers[i], &l.dual[k])
			low, high = min(low, f), max(high, f)
		}
		skin := distance * l.dual[k].Norm()
		b.low[k], b.high[k] = low-skin, high+skin
	}
	return b
}

// bounds returns the Cartesian box around a fractional one.
func (l *lattice) bounds(fractional box) (b box) {
	for k := range l.vectors {
		for axis, x := range l.vectors[k] {
			b.low[axis] += min(x*fractional.low[k], x*fractional.high[k])
			b.high[axis] += max(x*fractional.low[k], x*fractional.high[k])
		}
	}
	return b
}

// estimate returns about how many images n atoms have in reach, and how many
// neighbours each would have if they filled it evenly.
func (l *lattice) estimate(n int, reach box, cutoff float64) (images, neighbors float64) {
	images = float64(n)
	volume := math.Abs(l.signedVolume())
	for k, extent := range reach.high.Sub(reach.low) {
		volume *= extent
		if k < l.periodic {
			images *= max(extent, 1)
		}
	}
	return images, images / volume * 4 / 3 * math.Pi * cutoff * cutoff * cutoff
}

// images fills dst with the centres and their periodic images that are in reach,
// atom by atom in a given order, and notes in places where each centre went. After
// this step there is no more periodicity to think of.
func (l *lattice) images(dst *Points, places []int32, centers []atoms.Vec, order []int32, reach box) {
	dst.resize(0)
	a, b, c := &l.vectors[0], &l.vectors[1], &l.vectors[2]
	for _, atom := range order {
		center := &centers[atom]
		var first, last [3]float64
		count, before := 1.0, 0.0
		for k := range l.periodic {
			f := dot(center, &l.dual[k])
			first[k], last[k] = math.Ceil(reach.low[k]-f), math.Floor(reach.high[k]-f)
			count, before = count*(last[k]-first[k]+1), before-count*first[k]
		}
		n := dst.Len()
		places[atom] = int32(n + int(before))
		dst.resize(n + int(count))
		xs, ys, zs, owners := dst.X, dst.Y, dst.Z, dst.Atom
		for k := first[2]; k <= last[2]; k++ {
			for j := first[1]; j <= last[1]; j++ {
				x, y, z := center[0]+j*b[0]+k*c[0], center[1]+j*b[1]+k*c[1], center[2]+j*b[2]+k*c[2]
				for i := first[0]; i <= last[0]; i++ {
					xs[n], ys[n], zs[n], owners[n] = x+i*a[0], y+i*a[1], z+i*a[2], atom
					n++
				}
			}
		}
	}
}

// byElement returns the indices of the atoms by atomic number, in dst if they fit.
func byElement(dst []int32, elements []atoms.Element) []int32 {
	var next [math.MaxUint8 + 1]int32
	var heaviest atoms.Element
	for _, e := range elements {
		next[e]++
		heaviest = max(heaviest, e)
	}
	var total int32
	for e, count := range next[:int(heaviest)+1] {
		next[e], total = total, total+count
	}
	dst = sized(dst, len(elements))
	for i, e := range elements {
		dst[next[e]] = int32(i)
		next[e]++
	}
	return dst
}
