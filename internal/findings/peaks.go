package findings

import (
	"cmp"
	"math"
	"slices"

	"soapmap/internal/base/parallel"
)

// Lengths are in units of the map's spread.
const (
	// cellSide is the distance within which samples are one point, so that the
	// copies of a structure or an atom make no peak by themselves.
	cellSide = 0.005
	// linked is the number of neighbours that a point can join.
	linked = 10
	// prominence is the number of standard errors by which a peak must stand
	// above the pass to a higher one.
	prominence = 3
	// fringe is how far below the median of its group a point's log density may be.
	// That leaves out 2% of a Gaussian.
	fringe = 3.2
)

// landscape is the density of a map's points.
type landscape struct {
	x, y    []float64
	weight  []int // the samples at each point
	near    [][]neighbour
	density []float64 // its logarithm
	noise   []float64 // the variance of that
}

// newLandscape estimates the density at each point from the radius that holds √n samples.
func newLandscape(x, y []float64, rows []int, scale float64) *landscape {
	l := &landscape{}
	cells := map[[2]float64]int{}
	for _, i := range rows {
		cell := [2]float64{math.Floor(x[i] / (cellSide * scale)), math.Floor(y[i] / (cellSide * scale))}
		if _, ok := cells[cell]; !ok {
			cells[cell] = len(l.x)
			l.x, l.y, l.weight = append(l.x, x[i]), append(l.y, y[i]), append(l.weight, 0)
		}
		l.weight[cells[cell]]++
	}
	n := len(l.x)
	k := max(linked, int(math.Sqrt(float64(n))))
	wanted := float64(k) * float64(Quantile(toFloats(l.weight), 0.5))
	points := newPlane(l.x, l.y, Where(n, func(int) bool { return true }))
	l.near, l.density, l.noise = make([][]neighbour, n), make([]float64, n), make([]float64, n)
	parallel.For(n, func(_, i int) {
		l.near[i] = points.nearest(make([]neighbour, 0, k+1), l.x[i], l.y[i], k+1)
		var sum, squares, radius float64
		for _, other := range l.near[i] {
			w := float64(l.weight[other.index])
			if sum, squares, radius = sum+w, squares+w*w, other.distance; sum > wanted {
				break
			}
		}
		l.density[i], l.noise[i] = math.Log(sum)-2*math.Log(max(radius, cellSide*scale)), squares/(sum*sum)
	})
	return l
}

func toFloats(numbers []int) []float64 {
	converted := make([]float64, len(numbers))
	for i, n := range numbers {
		converted[i] = float64(n)
	}
	return converted
}

// basins returns for each point the top of the peak that it belongs to. Going
// down in density, a point joins its nearest neighbour that is already placed, or
// starts a peak. A peak that stands out no more than noise joins the next.
func (l *landscape) basins() []int {
	order := Where(len(l.x), func(int) bool { return true })
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(l.density[j], l.density[i]) })
	above := slices.Repeat([]int{-1}, len(order))
	top := func(i int) int {
		for above[i] != i {
			i, above[i] = above[i], above[above[i]]
		}
		return i
	}
	for _, i := range order {
		for _, other := range l.near[i][1:min(len(l.near[i]), linked+1)] {
			switch {
			case above[other.index] < 0:
			case above[i] < 0:
				above[i] = top(other.index)
			default:
				high, low := top(i), top(other.index)
				if l.density[low] > l.density[high] {
					high, low = low, high
				}
				if l.density[low]-l.density[i] < prominence*math.Sqrt(l.noise[low]+l.noise[i]) {
					above[low] = high
				}
			}
		}
		if above[i] < 0 {
			above[i] = i
		}
	}
	tops := make([]int, len(order))
	for i := range tops {
		tops[i] = top(i)
	}
	return tops
}

// peaks returns for each point its peak, from 0, or -1 if it lies in a fringe or
// on a peak of fewer than least samples. Fewer than two peaks are none.
func (l *landscape) peaks(least int) (peak []int, count int) {
	members := make([][]int, len(l.x))
	for i, top := range l.basins() {
		members[top] = append(members[top], i)
	}
	peak = slices.Repeat([]int{-1}, len(l.x))
	for _, points := range members {
		var densities []float64 // of each sample
		for _, i := range points {
			densities = append(densities, slices.Repeat(l.density[i:i+1], l.weight[i])...)
		}
		floor := Quantile(densities, 0.5) - fringe
		if len(Where(len(densities), func(i int) bool { return densities[i] >= floor })) < least {
			continue
		}
		for _, i := range points {
			if l.density[i] >= floor {
				peak[i] = count
			}
		}
		count++
	}
	if count < 2 {
		return slices.Repeat([]int{-1}, len(l.x)), 0
	}
	return peak, count
}

// cluster is a peak, or the union of two clusters.
type cluster struct {
	peaks []int
	parts []*cluster
}

// tree joins the peaks two at a time, those with the shortest step between
// them first. A step through a sparse part of the map counts as long.
func (l *landscape) tree(peak []int, count int) *cluster {
	type step struct {
		from, to int
		length   float64
	}
	members := make([][]int, count)
	for i, p := range peak {
		if p >= 0 {
			members[p] = append(members[p], i)
		}
	}
	radius := func(i int) float64 { return l.near[i][min(linked, len(l.near[i])-1)].distance }
	var steps []step
	var found []neighbour
	for to := range members {
		others := newPlane(l.x, l.y, members[to])
		for from := range to {
			shortest := math.Inf(1)
			for _, i := range members[from] {
				found = others.nearest(found, l.x[i], l.y[i], 1)
				shortest = min(shortest, found[0].distance+min(radius(i), radius(found[0].index)))
			}
			steps = append(steps, step{from, to, shortest})
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(a.length, b.length) })
	clusters := make([]*cluster, count)
	for p := range clusters {
		clusters[p] = &cluster{peaks: []int{p}}
	}
	for _, s := range steps {
		if a, b := clusters[s.from], clusters[s.to]; a != b {
			joined := &cluster{peaks: slices.Concat(a.peaks, b.peaks), parts: []*cluster{a, b}}
			for _, p := range joined.peaks {
				clusters[p] = joined
			}
		}
	}
	return clusters[0]
}
