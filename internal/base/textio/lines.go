package textio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// Limits on what a small compressed file can make a reader hold or scan.
const (
	MaxLineBytes  = 16 << 20
	MaxFrameBytes = 2 << 30
)

// Lines reads a stream line by line. It never waits for more than the lines
// that were asked for, so it can follow a pipe.
type Lines struct {
	source io.Reader
	buffer []byte
	unread []byte // the end of buffer's filled part
	end    byte   // what ends a line, once known: LF, or CR from an old Mac
	number int
	isOpen bool  // the line that Next gave last had no ending
	budget int64 // bytes that the current frame may still read
	err    error
}

// NewLines reads r, which may be UTF-16 or UTF-32.
func NewLines(r io.Reader) *Lines {
	return &Lines{source: narrow(r), buffer: make([]byte, 4<<10), budget: MaxFrameBytes}
}

// Number returns the number of the line that Next gave last, from 1.
func (l *Lines) Number() int { return l.number }

// Unterminated reports whether the stream ended inside the line that Next gave
// last, as it does when a job is killed.
func (l *Lines) Unterminated() bool { return l.isOpen }

// StartFrame renews the allowance of MaxFrameBytes.
func (l *Lines) StartFrame() { l.budget = MaxFrameBytes }

// Err returns what stopped the reading, unless that was the end of the stream.
func (l *Lines) Err() error {
	if errors.Is(l.err, io.EOF) || len(l.unread) > 0 && l.end != 0 && bytes.IndexByte(l.unread, l.end) >= 0 {
		return nil
	}
	return l.err
}

// Next returns the next line without its ending, valid until the next call of
// any method that reads. It returns false at the end, or after an error.
func (l *Lines) Next() ([]byte, bool) {
	line, size := l.lineAt(0)
	if size == 0 {
		return nil, false
	}
	l.isOpen = l.unread[size-1] != l.end
	l.unread = l.unread[size:]
	l.number++
	return line, true
}

// Peek returns the line that Next would give after skipping some.
func (l *Lines) Peek(skip int) ([]byte, bool) {
	for offset := 0; ; skip-- {
		line, size := l.lineAt(offset)
		if size == 0 || skip == 0 {
			return line, size > 0
		}
		offset += size
	}
}

// SkipBlank passes over empty lines, and reports whether a line is left.
func (l *Lines) SkipBlank() bool {
	for {
		line, ok := l.Peek(0)
		if !ok || len(Trim(line)) > 0 {
			return ok
		}
		l.Next()
	}
}

// Head returns up to n of the next bytes, without consuming them.
func (l *Lines) Head(n int) []byte {
	for len(l.unread) < n && l.err == nil {
		l.fill()
	}
	return l.unread[:min(n, len(l.unread))]
}

// Read gives the unread text to formats that are not made of lines.
func (l *Lines) Read(p []byte) (int, error) {
	if len(l.unread) == 0 && !l.fill() {
		return 0, l.err
	}
	n := copy(p, l.unread)
	l.unread = l.unread[n:]
	return n, nil
}

// lineAt returns the line at an offset in the unread text, and its size with
// its ending, which is 0 if there is no line.
func (l *Lines) lineAt(offset int) (line []byte, size int) {
	for searched := offset; ; {
		if l.end == 0 {
			l.end = lineEnd(l.unread[searched:], l.err != nil)
		}
		if l.end != 0 {
			if i := bytes.IndexByte(l.unread[searched:], l.end); i >= 0 {
				return clean(l.unread[offset : searched+i]), searched + i + 1 - offset
			}
			searched = len(l.unread)
		} else {
			searched = len(bytes.TrimRight(l.unread, "\r"))
		}
		switch {
		case len(l.unread)-offset > MaxLineBytes:
			l.unread, l.err = nil, fmt.Errorf("a line is longer than the limit of %d MiB", MaxLineBytes>>20)
			return nil, 0
		case l.err == nil:
			l.fill()
		case errors.Is(l.err, io.EOF):
			return clean(l.unread[offset:]), len(l.unread) - offset
		default:
			return nil, 0
		}
	}
}

// lineEnd tells from the first line what ends lines; 0 if it takes more text.
func lineEnd(text []byte, final bool) byte {
	first := bytes.IndexAny(text, "\r\n")
	if first < 0 {
		return 0
	}
	switch after := bytes.TrimLeft(text[first:], "\r"); {
	case len(after) == 0 && !final:
		return 0
	case len(after) > 0 && after[0] == '\n':
		return '\n'
	}
	return '\r'
}

// clean drops a byte-order mark from any line, since files get concatenated.
func clean(line []byte) []byte {
	for len(line) > 0 && line[len(line)-1] == '\r' {
		line = line[:len(line)-1]
	}
	for len(line) >= len(byteOrderMark) && string(line[:len(byteOrderMark)]) == byteOrderMark {
		line = line[len(byteOrderMark):]
	}
	return line
}

// fill reads once more, and reports whether it was worth trying.
func (l *Lines) fill() bool {
	if l.err != nil {
		return false
	}
	kept := len(l.unread)
	if cap(l.unread)-kept < 1024 {
		// The buffer starts small for the sake of small files.
		if kept > len(l.buffer)/2 || len(l.buffer) < 128<<10 {
			l.buffer = make([]byte, 2*len(l.buffer))
		}
		l.unread = l.buffer[:copy(l.buffer, l.unread)]
	}
	n, err := l.source.Read(l.unread[kept:cap(l.unread)])
	l.unread, l.err = l.unread[:kept+n], err
	if l.budget -= int64(n); l.budget < 0 {
		l.unread, l.err = nil, fmt.Errorf("one frame takes more than the limit of %d GiB of text", MaxFrameBytes>>30)
	}
	return n > 0 || l.err == nil
}
