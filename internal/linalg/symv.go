package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A symmetricProduct multiplies a few vectors by the symmetric matrix whose lower
// triangle is in a. Memory sets the pace, so each element is read once, for both
// of its places and for all vectors.
type symmetricProduct struct {
	a       view
	partial Buffer
}

// symmetricStrips is the number of tasks. Each has sums of its own, so it must not depend on the threads.
const symmetricStrips = 32

// apply sets y[v] = A x[v] for each v.
func (p *symmetricProduct) apply(y, x [][]float64) {
	n := p.a.rows
	partial := viewOf(p.partial.Shaped(symmetricStrips*len(x), n))
	start := func(strip int) int { // strips of equal area
		return min(n, roundUp(int(float64(n)*math.Sqrt(float64(strip)/symmetricStrips)), 4))
	}
	spread(symmetricStrips, 4*n*n, func(strip int) {
		sums, end := partial.rowRange(strip*len(x), (strip+1)*len(x)), start(strip+1)
		for v := range x {
			clear(sums.row(v)[:end])
		}
		for i := start(strip); i < end; i += 4 {
			p.addRows(sums, x, i)
		}
	})
	for v := range y {
		clear(y[v])
		for strip := range symmetricStrips {
			end := start(strip + 1)
			floats.Add(y[v][:end], partial.row(strip*len(x) + v)[:end])
		}
	}
}

// addRows adds the share of the four rows from i, or of those that are left.
func (p *symmetricProduct) addRows(sums view, x [][]float64, i int) {
	const cached = 512 // columns of four rows that stay in the first cache for the next vector
	end, done := min(i+4, p.a.rows), 0
	for ; end == i+4 && done < i; done += min(cached, i-done) {
		for v := range x {
			y := sums.row(v)
			kernels.addSymmetric(min(cached, i-done), p.a.from(i, done), p.a.rowStep, x[v][done:], y[done:], x[v][i:], y[i:])
		}
	}
	for v := range x {
		y := sums.row(v)
		for r := i; r < end; r++ {
			row := p.a.row(r)
			for j := done; j < r; j++ {
				y[r] += row[j] * x[v][j]
				y[j] += row[j] * x[v][r]
			}
			y[r] += row[r] * x[v][r]
		}
	}
}
