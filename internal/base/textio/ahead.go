package textio

import (
	"io"

	"github.com/sourcegraph/conc"
)

// ReadAhead reads r on a goroutine of its own, so that decompression runs beside
// parsing. Stop waits for a pending read, so r must not be a pipe.
func ReadAhead(r io.Reader) (ahead io.Reader, stop func()) {
	const buffers, size = 4, 128 << 10
	a := &aheadReader{filled: make(chan chunk, buffers), spare: make(chan []byte, buffers)}
	for range buffers {
		a.spare <- make([]byte, size)
	}
	var filler conc.WaitGroup
	filler.Go(func() {
		defer close(a.filled)
		for buffer := range a.spare {
			next := chunk{data: buffer[:0]}
			for len(next.data) < size && next.err == nil {
				var n int
				n, next.err = r.Read(buffer[len(next.data):size])
				next.data = buffer[:len(next.data)+n]
			}
			if a.filled <- next; next.err != nil {
				return
			}
		}
	})
	return a, func() { close(a.spare); filler.Wait() }
}

type chunk struct {
	data []byte
	err  error // what came after data
}

type aheadReader struct {
	filled  chan chunk
	spare   chan []byte
	current chunk
	offset  int
}

func (a *aheadReader) Read(p []byte) (int, error) {
	for a.offset == len(a.current.data) {
		if a.current.err != nil {
			return 0, a.current.err
		}
		if a.current.data != nil {
			a.spare <- a.current.data
		}
		next, ok := <-a.filled
		if !ok { // the goroutine panicked, which stop passes on
			next.err = io.ErrUnexpectedEOF
		}
		a.current, a.offset = next, 0
	}
	n := copy(p, a.current.data[a.offset:])
	a.offset += n
	return n, nil
}
