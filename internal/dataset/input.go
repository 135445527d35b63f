// Package dataset turns input files into a table of samples, with their targets
// and their side of the split. It reads the files again for each later pass
// unless they are small, so that memory does not follow the number of atoms.
package dataset

import (
	"fmt"
	"io"
	"iter"
	"os"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/structio"
)

// Input is a list of structure files and the way to read them.
type Input struct {
	Files []string
	// Accept, if set, refuses structures that the run cannot use.
	Accept func(*atoms.Structure) error
	// OnSkip, if set, is told of each input that input.on_error passes over.
	OnSkip func(reason error)

	options structio.Options
	skips   bool
}

// Open finds the files and loads the property table.
func Open(settings config.Input, stdin io.Reader) (*Input, error) {
	files, err := structio.Expand(settings.Files)
	if err != nil {
		return nil, err
	}
	return OpenFiles(files, settings, stdin)
}

// OpenFiles is Open for files that were found earlier.
func OpenFiles(files []string, settings config.Input, stdin io.Reader) (*Input, error) {
	frames, err := structio.ParseSlice(settings.Frames)
	if err != nil {
		return nil, err
	}
	in := &Input{Files: files, skips: settings.OnError == config.Skip}
	in.options = structio.Options{Frames: frames, Types: settings.Types, Disorder: structio.Disorder(settings.Disorder), Stdin: stdin}
	if in.options.Cell, err = atoms.CellFromNumbers(settings.Cell); err != nil {
		return nil, fault.Input("input.cell %v", err)
	}
	if settings.Table.File != "" {
		in.options.Table, err = structio.LoadTable(settings.Table.File, settings.Table.Key)
	}
	return in, err
}

// Repeatable reports whether the input can be read a second time.
func (in *Input) Repeatable() bool { return !slices.ContainsFunc(in.Files, isStream) }

// Structures reads the files from the start. It fails if they yield nothing.
func (in *Input) Structures() iter.Seq2[*atoms.Structure, error] {
	return func(yield func(*atoms.Structure, error) bool) {
		found := false
		for s, err := range in.read(in.Files, in.OnSkip) {
			if found = true; !yield(s, err) {
				return
			}
		}
		if !found {
			yield(nil, fault.Input("%s: no structure is left to work on; check input.frames and what was skipped", in.Name()))
		}
	}
}

func (in *Input) read(files []string, onSkip func(error)) iter.Seq2[*atoms.Structure, error] {
	skip := func(_ string, reason error) {
		if onSkip != nil {
			onSkip(reason)
		}
	}
	options := in.options
	if in.skips {
		options.Skip = skip
	}
	return func(yield func(*atoms.Structure, error) bool) {
		for s, err := range structio.Read(files, options) {
			if err == nil && in.Accept != nil {
				if err = in.Accept(s); err != nil && in.skips {
					skip(s.File, err)
					continue
				}
			}
			if !yield(s, err) || err != nil {
				return
			}
		}
	}
}

// TableWarnings describes the keys that did not match, once all is read.
func (in *Input) TableWarnings() []string {
	if in.options.Table == nil {
		return nil
	}
	return in.options.Table.Warnings()
}

// Name names the input at the start of a message.
func (in *Input) Name() string {
	if len(in.Files) == 1 {
		return in.Files[0]
	}
	return fmt.Sprintf("%s and %d more", in.Files[0], len(in.Files)-1)
}

func isStream(file string) bool {
	info, err := os.Stat(file)
	return file == "-" || err == nil && !info.Mode().IsRegular()
}
