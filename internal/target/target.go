// Package target says what a property to predict is, and how predictions of it
// are scored. A Target owns its transforms: a model sees only what Forward
// gives, and what Estimate returns is in the user's units.
package target

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
)

// Count is the number of centres of one element.
type Count struct {
	Element atoms.Element
	N       int
}

// Composition lists the centres of a sample, by ascending element.
type Composition []Count

// Centres returns their number.
func (c Composition) Centres() int {
	n := 0
	for _, count := range c {
		n += count.N
	}
	return n
}

var singleAtoms = func() (all [atoms.LastElement + 1][1]Count) {
	for element := range all {
		all[element][0] = Count{atoms.Element(element), 1}
	}
	return all
}()

// OfAtom returns the composition of one atom. It must not be changed.
func OfAtom(element atoms.Element) Composition { return singleAtoms[element][:] }

// Data are the values of a target for some samples, in the user's units. The
// value of a class is its index.
type Data struct {
	Len int
	At  func(i int) (value float64, of Composition)
}

// Options say which transforms a target has.
type Options struct {
	Name, Unit string
	Classes    []string // nil for a number

	Total, Log, Baseline bool
}

// Target is a property to predict.
type Target struct {
	Name, Unit string
	Steps      []Step   // of a number, in the order in which Forward takes them
	Classes    *Classes // nil for a number
	// OnlySize is the number of centres that all training samples have; else 0.
	OnlySize int
}

// New returns a target whose steps are fitted to the training data.
func New(options Options, training Data) *Target {
	t := &Target{Name: options.Name, Unit: options.Unit, OnlySize: onlySize(training)}
	if options.Classes != nil {
		t.Classes = &Classes{Names: options.Classes}
		return t
	}
	if options.Total {
		t.add(PerCentre{}, training)
	}
	if options.Log {
		t.add(Log{}, training)
	}
	if options.Baseline {
		t.add(&Baseline{}, training)
	}
	return t
}

func (t *Target) add(step Step, training Data) {
	step.Fit(Data{training.Len, func(i int) (float64, Composition) {
		value, of := training.At(i)
		return t.Transform(value, of), of
	}})
	t.Steps = append(t.Steps, step)
}

func onlySize(data Data) int {
	size := 0
	for i := range data.Len {
		_, of := data.At(i)
		if i > 0 && of.Centres() != size {
			return 0
		}
		size = of.Centres()
	}
	return size
}

// Width returns the number of columns that a model fits for t.
func (t *Target) Width() int {
	if t.Classes != nil {
		return len(t.Classes.Names)
	}
	return 1
}

// Transform takes a number through the steps. Where t HasExcess, that is the result.
func (t *Target) Transform(value float64, of Composition) float64 {
	for _, step := range t.Steps {
		value = step.Forward(value, of)
	}
	return value
}

// Forward fills dst, of t's width, with what a model fits for a value.
func (t *Target) Forward(dst []float64, value float64, of Composition) {
	if t.Classes != nil {
		t.Classes.Forward(dst, value)
		return
	}
	dst[0] = t.Transform(value, of)
}

// Inverse returns the value that a model's columns stand for.
func (t *Target) Inverse(fitted []float64, of Composition) float64 {
	if t.Classes != nil {
		return t.Classes.Inverse(fitted)
	}
	return t.undo(fitted[0], of)
}

func (t *Target) undo(y float64, of Composition) float64 {
	for _, step := range slices.Backward(t.Steps) {
		y = step.Inverse(y, of)
	}
	return y
}

func find[S Step](t *Target) (step S, found bool) {
	for _, candidate := range t.Steps {
		if step, found = candidate.(S); found {
			break
		}
	}
	return step, found
}

// IsTotal reports whether t is fitted per centre, and reported as the total.
func (t *Target) IsTotal() bool {
	_, found := find[PerCentre](t)
	return found
}

// IsLog reports whether the logarithm is fitted.
func (t *Target) IsLog() bool {
	_, found := find[Log](t)
	return found
}

// Baseline returns the values of the elements, or nil if t has none.
func (t *Target) Baseline() *Baseline {
	baseline, _ := find[*Baseline](t)
	return baseline
}

// HasExcess reports whether the map shows another number than the value.
func (t *Target) HasExcess() bool { return t.IsTotal() || t.Baseline() != nil }

// OfAtoms returns the target of the centres' contributions to t, which shares
// its fitted steps.
func (t *Target) OfAtoms() *Target {
	steps := slices.DeleteFunc(slices.Clone(t.Steps), func(step Step) bool { return step == PerCentre{} })
	return &Target{Name: t.Name, Unit: t.Unit, Steps: steps, Classes: t.Classes, OnlySize: 1}
}

// Estimate is a prediction in the user's units. What it lacks is NaN.
type Estimate struct {
	Value       float64
	Low, High   float64 // of a number: the interval that holds Coverage of the true values
	Probability float64 // of the predicted class
}

// Estimate returns the prediction that a model's columns stand for. The error
// of a number is proportional to spread; Calibrate gives the factor.
func (t *Target) Estimate(fitted []float64, of Composition, spread, calibration float64) Estimate {
	e := Estimate{Value: t.Inverse(fitted, of), Low: math.NaN(), High: math.NaN(), Probability: math.NaN()}
	if t.Classes != nil {
		e.Probability = probability(fitted, int(e.Value), calibration)
		return e
	}
	e.Low, e.High = t.undo(fitted[0]-calibration*spread, of), t.undo(fitted[0]+calibration*spread, of)
	return e
}
