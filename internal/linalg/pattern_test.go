package linalg

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// patchy returns rows with blocks of 70 columns, each present with its own chance.
func patchy(rng *rand.Rand, n int, chances ...float64) *mat.Dense {
	const block = 70
	x := random(rng, n, block*len(chances))
	for i := range n {
		for b, chance := range chances {
			if rng.Float64() < chance {
				continue
			}
			for j := b * block; j < (b+1)*block; j++ {
				x.Set(i, j, 1/float64(1+j))
			}
		}
	}
	return x
}

func TestPatternProductsGiveTheDistances(t *testing.T) {
	defer func(depth, rows, size int) { blockDepth, blockRows, stageSize = depth, rows, size }(blockDepth, blockRows, stageSize)
	blockDepth, blockRows, stageSize = 16, 24, 5000
	atEachLevel(t, testPatternProducts)
}

func testPatternProducts(t *testing.T) {
	for _, chances := range [][]float64{{1, 0.5, 0, 0.1, 1}, {0.3, 0.3, 0.3, 0.3, 0.3}} {
		rng := seeded()
		b := patchy(rng, leastRows+9, chances...)
		p := FindPattern(b)
		if len(p.groups) < 3 {
			t.Fatalf("chances %v: only %d groups", chances, len(p.groups))
		}
		// The other rows need not follow the pattern.
		for _, a := range []*mat.Dense{patchy(rng, 120, 0.5, 1, 0.5, 0, 0), patchy(rng, 1, 0, 0, 0, 0, 0)} {
			got, want := random(rng, a.RawMatrix().Rows, leastRows+9), &mat.Dense{}
			p.Products(got, a, b)
			aSquares, bSquares := p.Squares(a), p.Squares(b)
			got.Apply(func(i, j int, dot float64) float64 { return aSquares[i] + bSquares[j] - 2*dot }, got)
			want.Apply(func(i, j int, _ float64) float64 {
				d := floats.SubTo(make([]float64, len(p.origin)), a.RawRowView(i), b.RawRowView(j))
				return floats.Dot(d, d)
			}, got)
			wantClose(t, "squared distances", got, want, 1e-11)
		}

		full, lower, one := NewMatrix(leastRows+9, leastRows+9), upperFilled(outer(b), 7), NewMatrix(1, leastRows+9)
		p.Products(full, b, b)
		withThreads(3, func() { p.LowerProducts(lower, b) })
		wantClose(t, "lower triangle", lower, upperFilled(full, 7), 0)
		p.Products(one, mat.NewDense(1, len(p.origin), b.RawRowView(77)), b)
		wantClose(t, "a row alone", one, full.RowView(77).T(), 0)
	}
}

func TestDenseRowsTakeThePlainProduct(t *testing.T) {
	x := patchy(seeded(), leastRows, 1, 0.97, 1)
	got, want := NewMatrix(leastRows, leastRows), NewMatrix(leastRows, leastRows)
	FindPattern(x).Products(got, x, x)
	Gemm(blas.NoTrans, blas.Trans, 1, x, x, 0, want)
	wantClose(t, "products", got, want, 0)
}
