package selection

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/linalg"
)

// rankCut is the share of the total variance below which a direction counts as empty.
const rankCut = 1e-13

// window is the number of directions that CUR looks at together.
var window = 256

// CUR picks up to count rows of x by leverage: the row with most weight in the
// leading singular vector is picked and projected out of all rows, again and again.
//
// That is exact up to a rank of 256. Beyond it, picks are made 128 at a time within
// the leading 256 directions of what is left. Once the picks span all rows,
// leverage says no more, and farthest point sampling goes on from them.
func CUR(x *mat.Dense, count int) []int {
	n, width := x.Dims()
	if n >= width {
		return farthestRows(x, byLeverage(x, count), count)
	}
	gram := linalg.NewMatrix(n, n)
	linalg.Syrk(blas.NoTrans, 1, x, 0, gram)
	linalg.MirrorLower(gram)
	return CURGram(gram, count)
}

// CURGram is CUR for the points whose (full, symmetric) kernel matrix is k.
func CURGram(k *mat.Dense, count int) []int {
	var picked []int
	// The rows of the factor are points with this kernel.
	if factor, pivots := linalg.PivotedCholesky(mat.DenseCopyOf(k), rankCut); factor != nil {
		for _, row := range byLeverage(factor, count) {
			picked = append(picked, pivots[row])
		}
	}
	return farthestInGram(k, picked, count)
}

func covariance(x *mat.Dense) *mat.Dense {
	width := x.RawMatrix().Cols
	c := linalg.NewMatrix(width, width)
	linalg.Syrk(blas.Trans, 1, x, 0, c)
	linalg.MirrorLower(c)
	return c
}

// byLeverage picks rows until there are count of them or they span all rows.
func byLeverage(x *mat.Dense, count int) (picked []int) {
	n, width := x.Dims()
	c := covariance(x)
	floor := rankCut * c.Trace()
	if width <= window {
		return greedyLeverage(x, c, count, floor)
	}
	span, buffer := linalg.NewBasis(width), linalg.NewSlice(n*window)
	for len(picked) < count {
		directions := leadingDirections(c, span, floor)
		if directions == nil {
			break
		}
		size := directions.RawMatrix().Rows
		z := mat.NewDense(n, size, buffer[:n*size])
		linalg.Gemm(blas.NoTrans, blas.Trans, 1, x, directions, 0, z)
		for _, row := range picked {
			clear(z.RawRowView(row))
		}
		fresh := greedyLeverage(z, covariance(z), min(window/2, count-len(picked)), floor)
		if len(fresh) == 0 {
			break
		}
		rows := linalg.NewMatrix(len(fresh), width)
		for i, row := range fresh {
			rows.SetRow(i, x.RawRowView(row))
		}
		span.Extend(rows, 0)
		picked = append(picked, fresh...)
	}
	return picked
}

// leadingDirections returns orthonormal rows outside span that hold about the most
// of the covariance c, by subspace iteration, or nil if none holds more than floor.
func leadingDirections(c *mat.Dense, span *linalg.Basis, floor float64) *mat.Dense {
	const iterations = 3
	known, width := span.Len(), c.RawMatrix().Cols
	defer span.Truncate(known)
	rng, block := rand.New(rand.NewPCG(0, 0)), linalg.NewMatrix(window, width)
	block.Apply(func(_, _ int, _ float64) float64 { return rng.Float64() - 0.5 }, block)
	span.Extend(block, 1e-8)
	for i := 0; i < iterations && span.Len() > known; i++ {
		images := rowRange(block, 0, span.Len()-known)
		linalg.Gemm(blas.NoTrans, blas.NoTrans, 1, span.Rows(known, span.Len()), c, 0, images)
		span.Truncate(known)
		span.Extend(images, floor/100)
	}
	if span.Len() == known {
		return nil
	}
	return mat.DenseCopyOf(span.Rows(known, span.Len()))
}

// greedyLeverage is the exact CUR of z. Picks are projected out of its covariance
// c alone, whose leading eigenvector then weighs the rows as it would their remains.
func greedyLeverage(z, c *mat.Dense, count int, floor float64) (picked []int) {
	n, width := z.Dims()
	span, weights := linalg.NewBasis(width), linalg.NewMatrix(n, 1)
	leading, image := linalg.NewMatrix(width, 1), linalg.NewMatrix(width, 1)
	problem := linalg.EigenProblem{
		N: width, Count: 1, Mixings: []linalg.Mixing{{Matrix: 1}},
		Apply: func(dst, x *mat.Dense) { linalg.Gemm(blas.NoTrans, blas.NoTrans, 1, c, x, 0, dst) },
	}
	for len(picked) < min(count, n, width) {
		top, err := linalg.TopEigen(problem)
		if err != nil || top.Values[0][0] <= floor {
			break // what is not finite has no leverage either
		}
		leading.Mul(top.Q, top.Vectors[0])
		linalg.Gemm(blas.NoTrans, blas.NoTrans, 1, z, leading, 0, weights)
		for _, row := range picked {
			weights.Set(row, 0, 0)
		}
		next := largestMagnitude(weights.RawMatrix().Data)
		if span.Extend(rowRange(z, next, next+1), 0); span.Len() == len(picked) {
			break
		}
		picked = append(picked, next)

		// With w = Cq − (qᵀCq/2) q, projecting q out leaves C − qwᵀ − wqᵀ.
		q, w := span.Rows(span.Len()-1, span.Len()).RawRowView(0), image.RawMatrix().Data
		problem.Apply(image, mat.NewDense(width, 1, q))
		floats.AddScaled(w, -floats.Dot(q, w)/2, q)
		for i := range width {
			floats.AddScaled(c.RawRowView(i), -q[i], w)
			floats.AddScaled(c.RawRowView(i), -w[i], q)
		}
	}
	return picked
}

func largestMagnitude(values []float64) (index int) {
	for i, value := range values {
		if math.Abs(value) > math.Abs(values[index]) {
			index = i
		}
	}
	return index
}
