package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Basis is a growing list of orthonormal vectors, stored as rows.
type Basis struct {
	width int
	data  []float64
}

// NewBasis returns an empty basis for vectors of the given width.
func NewBasis(width int) *Basis { return &Basis{width: width} }

// Len returns the number of vectors.
func (b *Basis) Len() int { return len(b.data) / b.width }

// Truncate forgets all vectors but the first n.
func (b *Basis) Truncate(n int) { b.data = b.data[:n*b.width] }

// Rows returns the vectors from lo to hi, as a view that holds until the basis changes.
func (b *Basis) Rows(lo, hi int) *mat.Dense { return b.rows(lo, hi).dense() }

func (b *Basis) rows(lo, hi int) view {
	return rowMajor(b.data[lo*b.width:], hi-lo, b.width, b.width)
}

// Extend adds, for each row of x in turn, its part outside the span so far, unless
// that part is no longer than floor.
func (b *Basis) Extend(x *mat.Dense, floor float64) { b.extend(viewOf(x), floor) }

func (b *Basis) extend(x view, floor float64) {
	const chunk = 16
	for lo := 0; lo < x.rows && b.Len() < b.width; lo += chunk {
		known, source := b.Len(), x.rowRange(lo, lo+chunk)
		if need := (known + source.rows) * b.width; need > cap(b.data) {
			b.data = append(NewSlice(2 * need)[:0], b.data...)
		}
		b.Truncate(known + source.rows)
		copyView(b.rows(known, b.Len()), source)
		b.orthonormalise(known, floor)
		// Cancellation leaves traces of the span. What a second pass halves was only rounding.
		b.orthonormalise(known, 0.5)
	}
}

// orthonormalise makes one pass of Gram-Schmidt over the vectors after the known ones.
func (b *Basis) orthonormalise(known int, floor float64) {
	old, fresh := b.rows(0, known), b.rows(known, b.Len())
	gemm(-1, times(old, fresh.t()).t(), old, 1, fresh)
	kept := 0
	for i := range fresh.rows {
		row := fresh.row(i)
		for j := range kept {
			floats.AddScaled(row, -floats.Dot(row, fresh.row(j)), fresh.row(j))
		}
		if length := norm(row); length > floor {
			floats.ScaleTo(fresh.row(kept), 1/length, row)
			kept++
		}
	}
	b.Truncate(known + kept)
}

// norm takes gonum's slow, scaled sum only where the squares leave the range of numbers.
func norm(x []float64) float64 {
	if square := floats.Dot(x, x); square > 1e-280 && square < 1e280 {
		return math.Sqrt(square)
	}
	return floats.Norm(x, 2)
}
