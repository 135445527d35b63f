package kpcovr

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
)

var (
	rbf    = kernels.Kernel{Type: kernels.RBF, Gamma: 0.4}
	cubic  = kernels.Kernel{Type: kernels.Polynomial, Gamma: 0.7, Offset: 1.5, Degree: 3}
	linear = kernels.Kernel{Type: kernels.Linear}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sequence(lo, hi int) (indices []int) {
	for i := lo; i < hi; i++ {
		indices = append(indices, i)
	}
	return indices
}

// data holds raw samples, of which the first n are for training.
type data struct {
	x, y *mat.Dense
	n    int
}

// newData has features of unequal spread, off the origin, and two nonlinear targets.
func newData(n, tests, features int) data {
	rng := rand.New(rand.NewPCG(1, 2))
	d := data{mat.NewDense(n+tests, features, nil), mat.NewDense(n+tests, 2, nil), n}
	d.x.Apply(func(_, j int, _ float64) float64 { return 3 + rng.NormFloat64()/math.Sqrt(float64(1+j)) }, d.x)
	for i := range n + tests {
		x := d.x.RawRowView(i)
		d.y.SetRow(i, []float64{40*math.Sin(x[0]) + 9*x[1] - 150, x[2] + 0.3*x[0]*x[1] + 0.05*rng.NormFloat64()})
	}
	return d
}

func (d data) train(a *mat.Dense) *mat.Dense { return mat.DenseCopyOf(kernels.RowRange(a, 0, d.n)) }

func (d data) test(a *mat.Dense) *mat.Dense {
	return mat.DenseCopyOf(kernels.RowRange(a, d.n, height(a)))
}

func (d data) training() Training {
	t := Training{Samples: &kernels.Samples{X: d.train(d.x)}, Y: d.train(d.y)}
	t.Scaling, t.Targets = must(NewScaling(t.Samples)), NewTargetScaling(t.Y)
	t.Scaling.Apply(t.Samples.X)
	t.Targets.Apply(t.Y)
	return t
}

// scaled returns the features and targets of all samples.
func (d data) scaled() (x, y *mat.Dense) {
	t := d.training()
	x, y = mat.DenseCopyOf(d.x), mat.DenseCopyOf(d.y)
	t.Scaling.Apply(x)
	t.Targets.Apply(y)
	return x, y
}

// blocks centres and scales the kernel among all samples, and cuts it up.
func (d data) blocks(k *mat.Dense) (kNN, kVN, kVV *mat.Dense) {
	k = PlainCentred(k, d.n)
	return d.train(columnRange(k, 0, d.n)), d.test(columnRange(k, 0, d.n)), d.test(columnRange(k, d.n, width(k)))
}

// byDefinition evaluates a kernel pair by pair.
func byDefinition(kernel kernels.Kernel, a, b *mat.Dense) *mat.Dense {
	k := mat.NewDense(height(a), height(b), nil)
	k.Apply(func(i, j int, _ float64) float64 {
		x, z := a.RawRowView(i), b.RawRowView(j)
		switch kernel.Type {
		case kernels.RBF:
			return math.Exp(-kernel.Gamma * math.Pow(floats.Distance(x, z, 2), 2))
		case kernels.Polynomial:
			return math.Pow(kernel.Gamma*floats.Dot(x, z)+kernel.Offset, float64(kernel.Degree))
		default:
			return floats.Dot(x, z)
		}
	}, k)
	return k
}

// A route is one fast way to fit, and the kernel among all samples that it stands for.
type route struct {
	name   string
	solve  func(t Training, s Settings) *Solution
	kernel func(x *mat.Dense) *mat.Dense
}

func fullRoute(kernel kernels.Kernel) route {
	return route{"full " + string(kernel.Type), func(t Training, s Settings) *Solution {
		solution, _, err := SolveFull(t, kernel, kernel.Gram(t.Samples), s)
		return must(solution, err)
	}, func(x *mat.Dense) *mat.Dense { return byDefinition(kernel, x, x) }}
}

// solveInBatches sums over two shards and an empty one, around a rough mean.
func (d data) solveInBatches(space *FeatureSpace, t Training, s Settings) *Solution {
	space.CentreOn(t.Samples.Subset(sequence(0, 5)))
	var total Sums
	for _, shard := range [][][]int{{sequence(0, 7), sequence(7, 20)}, {}, {sequence(20, d.n)}} {
		var sums Sums
		for _, batch := range shard {
			space.Accumulate(&sums, &kernels.Samples{X: kernels.SelectRows(d.x, batch)}, kernels.SelectRows(t.Y, batch))
		}
		total.Add(&sums)
	}
	var held *HeldSamples
	if t.HeldOut != nil {
		held = &HeldSamples{Samples: t.Samples, Y: t.Y, Groups: t.HeldOut}
	}
	return must(space.SolveHoldingOut(&total, t.Targets, s, held))
}

func (d data) routes() []route {
	active := []int{0, 3, 4, 8, 3, 11, 12, 15, 17, 19, 20, 22} // one is there twice
	return []route{
		fullRoute(rbf), fullRoute(cubic), fullRoute(linear),
		{"feature space", func(t Training, s Settings) *Solution {
			return d.solveInBatches(LinearSpace(t.Scaling), t, s)
		}, fullRoute(linear).kernel},
		{"sparse", func(t Training, s Settings) *Solution {
			return d.solveInBatches(must(SparseSpace(t.Scaling, rbf, kernels.SelectRows(t.Samples.X, active))), t, s)
		}, func(x *mat.Dense) *mat.Dense {
			m := kernels.SelectRows(x, active)
			return PlainNystrom(byDefinition(rbf, x, m), byDefinition(rbf, m, m))
		}},
	}
}

// place puts all samples on the map, and sums over the test samples.
func (d data) place(s *Solution) (Placed, Moments) {
	placed := s.Place(&kernels.Samples{X: mat.DenseCopyOf(d.x)}, sequence(d.n, height(d.x)))
	s.Orient(placed.Outputs, sequence(0, d.n))
	_, y := d.scaled()
	var m Moments
	for _, cut := range [][2]int{{0, 3}, {3, len(placed.Self)}} {
		lo, hi := d.n+cut[0], d.n+cut[1]
		m.Add(NewMoments(kernels.RowRange(placed.Z, lo, hi), kernels.RowRange(y, lo, hi), placed.Self[cut[0]:cut[1]]))
	}
	return placed, m
}

// turnedLike returns t with each axis turned like that of like.
func turnedLike(t, like *mat.Dense) *mat.Dense {
	var turned mat.Dense
	turned.Apply(func(_, j int, v float64) float64 {
		return v * math.Copysign(1, mat.Dot(t.ColView(j), like.ColView(j)))
	}, t)
	return &turned
}

func row(values ...float64) *mat.Dense { return mat.NewDense(1, len(values), values) }

func lossRow(l Losses) *mat.Dense { return row(append([]float64{l.Proj}, l.Regr...)...) }

// wantClose allows a difference of tol times the largest wanted value.
func wantClose(t *testing.T, what string, got, want *mat.Dense, tol float64) {
	t.Helper()
	if height(got) != height(want) || width(got) != width(want) {
		t.Fatalf("%s: is %d×%d, want %d×%d", what, height(got), width(got), height(want), width(want))
	}
	off, size := mix(1, got, -1, want).RawMatrix().Data, max(mat.Max(want), -mat.Min(want))
	if worst := floats.Norm(off, math.Inf(1)); worst > tol*size || floats.HasNaN(off) {
		t.Errorf("%s: is off by %g, in values up to %g", what, worst, size)
	}
}
