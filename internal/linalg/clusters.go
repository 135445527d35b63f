package linalg

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// clusters parts the listed rows of points into ascending lists of at most size
// rows that lie close together. It halves them along their principal axis.
func clusters(points view, rows []int, size int) [][]int {
	if len(rows) <= size {
		return [][]int{slices.Sorted(slices.Values(rows))}
	}
	along := principalCoordinates(points, rows)
	rows = slices.Clone(rows)
	slices.SortStableFunc(rows, func(i, j int) int { return cmp.Compare(along[i], along[j]) })

	// The cut leaves the least variance within the two parts, but neither very small.
	least := max(1, len(rows)/5)
	cut, best, sum := len(rows)/2, 0.0, 0.0
	for count := 1; count <= len(rows)-least; count++ {
		sum += along[rows[count-1]]
		if gain := sum * sum / float64(count*(len(rows)-count)); count >= least && gain > best {
			cut, best = count, gain
		}
	}
	var parts [2][][]int
	halves := [2][]int{rows[:cut], rows[cut:]}
	spread(2, 64*len(rows)*points.cols, func(i int) { parts[i] = clusters(points, halves[i], size) })
	return slices.Concat(parts[:]...)
}

// principalCoordinates returns, at the listed rows, their centred coordinates
// along about the axis of greatest variance.
func principalCoordinates(points view, rows []int) []float64 {
	const steps = 6
	along, axis := make([]float64, points.rows), slices.Clone(points.row(rows[0]))
	for range steps {
		mean := 0.0
		for _, i := range rows {
			along[i] = floats.Dot(axis, points.row(i))
			mean += along[i] / float64(len(rows))
		}
		clear(axis)
		for _, i := range rows {
			along[i] -= mean
			floats.AddScaled(axis, along[i], points.row(i))
		}
		if length := norm(axis); length > 0 {
			floats.Scale(1/length, axis)
		}
	}
	return along
}
