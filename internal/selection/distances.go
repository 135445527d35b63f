package selection

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/linalg"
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

// Beyond returns the rows of x whose squared distance from every row of others is
// above square. Most rows are usually near one of the first few, and cost no more.
func Beyond(x, others *mat.Dense, square float64) []int {
	const othersAtOnce = 96
	n, width := x.Dims()
	left, rest := upTo(n), x
	for lo := 0; lo < others.RawMatrix().Rows; lo += othersAtOnce {
		some := rowRange(others, lo, min(lo+othersAtOnce, others.RawMatrix().Rows))
		squares, dots := make([]float64, some.RawMatrix().Rows), mat.NewDense(len(left), some.RawMatrix().Rows, nil)
		for j := range squares {
			squares[j] = floats.Dot(some.RawRowView(j), some.RawRowView(j))
		}
		linalg.Gemm(blas.NoTrans, blas.Trans, -2, rest, some, 0, dots)
		var far []int
		for k, i := range left {
			floats.Add(dots.RawRowView(k), squares)
			if floats.Min(dots.RawRowView(k))+floats.Dot(x.RawRowView(i), x.RawRowView(i)) > square {
				far = append(far, i)
			}
		}
		if far == nil {
			return nil
		}
		if len(far) < len(left) {
			left, rest = far, mat.NewDense(len(far), width, nil)
			for k, i := range left {
				rest.SetRow(k, x.RawRowView(i))
			}
		}
	}
	return left
}
