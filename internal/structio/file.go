package structio

import (
	"cmp"
	"io"
	"math"
	"os"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/parallel"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// fileReader reads one file at a time.
type fileReader struct {
	opts Options
	validator
}

// read yields the frames of a file that the slice picks, validated.
func (r *fileReader) read(file string) frames {
	return func(yield func(*atoms.Structure, error) bool) {
		stopped := false
		err := r.readSlice(file, func(s *atoms.Structure, err error) bool {
			stopped = !yield(s, err)
			return !stopped
		})
		if err != nil && !stopped {
			yield(nil, err)
		}
	}
}

type sink = func(*atoms.Structure, error) bool

func (r *fileReader) readSlice(file string, yield sink) error {
	slice := r.opts.Frames
	if !slice.needsCount() {
		return r.scan(file, slice.over(math.MaxInt), yield)
	}
	// A file is counted first. A pipe can be read only once, so it is held.
	var held []outcome
	hold := func(s *atoms.Structure, err error) bool { held = append(held, outcome{s, err}); return true }
	var err error
	if info, statErr := os.Stat(file); file != StdinName && statErr == nil && (info.Mode().IsRegular() || info.IsDir()) {
		var count int
		if count, err = r.count(file); err != nil && count == 0 {
			return err
		}
		if slice.step >= 0 {
			return cmp.Or(r.scan(file, slice.over(count), yield), err)
		}
		err = cmp.Or(r.scan(file, slice.over(count), hold), err)
	} else {
		err = r.scan(file, Slice{}.over(math.MaxInt), hold)
		all, picked := held, slice.over(len(held))
		held = nil
		for frame := picked.first; frame < picked.end; frame += picked.step {
			held = append(held, all[frame])
		}
	}
	if slice.step < 0 {
		slices.Reverse(held)
	}
	replay(held)(yield)
	return err
}

// count returns the number of frames before the end, or before an error.
func (r *fileReader) count(file string) (count int, err error) {
	err = r.open(file, func(src *parse.Source) error {
		src.Wanted = func(int) bool { return false }
		src.Sink = func(*atoms.Structure, error) bool { count++; return true }
		return readAnyFormat(src)
	})
	return count, err
}

// scan yields the picked frames, and reads no further than the last of them.
func (r *fileReader) scan(file string, picked span, yield sink) error {
	return r.open(file, func(src *parse.Source) error {
		src.Wanted = picked.has
		src.Sink = func(s *atoms.Structure, err error) bool {
			if !picked.has(src.Frame - 1) {
				return src.Frame < picked.end
			}
			if err == nil {
				err = r.check(s, src.KeepsImages)
			}
			return yield(s, err) && src.Frame < picked.end
		}
		err := readAnyFormat(src)
		if err == nil && src.Frame == 0 {
			err = fault.Input("%s:1: the file is empty, or holds no structure", file)
		}
		return err
	})
}

func (r *fileReader) open(file string, read func(*parse.Source) error) error {
	src := &parse.Source{Name: file, Types: r.opts.Types, RefuseDisorder: r.opts.Disorder == DisorderError, Live: true}
	input := cmp.Or[io.Reader](r.opts.Stdin, os.Stdin)
	if file != StdinName {
		opened, err := os.Open(file)
		if err != nil {
			return cannotOpen(file, err)
		}
		defer func() { _ = opened.Close() }() // nothing was written
		input = opened
	}
	isLarge := false
	if opened, ok := input.(*os.File); ok {
		info, err := opened.Stat()
		if err == nil && info.IsDir() {
			return read(src)
		}
		src.Live = err != nil || !info.Mode().IsRegular()
		isLarge = !src.Live && info.Size() > smallFileBytes
	}
	text, err := textio.Decompress(input)
	if err != nil {
		return fault.Input("%s: cannot read the file: %v", file, err)
	}
	if isLarge && textio.PlainName(file) != file && parallel.Workers() > 1 {
		var stop func()
		text, stop = textio.ReadAhead(text)
		defer stop()
	}
	src.Lines = textio.NewLines(text)
	return read(src)
}
