// Package textio reads text as editors, spreadsheets and Fortran programs save
// it: compressed or not, in any common encoding, with any line ending.
package textio

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

// Decode returns data as UTF-8 with LF line ends and no byte-order mark. Text
// that is neither UTF-8, UTF-16 nor UTF-32 is taken to be Windows-1252.
func Decode(data []byte) []byte {
	if enc := wideEncoding(data); enc != nil {
		data, _ = enc.NewDecoder().Bytes(data) // it replaces what it cannot read
	} else if !utf8.Valid(data) {
		data = fromLegacy(data)
	}
	data = bytes.TrimLeft(data, byteOrderMark)
	if bytes.IndexByte(data, '\r') < 0 {
		return data
	}
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
		data = bytes.ReplaceAll(data, []byte(end), []byte("\n"))
	}
	return data
}

// IsLegacy reports whether Decode has to assume a code page for data.
func IsLegacy(data []byte) bool { return wideEncoding(data) == nil && !utf8.Valid(data) }

// String copies a piece of a line, from Windows-1252 if it is not UTF-8.
func String(text []byte) string {
	if !utf8.Valid(text) {
		text = fromLegacy(text)
	}
	return string(text)
}

// wideEncoding knows UTF-16 and UTF-32 by a byte-order mark, or by the zero
// bytes of ASCII characters at the start.
func wideEncoding(head []byte) encoding.Encoding {
	if len(head) < 4 {
		return nil
	}
	switch start := string(head[:4]); {
	case start == "\xff\xfe\x00\x00", start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case start[:2] == "\xff\xfe", head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case start[:2] == "\xfe\xff", head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// narrow turns a stream of UTF-16 or UTF-32 into UTF-8, and leaves others alone.
func narrow(r io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(r, 16)
	head, short := peek(buffered, 4)
	if short != nil {
		return short
	}
	if enc := wideEncoding(head); enc != nil {
		return enc.NewDecoder().Reader(buffered)
	}
	return buffered
}

// peek returns the first n bytes. If the stream ends or fails before that, it
// returns a reader that does the same again.
func peek(r *bufio.Reader, n int) (head []byte, short io.Reader) {
	head, err := r.Peek(n)
	if err != nil {
		short = io.MultiReader(bytes.NewReader(head), failing{err})
	}
	return head, short
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }
