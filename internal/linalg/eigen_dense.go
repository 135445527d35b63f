package linalg

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const epsilon = 0x1p-52

// denseEigen returns the k largest eigenvalues, descending, and their vectors as
// rows, of the small symmetric matrix whose lower triangle is in a. It overwrites
// that triangle. It costs a fraction of a full decomposition, because the
// transformations are recorded and then applied to the k vectors alone.
func denseEigen(a view, k int) (values []float64, vectors view) {
	n, scale := a.rows, math.SmallestNonzeroFloat64/epsilon
	for i := range n {
		scale = max(scale, norm(a.row(i)[:i+1]))
	}
	for i := range n {
		floats.Scale(1/scale, a.row(i)[:i+1])
	}
	diagonal, off := tridiagonalise(a)
	rotations := diagonalise(diagonal, off)

	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(diagonal[j], diagonal[i]) })
	values, columns := make([]float64, k), newView(n, k)
	for j, i := range order[:k] {
		values[j], columns.row(i)[j] = scale*diagonal[i], 1
	}
	for _, r := range slices.Backward(rotations) {
		upper, lower := columns.row(r.row), columns.row(r.row+1)
		for j, u := range upper {
			upper[j], lower[j] = r.cos*u-r.sin*lower[j], r.sin*u+r.cos*lower[j]
		}
	}
	vectors = columns.t().clone()
	for i := 1; i < n; i++ {
		reflector := a.row(i)[:i]
		for j := range k {
			head := vectors.row(j)[:i]
			floats.AddScaled(head, -floats.Dot(head, reflector), reflector)
		}
	}
	return values, vectors
}

// tridiagonalise reduces a, whose norm is about 1, from its last row up. Row i is
// left with the v of its reflection I − vvᵀ, and off[i] couples i−1 and i.
func tridiagonalise(a view) (diagonal, off []float64) {
	diagonal, off = make([]float64, a.rows), make([]float64, a.rows)
	product := make([]float64, a.rows)
	for i := a.rows - 1; i >= 0; i-- {
		diagonal[i] = a.at(i, i)
		v, w := a.row(i)[:i], product[:i]
		length := norm(v)
		if length < epsilon*epsilon {
			clear(v)
			continue
		}
		off[i] = -math.Copysign(length, v[i-1])
		v[i-1] -= off[i]
		floats.Scale(1/math.Sqrt(length*math.Abs(v[i-1])), v)

		// With w = Av − (vᵀAv/2) v, the reflected matrix is A − vwᵀ − wvᵀ.
		for j := range i {
			row := a.row(j)
			w[j] = floats.Dot(row[:j+1], v[:j+1])
			floats.AddScaled(w[:j], v[j], row[:j])
		}
		floats.AddScaled(w, -floats.Dot(v, w)/2, v)
		for j := range i {
			row := a.row(j)[:j+1]
			floats.AddScaled(row, -v[j], w[:j+1])
			floats.AddScaled(row, -w[j], v[:j+1])
		}
	}
	return diagonal, off
}

// A rotation mixes a row with the next.
type rotation struct {
	row      int
	cos, sin float64
}

// diagonalise leaves the eigenvalues of a tridiagonal matrix, whose norm is about 1,
// in d. It takes implicit QR steps with Wilkinson's shift, which always converge.
func diagonalise(d, off []float64) []rotation {
	coupled := func(i int) bool { return math.Abs(off[i]) > epsilon*(math.Abs(d[i-1])+math.Abs(d[i])+1e-6) }
	rotations := make([]rotation, 0, len(d)*len(d))
	for last := len(d) - 1; last > 0; {
		first := last
		for first > 0 && coupled(first) {
			first--
		}
		off[first] = 0
		if first == last {
			last--
			continue
		}
		gap, e := (d[last-1]-d[last])/2, off[last]
		shift := d[last] - e*e/(gap+math.Copysign(math.Hypot(gap, e), gap))
		x, bulge := d[first]-shift, off[first+1]
		for i := first; i < last; i++ {
			length := math.Sqrt(x*x + bulge*bulge)
			if length < 1e-140 { // the squares have lost digits
				length = math.Hypot(x, bulge)
			}
			c, s := 1.0, 0.0
			if length > 0 {
				c, s = x/length, bulge/length
			}
			if i > first {
				off[i] = length
			}
			t := s*(d[i+1]-d[i]) + 2*c*off[i+1]
			d[i], d[i+1], off[i+1] = d[i]+s*t, d[i+1]-s*t, c*t-off[i+1]
			if i+1 < last {
				x, bulge, off[i+2] = off[i+1], s*off[i+2], c*off[i+2]
			}
			rotations = append(rotations, rotation{i, c, s})
		}
	}
	return rotations
}
