//go:build !linux

package outdir

import (
	"errors"
	"os"
)

func openNamelessFile(string) (*os.File, error) { return nil, errors.ErrUnsupported }

func giveName(*os.File, string) error { return errors.ErrUnsupported }
