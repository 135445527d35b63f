package textio

import (
	"bytes"
	"strconv"
)

// Trim cuts white space and control characters off both ends.
func Trim(text []byte) []byte {
	for len(text) > 0 && text[len(text)-1] <= ' ' {
		text = text[:len(text)-1]
	}
	for len(text) > 0 && text[0] <= ' ' {
		text = text[1:]
	}
	return text
}

// Field returns the first word of a line, empty if there is none, and the rest.
func Field(line []byte) (field, rest []byte) {
	start := 0
	for start < len(line) && line[start] <= ' ' {
		start++
	}
	end := start
	for end < len(line) && line[end] > ' ' {
		end++
	}
	return line[start:end], line[end:]
}

// Fields splits a line into words, reusing the storage of dst.
func Fields(dst [][]byte, line []byte) [][]byte {
	dst = dst[:0]
	for field, rest := Field(line); len(field) > 0; field, rest = Field(rest) {
		dst = append(dst, field)
	}
	return dst
}

// PlainSpaces replaces the no-break spaces of text copied from a web page.
func PlainSpaces(line []byte) []byte {
	if bytes.IndexByte(line, 0xa0) < 0 {
		return line
	}
	return bytes.ReplaceAll([]byte(String(line)), []byte("\u00a0"), []byte(" "))
}

// Quote makes a short, printable excerpt for a message.
func Quote(text []byte) string {
	const most = 40
	if text = Trim(text); len(text) > most {
		return strconv.Quote(string(text[:most]) + "…")
	}
	return strconv.Quote(String(text))
}
