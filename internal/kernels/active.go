package kernels

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/selection"
)

// Selection is a way to pick some rows of a matrix.
type Selection string

// The ways to pick.
const (
	FPS    Selection = "fps"
	CUR    Selection = "cur"
	Random Selection = "random"
)

// Pick returns at most count rows of x, best first. It returns fewer if the
// others add nothing.
func (how Selection) Pick(x *mat.Dense, count int, seed uint64) []int {
	rows, _ := x.Dims()
	count = min(count, rows)
	switch how {
	case CUR:
		return selection.CUR(x, count)
	case Random:
		return selection.Random(rows, count, seed)
	default:
		return selection.FPS(x, count)
	}
}

// Pick returns at most count rows of x that represent the others. Rows of a
// precomputed kernel are only indices, so those are told apart by the kernel.
func (k Kernel) Pick(x *mat.Dense, how Selection, count int, seed uint64) []int {
	if k.Type != Precomputed || how == Random {
		return how.Pick(x, count, seed)
	}
	gram := k.Gram(&Samples{X: x})
	NewCentring(gram).Apply(gram)
	count = min(count, gram.RawMatrix().Rows)
	if how == CUR {
		return selection.CURGram(gram, count)
	}
	return selection.FPSGram(gram, count)
}
