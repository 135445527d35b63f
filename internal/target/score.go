package target

import (
	"math"
	"slices"
)

// Score collects the errors of a target's predictions, in the user's units.
type Score struct {
	N int
	// Confusion counts the samples of class i that were taken for class j. It is
	// nil for a number.
	Confusion [][]int

	blind                               *Blind
	absolute, squared                   float64
	absolutePerAtom, squaredPerAtom     float64
	blindAbsolute, blindPerAtom         float64
	mean, scatter                       float64 // of the true values, by Welford's method
	bounded, covered, right, blindRight int
}

// NewScore starts a score of t beside that of blind, which may be nil.
func NewScore(t *Target, blind *Blind) *Score {
	s := &Score{blind: blind}
	if t.Classes != nil {
		s.Confusion = slices.Collect(slices.Chunk(make([]int, t.Width()*t.Width()), t.Width()))
	}
	return s
}

// Add takes in a true value and its prediction.
func (s *Score) Add(value float64, of Composition, predicted Estimate) {
	s.N++
	guess := math.NaN()
	if s.blind != nil {
		guess = s.blind.Predict(of)
	}
	if s.Confusion != nil {
		s.Confusion[int(value)][int(predicted.Value)]++
		s.right, s.blindRight = s.right+int(indicator(predicted.Value == value)), s.blindRight+int(indicator(guess == value))
		return
	}
	miss, n := math.Abs(predicted.Value-value), float64(of.Centres())
	s.absolute, s.squared = s.absolute+miss, s.squared+miss*miss
	s.absolutePerAtom, s.squaredPerAtom = s.absolutePerAtom+miss/n, s.squaredPerAtom+miss*miss/(n*n)
	s.blindAbsolute, s.blindPerAtom = s.blindAbsolute+math.Abs(guess-value), s.blindPerAtom+math.Abs(guess-value)/n
	step := value - s.mean
	s.mean += step / float64(s.N)
	s.scatter += step * (value - s.mean)
	if !math.IsNaN(predicted.Low) {
		s.bounded, s.covered = s.bounded+1, s.covered+int(indicator(predicted.Low <= value && value <= predicted.High))
	}
}

func (s *Score) average(sum float64) float64 { return sum / float64(s.N) }

// MAE returns the mean absolute error.
func (s *Score) MAE() float64 { return s.average(s.absolute) }

// RMSE returns the root of the mean squared error.
func (s *Score) RMSE() float64 { return math.Sqrt(s.average(s.squared)) }

// PerAtom returns those two of the errors divided by the number of centres.
func (s *Score) PerAtom() (mae, rmse float64) {
	return s.average(s.absolutePerAtom), math.Sqrt(s.average(s.squaredPerAtom))
}

// BlindMAE returns the blind model's mean absolute error, whole and per centre.
func (s *Score) BlindMAE() (mae, perAtom float64) {
	return s.average(s.blindAbsolute), s.average(s.blindPerAtom)
}

// Spread returns the standard deviation of the true values.
func (s *Score) Spread() float64 { return math.Sqrt(s.average(s.scatter)) }

// R2 returns 1 − RMSE² / Spread², or NaN if the true values do not vary.
func (s *Score) R2() float64 {
	if s.scatter == 0 {
		return math.NaN()
	}
	return max(1-s.squared/s.scatter, -math.MaxFloat64)
}

// Coverage returns the share of the true values within their intervals, or NaN
// if there are no intervals.
func (s *Score) Coverage() float64 { return float64(s.covered) / float64(s.bounded) }

// Accuracy returns the share of the classes that are right, and the blind model's.
func (s *Score) Accuracy() (own, blind float64) {
	if s.blind == nil {
		return s.average(float64(s.right)), math.NaN()
	}
	return s.average(float64(s.right)), s.average(float64(s.blindRight))
}
