package parse

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"soapmap/internal/base/fault"
)

// HeadBytes is how much of a file's start is searched for the marks of a format.
const HeadBytes = 64 << 10

// maxCopyBytes keeps a small compressed file from filling the disk.
const maxCopyBytes = 64 << 30

// WithFile calls read with a file that allows random access: the source's own,
// or a temporary copy if that is compressed or a pipe. No line may have been taken.
func (src *Source) WithFile(read func(*os.File) error) error {
	if file := src.openPlain(); file != nil {
		defer func() { _ = file.Close() }() // nothing was written
		return read(file)
	}
	file, err := os.CreateTemp("", "soapmap-*")
	if err != nil {
		return cannotCopy(src.Name, err)
	}
	defer func() { _, _ = file.Close(), os.Remove(file.Name()) }() // it has served
	for total := int64(0); total < maxCopyBytes; {
		src.StartFrame()
		n, err := io.CopyN(file, src.Lines, 1<<30)
		if _, isOfCopy := errors.AsType[*os.PathError](err); isOfCopy {
			return cannotCopy(src.Name, err)
		} else if errors.Is(err, io.EOF) {
			return read(file)
		} else if err != nil {
			return fault.Input("%s: cannot read the file: %v", src.Name, err)
		}
		total += n
	}
	return fault.Input("%s: the file unpacks to more than the limit of %d GiB; unpack it first", src.Name, maxCopyBytes>>30)
}

// openPlain opens the source's file if that holds the very bytes being read.
func (src *Source) openPlain() *os.File {
	if src.Live {
		return nil
	}
	file, err := os.Open(src.Name)
	if err != nil {
		return nil
	}
	head := src.Head(16)
	start := make([]byte, len(head))
	if _, err := file.ReadAt(start, 0); err != nil || !bytes.Equal(start, head) {
		_ = file.Close() // nothing was written
		return nil
	}
	return file
}

func cannotCopy(name string, err error) error {
	return fmt.Errorf("%s: cannot unpack it into a temporary file: %w; set TMPDIR to a folder with room", name, err)
}
