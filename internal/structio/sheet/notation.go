package sheet

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"soapmap/internal/base/lazy"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

var (
	// absent is what programs write for no value, and no one for a class.
	absent = []string{"", "n/a", "n.a.", "nan", "null", "<na>", "#n/a", "#nv", "#div/0!", "#value!", "#num!", "#ref!", "#name?"}
	// absentNumber means no value among numbers only: Na is sodium, and "none" a class.
	absentNumber = []string{"-", "--", "–", "—", "?", "na", "none"}
)

func isAbsent(cell string) bool {
	return cell == "NA" || slices.Contains(absent, strings.ToLower(cell))
}

func isMissing(cell string) bool {
	return isAbsent(cell) || slices.Contains(absentNumber, strings.ToLower(cell))
}

// notation is a way to write numbers.
type notation struct {
	pattern func() *regexp.Regexp
	plain   *strings.Replacer
}

var (
	decimalPoint = notation{
		lazy.Regexp(`^[-+−]?[1-9]\d{0,2}([,'’ \x{a0}\x{202f}]\d{3})+(\.\d*)?$`),
		strings.NewReplacer(",", "", "'", "", "’", "", " ", "", "\u00a0", "", "\u202f", ""),
	}
	decimalComma = notation{
		lazy.Regexp(`^[-+−]?(\d*|[1-9]\d{0,2}([.'’ \x{a0}\x{202f}]\d{3})+)(,\d+)?([eE][-+]?\d+)?$`),
		strings.NewReplacer(",", ".", ".", "", "'", "", "’", "", " ", "", "\u00a0", "", "\u202f", ""),
	}
)

var (
	// accounting matches the negative numbers (1.5) and 1.5-.
	accounting  = lazy.Regexp(`^(?:\((\d*[.,][\d.,]+)\)|(\d*[.,][\d.,]+)-)$`)
	uncertainty = lazy.Regexp(`([.,]\d+)(?:\(\d+\)| *(?:±|\+/?-) *[\d.,]+)$`)
	// withUnit matches -1.5 eV and 12%.
	withUnit = lazy.Regexp(`^(.*\d)[ \x{a0}\x{202f}]*(%|[\pL°][\pL/°²³·]*)$`)
)

// read returns a cell as a float64 or an int64, or nil.
func (n *notation) read(cell string) any {
	if n == &decimalPoint || !strings.Contains(cell, ".") {
		if v := plainNumber(cell); v != nil {
			return v
		}
	}
	if strings.ContainsAny(cell, "()±+") || strings.HasSuffix(cell, "-") {
		cell = uncertainty().ReplaceAllString(accounting().ReplaceAllString(cell, "-$1$2"), "$1")
	}
	cell = width.Narrow.String(cell)
	if rest, hasDash := strings.CutPrefix(cell, "–"); hasDash { // what a word processor makes of a minus
		cell = "-" + rest
	}
	if n.pattern().MatchString(cell) {
		cell = n.plain.Replace(cell)
	} else if n == &decimalComma {
		return nil
	}
	return plainNumber(cell)
}

func plainNumber(cell string) any {
	if v, ok := textio.Int([]byte(cell)); ok {
		return v
	}
	if v, ok := textio.Float([]byte(cell)); ok {
		return v
	}
	return nil
}

func isNumber(cell string) bool {
	return cell != "" && !parse.IsLetter(cell[0]) && (decimalPoint.read(cell) != nil || decimalComma.read(cell) != nil)
}
