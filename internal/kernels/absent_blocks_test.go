package kernels

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Rows with absent blocks take a product that skips them, from another origin.
func TestKernelsOfRowsWithAbsentBlocks(t *testing.T) {
	const rows, block, perSample = 300, 80, 5
	rng, x := rand.New(rand.NewPCG(1, 2)), mat.NewDense(rows, 3*block, nil)
	for i := range rows {
		for j := range (1 + rng.IntN(3)) * block {
			x.Set(i, j, rng.Float64())
		}
		floats.AddConst(-0.1, x.RawRowView(i)) // as centring does
	}
	sites, pooled := &Samples{X: x}, &Samples{X: x, Starts: []int{0}}
	for i := range rows {
		pooled.Weights = append(pooled.Weights, 1.0/perSample)
		if (i+1)%perSample == 0 {
			pooled.Starts = append(pooled.Starts, i+1)
		}
	}

	const gamma = 0.02
	for kind, value := range map[Type]func(a, b []float64) float64{
		RBF:        func(a, b []float64) float64 { return math.Expm1(-gamma * math.Pow(floats.Distance(a, b, 2), 2)) },
		Polynomial: func(a, b []float64) float64 { return math.Pow(gamma*floats.Dot(a, b)+1, 2) },
	} {
		kernel, pairs := Kernel{Type: kind, Gamma: gamma, Offset: 1, Degree: 2}, mat.NewDense(rows, rows, nil)
		pairs.Apply(func(i, j int, _ float64) float64 { return value(x.RawRowView(i), x.RawRowView(j)) }, pairs)
		for _, s := range []*Samples{sites, pooled} {
			want, between := s.Pool(mat.DenseCopyOf(s.Pool(pairs).T())), mat.NewDense(s.Len(), s.Len(), nil)
			kernel.Between(between, s, NewLandmarks(s))
			if !mat.EqualApprox(kernel.Gram(s), want, 1e-13) || !mat.EqualApprox(between, want, 1e-13) {
				t.Errorf("%s, additive %v: the kernel differs from its definition", kind, s.Additive())
			}
		}
	}
}
