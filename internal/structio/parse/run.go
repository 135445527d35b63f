package parse

import "errors"

// ErrNoStep is in the error for the output of a run that stopped before its
// first energy.
var ErrNoStep = errors.New("the run has no complete step")
