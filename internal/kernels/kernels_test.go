package kernels

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var forms = []Kernel{{Type: Linear}, {Type: RBF, Gamma: 0.3}, {Type: Polynomial, Gamma: 0.2, Offset: 1.5, Degree: 3}}

func randomRows(rows, columns int) *mat.Dense {
	rng, x := rand.New(rand.NewPCG(uint64(rows), 2)), mat.NewDense(rows, columns, nil)
	x.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, x)
	return x
}

// byDefinition sums the kernel over all pairs of rows of two samples, and takes the shift off.
func byDefinition(k Kernel, a, b *Samples) *mat.Dense {
	value := map[Type]func(x, z []float64) float64{
		Linear:     floats.Dot,
		RBF:        func(x, z []float64) float64 { d := floats.Distance(x, z, 2); return math.Exp(-k.Gamma * d * d) },
		Polynomial: func(x, z []float64) float64 { return math.Pow(k.Gamma*floats.Dot(x, z)+k.Offset, float64(k.Degree)) },
	}[k.Type]
	m := mat.NewDense(a.Len(), b.Len(), nil)
	m.Apply(func(i, j int, _ float64) float64 {
		sum := -k.Shift()
		for p, pEnd := a.Span(i); p < pEnd; p++ {
			for q, qEnd := b.Span(j); q < qEnd; q++ {
				sum += a.weight(p) * b.weight(q) * value(a.X.RawRowView(p), b.X.RawRowView(q))
			}
		}
		return sum
	}, m)
	return m
}

func wantClose(t *testing.T, what string, got, want mat.Matrix) {
	t.Helper()
	if !mat.EqualApprox(got, want, 1e-10) {
		t.Errorf("%s: got\n%.6g\nwant\n%.6g", what, mat.Formatted(got, mat.Excerpt(3)), mat.Formatted(want, mat.Excerpt(3)))
	}
}

func TestKernelsFollowTheirDefinitions(t *testing.T) {
	sets := []*Samples{
		{X: randomRows(9, 4)},
		Structures(randomRows(12, 4), []int{0, 1, 5, 12}, true, false),
		Structures(randomRows(7, 4), []int{0, 4, 7}, false, false),
	}
	for _, k := range forms {
		for _, a := range sets {
			want := byDefinition(k, a, a)
			wantClose(t, "Gram", k.Gram(a), want)
			wantClose(t, "Self", mat.NewDiagDense(a.Len(), k.Self(a)), want.DiagView())
			for _, b := range sets {
				got := randomRows(a.Len(), b.Len())
				k.Between(got, a, NewLandmarks(b))
				wantClose(t, "Between", got, byDefinition(k, a, b))
			}
			gammas, other := []float64{0.05, 1}, k
			series := k.GramSeries(a, gammas)
			for _, i := range []int{1, 0, 1} {
				other.Gamma = gammas[i]
				wantClose(t, "GramSeries", series(i), byDefinition(other, a, a))
			}
		}
	}
}

func TestAStructureMayStraddleTiles(t *testing.T) {
	s := Structures(randomRows(tileSize+40, 2), []int{0, 500, tileSize - 10, tileSize + 10, tileSize + 40}, true, false)
	wantClose(t, "Gram", forms[1].Gram(s), byDefinition(forms[1], s, s))
}

func TestAWideRBFKeepsItsDigits(t *testing.T) {
	got := Kernel{Type: RBF, Gamma: 1e-14}.Gram(&Samples{X: mat.NewDense(2, 2, []float64{0, 0, 3, 4})}).At(0, 1)
	if math.Abs(got/-25e-14-1) > 1e-12 {
		t.Errorf("got %g, want -25e-14", got)
	}
}

func TestMergingCopiesChangesNoKernel(t *testing.T) {
	x, starts := SelectRows(randomRows(3, 5), []int{0, 1, 0, 0, 1, 2, 2, 2}), []int{0, 4, 8}
	x.Set(7, 0, x.At(7, 0)+3*copyTolerance*floats.Norm(x.RawRowView(7), 2)) // near, but no copy
	for _, mean := range []bool{true, false} {
		merged, whole := Structures(mat.DenseCopyOf(x), starts, mean, true), Structures(mat.DenseCopyOf(x), starts, mean, false)
		if !slices.Equal(merged.RowOf, []int{0, 1, 0, 0, 2, 3, 3, 4}) || !slices.Equal(merged.Copies, []float64{3, 1, 1, 2, 1}) {
			t.Fatalf("rows %v, copies %v", merged.RowOf, merged.Copies)
		}
		if total := floats.Sum(merged.Weights); total != map[bool]float64{true: 2, false: 8}[mean] {
			t.Errorf("mean %v: the weights add up to %g", mean, total)
		}
		wantClose(t, "Gram", forms[1].Gram(merged), forms[1].Gram(whole))
		wantClose(t, "subset", forms[1].Gram(merged.Subset([]int{1, 0})), forms[1].Gram(whole.Subset([]int{1, 0})))
		wantClose(t, "pooled", forms[0].Gram(&Samples{X: merged.Pool(merged.X)}), forms[0].Gram(whole))
	}
}

// For the linear kernel, centring and scaling it is the same as doing so to the features.
func TestCentringIsThatOfTheFeatures(t *testing.T) {
	const n = 10
	x, linear := randomRows(n+3, 4), forms[0]
	gram, rows := linear.Gram(&Samples{X: RowRange(x, 0, n)}), mat.NewDense(n+3, n, nil)
	linear.Between(rows, &Samples{X: x}, NewLandmarks(&Samples{X: RowRange(x, 0, n)}))
	c, self := NewCentring(gram), linear.Self(&Samples{X: x})
	for i, mean := range c.Apply(rows) {
		self[i] = c.Self(self[i], mean)
	}
	c.CentreLower(gram, gram)

	var moved mat.Dense
	moved.Apply(func(_, j int, v float64) float64 { return v - floats.Sum(mat.Col(nil, j, x)[:n])/n }, x)
	want := byDefinition(linear, &Samples{X: &moved}, &Samples{X: &moved})
	want.Scale(n/mat.Trace(want.Slice(0, n, 0, n)), want)
	wantClose(t, "rows", rows, want.Slice(0, n+3, 0, n))
	wantClose(t, "self", mat.NewDiagDense(n+3, self), want.DiagView())
	for i := range n {
		wantClose(t, "lower triangle", gram.Slice(i, i+1, 0, i+1), want.Slice(i, i+1, 0, i+1))
	}
}

func TestAPrecomputedKernelActsLikeTheOneItCameFrom(t *testing.T) {
	const n = 12
	x, indices := randomRows(n, 3), mat.NewDense(n, 1, floats.Span(make([]float64, n), 0, n-1))
	gram := forms[0].Gram(&Samples{X: x})
	k, some := Kernel{Type: Precomputed, Table: NewTable(gram, n)}, []int{7, 2, 11}
	looked, computed := (&Samples{X: indices}).Subset(some), (&Samples{X: x}).Subset(some)
	wantClose(t, "Gram", k.Gram(looked), forms[0].Gram(computed))
	wantClose(t, "Self", mat.NewVecDense(3, k.Self(looked)), mat.NewVecDense(3, SquaredNorms(computed.X)))
	rows := mat.NewDense(3, n, nil)
	k.Between(rows, looked, NewLandmarks(&Samples{X: indices}))
	wantClose(t, "Between", rows, SelectRows(gram, some))
	for _, how := range []Selection{FPS, Random} {
		if got, want := k.Pick(indices, how, 5, 1), forms[0].Pick(x, how, 5, 1); len(got) != 5 || !slices.Equal(got, want) {
			t.Errorf("%s picks %v, want %v", how, got, want)
		}
	}
}

func TestATableKnowsOnlyTheSelfKernelsThatItIsGiven(t *testing.T) {
	if self := NewTable(mat.NewDense(1, 3, []float64{1, 2, 9}), 2).Self; self[0] != 9 {
		t.Errorf("from a further column: got %v", self)
	}
	if self := NewTable(mat.NewDense(2, 2, []float64{1, 2, 3, 4}), 2).Self; !math.IsNaN(self[0]) {
		t.Errorf("from a square matrix of other samples: got %v", self)
	}
}

func TestWithinKeepsToItsRows(t *testing.T) {
	s := Structures(randomRows(12, 2), []int{0, 1, 5, 12}, true, false)
	for _, c := range []struct{ rows, least, want int }{{12, 0, 3}, {11, 0, 2}, {8, 0, 2}, {7, 0, 1}, {1, 2, 2}} {
		if got := s.Within([]int{2, 0, 1}, c.rows, c.least); len(got) != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
