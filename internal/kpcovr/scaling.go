package kpcovr

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/parallel"
	"soapmap/internal/kernels"
)

// ErrSameSamples is the error of a fit whose training samples cannot be told apart.
var ErrSameSamples = fault.Input("the training samples all have the same features, so there is nothing to map; " +
	"give structures that differ, or a soap.cutoff that reaches their neighbours")

// Scaling centres feature vectors and divides them by one number, so that the
// training vectors' mean squared length is 1. The zero value changes nothing.
type Scaling struct {
	Mean   []float64
	Factor float64
}

// NewScaling measures the rows of the training samples. A merged site counts
// once for each centre that it stands for.
func NewScaling(s *kernels.Samples) (Scaling, error) {
	copies := func(row int) float64 {
		if s.Additive() {
			return s.Copies[row]
		}
		return 1
	}
	mean, total := make([]float64, s.Width()), 0.0
	for row := range s.Rows() {
		total += copies(row)
	}
	const columnsPerTask = 512
	parallel.Ranges(len(mean), columnsPerTask, func(_, lo, hi int) {
		for row := range s.Rows() {
			floats.AddScaled(mean[lo:hi], copies(row), s.X.RawRowView(row)[lo:hi])
		}
	})
	floats.Scale(1/total, mean)

	squares := make([]float64, s.Rows())
	kernels.EachRow(s.X, func(i int, row []float64) {
		sum := 0.0
		for j, value := range row {
			sum += (value - mean[j]) * (value - mean[j])
		}
		squares[i] = copies(i) * sum
	})
	variance := floats.Sum(squares) / total
	if err := checkFinite(variance); err != nil {
		return Scaling{}, err
	}
	if variance <= 1e-24*floats.Dot(mean, mean) {
		return Scaling{}, ErrSameSamples
	}
	return Scaling{Mean: mean, Factor: 1 / math.Sqrt(variance)}, nil
}

// Apply scales the rows of x in place.
func (s Scaling) Apply(x *mat.Dense) {
	if s.Mean == nil {
		return
	}
	kernels.EachRow(x, func(_ int, row []float64) {
		floats.Sub(row, s.Mean)
		floats.Scale(s.Factor, row)
	})
}

// TargetScaling gives each of p training targets mean 0 and variance 1/p.
type TargetScaling struct {
	Mean []float64
	Unit []float64 // the size of one scaled unit; 0 for a constant target
}

// NewTargetScaling measures the columns of the training targets y.
func NewTargetScaling(y *mat.Dense) TargetScaling {
	p := width(y)
	s := TargetScaling{Mean: make([]float64, p), Unit: make([]float64, p)}
	for j := range p {
		mean, deviation := stat.PopMeanStdDev(mat.Col(nil, j, y), nil)
		s.Mean[j] = mean
		if deviation > 1e-14*math.Abs(mean) {
			s.Unit[j] = deviation * math.Sqrt(float64(p))
		}
	}
	return s
}

// Apply scales the rows of y in place.
func (s TargetScaling) Apply(y *mat.Dense) {
	for i := range height(y) {
		floats.Sub(y.RawRowView(i), s.Mean)
		floats.Div(y.RawRowView(i), s.Unit)
	}
}

// Undo reverses Apply.
func (s TargetScaling) Undo(y *mat.Dense) {
	for i := range height(y) {
		floats.Mul(y.RawRowView(i), s.Unit)
		floats.Add(y.RawRowView(i), s.Mean)
	}
}
