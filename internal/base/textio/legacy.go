package textio

import (
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
)

// fromLegacy decodes Windows-1252: all of the text, or, if it is mostly UTF-8,
// only its stray bytes.
func fromLegacy(text []byte) []byte {
	valid, stray := 0, 0
	for _, r := range string(text) {
		if r == utf8.RuneError {
			stray++
		} else if r >= utf8.RuneSelf {
			valid++
		}
	}
	decoded := make([]byte, 0, len(text)+2*stray)
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if size == 1 || valid <= stray {
			r, size = charmap.Windows1252.DecodeByte(text[0]), 1
		}
		decoded, text = utf8.AppendRune(decoded, r), text[size:]
	}
	return decoded
}

// Misreadings returns what Decode makes of text that was saved in a code page
// other than Windows-1252. A file does not say which it uses, but a name that is
// expected in it can be found under any of them.
func Misreadings(text string) (readings []string) {
	if utf8.RuneCountInString(text) == len(text) {
		return nil
	}
	for _, page := range []encoding.Encoding{
		charmap.Windows1250, charmap.Windows1251, charmap.Windows1253, charmap.Windows1254, charmap.CodePage850,
		charmap.Macintosh, japanese.ShiftJIS, simplifiedchinese.GBK, korean.EUCKR,
	} {
		if saved, err := page.NewEncoder().Bytes([]byte(text)); err == nil {
			reading, _ := charmap.Windows1252.NewDecoder().Bytes(saved) // it replaces what it cannot read
			readings = append(readings, string(reading))
		}
	}
	return readings
}
