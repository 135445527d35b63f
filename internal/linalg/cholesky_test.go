package linalg

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"
)

// randomFactor returns a well-conditioned lower triangle with a positive diagonal.
func randomFactor(n int) *mat.Dense {
	l := upperFilled(random(seeded(), n, n), 0)
	l.Scale(0.5/math.Sqrt(float64(n)), l)
	for i := range n {
		l.Set(i, i, 1+math.Abs(l.At(i, i)))
	}
	return l
}

func outer(a *mat.Dense) *mat.Dense { return reference(blas.NoTrans, blas.Trans, a, a) }

func TestTrsmUndoesAProduct(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		for _, shape := range [][2]int{{1, 1}, {1, 30}, {9, 1}, {31, 50}, {301, 27}} {
			n, count := shape[0], shape[1]
			l := randomFactor(n)
			stored := upperFilled(l, math.NaN())
			for _, op := range transposes {
				x := random(seeded(), n, count)
				b := reference(op, blas.NoTrans, l, x)
				Trsm(blas.Left, op, stored, b)
				wantClose(t, "left", b, x, 1e-12)

				x = random(seeded(), count, n)
				b = reference(blas.NoTrans, op, x, l)
				alone := mat.DenseCopyOf(b.Slice(count-1, count, 0, n))
				Trsm(blas.Right, op, stored, b)
				wantClose(t, "right", b, x, 1e-12)
				Trsm(blas.Right, op, stored, alone)
				wantClose(t, "one row alone", alone, b.Slice(count-1, count, 0, n), 0)
			}
		}
	})
}

func TestCholeskyFindsTheFactorAndSparesTheUpperTriangle(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		for _, n := range []int{1, 2, 33, 100, 290} {
			l := randomFactor(n)
			full := outer(l)
			a := upperFilled(full, 1e300)
			if !Cholesky(a) {
				t.Fatalf("order %d: refused", n)
			}
			wantClose(t, "factor", a, upperFilled(l, 1e300), 1e-12)

			for _, columns := range []int{1, 3, 5} {
				x := random(seeded(), n, columns)
				b := reference(blas.NoTrans, blas.NoTrans, full, x)
				CholeskySolve(a, b)
				wantClose(t, "solution", b, x, 1e-11)
			}
		}
	})
}

func TestCholeskyRefusesWhatIsNotPositiveDefinite(t *testing.T) {
	for _, bad := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		for _, i := range []int{0, 40, 99} {
			a := outer(randomFactor(100))
			a.Set(i, i, bad)
			if Cholesky(a) {
				t.Errorf("accepted %v at place %d of the diagonal", bad, i)
			}
		}
	}
}

func TestCholeskyBitsIgnoreThreads(t *testing.T) {
	one := outer(randomFactor(600))
	many := mat.DenseCopyOf(one)
	withThreads(1, func() { Cholesky(one) })
	withThreads(3, func() { Cholesky(many) })
	wantClose(t, "factor", many, one, 0)
}

func TestPivotedCholeskyRevealsTheRank(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {10, 3}, {200, 64}, {200, 130}, {150, 150}} {
		n, rank := shape[0], shape[1]
		a := outer(random(seeded(), n, rank))
		l, pivots := PivotedCholesky(upperFilled(a, math.NaN()), 1e-12)
		if _, got := l.Dims(); got != rank {
			t.Fatalf("order %d: rank %d, want %d", n, got, rank)
		}
		want := NewMatrix(n, n)
		want.Apply(func(i, j int, _ float64) float64 { return a.At(pivots[i], pivots[j]) }, want)
		wantClose(t, "LLᵀ", outer(l), want, 1e-10)
		wantClose(t, "trapezoid", l, upperFilled(l, 0), 0)
	}
	if l, _ := PivotedCholesky(NewMatrix(3, 3), 1e-12); l != nil {
		t.Error("a zero matrix has a factor")
	}
}
