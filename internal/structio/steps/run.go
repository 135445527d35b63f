// Package steps holds what the readers of a simulation's log share. A log tells
// of one step after another, and may break off anywhere.
package steps

import (
	"fmt"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/structio/parse"
)

// Warnings that every program's log can give rise to.
const (
	Unconverged = "the electronic loop of this step did not converge, so its energy and forces may be wrong"
	Unrelaxed   = "the relaxation used up its steps before it converged; this is its last step"
	unfinished  = "the run is unfinished; this is its last complete step"
)

// Run emits the steps of a log. It holds each back until the next is complete,
// since later lines may add to it, and the last may need a warning.
type Run struct {
	*parse.Source
	last              *atoms.Structure
	lastFlaw, newFlaw flaw
	isStopped         bool
	isOpen            bool // a job has started, and not reached its end
	// EndMark is in a line that is whole even without a line end.
	EndMark string
	// WhyNoStep ends the error for a run without a step.
	WhyNoStep string
}

type flaw struct {
	line int
	text string
}

// Line returns the next line. It gives none once the frames that are wanted
// are out, nor the piece of a line that a killed job leaves.
func (r *Run) Line() ([]byte, bool) {
	if r.isStopped {
		return nil, false
	}
	line, ok := r.Next()
	return line, ok && (!r.Unterminated() || r.EndMark != "" && Has(line, r.EndMark))
}

// IsStopped reports whether no more frames are wanted.
func (r *Run) IsStopped() bool { return r.isStopped }

// Begin marks the start of a job; a file may hold several.
func (r *Run) Begin() {
	if r.isOpen {
		r.Last().Warn(unfinished)
	}
	r.isOpen, r.newFlaw = true, flaw{}
}

// Finish marks the regular end of a job.
func (r *Run) Finish() { r.isOpen = false }

// Spoil notes what is wrong with the step that is being read. It becomes the
// step's error, unless the log ends before the step does.
func (r *Run) Spoil(format string, args ...any) { r.SpoilAt(r.Number(), format, args...) }

// SpoilAt is Spoil for an earlier line.
func (r *Run) SpoilAt(line int, format string, args ...any) {
	if r.newFlaw.text == "" {
		r.newFlaw = flaw{line, fmt.Sprintf(format, args...)}
	}
}

// Add takes a complete step.
func (r *Run) Add(s *atoms.Structure) {
	r.flush()
	r.Replace(s)
}

// Replace takes a complete step in place of the last.
func (r *Run) Replace(s *atoms.Structure) { r.last, r.lastFlaw, r.newFlaw = s, r.newFlaw, flaw{} }

// Last returns the last complete step, or a stand-in if there is none.
func (r *Run) Last() *atoms.Structure {
	if r.last == nil {
		return &atoms.Structure{}
	}
	return r.last
}

func (r *Run) flush() {
	if r.last == nil || r.isStopped {
		return
	}
	var err error
	if r.lastFlaw.text != "" {
		err = r.ErrorAt(r.lastFlaw.line, "%s", r.lastFlaw.text)
	}
	r.isStopped, r.last = !r.Emit(r.last, err), nil
}

// End emits the last step. Cause, if not nil, is why the log cannot be read on
// from the current line.
func (r *Run) End(cause error) error {
	if r.isOpen && cause == nil {
		r.Last().Warn(unfinished)
	}
	switch r.flush(); {
	case r.isStopped:
		return nil
	case r.Err() != nil:
		return r.Broken()
	case cause != nil:
		return r.Errorf("%v", cause)
	case r.Frame > 0:
		return nil
	case r.WhyNoStep != "":
	case r.isOpen:
		r.WhyNoStep = "the file ends before the first energy"
	default:
		r.WhyNoStep = "it gives no total energy"
	}
	return fault.Input("%s:%d: %w: %s", r.Name, max(1, r.Number()), parse.ErrNoStep, r.WhyNoStep)
}
