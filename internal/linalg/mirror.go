package linalg

import "gonum.org/v1/gonum/mat"

// MirrorLower copies the strict lower triangle of the square matrix a to the upper one.
func MirrorLower(a *mat.Dense) { mirror(squareView(a)) }

// MirrorUpper copies the strict upper triangle of the square matrix a to the lower one.
func MirrorUpper(a *mat.Dense) { mirror(squareView(a).t()) }

// mirror copies the lower triangle of v to the upper one, a cache-sized block at a time.
func mirror(v view) {
	const size = 64
	spread(ceilDiv(v.rows, size), 4*v.rows*v.rows, func(strip int) {
		j := strip * size
		for i := j + size; i < v.rows; i += size {
			copyView(v.t().block(i, i+size, j, j+size), v.block(i, i+size, j, j+size))
		}
		corner := v.block(j, j+size, j, j+size)
		for i := range corner.rows {
			for p := range i {
				corner.from(p, i)[0] = corner.at(i, p)
			}
		}
	})
}
