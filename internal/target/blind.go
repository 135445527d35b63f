package target

import "math"

// Blind is a model that knows no geometry: least squares on the composition. For
// atoms that is the mean, or the commonest class, of each element.
type Blind struct {
	// Parts predict by their steps alone: one the number, or one each class's share.
	Parts   Set
	IsClass bool
}

// NewBlind fits that model of t. It takes a number for a total if that fits better.
func NewBlind(t *Target, training Data) *Blind {
	if t.Classes != nil {
		blind := &Blind{IsClass: true}
		for class := range t.Width() {
			blind.Parts = append(blind.Parts, New(Options{Baseline: true}, Data{training.Len, func(i int) (float64, Composition) {
				value, of := training.At(i)
				return indicator(value == float64(class)), of
			}}))
		}
		return blind
	}
	options := Options{Total: true, Log: t.IsLog(), Baseline: true}
	total := &Blind{Parts: Set{New(options, training)}}
	if t.IsTotal() || total.Parts[0].OnlySize > 0 {
		return total
	}
	options.Total = false
	mean := &Blind{Parts: Set{New(options, training)}}
	if total.error(training) < mean.error(training) {
		return total
	}
	return mean
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// Predict returns the value for a composition.
func (b *Blind) Predict(of Composition) float64 {
	if !b.IsClass {
		return b.Parts[0].undo(0, of)
	}
	best := 0
	for class, share := range b.Parts {
		if share.undo(0, of) > b.Parts[best].undo(0, of) {
			best = class
		}
	}
	return float64(best)
}

func (b *Blind) error(data Data) float64 {
	sum := 0.0
	for i := range data.Len {
		value, of := data.At(i)
		sum += math.Abs(b.Predict(of) - value)
	}
	return sum
}
