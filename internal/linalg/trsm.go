package linalg

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"
)

// Trsm overwrites b with op(L)⁻¹B (left side) or B op(L)⁻¹ (right side). It reads
// only the lower triangle of the square matrix l. The bits of a solution do not
// depend on the other right-hand sides.
func Trsm(side blas.Side, t blas.Transpose, l, b *mat.Dense) {
	trsm(side, squareView(l).op(t), t == blas.NoTrans, viewOf(b))
}

// trsm solves with the lower or else the upper triangle of t.
func trsm(side blas.Side, t view, lower bool, b view) {
	if side == blas.Right {
		t, lower, b = t.t(), !lower, b.t()
	}
	if t.rows != b.rows {
		panic(mat.ErrShape)
	}
	if b.rows > 0 && b.cols > 0 {
		solve(t, lower, b)
	}
}

// substitutionOrder is the largest triangle that is solved without halving it.
const substitutionOrder = 256

// half returns where to cut n in two, at a multiple of every tile's sides.
func half(n int) int { return roundUp(n/2, 24) }

// solve computes B = T⁻¹B by halving T, which leaves most of the work to gemm.
func solve(t view, lower bool, b view) {
	n := t.rows
	if n <= substitutionOrder {
		substitute(t, lower, b)
		return
	}
	// The rows [p0, p1) are solved first, and then taken out of the rows [q0, q1).
	p0, p1, q0, q1 := 0, half(n), half(n), n
	if !lower {
		p0, p1, q0, q1 = q0, q1, p0, p1
	}
	first, second := b.rowRange(p0, p1), b.rowRange(q0, q1)
	solve(t.block(p0, p1, p0, p1), lower, first)
	gemm(-1, t.block(q0, q1, p0, p1), first, 1, second)
	solve(t.block(q0, q1, q0, q1), lower, second)
}

// substitute solves a small triangle against one packed panel of B at a time.
// With the unknowns in reverse order, an upper triangle is a lower one.
func substitute(t view, lower bool, b view) {
	n, width := roundUp(t.rows, kernels.rows), kernels.width()
	shared := sharedScratch.get(n * oddLines(n))
	defer sharedScratch.put(shared)
	l := rowMajor(shared.data, n, n, oddLines(n))
	packTriangle(l, t, lower)

	spread(ceilDiv(b.cols, width), n*n*b.cols/2, func(strip int) {
		buffer := workerScratch.get(n * width)
		defer workerScratch.put(buffer)
		columns := b.colRange(strip*width, (strip+1)*width)
		panel := rowMajor(buffer.data, columns.rows, columns.cols, width)
		clear(buffer.data)
		copyView(panel, columns)
		if !lower {
			reverseRows(panel)
		}
		for i := 0; i < n; i += kernels.rows {
			tile := buffer.data[i*width:]
			kernels.tile[tileWidths-1](1, i, -1, l.from(i, 0), l.rowStep, 1, buffer.data, 1, tile, width)
			kernels.substitute(l.from(i, i), l.rowStep, tile)
		}
		if !lower {
			reverseRows(panel)
		}
		copyView(columns, panel)
	})
}

// packTriangle writes t to the lower triangle of l, with reciprocals on the
// diagonal, and zeros in the rows beyond.
func packTriangle(l, t view, lower bool) {
	n, corner, down, along := t.rows, 0, t.rowStep, t.colStep
	if !lower {
		corner, down, along = (n-1)*(down+along), -down, -along
	}
	for i := range n {
		row, start := l.row(i)[:i+1], corner+i*down
		if along == 1 {
			copy(row, t.data[start:])
		} else {
			for j := range row {
				row[j] = t.data[start+j*along]
			}
		}
		row[i] = 1 / row[i]
	}
	clear(l.data[n*l.rowStep:])
}

// reverseRows turns a panel upside down.
func reverseRows(v view) {
	var spare [maxTile]float64
	for i := range v.rows / 2 {
		top, bottom := v.row(i), v.row(v.rows-1-i)
		copy(spare[:], top)
		copy(top, bottom)
		copy(bottom, spare[:])
	}
}
