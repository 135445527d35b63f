package kernels

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/parallel"
	"soapmap/internal/linalg"
)

// Samples is a set of samples. Each is a row of X, or, for the additive
// kernel, a run of weighted rows: the sites of a structure.
type Samples struct {
	X *mat.Dense

	// The rest is nil unless the samples are additive.
	Starts  []int     // sample i has the rows from Starts[i] to Starts[i+1]
	Weights []float64 // of each row in its sample
	Copies  []float64 // the number of centres that each row stands for
	RowOf   []int     // the row that stands for each centre; set by Structures alone
}

// Additive reports whether a sample is a set of rows.
func (s *Samples) Additive() bool { return s.Starts != nil }

// Len returns the number of samples.
func (s *Samples) Len() int {
	if s.Additive() {
		return len(s.Starts) - 1
	}
	return s.Rows()
}

// Rows returns the number of rows of X.
func (s *Samples) Rows() int { return s.X.RawMatrix().Rows }

// Width returns the number of features.
func (s *Samples) Width() int { return s.X.RawMatrix().Cols }

// Sites returns each row as a sample of its own. It shares X with s.
func (s *Samples) Sites() *Samples { return &Samples{X: s.X} }

// Span returns the range of rows that sample i has.
func (s *Samples) Span(i int) (lo, hi int) {
	if s.Additive() {
		return s.Starts[i], s.Starts[i+1]
	}
	return i, i + 1
}

// Subset returns a copy of the listed samples.
func (s *Samples) Subset(indices []int) *Samples {
	if !s.Additive() {
		return &Samples{X: SelectRows(s.X, indices)}
	}
	subset := &Samples{Starts: []int{0}}
	var rows []int
	for _, i := range indices {
		lo, hi := s.Span(i)
		for row := lo; row < hi; row++ {
			rows = append(rows, row)
		}
		subset.Starts = append(subset.Starts, len(rows))
		subset.Weights = append(subset.Weights, s.Weights[lo:hi]...)
		subset.Copies = append(subset.Copies, s.Copies[lo:hi]...)
	}
	subset.X = SelectRows(s.X, rows)
	return subset
}

// Within returns the longest head of indices whose samples have at most the
// given number of rows in all, but no fewer than least samples.
func (s *Samples) Within(indices []int, rows, least int) []int {
	for n, i := range indices {
		lo, hi := s.Span(i)
		if rows -= hi - lo; rows < 0 && n >= least {
			return indices[:n]
		}
	}
	return indices
}

// Pool returns the weighted sums, sample by sample, of values, which has a row
// per row of X.
func (s *Samples) Pool(values *mat.Dense) *mat.Dense {
	if !s.Additive() {
		return values
	}
	_, columns := values.Dims()
	pooled := linalg.NewMatrix(s.Len(), columns)
	for i := range s.Len() {
		for row := s.Starts[i]; row < s.Starts[i+1]; row++ {
			floats.AddScaled(pooled.RawRowView(i), s.Weights[row], values.RawRowView(row))
		}
	}
	return pooled
}

func (s *Samples) weight(row int) float64 {
	if s.Additive() {
		return s.Weights[row]
	}
	return 1
}

// totalWeights returns the sum of each sample's weights.
func (s *Samples) totalWeights() []float64 {
	totals := make([]float64, s.Len())
	for i := range totals {
		lo, hi := s.Span(i)
		for row := lo; row < hi; row++ {
			totals[i] += s.weight(row)
		}
		if math.Abs(totals[i]-1) < 1e-10 { // a mean, but for rounding
			totals[i] = 1
		}
	}
	return totals
}

// owners returns the sample that each row belongs to.
func (s *Samples) owners() []int {
	owners := make([]int, s.Rows())
	for i := range s.Len() {
		lo, hi := s.Span(i)
		for row := lo; row < hi; row++ {
			owners[row] = i
		}
	}
	return owners
}

// SelectRows returns a copy of the listed rows of a.
func SelectRows(a *mat.Dense, rows []int) *mat.Dense {
	selected := linalg.NewMatrix(len(rows), a.RawMatrix().Cols)
	EachRow(selected, func(i int, row []float64) { copy(row, a.RawRowView(rows[i])) })
	return selected
}

// RowRange returns a view of the rows of a from lo to hi.
func RowRange(a *mat.Dense, lo, hi int) *mat.Dense {
	return a.Slice(lo, hi, 0, a.RawMatrix().Cols).(*mat.Dense)
}

// SquaredNorms returns the squared length of each row of a.
func SquaredNorms(a *mat.Dense) []float64 {
	squares := make([]float64, a.RawMatrix().Rows)
	EachRow(a, func(i int, row []float64) { squares[i] = floats.Dot(row, row) })
	return squares
}

// EachRow visits the rows of a in parallel.
func EachRow(a *mat.Dense, visit func(i int, row []float64)) {
	const valuesPerTask = 1 << 16
	rows, columns := a.Dims()
	parallel.Ranges(rows, max(1, valuesPerTask/columns), func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			visit(i, a.RawRowView(i))
		}
	})
}
