package findings

import (
	"cmp"
	"math"
	"slices"
)

const (
	// fringe is how far below the median of its peak a point's log density may be,
	// for the point to be in the core. That leaves out 2% of a Gaussian.
	fringe = 3.2
	// mostPeaks bounds those that groups are made of: the largest.
	mostPeaks = 24
	// A point is in no peak if its third neighbour is further than lonely, in
	// units of the map's spread.
	lonely = 0.5
)

// cluster is the core of a peak, a core with its fringe, or the union of two clusters.
type cluster struct {
	patches []int // see landscape.patches
	parts   []*cluster
}

// patches returns 2k for each point in the core of peak k, 2k+1 for each in its
// fringe, and -1 for the rest, and the number of peaks. There are none unless two
// have least samples.
func (l *landscape) patches(least int) (patch []int, peaks int) {
	members, sizes := make([][]int, len(l.x)), make([]int, len(l.x))
	for i, top := range l.basins() {
		if near := l.near[i]; l.weight[i] > 3 || near[min(3, len(near)-1)].distance <= lonely*l.scale {
			members[top], sizes[top] = append(members[top], i), sizes[top]+l.weight[i]
		}
	}
	tops := Where(len(sizes), func(top int) bool { return sizes[top] > 0 })
	slices.SortStableFunc(tops, func(a, b int) int { return sizes[b] - sizes[a] })
	patch = slices.Repeat([]int{-1}, len(l.x))
	if len(tops) < 2 || sizes[tops[1]] < least {
		return patch, 0
	}
	tops = tops[:min(len(tops), mostPeaks)]
	for k, top := range tops {
		var densities []float64 // of each sample
		for _, i := range members[top] {
			densities = append(densities, slices.Repeat(l.density[i:i+1], l.weight[i])...)
		}
		floor := Quantile(densities, 0.5) - fringe
		for _, i := range members[top] {
			if patch[i] = 2 * k; l.density[i] < floor {
				patch[i]++
			}
		}
	}
	return patch, len(tops)
}

// tree joins the peaks two at a time, those with the shortest step between
// their cores first. A step from a sparse part of the map counts as long.
func (l *landscape) tree(patch []int, peaks int) *cluster {
	type step struct {
		from, to int
		length   float64
	}
	clusters, cores := make([]*cluster, peaks), make([][]int, peaks)
	for k := range clusters {
		clusters[k], cores[k] = &cluster{patches: []int{2 * k}}, Where(len(patch), func(i int) bool { return patch[i] == 2*k })
		if slices.Contains(patch, 2*k+1) {
			clusters[k] = &cluster{patches: []int{2 * k, 2*k + 1}, parts: []*cluster{clusters[k]}}
		}
	}
	radius := func(i int) float64 { return l.near[i][min(linked, len(l.near[i])-1)].distance }
	var steps []step
	var found []neighbour
	for to := range cores { // the larger of the two
		others := newPlane(l.x, l.y, cores[to])
		for from := to + 1; from < peaks; from++ {
			shortest := math.Inf(1)
			for _, i := range cores[from] {
				found = others.nearest(found, l.x[i], l.y[i], 1)
				shortest = min(shortest, found[0].distance+min(radius(i), radius(found[0].index)))
			}
			steps = append(steps, step{from, to, shortest})
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(a.length, b.length) })
	for _, s := range steps {
		if a, b := clusters[s.from], clusters[s.to]; a != b {
			joined := &cluster{patches: slices.Concat(a.patches, b.patches), parts: []*cluster{a, b}}
			for _, p := range joined.patches {
				clusters[p/2] = joined
			}
		}
	}
	return clusters[0]
}
