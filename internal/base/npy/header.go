// Package npy reads and writes numpy's .npy and .npz files.
//
// It streams, so a matrix need not fit in memory, and it never trusts a header
// for more memory than the file's bytes can fill.
package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"soapmap/internal/base/lazy"
)

const (
	magic         = "\x93NUMPY"
	alignment     = 64 // numpy starts the data at a multiple of this
	longestHeader = 1 << 16
)

// header describes one array.
type header struct {
	dtype
	columnMajor bool
	shape       []int
	count       int   // the product of shape
	length      int64 // of the header itself, in bytes
}

func (h header) dataLength() int64 { return int64(h.count) * int64(h.size) }

var (
	errCutShort = errors.New("the file is cut short; write or copy it again")
	errHeader   = errors.New("the header is damaged; write or copy the file again")

	descrEntry = lazy.Regexp(`['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[)`)
	orderEntry = lazy.Regexp(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeEntry = lazy.Regexp(`['"]shape['"]\s*:\s*\(([^)]*)\)`)
)

func readHeader(r io.Reader) (header, error) {
	var start [len(magic) + 2]byte
	n, err := io.ReadFull(r, start[:])
	switch {
	case err != nil && !isEOF(err):
		return header{}, err
	case n == 0:
		return header{}, errors.New("the file is empty")
	case strings.HasPrefix(string(start[:]), "PK"):
		return header{}, errors.New("this is an .npz archive; save the one array with numpy.save")
	case string(start[:len(magic)]) != magic:
		return header{}, errors.New("not a .npy file; write it with numpy.save")
	case err != nil:
		return header{}, errCutShort
	}
	version := start[len(magic)]
	if version < 1 || version > 3 {
		return header{}, fmt.Errorf("version %d of the .npy format is unknown; 1 to 3 are read", version)
	}
	var length [4]byte
	lengthBytes := min(2*int(version), len(length))
	if err := fill(r, length[:lengthBytes]); err != nil {
		return header{}, err
	}
	textLength := binary.LittleEndian.Uint32(length[:])
	if textLength > longestHeader {
		return header{}, errHeader
	}
	text := make([]byte, textLength)
	if err := fill(r, text); err != nil {
		return header{}, err
	}
	h, err := parseHeader(string(text))
	h.length = int64(len(start) + lengthBytes + len(text))
	return h, err
}

func parseHeader(text string) (header, error) {
	descr, order, shape := descrEntry().FindStringSubmatch(text), orderEntry().FindStringSubmatch(text), shapeEntry().FindStringSubmatch(text)
	if descr == nil || order == nil || shape == nil {
		return header{}, errHeader
	}
	t, err := parseDtype(descr[1])
	if err != nil {
		return header{}, err
	}
	h := header{dtype: t, columnMajor: order[1] == "True", count: 1}
	for word := range strings.FieldsSeq(strings.ReplaceAll(shape[1], ",", " ")) {
		n, err := strconv.Atoi(strings.TrimSuffix(word, "L")) // Python 2 wrote 3L
		if err != nil || n < 0 || n > 0 && h.count > math.MaxInt/t.size/n {
			return header{}, errHeader
		}
		h.shape = append(h.shape, n)
		h.count *= n
	}
	return h, nil
}

func writeHeader(w io.Writer, descr string, shape []int) error {
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", descr, tuple(shape))
	const frame = len(magic) + 2 + 2 + len("\n")
	text += strings.Repeat(" ", alignment-(frame+len(text))%alignment) + "\n"
	start := binary.LittleEndian.AppendUint16([]byte(magic+"\x01\x00"), uint16(len(text)))
	_, err := w.Write(append(start, text...))
	return err
}

// tuple writes a shape as Python does.
func tuple(shape []int) string {
	text := strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", ", ")
	if len(shape) == 1 {
		text += ","
	}
	return "(" + text + ")"
}

func fill(r io.Reader, buffer []byte) error {
	_, err := io.ReadFull(r, buffer)
	if isEOF(err) {
		return errCutShort
	}
	return err
}

func isEOF(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }
