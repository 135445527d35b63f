package neighbors

import (
	"cmp"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
)

type pair struct {
	i, j   int
	vector atoms.Vec
}

func structure(cell atoms.Cell, positions ...atoms.Vec) *atoms.Structure {
	return &atoms.Structure{File: "test.xyz", Frame: 3, Cell: cell, Positions: positions, Elements: make([]atoms.Element, len(positions))}
}

func cube(edge float64) atoms.Cell {
	return atoms.Cell{Vectors: [3]atoms.Vec{{edge, 0, 0}, {0, edge, 0}, {0, 0, edge}}, Periodic: [3]bool{true, true, true}}
}

func randomVec(r *rand.Rand, size float64) atoms.Vec {
	return atoms.Vec{r.Float64() - 0.5, r.Float64() - 0.5, r.Float64() - 0.5}.Scale(size)
}

// bruteForce tries every pair with every shift of up to so many cells.
func bruteForce(s *atoms.Structure, cutoff float64, cells int) (pairs []pair) {
	shifts := []atoms.Vec{{}}
	for k, periodic := range s.Cell.Periodic {
		for _, shift := range slices.Clone(shifts) {
			for n := 1; periodic && n <= cells; n++ {
				step := s.Cell.Vectors[k].Scale(float64(n))
				shifts = append(shifts, shift.Add(step), shift.Sub(step))
			}
		}
	}
	for i, from := range s.Positions {
		for j, to := range s.Positions {
			for _, shift := range shifts {
				if v := to.Sub(from).Add(shift); v != (atoms.Vec{}) && v.Norm() < cutoff {
					pairs = append(pairs, pair{i, j, v})
				}
			}
		}
	}
	return pairs
}

func checkPairs(t *testing.T, s *atoms.Structure, cutoff float64, want []pair) {
	t.Helper()
	var got []pair
	if err := Each(s, cutoff, func(i, j int, v atoms.Vec) { got = append(got, pair{i, j, v}) }); err != nil {
		t.Fatal(err)
	}
	slant := atoms.Vec{1, math.Pi, math.E}
	order := func(a, b pair) int {
		return cmp.Or(a.i-b.i, a.j-b.j, cmp.Compare(a.vector.Dot(slant), b.vector.Dot(slant)))
	}
	slices.SortFunc(got, order)
	slices.SortFunc(want, order)
	if !slices.EqualFunc(got, want, func(a, b pair) bool {
		return a.i == b.i && a.j == b.j && a.vector.Sub(b.vector).Norm() < 1e-7
	}) {
		t.Fatalf("%d atoms in %v: found %d pairs that are not the %d of brute force", s.Len(), s.Cell, len(got), len(want))
	}
}

func TestAnyCellEqualsBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 240 {
		edge, count := []float64{1.6, 4, 11}[trial%3], []int{2, 9, 70}[trial%3]
		s := structure(cube(edge))
		for k := range 3 {
			s.Cell.Periodic[k] = trial>>k&1 == 0
			s.Cell.Vectors[k] = s.Cell.Vectors[k].Add(randomVec(r, 0.4*edge)).Scale(float64(1 - 2*r.IntN(2)))
		}
		for range 1 + r.IntN(count) {
			s.Positions, s.Elements = append(s.Positions, s.Cell.Cartesian(randomVec(r, 1))), append(s.Elements, 1)
		}
		cutoff := 2 + 3*r.Float64()
		want := bruteForce(s, cutoff, 1+int(2*cutoff/edge))
		checkPairs(t, s, cutoff, want)

		// The same crystal, with atoms far outside a very skewed cell.
		v := &s.Cell.Vectors
		for k, periodic := range s.Cell.Periodic {
			if !periodic {
				v[k] = atoms.Vec{}
			}
		}
		for k, periodic := range s.Cell.Periodic {
			if periodic {
				v[k] = v[k].Add(v[(k+1)%3].Scale(float64(r.IntN(21) - 10)))
				moved := &s.Positions[r.IntN(s.Len())]
				*moved = moved.Add(v[k].Scale(float64(r.IntN(41) - 20)))
			}
		}
		checkPairs(t, s, cutoff, want)
	}
}

func TestAVerySkewedCellCostsNoMoreThanAnUprightOne(t *testing.T) {
	upright := structure(cube(3), atoms.Vec{}, atoms.Vec{1, 1.25, 0.5})
	want := bruteForce(upright, 5, 3)
	var list List
	images := func(s *atoms.Structure) int {
		if err := list.Build(s, 5); err != nil {
			t.Fatal(err)
		}
		return list.images.Len()
	}
	for _, multiples := range [][3][3]float64{
		{{1, 0, 0}, {200, 1, 0}, {0, 0, 1}},
		{{1, 0, 0}, {1e6, 1, 0}, {-3e5, 7e5, 1}},
		{{610, 987, 0}, {377, 610, 0}, {41, -500, 1}}, // Fibonacci numbers are the slowest to reduce
		{{100, 101, 99}, {99, 100, 98}, {100, 100, 101}},
	} {
		skewed := structure(upright.Cell, upright.Positions...)
		for k, row := range multiples {
			skewed.Cell.Vectors[k] = upright.Cell.Cartesian(row)
		}
		checkPairs(t, skewed, 5, want)
		if got, most := images(skewed), images(upright); got > most {
			t.Errorf("%v: %d images, where the upright cell has %d", multiples, got, most)
		}
	}
}

// The structures above are small enough for every point to be tried.
func TestBinsEqualBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for trial := range 8 {
		s := structure(cube(9))
		for k := range 3 {
			s.Cell.Periodic[k] = trial>>k&1 == 0 || trial == 7 && k > 0
			s.Cell.Vectors[k] = s.Cell.Vectors[k].Add(randomVec(r, 2))
		}
		var list List
		for !list.binned {
			for range 50 {
				s.Positions, s.Elements = append(s.Positions, s.Cell.Cartesian(randomVec(r, 1))), append(s.Elements, atoms.Element(1+r.IntN(8)))
			}
			if err := list.Build(s, 3); err != nil {
				t.Fatal(err)
			}
		}
		checkPairs(t, s, 3, bruteForce(s, 3, 1))
		if order := list.SpatialOrder(nil); len(order) != s.Len() || len(slices.Compact(slices.Sorted(slices.Values(order)))) != s.Len() {
			t.Errorf("the spatial order does not hold each of %d atoms once", s.Len())
		}
	}
}

func TestWithinEqualsItsPlainTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	var p Points
	p.resize(60)
	for i := range p.Atom {
		p.X[i], p.Y[i], p.Z[i] = r.NormFloat64(), r.NormFloat64(), r.NormFloat64()
	}
	for range 300 {
		var spans []span
		for range r.IntN(5) {
			first := r.Int32N(61)
			spans = append(spans, span{first, min(60, first+r.Int32N(20))})
		}
		center, limit := [3]float64(randomVec(r, 2)), 6*r.Float64()
		got, want := make([]int32, 80+Slack), make([]int32, 80+Slack)
		got, want = got[:within(got, p.X, p.Y, p.Z, spans, &center, limit)], want[:withinPlain(want, p.X, p.Y, p.Z, spans, &center, limit)]
		if !slices.Equal(got, want) {
			t.Fatalf("in %v: found %v, want %v", spans, got, want)
		}
	}
}

func allocated(body func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	body()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestVacuumCostsNoMemory(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, cell := range []atoms.Cell{{}, cube(1e7)} {
		var positions []atoms.Vec
		for range 30 {
			cluster := randomVec(r, 1e6)
			for range 60 {
				positions = append(positions, cluster.Add(randomVec(r, 12)))
			}
		}
		s := structure(cell, positions...)
		checkPairs(t, s, 4, bruteForce(s, 4, 0))
		var list List
		var err error
		if bytes := allocated(func() { err = list.Build(s, 4) }); err != nil || bytes > 300*uint64(s.Len()) {
			t.Errorf("%d bytes for %d atoms, error %v", bytes, s.Len(), err)
		}
	}
}

func TestRunsOfSharedBucketsNeverOverlap(t *testing.T) {
	for n := 1; n < 1<<30; n *= 2 {
		var g grid
		g.layOut(box{high: atoms.Vec{1e9, 1e9, 1e9}}, n, 1)
		seen := map[uint64]bool{}
		for row := range uint64(9) {
			for i := range uint64(2*slabs + 1) {
				seen[(i+row%3*g.stepY+row/3*g.stepZ)&g.mask] = true
			}
		}
		if len(seen) != 9*(2*slabs+1) {
			t.Errorf("with %d buckets, only %d of those around a point differ", g.mask+1, len(seen))
		}
	}
}

// Atoms of a lattice sit on the faces of the cell and of the bins.
func TestShellsOfTheSimpleCubicLattice(t *testing.T) {
	for _, cells := range []int{1, 2, 9} {
		var positions []atoms.Vec
		for i := range cells * cells * cells {
			positions = append(positions, atoms.Vec{float64(i % cells), float64(i / cells % cells), float64(i / cells / cells)})
		}
		for cutoff, want := range map[float64]int{0.9: 0, 1.000001: 6, 1.5: 18, 1.999999: 26, 2.000001: 32} {
			got := 0
			err := Each(structure(cube(float64(cells)), positions...), cutoff, func(int, int, atoms.Vec) { got++ })
			if err != nil || got != want*len(positions) {
				t.Errorf("%d atoms, cutoff %g: %d pairs, error %v; want %d each", len(positions), cutoff, got, err, want)
			}
		}
	}
}

func TestBadStructuresAreRefusedCheaply(t *testing.T) {
	flat, slab, wire, needle := cube(4), cube(4e-10), cube(4e-10), cube(50)
	flat.Vectors[2] = atoms.Vec{4, 4, 0}
	slanted := cube(4)
	slanted.Vectors[0], slanted.Vectors[1] = atoms.Vec{3.1, 0.7, 1.3}, atoms.Vec{-0.9, 2.3, 0.3}
	slanted.Vectors[2] = slanted.Vectors[0].Scale(math.Pi).Add(slanted.Vectors[1].Scale(math.Sqrt2))
	slab.Periodic[2] = false
	wire.Periodic = [3]bool{false, true, false}
	needle.Vectors[0][0] = 1e-7
	clump := make([]atoms.Vec, MaxNeighbors+2)
	for i := range clump {
		clump[i] = atoms.Vec{float64(i % 30), float64(i / 30 % 30), float64(i / 900)}.Scale(0.05)
	}
	for name, c := range map[string]struct {
		s    *atoms.Structure
		want string
	}{
		"metres":     {structure(cube(4e-10), atoms.Vec{}, atoms.Vec{1e-10}), "metres"},
		"slab":       {structure(slab, atoms.Vec{}, atoms.Vec{0, 0, 1e8}), "neighbours"},
		"wire":       {structure(wire, atoms.Vec{}), "neighbours"},
		"needle":     {structure(needle, atoms.Vec{}), "neighbours"},
		"clump":      {structure(atoms.Cell{}, clump...), "neighbours"},
		"flat":       {structure(flat, atoms.Vec{}), "flat"},
		"slanted":    {structure(slanted, atoms.Vec{}), "flat"},
		"no vectors": {structure(cube(0), atoms.Vec{}), "flat"},
		"NaN":        {structure(cube(4), atoms.Vec{math.NaN()}), "atom 0"},
	} {
		var err error
		bytes := allocated(func() { err = Each(c.s, 4, func(int, int, atoms.Vec) {}) })
		if !fault.IsInput(err) || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "test.xyz: frame 3") || bytes > 4<<20 {
			t.Errorf("%s: error %v after %d bytes", name, err, bytes)
		}
	}
}
