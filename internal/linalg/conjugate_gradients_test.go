package linalg

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// gaussianKernel returns K + λI for points in some dimensions, every tenth a copy of the one before.
func gaussianKernel(n, dimensions int, lambda float64) *mat.Dense {
	x, a := random(seeded(), n, dimensions), NewMatrix(n, n)
	for i := 9; i < n; i += 10 {
		x.SetRow(i, x.RawRowView(i-1))
	}
	a.Apply(func(i, j int, _ float64) float64 {
		d := floats.Distance(x.RawRowView(i), x.RawRowView(j), 2)
		return math.Exp(-0.3 * d * d / float64(dimensions))
	}, a)
	for i := range n {
		a.Set(i, i, 1+lambda)
	}
	return a
}

func exactSolution(a, b *mat.Dense) *mat.Dense {
	l, x := mat.DenseCopyOf(a), mat.DenseCopyOf(b)
	Cholesky(l)
	CholeskySolve(l, x)
	return x
}

func picked(a *mat.Dense, rows, columns []int) *mat.Dense {
	m := NewMatrix(len(rows), len(columns))
	m.Apply(func(i, j int, _ float64) float64 { return a.At(rows[i], columns[j]) }, m)
	return m
}

func TestSymmetricProductReadsOnlyTheLowerTriangle(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		for _, n := range []int{1, 4, 7, 130, 531} {
			a, x, got := random(seeded(), n, n), random(seeded(), 2, n), NewMatrix(2, n)
			product := symmetricProduct{a: viewOf(upperFilled(a, math.NaN()))}
			for range 2 { // the second finds the sums of the first
				product.apply([][]float64{got.RawRowView(0), got.RawRowView(1)}, [][]float64{x.RawRowView(0), x.RawRowView(1)})
			}
			MirrorLower(a)
			wantClose(t, "product", got, reference(blas.NoTrans, blas.NoTrans, x, a), 1e-11)
		}
	})
}

// LLᵀ equals A in the landmarks' columns, so its inverse takes those to unit vectors.
func TestPreconditionerIsExactOnItsLandmarks(t *testing.T) {
	const n = 203
	a, marked := gaussianKernel(n, 8, 1e-2), make([]bool, n)
	for i := 0; i < n; i += 7 {
		marked[i] = true
	}
	atEachLevel(t, func(t *testing.T) {
		p, got := newPreconditioner(viewOf(upperFilled(a, math.NaN())), marked, math.Inf(1)), NewMatrix(2, n)
		for _, j := range p.landmarks.rows {
			p.apply([][]float64{got.RawRowView(0), got.RawRowView(1)}, [][]float64{a.RawRowView(j), a.RawRowView(j)}, []bool{false, true})
			want := NewMatrix(2, n)
			want.SetCol(j, []float64{1, 1})
			wantClose(t, "(LLᵀ)⁻¹ A e", got, want, 1e-4)
		}
	})
}

func TestClustersKeepDistantBlobsApart(t *testing.T) {
	const n, blobs = 200, 4
	points, rows := random(seeded(), n, 5), make([]int, n)
	for i := range rows {
		rows[i] = i
		points.Set(i, i%2, points.At(i, i%2)+30*float64(1+i%blobs))
	}
	parts := clusters(viewOf(points), rows, n/blobs)
	for _, part := range parts {
		if len(part) != n/blobs || slices.ContainsFunc(part, func(i int) bool { return i%blobs != part[0]%blobs }) {
			t.Errorf("%v is not one blob", part)
		}
	}
	if alike := clusters(newView(n, 5), rows, 30); len(slices.Concat(alike...)) != n || len(alike) != 8 {
		t.Errorf("equal points fell into %d clusters, want 8", len(alike))
	}
}

func TestIterativeSolveAgreesWithTheFactor(t *testing.T) {
	skipIfShort(t)
	const n = 301
	a, b := gaussianKernel(n, 8, 1e-2), random(seeded(), n, 3)
	b.SetCol(1, make([]float64, n))
	heldOut, columns := []int{300, 5, 9, 120, 121}, []int{0, 1, 2}
	var kept []int
	for i := range n {
		if !slices.Contains(heldOut, i) {
			kept = append(kept, i)
		}
	}
	wantResiduals := reference(blas.NoTrans, blas.NoTrans, picked(a, heldOut, kept), exactSolution(picked(a, kept, kept), picked(b, kept, columns)))
	wantResiduals.Sub(picked(b, heldOut, columns), wantResiduals)

	atEachLevel(t, func(t *testing.T) {
		x, residuals := IterativeSolve{
			A: upperFilled(a, math.NaN()), B: b, Tolerance: 1e-11, HeldOut: heldOut, HeldOutTolerance: 1e-9, Passes: 200, Ridge: 1e-2,
		}.Solve()
		if x == nil {
			t.Fatal("gave up")
		}
		wantClose(t, "solution", x, exactSolution(a, b), 1e-8)
		wantClose(t, "held-out residuals", residuals, wantResiduals, 1e-7)
	})
}

func TestIterativeSolveBitsIgnoreThreads(t *testing.T) {
	const n = 1030 // large enough for all parts to use threads
	skipIfShort(t)
	solve := IterativeSolve{A: gaussianKernel(n, 4, 1e-2), B: random(seeded(), n, 1), Tolerance: 1e-8, Passes: 100}
	var one, many *mat.Dense
	withThreads(1, func() { one, _ = solve.Solve() })
	withThreads(3, func() { many, _ = solve.Solve() })
	wantClose(t, "solution", many, one, 0)
}

func TestIterativeSolveGivesUpWhereItCannotSucceed(t *testing.T) {
	skipIfShort(t)
	const n = 200
	indefinite := gaussianKernel(n, 8, 1e-2)
	for i := 1; i < n; i++ {
		indefinite.Set(i, i-1, indefinite.At(i, i-1)+0.01)
	}
	for name, solve := range map[string]IterativeSolve{
		"too few passes":      {A: gaussianKernel(n, 8, 1e-2), Tolerance: 1e-9, Passes: 5},
		"too small a ridge":   {A: gaussianKernel(n, 8, 1e-2), Tolerance: 1e-9, Passes: 1000, Ridge: 1e-9},
		"singular":            {A: gaussianKernel(n, 2, 0), Tolerance: 1e-9, Passes: 1000},
		"indefinite":          {A: indefinite, Tolerance: 1e-9, Passes: 1000},
		"finer than rounding": {A: gaussianKernel(n, 2, 1e-9), Tolerance: 1e-12, Passes: 1000},
	} {
		solve.B = random(seeded(), n, 1)
		if x, _ := solve.Solve(); x != nil {
			t.Errorf("%s: returned a solution", name)
		}
	}
}
