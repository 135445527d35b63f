package parse

import (
	"errors"
	"fmt"
)

var (
	// ErrNoStep is in the error for the output of a run that stopped before its
	// first energy.
	ErrNoStep = errors.New("the run has no complete step")
	// ErrTooManyAtoms is for a frame that goes on beyond MaxAtoms.
	ErrTooManyAtoms = fmt.Errorf("the atom count is above the limit of %d atoms per frame", MaxAtoms)
)
