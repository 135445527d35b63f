// Package structio reads structures from files of any supported format, as a
// stream of validated frames, and writes them as extended XYZ.
package structio

import (
	"io"
	"iter"
	"os"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/parallel"
	"soapmap/internal/structio/xyz"
)

// Disorder says what to do with the partly occupied sites of a CIF.
type Disorder string

// The values of Disorder; "" means DisorderMajority.
const (
	DisorderMajority Disorder = "majority"
	DisorderError    Disorder = "error"
)

// Options are the settings of Read. The zero value reads every frame, and
// stops at the first error.
type Options struct {
	Frames   Slice           // taken of each file
	Types    []atoms.Element // the elements of the atom types 1, 2, ...
	Cell     atoms.Cell      // for frames that have none
	Disorder Disorder
	Table    *Table            // properties to join, or nil
	Runs     map[string]string // the name of the run that a file records, from NameRuns

	// Skip, if set, is told of each bad frame or file, and reading goes on. It
	// is called in input order, by the goroutine that ranges over Read.
	Skip func(file string, err error)
	// Stdin is what the file "-" reads; nil means os.Stdin.
	Stdin io.Reader
}

// Small files are read ahead, several at a time, within these bounds.
const (
	batchFilesPerWorker = 32
	smallFileBytes      = 256 << 10
	smallFileAtoms      = 20_000
)

// Read streams the frames of files, in order. An error ends the sequence. The
// caller owns each structure. From a pipe, a frame is yielded as soon as its
// last line has arrived.
func Read(files []string, opts Options) iter.Seq2[*atoms.Structure, error] {
	return func(yield func(*atoms.Structure, error) bool) {
		readers := make([]fileReader, parallel.Workers())
		for i := range readers {
			readers[i].opts = opts
		}
		for batch := range slices.Chunk(files, batchFilesPerWorker*len(readers)) {
			ready := make([][]outcome, len(batch))
			if len(batch) > 1 {
				parallel.For(len(batch), func(worker, i int) { ready[i] = readers[worker].readIfSmall(batch[i]) })
			}
			for i, file := range batch {
				frames := readers[0].read(file)
				if ready[i] != nil {
					frames = replay(ready[i])
				}
				if !opts.deliver(file, frames, yield) {
					return
				}
			}
		}
	}
}

// deliver joins the table and handles errors, and reports whether to go on.
func (opts Options) deliver(file string, frames frames, yield func(*atoms.Structure, error) bool) bool {
	for s, err := range frames {
		if name := opts.Runs[file]; name != "" && err == nil && s.Property(RunProperty) == nil {
			s.SetProperty(RunProperty, name)
		}
		if err == nil && opts.Table != nil {
			err = opts.Table.join(s)
		}
		switch {
		case err == nil:
			if !yield(s, nil) {
				return false
			}
		case opts.Skip != nil:
			opts.Skip(file, err)
		default:
			yield(nil, err)
			return false
		}
	}
	return true
}

// frames is a sequence that may go on after an error.
type frames = iter.Seq2[*atoms.Structure, error]

type outcome struct {
	s   *atoms.Structure
	err error
}

func replay(outcomes []outcome) frames {
	return func(yield func(*atoms.Structure, error) bool) {
		for _, o := range outcomes {
			if !yield(o.s, o.err) {
				return
			}
		}
	}
}

// readIfSmall returns nil for a file that should be streamed instead.
func (r *fileReader) readIfSmall(file string) []outcome {
	if info, err := os.Stat(file); file == StdinName || err != nil || !info.Mode().IsRegular() || info.Size() > smallFileBytes {
		return nil
	}
	var outcomes []outcome
	held := 0
	for s, err := range r.read(file) {
		if held++; s != nil {
			held += s.Len()
		}
		if held > smallFileAtoms {
			return nil
		}
		outcomes = append(outcomes, outcome{s, err})
	}
	return outcomes
}

// AppendXYZ appends s as a frame of extended XYZ, which Read and ASE read back
// with every value intact.
func AppendXYZ(dst []byte, s *atoms.Structure) []byte { return xyz.Append(dst, s) }
