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
	structio.Listing
	// Accept, if set, refuses structures that the run cannot use.
	Accept func(*atoms.Structure) error
	// OnSkip, if set, is told of each input that input.on_error passes over.
	OnSkip func(reason error)

	options structio.Options
	table   string
	skips   bool
}

// Open finds the files and loads the property table. The caller shows the Notes
// and Warnings at once, as they may explain a later error.
func Open(settings config.Input, stdin io.Reader) (*Input, error) {
	options, err := readOptions(settings)
	if err != nil {
		return nil, err
	}
	listing, err := structio.Find(settings.Files, structio.Search{
		Version1: settings.Folders == config.Version1, Options: options, Known: []string{settings.Table.File, settings.Features},
	})
	if err != nil {
		return nil, err
	}
	in, err := OpenFiles(listing.Files, settings, stdin)
	if err != nil {
		return nil, err
	}
	if in.Listing = listing; in.options.Table != nil {
		in.Warnings = append(in.Warnings, in.options.Table.Assumptions()...)
	}
	return in, nil
}

// OpenFiles is Open for files that were found earlier.
func OpenFiles(files []string, settings config.Input, stdin io.Reader) (*Input, error) {
	options, err := readOptions(settings)
	if err != nil {
		return nil, err
	}
	options.Stdin = stdin
	if settings.Folders != config.Version1 {
		options.Runs = structio.NameRuns(settings.Files, files)
	}
	in := &Input{Listing: structio.Listing{Files: files}, options: options, table: settings.Table.File, skips: settings.OnError == config.Skip}
	if in.table == "" {
		return in, nil
	}
	table, err := structio.LoadTable(in.table, settings.Table.Key, settings.Table.Sheet)
	if err == nil && settings.Table.Key == "" && in.Repeatable() {
		table, err = table.Rekeyed(in.read(files, nil), settings.Table.Sheet)
	}
	in.options.Table = table
	return in, err
}

func readOptions(settings config.Input) (options structio.Options, err error) {
	options = structio.Options{Types: settings.Types, Disorder: structio.Disorder(settings.Disorder)}
	if options.Cell, err = atoms.CellFromNumbers(settings.Cell); err != nil {
		return options, fault.Input("input.cell %v", err)
	}
	options.Frames, err = structio.ParseSlice(settings.Frames)
	return options, err
}

// Sources lists every file that reading may draw on: Files, those beside them
// that give cells or elements, and the table.
func (in *Input) Sources() []string {
	var beside []string
	for _, file := range in.Files {
		beside = append(beside, structio.Beside(file)...)
	}
	if in.table != "" {
		beside = append(beside, in.table)
	}
	slices.Sort(beside)
	return slices.Concat(in.Files, slices.Compact(beside))
}

// Repeatable reports whether the input can be read a second time.
func (in *Input) Repeatable() bool { return !slices.ContainsFunc(in.Files, isStream) }

// Structures reads the files from the start. It fails if they yield nothing, or
// if no row of the table fits any of them.
func (in *Input) Structures() iter.Seq2[*atoms.Structure, error] {
	return func(yield func(*atoms.Structure, error) bool) {
		found := false
		for s, err := range in.read(in.Files, in.OnSkip) {
			if found = true; !yield(s, err) || err != nil {
				return
			}
		}
		if !found {
			yield(nil, fault.Input("%s: no structure is left to work on; check input.frames and what was skipped", in.Name()))
		} else if table := in.options.Table; table != nil {
			if err := table.Misfit(); err != nil {
				yield(nil, err)
			}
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

// PropertyHint ends a message about a missing property with what about the input
// may explain it. It is "" or starts with "; ".
func (in *Input) PropertyHint() string {
	if in.options.Table == nil {
		return ""
	}
	return "; " + in.options.Table.Description()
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
