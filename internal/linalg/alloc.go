package linalg

import (
	"unsafe"

	"gonum.org/v1/gonum/mat"
)

// hugePage is the size in bytes of a transparent huge page.
const hugePage = 2 << 20

// NewSlice returns n zeros. A large slice asks for huge pages, which makes its
// first use several times cheaper.
func NewSlice(n int) []float64 { return newSlice[float64](n) }

func newSlice[T float32 | float64](n int) []T {
	s := make([]T, n)
	if size := n * int(unsafe.Sizeof(T(0))); size >= 2*hugePage {
		adviseHugePages(unsafe.Pointer(unsafe.SliceData(s)), size)
	}
	return s
}

// NewMatrix returns an r×c matrix of zeros that is stored in a NewSlice.
func NewMatrix(r, c int) *mat.Dense {
	return mat.NewDense(r, c, NewSlice(r*c))
}

// Buffer is a matrix that batches reuse, since fresh memory pages are costly.
type Buffer struct{ values []float64 }

// Shaped returns a matrix with undefined content, valid until the next call.
func (b *Buffer) Shaped(rows, columns int) *mat.Dense {
	if len(b.values) < rows*columns {
		b.values = NewSlice(rows * columns)
	}
	return mat.NewDense(rows, columns, b.values[:rows*columns])
}
