package linalg

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// withSpectrum returns a symmetric matrix and its eigenvectors, as columns.
func withSpectrum(n int, value func(i float64) float64) (k, vectors *mat.Dense) {
	var qr mat.QR
	qr.Factorize(random(seeded(), n, n))
	vectors, scaled := NewMatrix(n, n), NewMatrix(n, n)
	qr.QTo(vectors)
	scaled.Apply(func(_, j int, v float64) float64 { return v * value(float64(j)) }, vectors)
	k = reference(blas.NoTrans, blas.Trans, scaled, vectors)
	MirrorLower(k)
	return k, vectors
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("slow under emulation, and has no vector kernel of its own")
	}
}

func problemOf(k, update *mat.Dense, count int, alphas ...float64) EigenProblem {
	var mixings []Mixing
	for _, alpha := range alphas {
		mixings = append(mixings, Mixing{alpha, 1 - alpha})
	}
	return EigenProblem{
		N: k.RawMatrix().Rows, Count: count, Update: update, Mixings: mixings,
		Apply: func(dst, x *mat.Dense) { Gemm(blas.NoTrans, blas.NoTrans, 1, k, x, 0, dst) },
	}
}

func productOf(factors ...mat.Matrix) *mat.Dense {
	var product mat.Dense
	product.Product(factors...)
	return &product
}

func wantOrthonormal(t *testing.T, what string, columns *mat.Dense) {
	t.Helper()
	n := columns.RawMatrix().Cols
	wantClose(t, what, productOf(columns.T(), columns), mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)), 1e-12)
}

// checkEigen compares with gonum's full decomposition, and checks all that Subspace promises.
func checkEigen(t *testing.T, k, update *mat.Dense, count int) {
	t.Helper()
	p := problemOf(k, update, count, 0, 0.05, 0.5, 1)
	s, err := TopEigen(p)
	if err != nil {
		t.Fatal(err)
	}
	count = min(count, p.N)
	wantOrthonormal(t, "QᵀQ", s.Q)
	wantClose(t, "H", s.H, productOf(s.Q.T(), k, s.Q), 1e-13*k.Norm(1))
	if update != nil {
		wantClose(t, "QQᵀV", productOf(s.Q, s.Q.T(), update), update, 1e-13*update.Norm(1))
	}
	for i, mixing := range p.Mixings {
		mixed := NewMatrix(p.N, p.N)
		mixed.Scale(mixing.Matrix, k)
		if update != nil {
			Gemm(blas.NoTrans, blas.Trans, mixing.Update, update, update, 1, mixed)
		}
		var full mat.EigenSym
		if !full.Factorize(mat.NewSymDense(p.N, mixed.RawMatrix().Data), false) {
			t.Fatal("gonum did not converge")
		}
		want := full.Values(nil)
		slices.Reverse(want)
		values, u := mat.NewDiagDense(count, s.Values[i]), productOf(s.Q, s.Vectors[i])
		wantClose(t, "values", values, mat.NewDiagDense(count, want[:count]), 1e-12*want[0])
		wantClose(t, "residual", productOf(mixed, u), productOf(u, values), 2e-11*want[0])
		wantOrthonormal(t, "UᵀU", u)
	}
}

func TestTopEigenMatchesAFullDecomposition(t *testing.T) {
	skipIfShort(t)
	for name, spectrum := range map[string]func(i float64) float64{
		"decaying":  func(i float64) float64 { return 100 / (1 + i*i) },
		"steep":     func(i float64) float64 { return math.Pow(10, -2*i) },
		"even":      func(i float64) float64 { return 1000 - i },
		"rank 3":    func(i float64) float64 { return max(0, 3-i) },
		"repeated":  func(i float64) float64 { return 1 / (1 + math.Floor(i/25)) },
		"clustered": func(i float64) float64 { return 1/(1+math.Floor(i/20)) - 1e-9*i },
		"identity":  func(float64) float64 { return 1 },
		"zero":      func(float64) float64 { return 0 },
		"tiny":      func(i float64) float64 { return 1e-60 / (1 + i) },
		"huge":      func(i float64) float64 { return 1e60 / (1 + i) },
	} {
		t.Run(name, func(t *testing.T) {
			for _, n := range []int{1, 2, 9, 30, 170} {
				k, _ := withSpectrum(n, spectrum)
				checkEigen(t, k, nil, 2)
				checkEigen(t, k, random(seeded(), n, 3), 12)
				checkEigen(t, k, random(seeded(), n, 1), min(n+1, 40))
			}
		})
	}
}

func TestTopEigenWithDegenerateTargets(t *testing.T) {
	skipIfShort(t)
	k, vectors := withSpectrum(300, func(i float64) float64 { return 10 / (10 + i) })
	lesser := mat.DenseCopyOf(vectors.Slice(0, 300, 1, 4))
	lesser.Scale(0.01, lesser)
	checkEigen(t, k, lesser, 1)

	dependent := random(seeded(), 300, 3)
	dependent.SetCol(0, make([]float64, 300))
	dependent.SetCol(2, mat.Col(nil, 1, dependent))
	checkEigen(t, k, dependent, 3)
}

func TestTopEigenEndsInATightCluster(t *testing.T) {
	skipIfShort(t)
	const n = 2000
	diagonal := func(i int) float64 { return 2 - math.Pow(float64(i)/n, 6) }
	s, err := TopEigen(EigenProblem{N: n, Count: 2, Mixings: []Mixing{{Matrix: 1}}, Apply: func(dst, x *mat.Dense) {
		for i := range n {
			floats.ScaleTo(dst.RawRowView(i), diagonal(i), x.RawRowView(i))
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if size := s.H.RawMatrix().Rows; size > 2*n/3 || !floats.EqualApprox(s.Values[0], []float64{2, 2}, 1e-4) {
		t.Errorf("values %v from %d vectors", s.Values[0], size)
	}
}

func TestASweepTakesFewMoreProductsThanOneMixing(t *testing.T) {
	skipIfShort(t)
	k, _ := withSpectrum(400, func(i float64) float64 { return 100 / (1 + i*i) })
	size := func(mixings ...float64) int {
		s, err := TopEigen(problemOf(k, productOf(k, random(seeded(), 400, 1)), 2, mixings...))
		if err != nil {
			t.Fatal(err)
		}
		return s.H.RawMatrix().Rows
	}
	if one, all := size(0.5), size(floats.Span(make([]float64, 21), 0, 1)...); one > 100 || 10*all > 13*one {
		t.Errorf("%d vectors for one mixing, %d for all", one, all)
	}
}

func TestTopEigenBitsIgnoreThreads(t *testing.T) {
	p := problemOf(outer(random(seeded(), 500, 60)), random(seeded(), 500, 2), 5, 0.2, 0.7)
	var one, three *Subspace
	withThreads(1, func() { one, _ = TopEigen(p) })
	withThreads(3, func() { three, _ = TopEigen(p) })
	wantClose(t, "Q", three.Q, one.Q, 0)
	wantClose(t, "vectors", three.Vectors[0], one.Vectors[0], 0)
}

func TestTopEigenRefusesNaN(t *testing.T) {
	good, bad := outer(random(seeded(), 20, 20)), random(seeded(), 20, 20)
	bad.Set(3, 3, math.NaN())
	for _, p := range []EigenProblem{problemOf(bad, nil, 2, 1), problemOf(good, bad, 2, 0.5)} {
		if _, err := TopEigen(p); err == nil {
			t.Error("no error")
		}
	}
}
