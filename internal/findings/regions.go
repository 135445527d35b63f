package findings

import (
	"slices"

	"soapmap/internal/base/parallel"
)

// Regions gives a group to any place on a map: that of the nearest of some
// points, if it is within Reach. The zero value has no groups.
type Regions struct {
	X, Y    []float64
	Element []int // whose atoms a point stands for, or 0 for any sample
	Group   []int // from 1, or 0 for none
	Reach   float64
}

// IsEmpty reports whether there are no groups.
func (r *Regions) IsEmpty() bool { return r == nil || len(r.X) == 0 }

// Assign returns the group of each of n samples, or 0. place is called from
// several threads, and returns the first two coordinates and, of an atom, its
// atomic number.
func (r *Regions) Assign(n int, place func(i int) (x, y float64, element int)) []int32 {
	groups := make([]int32, n)
	if r.IsEmpty() {
		return groups
	}
	planes := map[int]*plane{}
	for _, e := range slices.Compact(slices.Sorted(slices.Values(r.Element))) {
		planes[e] = newPlane(r.X, r.Y, Where(len(r.X), func(i int) bool { return r.Element[i] == e }))
	}
	parallel.Ranges(n, 1024, func(_, lo, hi int) {
		var found []neighbour
		for i := lo; i < hi; i++ {
			x, y, element := place(i)
			points := planes[element]
			if points == nil {
				points = planes[0]
			}
			if points == nil {
				continue
			}
			if found = points.nearest(found, x, y, 1); len(found) > 0 && found[0].distance <= r.Reach {
				groups[i] = int32(r.Group[found[0].index])
			}
		}
	})
	return groups
}
