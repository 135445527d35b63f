// Package hull finds how far samples lie above their lower convex hull: the
// generalised convex hull of Anelli, Engel, Pickard and Ceriotti, Phys. Rev.
// Materials 2, 103804 (2018).
//
// The hull's height under a sample is the least energy of any mixture of samples
// that has its coordinates. That is a linear program, which unlike a list of
// facets stays well defined where coordinates repeat, are constant, or depend on
// each other.
package hull

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"soapmap/internal/base/parallel"
)

// onHull is the distance, over the range of the energies, that counts as zero.
const onHull = 1e-9

// Distances returns each sample's energy less the height of the hull at its
// coordinates, of which over has a slice for each. A sample with a missing value
// takes no part, and gets NaN.
func Distances(energy []float64, over [][]float64) []float64 {
	distances := slices.Repeat([]float64{math.NaN()}, len(energy))
	var rows []int
	for i, e := range energy {
		if isFinite(e) && !slices.ContainsFunc(over, func(c []float64) bool { return !isFinite(c[i]) }) {
			rows = append(rows, i)
		}
	}
	faces := facesOf(over, rows)
	parallel.For(len(faces), func(_, k int) {
		var members []int
		for _, other := range faces {
			if other.liesIn(faces[k]) {
				members = append(members, other.rows...)
			}
		}
		slices.Sort(members)
		w := newWalk(pick(energy, members), whitened(over, members))
		for _, row := range faces[k].rows {
			i, _ := slices.BinarySearch(members, row)
			distances[row] = w.distance(i)
		}
	})
	return distances
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func pick(values []float64, rows []int) []float64 {
	picked := make([]float64, len(rows))
	for i, row := range rows {
		picked[i] = values[row]
	}
	return picked
}

// face is the samples that have the least value of the same coordinates. They
// can only be mixed from samples that have too: a ternary compound, from its
// three elements. So many elements make many small problems, not one large one.
type face struct {
	raised []byte // a bit for each coordinate that is above its least
	rows   []int
}

func (f *face) liesIn(other *face) bool {
	for k, bits := range f.raised {
		if bits&^other.raised[k] != 0 {
			return false
		}
	}
	return true
}

func facesOf(over [][]float64, rows []int) []*face {
	if len(rows) == 0 {
		return nil
	}
	least := make([]float64, len(over))
	for k, c := range over {
		least[k] = slices.Min(pick(c, rows))
	}
	var faces []*face
	byBits, raised := map[string]*face{}, make([]byte, (len(over)+7)/8)
	for _, i := range rows {
		clear(raised)
		for k, c := range over {
			if c[i] > least[k] {
				raised[k/8] |= 1 << (k % 8)
			}
		}
		f := byBits[string(raised)]
		if f == nil {
			f = &face{raised: slices.Clone(raised)}
			byBits[string(raised)], faces = f, append(faces, f)
		}
		f.rows = append(f.rows, i)
	}
	return faces
}

// whitened returns a column of ones and orthogonal columns of mean square 1 that
// span the coordinates of some rows. The hull is the same in any such basis.
func whitened(over [][]float64, rows []int) [][]float64 {
	const rounding = 1e-9 // of a column's size; what is left below that is not a direction
	n := float64(len(rows))
	basis := [][]float64{slices.Repeat([]float64{1}, len(rows))}
	for _, c := range over {
		column := pick(c, rows)
		size := floats.Norm(column, 2)
		for range 2 { // once is not enough where a column is nearly constant
			for _, b := range basis {
				floats.AddScaled(column, -floats.Dot(column, b)/n, b)
			}
		}
		if left := floats.Norm(column, 2); left > rounding*size {
			floats.Scale(math.Sqrt(n)/left, column)
			basis = append(basis, column)
		}
	}
	return basis
}
