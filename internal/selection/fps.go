package selection

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// FPS picks up to count rows of x by farthest point sampling: row 0, and then
// always the row that is farthest from the picked ones. Ties go to the first.
func FPS(x *mat.Dense, count int) []int { return farthestRows(x, nil, count) }

// FPSGram is FPS for the points whose (full, symmetric) kernel matrix is k.
func FPSGram(k *mat.Dense, count int) []int { return farthestInGram(k, nil, count) }

// A cloud tracks how far points are from the picked ones.
type cloud struct {
	squares   []float64 // of each point's length
	distances []float64 // squared; 0 for a picked point or a copy of one
}

func newCloud(n int) cloud {
	return cloud{make([]float64, n), slices.Repeat([]float64{math.Inf(1)}, n)}
}

// approach takes note of a picked point, given its square and its dot product with point i.
func (c cloud) approach(i int, square, dot float64) {
	// A distance below this share of the squares is the rounding of their difference.
	const noise = 1e-13
	sum := c.squares[i] + square
	if distance := sum - 2*dot; distance <= noise*sum {
		c.distances[i] = 0
	} else if distance < c.distances[i] {
		c.distances[i] = distance
	}
}

// pick takes note of one of the cloud's own points, whose Gram matrix is k.
func (c cloud) pick(k *mat.Dense, point int) {
	for i, dot := range k.RawRowView(point) {
		c.approach(i, c.squares[point], dot)
	}
	c.distances[point] = 0
}

// farthestInGram goes on from the points that are picked already.
func farthestInGram(k *mat.Dense, picked []int, count int) []int {
	c := newCloud(k.RawMatrix().Rows)
	for i := range c.squares {
		c.squares[i] = k.At(i, i)
	}
	for _, point := range picked {
		c.pick(k, point)
	}
	for next := floats.MaxIdx(c.distances); len(picked) < count && c.distances[next] > 0; next = floats.MaxIdx(c.distances) {
		picked = append(picked, next)
		c.pick(k, next)
	}
	return picked
}
