package findings

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
)

// plane finds the points near a place. It sweeps along their longer side, so
// it suits some thousands of points.
type plane struct {
	x, y    []float64 // by rising x
	index   []int     // in the order given
	swapped bool      // x and y
}

// neighbour is a point and its distance.
type neighbour struct {
	index    int
	distance float64
}

func newPlane(x, y []float64, rows []int) *plane {
	index := slices.Clone(rows)
	swapped := len(rows) > 1 && stat.Variance(Pick(y, rows), nil) > stat.Variance(Pick(x, rows), nil)
	if swapped {
		x, y = y, x
	}
	slices.SortFunc(index, func(i, j int) int { return cmp.Or(cmp.Compare(x[i], x[j]), i-j) })
	return &plane{Pick(x, index), Pick(y, index), index, swapped}
}

// nearest overwrites found with the k points nearest to (x, y), nearest first.
func (p *plane) nearest(found []neighbour, x, y float64, k int) []neighbour {
	if found = found[:0]; p.swapped {
		x, y = y, x
	}
	limit := math.Inf(1) // the distances are squared until the end
	right := sort.SearchFloat64s(p.x, x)
	for left := right - 1; left >= 0 || right < len(p.x); {
		i := right
		if right == len(p.x) || left >= 0 && x-p.x[left] < p.x[right]-x {
			i = left
			left--
		} else {
			right++
		}
		dx, dy := p.x[i]-x, p.y[i]-y
		if dx*dx >= limit {
			break
		}
		square := dx*dx + dy*dy
		if !(square < limit) {
			continue
		}
		if len(found) < k {
			found = append(found, neighbour{})
		}
		place := len(found) - 1
		for ; place > 0 && found[place-1].distance > square; place-- {
			found[place] = found[place-1]
		}
		if found[place] = (neighbour{p.index[i], square}); len(found) == k {
			limit = found[k-1].distance
		}
	}
	for i := range found {
		found[i].distance = math.Sqrt(found[i].distance)
	}
	return found
}

// spread returns the square root of the total variance of some points, without
// the few that lie furthest out, which would make all others look like one.
func spread(x, y []float64, rows []int) float64 {
	x, y = Pick(x, rows), Pick(y, rows)
	midX, midY := Quantile(x, 0.5), Quantile(y, 0.5)
	distances := make([]float64, len(x))
	for i := range x {
		distances[i] = math.Hypot(x[i]-midX, y[i]-midY)
	}
	limit := 3 * Quantile(distances, 0.99)
	bulk := Where(len(x), func(i int) bool { return distances[i] <= limit })
	x, y = Pick(x, bulk), Pick(y, bulk)
	meanX, meanY := Mean(x), Mean(y)
	var sum float64
	for i := range x {
		sum += (x[i]-meanX)*(x[i]-meanX) + (y[i]-meanY)*(y[i]-meanY)
	}
	return math.Sqrt(sum / float64(len(x)))
}
