package selection

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/linalg"
)

// FPSAfter is FPS of the rows of x that follow the first known ones, which count
// as picked. The picks are numbered as in x.
func FPSAfter(x *mat.Dense, known, count int) []int {
	return farthestRows(x, upTo(known), known+count)[known:]
}

// CURAfter is CUR of the rows of x that follow the first known ones, which count
// as picked: their span is projected out first. The picks are numbered as in x.
func CURAfter(x *mat.Dense, known, count int) []int {
	n, width := x.Dims()
	if known == 0 {
		return CUR(x, count)
	}
	picked, span := upTo(known), linalg.NewBasis(width)
	if span.Extend(rowRange(x, 0, known), 0); span.Len() < width && known < n {
		rest := mat.DenseCopyOf(rowRange(x, known, n))
		whole := rest.Norm(2)
		if span.Len() > 0 {
			basis, along := span.Rows(0, span.Len()), linalg.NewMatrix(n-known, span.Len())
			linalg.Gemm(blas.NoTrans, blas.Trans, 1, rest, basis, 0, along)
			linalg.Gemm(blas.NoTrans, blas.NoTrans, -1, along, basis, 1, rest)
		}
		if left := rest.Norm(2); left*left > rankCut*whole*whole {
			for _, row := range byLeverage(rest, count) {
				picked = append(picked, known+row)
			}
		}
	}
	return farthestRows(x, picked, known+count)[known:]
}

func upTo(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}
