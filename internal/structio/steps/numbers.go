package steps

import (
	"bytes"
	"math"

	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// Numbers fills dst with the finite numbers at the start of a line. They may
// touch, as in -1.50-2.25 or 100.50200.25, if they have equally many decimals.
// What names them in the error.
func Numbers(dst []float64, line []byte, what string) error {
	for i := range dst {
		x, rest, ok := textio.FloatField(line)
		if !ok {
			word, after := textio.Field(line)
			if size := firstOfTouching(word); size > 0 {
				x, ok = textio.Float(word[:size])
				rest = line[len(line)-len(after)-len(word)+size:]
			}
		}
		if !ok || !(math.Abs(x) <= math.MaxFloat64) {
			word, _ := textio.Field(line)
			return parse.BadNumber(word, what)
		}
		dst[i], line = x, rest
	}
	return nil
}

// firstOfTouching returns the length of the first of several numbers in a word, or 0.
func firstOfTouching(word []byte) int {
	first, last := bytes.IndexByte(word, '.'), bytes.LastIndexByte(word, '.')
	if size := first + len(word) - last; size <= last && last < len(word)-1 {
		return size
	}
	return 0
}

// After returns the number that follows a marker in a line.
func After(line []byte, marker, what string) (float64, error) {
	var x [1]float64
	_, rest, _ := bytes.Cut(line, []byte(marker))
	err := Numbers(x[:], bytes.TrimLeft(rest, " \t=:"), what)
	return x[0], err
}

// Starts reports whether a line starts with a text.
func Starts(line []byte, text string) bool {
	return len(line) >= len(text) && string(line[:len(text)]) == text
}

// Has reports whether a line contains a text.
func Has(line []byte, text string) bool { return bytes.Contains(line, []byte(text)) }
