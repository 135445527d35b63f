package linalg

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/cpu"
)

var transposes = []blas.Transpose{blas.NoTrans, blas.Trans}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// atEachLevel runs test with the kernels of every level that the CPU has.
func atEachLevel(t *testing.T, test func(t *testing.T)) {
	t.Helper()
	defer func(saved kernelSet) { kernels = saved }(kernels)
	for _, level := range cpu.Available() {
		kernels = kernelsFor(level)
		t.Run(level.String(), test)
	}
}

func withThreads(n int, body func()) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(n))
	body()
}

// random returns a strided view with NaN around it, which shows stray reads.
func random(rng *rand.Rand, r, c int) *mat.Dense {
	frame := NewMatrix(r+2, c+3)
	frame.Apply(func(i, j int, _ float64) float64 {
		if i == 0 || i > r || j == 0 || j > c {
			return math.NaN()
		}
		return rng.NormFloat64()
	}, frame)
	return frame.Slice(1, r+1, 1, c+1).(*mat.Dense)
}

// randomOperand returns an A for which op(A) is r×c.
func randomOperand(rng *rand.Rand, t blas.Transpose, r, c int) *mat.Dense {
	if t == blas.Trans {
		r, c = c, r
	}
	return random(rng, r, c)
}

// reference returns op(A) op(B) by gonum's own BLAS.
func reference(tA, tB blas.Transpose, a, b *mat.Dense) *mat.Dense {
	x, y := viewOf(a).op(tA), viewOf(b).op(tB)
	c := newView(x.rows, y.cols)
	gonum.Implementation{}.Dgemm(tA, tB, x.rows, y.cols, x.cols, 1,
		x.data, a.RawMatrix().Stride, y.data, b.RawMatrix().Stride, 0, c.data, c.cols)
	return c.dense()
}

// upperFilled returns a copy of m with value in its strict upper triangle.
func upperFilled(m mat.Matrix, value float64) *mat.Dense {
	var out mat.Dense
	out.Apply(func(i, j int, v float64) float64 {
		if j > i {
			return value
		}
		return v
	}, m)
	return &out
}

func wantClose(t *testing.T, what string, got, want mat.Matrix, tol float64) {
	t.Helper()
	r, c := want.Dims()
	if gotR, gotC := got.Dims(); gotR != r || gotC != c {
		t.Fatalf("%s: is %d×%d, want %d×%d", what, gotR, gotC, r, c)
	}
	for i := range r {
		for j := range c {
			if off := math.Abs(got.At(i, j) - want.At(i, j)); off > tol || math.IsNaN(off) {
				t.Fatalf("%s (%d×%d): element (%d, %d) is %v, want %v", what, r, c, i, j, got.At(i, j), want.At(i, j))
			}
		}
	}
}
