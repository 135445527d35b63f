package selection

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Distances is the field of farthest point sampling: a row scores its squared
// distance from the nearest that was taken.
type Distances struct{ *sampler }

// NewDistances returns the field of the rows of x, whose first known ones are taken.
func NewDistances(x *mat.Dense, known int) Distances {
	const rowsAtOnce = 256
	s := newSampler(x, rowsAtOnce)
	for chunk := range slices.Chunk(upTo(known), s.batch) {
		s.update(chunk)
	}
	return Distances{s}
}

// Scores is that of Field.
func (d Distances) Scores() []float64 { return d.distances }

// Take is that of Field.
func (d Distances) Take(lo, hi, most int) (taken []int) {
	for len(taken) < min(most, d.batch) {
		next := lo + floats.MaxIdx(d.distances[lo:hi])
		if d.distances[next] == 0 {
			break
		}
		for i := lo; i < hi; i++ {
			d.approach(i, d.squares[next], floats.Dot(d.x.RawRowView(i), d.x.RawRowView(next)))
		}
		taken, d.distances[next] = append(taken, next), 0
	}
	if taken != nil {
		d.update(taken)
	}
	return taken
}
