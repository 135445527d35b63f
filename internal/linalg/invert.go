package linalg

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// InvertLower overwrites the lower triangle of l with that of L⁻¹, in n³/3
// operations. It neither reads nor writes the strict upper triangle. With the
// factor of A = LLᵀ, element (i, j) of A⁻¹ is then the dot product of columns i and j.
func InvertLower(l *mat.Dense) { invertLower(squareView(l)) }

// invertLower uses that the inverse of [A 0; B C] is [A⁻¹ 0; −C⁻¹BA⁻¹ C⁻¹].
func invertLower(l view) {
	const smallOrder = 32
	n := l.rows
	if n <= smallOrder {
		invertByRows(l)
		return
	}
	h := half(n)
	corners, below := [2]view{l.block(0, h, 0, h), l.block(h, n, h, n)}, l.block(h, n, 0, h)
	solve(corners[0].t(), false, below.t())
	solve(corners[1], true, below)
	eachRow(below.rows, h, func(i int) { floats.Scale(-1, below.row(i)) })
	spread(len(corners), h*h*h/3, func(i int) { invertLower(corners[i]) })
}

func invertByRows(l view) {
	for i := range l.rows {
		row := l.row(i)
		row[i] = 1 / row[i]
		for p := range i {
			factor := -row[p] * row[i]
			floats.AddScaled(row[:p], factor, l.row(p)[:p])
			row[p] = factor * l.at(p, p)
		}
	}
}

// InverseDiagonal returns the diagonal of A⁻¹, given the L⁻¹ that InvertLower left.
func InverseDiagonal(inverse *mat.Dense) []float64 {
	const strip = 256
	v := squareView(inverse)
	diagonal := make([]float64, v.rows)
	spread(ceilDiv(v.rows, strip), 4*v.rows*v.rows, func(task int) {
		lo := task * strip
		for i := lo; i < v.rows; i++ {
			row := v.row(i)[lo:min(i+1, lo+strip)]
			sums := diagonal[lo:][:len(row)]
			for j, value := range row {
				sums[j] += value * value
			}
		}
	})
	return diagonal
}
