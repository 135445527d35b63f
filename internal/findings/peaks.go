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
	linked = 14
	// prominence is the number of standard errors by which a peak must stand
	// above the pass to a higher one.
	prominence = 3.4
)

// landscape is the density of a map's points.
type landscape struct {
	x, y    []float64
	scale   float64 // the spread
	weight  []int   // the samples at each point
	wanted  float64 // the samples that a density is estimated from
	near    [][]neighbour
	density []float64 // its logarithm
	noise   []float64 // the variance of that
}

// newLandscape estimates the density at each point from the radius that holds √n samples.
func newLandscape(x, y []float64, rows []int, scale float64) *landscape {
	l := &landscape{scale: scale}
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
	l.wanted = float64(k) * float64(slices.Sorted(slices.Values(l.weight))[n/2])
	points := newPlane(l.x, l.y, Every(n))
	l.near, l.density, l.noise = make([][]neighbour, n), make([]float64, n), make([]float64, n)
	parallel.For(n, func(_, i int) {
		l.near[i] = points.nearest(make([]neighbour, 0, k+1), l.x[i], l.y[i], k+1)
		var sum, squares, radius float64
		for _, other := range l.near[i] {
			w := float64(l.weight[other.index])
			if sum, squares, radius = sum+w, squares+w*w, other.distance; sum > l.wanted {
				break
			}
		}
		l.density[i] = math.Log(sum) - 2*math.Log(max(radius, cellSide*scale))
		l.noise[i] = squares/(sum*sum) + (math.Pow(2/l.dimension(l.near[i]), 2)-1)/float64(k)
	})
	return l
}

// dimension is 1 for points on a line, and 2 for those that fill a disc. Along a
// line, the logarithm of the radius is twice as noisy.
func (l *landscape) dimension(points []neighbour) float64 {
	var x, y, xx, xy, yy float64
	for _, p := range points {
		dx, dy := l.x[p.index]-l.x[points[0].index], l.y[p.index]-l.y[points[0].index]
		x, y, xx, xy, yy = x+dx, y+dy, xx+dx*dx, xy+dx*dy, yy+dy*dy
	}
	n := float64(len(points))
	xx, xy, yy = xx-x*x/n, xy-x*y/n, yy-y*y/n
	if xx+yy <= 0 {
		return 2
	}
	return 1 + 2*math.Sqrt(max(0, xx*yy-xy*xy))/(xx+yy)
}

// basins returns for each point the top of the peak that it belongs to. Going
// down in density, a point joins its nearest neighbour that is already placed, or
// starts a peak. A peak that stands out no more than noise joins the next.
func (l *landscape) basins() []int {
	order := Every(len(l.x))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(l.density[j], l.density[i]) })
	above := slices.Repeat([]int{-1}, len(order))
	top := func(i int) int {
		for above[i] != i {
			i, above[i] = above[i], above[above[i]]
		}
		return i
	}
	for _, i := range order {
		if float64(l.weight[i]) > l.wanted { // a stack of copies is a peak by itself
			above[i] = i
			continue
		}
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
				// Beside a stack of copies a point is dense, but its steps may be long.
				pass := min(l.density[i], math.Log(l.wanted)-2*math.Log(other.distance/2))
				if l.density[low]-pass < prominence*math.Sqrt(l.noise[low]+l.noise[i]) {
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

// reach covers the gaps between all but the loneliest points.
func (l *landscape) reach() float64 {
	gaps := make([]float64, len(l.near))
	for i, near := range l.near {
		gaps[i] = near[min(1, len(near)-1)].distance
	}
	return max(0.2*l.scale, 3*Quantile(gaps, 0.9))
}
