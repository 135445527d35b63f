package config

import (
	"bytes"
	"strings"

	"soapmap/internal/base/lazy"
	"soapmap/internal/base/textio"
)

// decodeText assumes a code page only for the lines that need one, so that a
// stray byte in a comment does not garble the names on other lines.
func decodeText(data []byte) string {
	if textio.IsLegacy(data) {
		var mended []byte
		for line := range bytes.Lines(data) {
			mended = append(mended, textio.String(line)...)
		}
		data = mended
	}
	return string(textio.Decode(data))
}

var tabIndent = lazy.Regexp(`(?m)^ *\t[ \t]*[^\s#]`)

var indentation = lazy.Regexp(`(?m)^[\t\p{Zs}]+(-[\t\p{Zs}]+)?|:\x{a0}`)

// plainSpaces mends the indentation that YAML forbids but editors and web pages
// produce: tabs, which reach the next multiple of 8, and no-break spaces. A line
// that lands in the wrong section cannot pass, as its key is unknown there.
func plainSpaces(text string) string {
	return indentation().ReplaceAllStringFunc(text, func(run string) string {
		var mended []byte
		for _, r := range run {
			switch r {
			case '-', ':':
				mended = append(mended, byte(r))
			case '\t':
				mended = append(mended, strings.Repeat(" ", 8-len(mended)%8)...)
			default:
				mended = append(mended, ' ')
			}
		}
		return string(mended)
	})
}
