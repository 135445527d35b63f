package workflow

import (
	"io"

	"soapmap/internal/base/npy"
	"soapmap/internal/base/outdir"
	"soapmap/internal/config"
	"soapmap/internal/fit/estimator"
	"soapmap/internal/structio/handover"
)

// mostHandedWarnings bounds the readers' warnings that HandOver repeats.
const mostHandedWarnings = 10

// HandOver writes the input's structures in the form that the Python package reads.
func (e *Env) HandOver(settings config.Input, out string) error {
	in, err := e.openInput(settings)
	if err != nil {
		return err
	}
	warnings := 0
	if err := outdir.WriteFile(out, func(w io.Writer) error {
		var frame []byte
		for s, err := range in.Structures() {
			if err != nil {
				return err
			}
			for _, warning := range s.Warnings {
				if warnings++; warnings <= mostHandedWarnings {
					e.warn("%s: %s", s.Where(), warning)
				}
			}
			frame = handover.Append(frame[:0], s)
			if _, err := w.Write(frame); err != nil {
				return err
			}
		}
		return nil
	}); err != nil {
		return err
	}
	if warnings > mostHandedWarnings {
		e.warn("%d more warnings on structures; `pipeline inspect` lists them", warnings-mostHandedWarnings)
	}
	for _, warning := range in.TableWarnings() {
		e.warn("%s", warning)
	}
	return nil
}

// OnArrays runs a step of package estimator, from one archive of arrays to another.
func (e *Env) OnArrays(step estimator.Step, path, out string) error {
	arrays, err := npy.OpenArchive(path)
	if err != nil {
		return err
	}
	defer arrays.Close()
	return outdir.WriteFile(out, func(w io.Writer) error {
		results := npy.NewArchiveWriter(w)
		if err := step(results, arrays, e.MemoryLimit); err != nil {
			return err
		}
		return results.Close()
	})
}
