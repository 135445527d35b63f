package dataset

import "math/rand/v2"

// Each random choice has a stream of its own, so that none shifts another.
const (
	limitStream = iota + 1
	splitStream
	subsetStream
	groupStream
)

// draw picks an exact number of items by chance as they go by.
type draw struct {
	left, wanted int
	random       *rand.Rand
}

// newDraw picks all n items if count is 0.
func newDraw(n, count int, seed, stream uint64) *draw {
	if count == 0 {
		count = n
	}
	return &draw{left: n, wanted: count, random: rand.New(rand.NewPCG(seed, stream))}
}

func (d *draw) next() bool {
	picked := d.wanted >= d.left || d.random.IntN(d.left) < d.wanted
	if d.left--; picked {
		d.wanted--
	}
	return picked
}

// Subset returns at most count of the indices, by chance and in order.
func Subset(indices []int, count int, seed uint64) []int {
	if len(indices) <= count {
		return indices
	}
	subset := Some(len(indices), count, seed)
	for i, position := range subset {
		subset[i] = indices[position]
	}
	return subset
}

// Some returns at most count of the integers below n, by chance and in order.
func Some(n, count int, seed uint64) []int {
	keep, some := newDraw(n, count, seed, subsetStream), make([]int, 0, min(n, count))
	for i := range n {
		if keep.next() {
			some = append(some, i)
		}
	}
	return some
}

// Range returns the integers from lo to hi.
func Range(lo, hi int) []int {
	indices := make([]int, hi-lo)
	for i := range indices {
		indices[i] = lo + i
	}
	return indices
}
