package linalg

import "sync"

type scratch struct{ data []float64 }

// A scratchPool recycles buffers, because fresh pages cost more than packing does.
type scratchPool struct{ pool sync.Pool }

// Large buffers that all threads read are kept apart from each thread's small ones.
var sharedScratch, workerScratch scratchPool

// get returns a buffer of n arbitrary numbers.
func (p *scratchPool) get(n int) *scratch {
	s, ok := p.pool.Get().(*scratch)
	if !ok {
		s = new(scratch)
	}
	if cap(s.data) < n {
		// Go aligns allocations of this size to pages, and so to cache lines.
		const granule = 1 << 13
		s.data = NewSlice(roundUp(max(n, 2*cap(s.data)), granule))
	}
	s.data = s.data[:n]
	return s
}

func (p *scratchPool) put(s *scratch) { p.pool.Put(s) }
