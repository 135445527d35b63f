package target

import (
	"fmt"
	"math"

	"soapmap/internal/atoms"
)

// Step is a transform of a number. Inverse undoes Forward, and both rise with
// y, so that an interval stays one.
type Step interface {
	Fit(training Data)
	Forward(y float64, of Composition) float64
	Inverse(y float64, of Composition) float64
	State() State
}

// State is all that a step has learned, in a form that any step can be saved in.
type State struct {
	Kind     string
	Elements []atoms.Element
	Numbers  []float64
}

// The kinds are in saved models, so they never change.
const (
	perCentreKind = "per_centre"
	logKind       = "log"
	baselineKind  = "baseline"
)

// Restore returns the step that has a state.
func Restore(state State) (Step, error) {
	switch state.Kind {
	case perCentreKind:
		return PerCentre{}, nil
	case logKind:
		return Log{}, nil
	case baselineKind:
		return restoreBaseline(state)
	}
	return nil, fmt.Errorf("the transform %q is unknown", state.Kind)
}

// PerCentre divides a total by the number of centres.
type PerCentre struct{}

// Fit has nothing to learn.
func (PerCentre) Fit(Data) {}

// Forward returns y / N.
func (PerCentre) Forward(y float64, of Composition) float64 { return y / float64(of.Centres()) }

// Inverse returns y N.
func (PerCentre) Inverse(y float64, of Composition) float64 { return y * float64(of.Centres()) }

// State names the step.
func (PerCentre) State() State { return State{Kind: perCentreKind} }

// Log takes the natural logarithm.
type Log struct{}

// Fit has nothing to learn.
func (Log) Fit(Data) {}

// Forward returns ln y.
func (Log) Forward(y float64, _ Composition) float64 { return math.Log(y) }

// Inverse bounds the exponent, so that a wild extrapolation stays a number.
func (Log) Inverse(y float64, _ Composition) float64 { return math.Exp(min(y, 300)) }

// State names the step.
func (Log) State() State { return State{Kind: logKind} }
