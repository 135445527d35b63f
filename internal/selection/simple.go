// Package selection picks representative rows of a matrix.
package selection

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/linalg"
)

func gram(x *mat.Dense) *mat.Dense {
	n, _ := x.Dims()
	k := linalg.NewMatrix(n, n)
	linalg.Gemm(blas.NoTrans, blas.Trans, 1, x, x, 0, k)
	return k
}

// FPS picks up to count rows of x by farthest point sampling, from row 0.
func FPS(x *mat.Dense, count int) []int { return FPSGram(gram(x), count) }

// FPSGram is FPS for the points whose (full, symmetric) kernel matrix is k.
func FPSGram(k *mat.Dense, count int) []int {
	n, _ := k.Dims()
	distance := make([]float64, n)
	floats.AddConst(math.Inf(1), distance)
	var picked []int
	for next := 0; len(picked) < count && distance[next] > 1e-13*k.At(next, next); next = floats.MaxIdx(distance) {
		picked = append(picked, next)
		for i := range n {
			distance[i] = min(distance[i], k.At(i, i)+k.At(next, next)-2*k.At(next, i))
		}
	}
	return picked
}

// CUR picks up to count rows of x by their leverage.
func CUR(x *mat.Dense, count int) []int { return CURGram(gram(x), count) }

// CURGram is CUR for the points whose (full, symmetric) kernel matrix is k.
func CURGram(k *mat.Dense, count int) []int {
	n, _ := k.Dims()
	rest, v, w := mat.DenseCopyOf(k), mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
	var picked []int
	for len(picked) < count && mat.Trace(rest) > 1e-12*mat.Trace(k) {
		for i := range n {
			v.SetVec(i, math.Sin(float64(i+1)))
		}
		for range 100 {
			w.MulVec(rest, v)
			v.ScaleVec(1/w.Norm(2), w)
		}
		w.MulElemVec(v, v)
		next := floats.MaxIdx(w.RawVector().Data)
		picked = append(picked, next)
		w.CopyVec(rest.RowView(next))
		rest.RankOne(rest, -1/w.AtVec(next), w, w)
	}
	return picked
}

// Random picks min(count, n) of the indices below n by chance.
func Random(n, count int, seed uint64) []int {
	return rand.New(rand.NewPCG(seed, 0)).Perm(n)[:min(count, n)]
}
