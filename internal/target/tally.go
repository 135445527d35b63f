package target

import "soapmap/internal/atoms"

// Tally keeps the scores of a target: of all samples, and of each kind of them.
type Tally struct {
	All *Score
	// Excess is the score of what the map shows, where the target HasExcess.
	Excess             *Score
	ByElement, ByLabel map[string]*Score

	target *Target
	blind  *Blind
}

// NewTally starts one of t beside blind, which may be nil.
func NewTally(t *Target, blind *Blind) *Tally {
	return &Tally{
		All: NewScore(t, blind), Excess: NewScore(t, nil), ByElement: map[string]*Score{}, ByLabel: map[string]*Score{},
		target: t, blind: blind,
	}
}

// HasBlind reports whether the scores stand beside those of a Blind.
func (t *Tally) HasBlind() bool { return t.blind != nil }

// Add takes in a true value and its prediction. A structure's element is 0, and
// the label may be empty.
func (t *Tally) Add(value float64, of Composition, predicted Estimate, element atoms.Element, label string) {
	addTo := func(parts map[string]*Score, name string) {
		if parts[name] == nil {
			parts[name] = NewScore(t.target, t.blind)
		}
		parts[name].Add(value, of, predicted)
	}
	t.All.Add(value, of, predicted)
	if element != 0 {
		addTo(t.ByElement, element.String())
	}
	if label != "" {
		addTo(t.ByLabel, label)
	}
	if t.target.HasExcess() {
		t.Excess.Add(t.target.Transform(value, of), of, Estimate{Value: t.target.Transform(predicted.Value, of)})
	}
}
