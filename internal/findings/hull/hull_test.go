package hull

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// bruteForce mixes every set of d+1 samples, in d independent coordinates.
func bruteForce(energy []float64, over [][]float64) []float64 {
	d, n := len(over), len(energy)
	points := mat.NewDense(d+1, n, slices.Concat(slices.Repeat([]float64{1}, n), slices.Concat(over...)))
	distances := make([]float64, n)
	var mix func(corners []int)
	mix = func(corners []int) {
		if len(corners) <= d {
			for next := slices.Max(append([]int{-1}, corners...)) + 1; next < n; next++ {
				mix(append(slices.Clip(corners), next))
			}
			return
		}
		simplex, weights := mat.NewDense(d+1, d+1, nil), &mat.Dense{}
		for k, corner := range corners {
			simplex.SetCol(k, mat.Col(nil, corner, points))
		}
		if math.Abs(mat.Det(simplex)) < 1e-9 || weights.Solve(simplex, points) != nil {
			return
		}
		for i := range n {
			if w := mat.Col(nil, i, weights); floats.Min(w) > -1e-10 {
				distances[i] = max(distances[i], energy[i]-floats.Dot(w, pick(energy, corners)))
			}
		}
	}
	mix(nil)
	return distances
}

func random(n int, value func() float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = value()
	}
	return values
}

func TestAgainstAllMixtures(t *testing.T) {
	for seed := range uint64(36) {
		rng := rand.New(rand.NewPCG(1, seed))
		value := rng.NormFloat64
		if seed%2 == 1 { // on a grid, points repeat and many lie on one plane
			value = func() float64 { return float64(rng.IntN(3)) }
		}
		energy, over := random(16, value), make([][]float64, 1+seed%3)
		for k := range over {
			over[k] = random(16, value)
		}
		want := bruteForce(energy, over)
		if got := Distances(energy, over); !floats.EqualApprox(got, want, 1e-8) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		// Neither units nor constant and dependent coordinates matter.
		dependent := slices.Clone(over[0])
		floats.AddScaled(dependent, 0.3, over[len(over)-1])
		floats.Scale(1e-6, over[0])
		floats.AddConst(-15000, energy)
		if got := Distances(energy, slices.Concat(over, [][]float64{dependent, slices.Repeat([]float64{0.1}, 16)})); !floats.EqualApprox(got, want, 1e-8) {
			t.Fatalf("seed %d, with idle coordinates: got %v, want %v", seed, got, want)
		}
	}
}

func TestDegenerateInputs(t *testing.T) {
	nan := math.NaN()
	for name, c := range map[string]struct {
		energy []float64
		over   [][]float64
		want   []float64
	}{
		"none":            {nil, [][]float64{nil}, nil},
		"one":             {[]float64{3}, [][]float64{{1}, {2}}, []float64{0}},
		"one composition": {[]float64{3, 1, 2}, [][]float64{{.5, .5, .5}}, []float64{2, 0, 1}},
		"no coordinates":  {[]float64{3, 1, 2}, nil, []float64{2, 0, 1}},
		"level":           {[]float64{1, 1, 1}, [][]float64{{1, 2, 3}}, []float64{0, 0, 0}},
		"too few":         {[]float64{5, 1}, [][]float64{{1, 2}, {4, 3}, {0, 7}}, []float64{0, 0}},
		"missing":         {[]float64{0, nan, 1, -9, 0}, [][]float64{{0, 1, 1, nan, 2}}, []float64{0, nan, 1, nan, 0}},
		"binary":          {[]float64{0, 0, -1, -0.2}, [][]float64{{1, 0, .5, .25}, {0, 1, .5, .75}}, []float64{0, 0, 0, 0.3}},
	} {
		same := func(a, b float64) bool { return math.Abs(a-b) < 1e-12 || math.IsNaN(a) && math.IsNaN(b) }
		if got := Distances(c.energy, c.over); !slices.EqualFunc(got, c.want, same) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

// Points on a paraboloid are all on the hull, and their raised copies, moved by
// as little as the repeats of a relaxation, are that much above it.
func TestManyVerticesAndNearCopies(t *testing.T) {
	const n = 1500
	rng := rand.New(rand.NewPCG(2, 2))
	x, y := random(n, rng.NormFloat64), random(n, rng.NormFloat64)
	var energy []float64
	for i := range n {
		energy = append(energy, x[i]*x[i]+y[i]*y[i])
	}
	for i := range n {
		x, y, energy = append(x, x[i]*(1-1e-8)), append(y, y[i]*(1-1e-8)), append(energy, energy[i]+0.5)
	}
	for i, d := range Distances(energy, [][]float64{x, y}) {
		if want := 0.5 * float64(i/n); math.Abs(d-want) > 1e-4*want {
			t.Fatalf("sample %d is %g above the hull, want %g", i, d, want)
		}
	}
}

// The repeats of a relaxation make facets that are tiny and steep.
func TestClustersOfNearCopies(t *testing.T) {
	const n, copies = 240, 12
	rng := rand.New(rand.NewPCG(3, 3))
	over := make([][]float64, 4)
	for k := range over {
		centres := random(n/copies, rng.NormFloat64)
		for i := range n {
			over[k] = append(over[k], centres[i/copies]+math.Pow10(-5-k)*rng.NormFloat64())
		}
	}
	for i, d := range Distances(random(n, rng.Float64), over) {
		if !(d == 0 || d > 1e-7) {
			t.Errorf("sample %d is %g above the hull, which is rounding", i, d)
		}
	}
}
