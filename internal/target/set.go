package target

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Coverage is the share of the true values that an interval should hold.
const Coverage = 0.9

// Set is the targets of one model, whose columns stand side by side.
type Set []*Target

// Width returns the number of columns.
func (s Set) Width() int {
	lo, _ := s.Span(len(s))
	return lo
}

// Span returns the range of target j's columns.
func (s Set) Span(j int) (lo, hi int) {
	for _, t := range s[:j] {
		lo += t.Width()
	}
	if j == len(s) {
		return lo, lo
	}
	return lo, lo + s[j].Width()
}

// Of returns target j's part of a row of columns.
func (s Set) Of(j int, row []float64) []float64 {
	lo, hi := s.Span(j)
	return row[lo:hi]
}

// Forward returns the columns that a model fits, given each target's data for
// the same samples.
func (s Set) Forward(data func(j int) Data) *mat.Dense {
	var fitted *mat.Dense
	for j, t := range s {
		values := data(j)
		if j == 0 {
			fitted = mat.NewDense(values.Len, s.Width(), nil)
		}
		for i := range values.Len {
			value, of := values.At(i)
			t.Forward(s.Of(j, fitted.RawRowView(i)), value, of)
		}
	}
	return fitted
}

// Scaling returns each column's mean over the training data, and the unit that
// gives each of p targets the variance 1/p. The columns of classes share one
// unit. That of a target which does not vary is 0.
func (s Set) Scaling(training func(j int) Data) (mean, unit []float64) {
	for j, t := range s {
		data := training(j)
		row, own, size, variance := make([]float64, t.Width()), make([]float64, t.Width()), 0.0, 0.0
		for i := range data.Len {
			value, of := data.At(i)
			t.Forward(row, value, of)
			floats.Add(own, row)
			if baseline := t.Baseline(); baseline != nil { // whose rounding is all that may be left
				size = max(size, 100*math.Abs(baseline.Of(of)))
			}
		}
		floats.Scale(1/float64(data.Len), own)
		for i := range data.Len {
			value, of := data.At(i)
			t.Forward(row, value, of)
			floats.Sub(row, own)
			variance += floats.Dot(row, row) / float64(data.Len)
		}
		deviation := math.Sqrt(variance)
		if deviation <= 1e-14*max(size, math.Abs(own[0])) {
			deviation = 0
		}
		mean = append(mean, own...)
		unit = append(unit, slices.Repeat([]float64{deviation * math.Sqrt(float64(len(s)))}, t.Width())...)
	}
	return mean, unit
}

// Calibrate returns what Estimate needs of each target, from the columns of some
// samples, their held-out predictions and spreads. For a number that is the
// conformal quantile of |residual| / spread; for classes, the temperature.
// Samples with a NaN are passed over. groupSizes are those of the groups that
// were held out together.
func (s Set) Calibrate(truth, predicted *mat.Dense, spreads []float64, groupSizes []int) []float64 {
	var rows []int
	for i, spread := range spreads {
		if !math.IsNaN(spread + floats.Sum(predicted.RawRowView(i))) {
			rows = append(rows, i)
		}
	}
	calibration := slices.Repeat([]float64{math.NaN()}, len(s))
	if len(rows) == 0 {
		return calibration
	}
	for j, t := range s {
		own, scores := mat.NewDense(len(rows), t.Width(), nil), mat.NewDense(len(rows), t.Width(), nil)
		ratios := make([]float64, len(rows))
		for k, i := range rows {
			own.SetRow(k, s.Of(j, truth.RawRowView(i)))
			scores.SetRow(k, s.Of(j, predicted.RawRowView(i)))
			ratios[k] = math.Abs(own.At(k, 0)-scores.At(k, 0)) / spreads[i]
		}
		if t.Classes != nil {
			calibration[j] = temperature(own, scores)
			continue
		}
		slices.Sort(ratios)
		calibration[j] = ratios[conformalRank(len(rows), groupSizes)-1]
	}
	return calibration
}

// conformalRank returns how many of n sorted errors the intervals must hold. New
// samples come as a further group, which may be the worst: of G groups, that takes
// the share Coverage (G + 1) / G.
func conformalRank(n int, groupSizes []int) int {
	// With few large groups the very worst sample, perhaps a bad label, would decide.
	const mostShare = 0.97
	total, squares := 0.0, 0.0
	for _, size := range groupSizes {
		total, squares = total+float64(size), squares+float64(size*size)
	}
	groups := total * total / squares // as many equal ones would weigh the same
	rank := max(Coverage*float64(n+1), float64(n)*min(mostShare, Coverage*(groups+1)/groups))
	return min(n, int(math.Ceil(rank-1e-9)))
}
