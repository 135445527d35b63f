package linalg

import (
	"math"
	"testing"

	"github.com/sourcegraph/conc"
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"
)

func TestGemmMatchesGonum(t *testing.T) {
	// The long sides cross the limits of a block and of a stage.
	shapes := [][3]int{{1, 1, 1}, {8, 24, 4}, {200, 3, 530}, {101, 130, 400}, {3, 4200, 520}, {1, 50, 1}, {50, 1, 1}}
	rng := seeded()
	for range 40 {
		shapes = append(shapes, [3]int{1 + rng.IntN(40), 1 + rng.IntN(80), 1 + rng.IntN(20)})
	}
	atEachLevel(t, func(t *testing.T) {
		for trial, shape := range shapes {
			m, n, k := shape[0], shape[1], shape[2]
			for variant := range 4 {
				tA, tB := transposes[variant/2], transposes[variant%2]
				if k*n > 1e6 && variant != 1 {
					continue
				}
				a, b := randomOperand(rng, tA, m, k), randomOperand(rng, tB, k, n)
				beta := []float64{0, 1, -0.5}[(trial+variant)%3]
				checkGemm(t, tA, tB, a, b, beta, random(rng, m, n))
			}
		}
	})
}

func checkGemm(t *testing.T, tA, tB blas.Transpose, a, b *mat.Dense, beta float64, c *mat.Dense) {
	t.Helper()
	want := reference(tA, tB, a, b)
	want.Apply(func(i, j int, v float64) float64 { return 1.5*v + beta*c.At(i, j) }, want)
	if beta == 0 {
		c.Scale(math.NaN(), c)
	}
	Gemm(tA, tB, 1.5, a, b, beta, c)
	wantClose(t, "product", c, want, 1e-11)
}

func TestGemmWritesOnlyItsView(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		rng := seeded()
		for n := 1; n < 50; n++ {
			m := 1 + n%17
			frame := random(rng, m+9, n+25)
			want := mat.DenseCopyOf(frame)
			a, b := random(rng, m, 5), random(rng, 5, n)
			want.Slice(1, m+1, 1, n+1).(*mat.Dense).Copy(reference(blas.NoTrans, blas.NoTrans, a, b))
			Gemm(blas.NoTrans, blas.NoTrans, 1, a, b, 0, frame.Slice(1, m+1, 1, n+1).(*mat.Dense))
			wantClose(t, "frame", frame, want, 1e-13)
		}
	})
}

func TestGemmBitsIgnoreThreadsAndOtherRows(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		rng := seeded()
		for _, n := range []int{2, 130} {
			a, b, start := random(rng, 110, 700), random(rng, n, 700), random(rng, 110, n)
			product := func(lo, hi int) *mat.Dense {
				c := mat.DenseCopyOf(start.Slice(lo, hi, 0, n))
				Gemm(blas.NoTrans, blas.Trans, 0.3, a.Slice(lo, hi, 0, 700).(*mat.Dense), b, 0.7, c)
				return c
			}
			var want *mat.Dense
			withThreads(1, func() { want = product(0, 110) })
			ranges := [][2]int{{0, 110}, {5, 6}, {3, 20}, {109, 110}}
			got := make([]*mat.Dense, len(ranges))
			withThreads(5, func() {
				var group conc.WaitGroup
				defer group.Wait()
				for i, r := range ranges {
					group.Go(func() { got[i] = product(r[0], r[1]) })
				}
			})
			for i, r := range ranges {
				wantClose(t, "rows", got[i], want.Slice(r[0], r[1], 0, n), 0)
			}
		}
	})
}

func TestGemmRefusesShapesThatDoNotFit(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a 2×3 matrix was multiplied by a 2×3 one")
		}
	}()
	Gemm(blas.NoTrans, blas.NoTrans, 1, NewMatrix(2, 3), NewMatrix(2, 3), 0, NewMatrix(2, 3))
}

func TestSyrkIsTheLowerTriangleOfGemm(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		rng := seeded()
		for _, shape := range [][2]int{{1, 1}, {7, 3}, {24, 9}, {49, 400}, {210, 30}} {
			for i, op := range transposes {
				a, want := randomOperand(rng, op, shape[0], shape[1]), random(rng, shape[0], shape[0])
				c := upperFilled(want, 7)
				Gemm(op, transposes[1-i], -2, a, a, 0.5, want)
				Syrk(op, -2, a, 0.5, c)
				wantClose(t, "triangle", c, upperFilled(want, 7), 0)
			}
		}
	})
}

func TestSyrkAcrossStages(t *testing.T) {
	const n = 4200
	a, c := random(seeded(), n, 1), NewMatrix(n, n)
	Syrk(blas.NoTrans, 1, a, 0, c)
	for i := 0; i < n; i += 37 {
		want := NewMatrix(1, n)
		for j := range i + 1 {
			want.Set(0, j, a.At(i, 0)*a.At(j, 0))
		}
		wantClose(t, "row", c.Slice(i, i+1, 0, n), want, 0)
	}
}
