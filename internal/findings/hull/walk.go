package hull

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// outside is the weight in a mixture below whose negative a sample is not over a facet.
	outside = 1e-9
	// jitter, times the range of the energies, breaks the ties between samples on one
	// plane, round which the walk could go for ever. Distances are taken without it.
	jitter = 1e-11
	// mostFacets bounds those that are remembered.
	mostFacets = 200_000
)

// facet is a plane that no sample lies below, through as many as there are columns.
type facet struct {
	corners []int      // samples; while the first facet is sought, -1 for a level direction
	weights *mat.Dense // takes a sample's columns to its weight on each corner
	plane   []float64  // its height, by column
	exact   []float64  // the same without the jitter
	across  []*facet   // the facet on the far side from each corner, once known
}

// walk goes from facet to facet until it is under a sample, which is the dual
// simplex method. It finds each facet once.
type walk struct {
	columns          [][]float64
	energy, jittered []float64 // from 0 to 1
	scale            float64
	facets           map[string]*facet
	at               *facet
	heights, leaning []float64 // scratch, for each sample
	point, shares    []float64 // scratch, for each column
}

func newWalk(energy []float64, columns [][]float64) *walk {
	lowest, n := floats.MinIdx(energy), len(energy)
	floats.AddConst(-energy[lowest], energy)
	w := &walk{
		columns: columns, energy: energy, scale: floats.Max(energy), facets: map[string]*facet{},
		heights: make([]float64, n), leaning: make([]float64, n), point: make([]float64, len(columns)), shares: make([]float64, len(columns)),
	}
	if w.scale == 0 {
		return w
	}
	floats.Scale(1/w.scale, energy)
	rng := rand.New(rand.NewPCG(0, 0))
	for _, e := range energy {
		w.jittered = append(w.jittered, e+jitter*rng.Float64())
	}
	// The level plane through the lowest sample is tilted, one direction at a time,
	// until it rests on enough of them.
	corners := slices.Repeat([]int{-1}, len(columns))
	corners[0] = floats.MinIdx(w.jittered)
	w.at = w.newFacet(corners)
	for k := 1; k < len(corners); k++ {
		next := w.tilt(w.at, k, 1)
		if next == nil {
			next = w.tilt(w.at, k, -1)
		}
		if next != nil {
			w.at = next
		}
	}
	return w
}

// newFacet returns nil if the corners span no facet.
func (w *walk) newFacet(corners []int) *facet {
	var name []byte
	for _, corner := range slices.Sorted(slices.Values(corners)) {
		name = binary.AppendVarint(name, int64(corner))
	}
	if f := w.facets[string(name)]; f != nil {
		return f
	}
	d := len(corners)
	basis := mat.NewDense(d, d, nil)
	for k, corner := range corners {
		if corner < 0 {
			basis.Set(k, k, 1)
			continue
		}
		for j, column := range w.columns {
			basis.Set(j, k, column[corner])
		}
	}
	f := &facet{corners: corners, weights: &mat.Dense{}, across: make([]*facet, d)}
	if f.weights.Inverse(basis) != nil {
		return nil
	}
	// On a sliver, a plane from the inverse would miss its own corners; a solve does not.
	var factors mat.LU
	factors.Factorize(basis)
	through := func(energy []float64) []float64 {
		heights := mat.NewVecDense(d, nil)
		for k, corner := range corners {
			if corner >= 0 {
				heights.SetVec(k, energy[corner])
			}
		}
		_ = factors.SolveVecTo(heights, true, heights) // it fails only where Inverse does
		return heights.RawVector().Data
	}
	f.plane, f.exact = through(w.jittered), through(w.energy)
	w.facets[string(name)] = f
	return f
}

// tilt turns f about all corners but k until it meets a sample whose weight on k
// has the opposite of sign. It returns nil if there is none.
func (w *walk) tilt(f *facet, k int, sign float64) *facet {
	copy(w.heights, w.jittered)
	clear(w.leaning)
	for j, column := range w.columns {
		floats.AddScaled(w.heights, -f.plane[j], column)
		floats.AddScaled(w.leaning, -sign*f.weights.At(k, j), column)
	}
	first, least := -1, math.Inf(1)
	for i, lean := range w.leaning {
		if lean > outside/2 && w.heights[i] < least*lean && !slices.Contains(f.corners, i) {
			first, least = i, w.heights[i]/lean
		}
	}
	if first < 0 {
		return nil
	}
	corners := slices.Clone(f.corners)
	corners[k] = first
	return w.newFacet(corners)
}

// distance returns how far sample i lies above the hull.
func (w *walk) distance(i int) float64 {
	if w.scale == 0 {
		return 0
	}
	if len(w.facets) > mostFacets {
		clear(w.facets)
		w.at = w.newFacet(w.at.corners)
	}
	for j, column := range w.columns {
		w.point[j] = column[i]
	}
	// Every facet lies below the hull, so the highest one is the answer even if
	// rounding should keep the walk from ending.
	distance := math.Inf(1)
	for range 100 * len(w.columns) * len(w.energy) {
		f := w.at
		if slices.Contains(f.corners, i) {
			return 0
		}
		distance = min(distance, w.energy[i]-floats.Dot(f.exact, w.point))
		for k := range w.shares {
			w.shares[k] = floats.Dot(f.weights.RawRowView(k), w.point)
		}
		k := floats.MinIdx(w.shares)
		if w.shares[k] >= -outside || distance <= onHull {
			break
		}
		if f.across[k] == nil {
			f.across[k] = w.tilt(f, k, 1)
		}
		if f.across[k] == nil {
			break
		}
		w.at = f.across[k]
	}
	if distance <= onHull {
		return 0
	}
	return distance * w.scale
}
