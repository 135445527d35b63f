package cif

import (
	"math"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

const maxItems = 100_000

// value is the text of an item, or "" for the placeholders . and ?.
type value struct {
	text string
	line int
}

// number reads a finite number, and drops its uncertainty: 1.234(5).
func (v value) number() (float64, bool) {
	x, ok := textio.Float(v.digits())
	return x, ok && !math.IsNaN(x) && !math.IsInf(x, 0)
}

func (v value) digits() []byte {
	if digits, uncertainty, found := strings.Cut(v.text, "("); found && strings.Trim(uncertainty, "0123456789.)") == "" {
		return []byte(digits)
	}
	return []byte(v.text)
}

// block is a data block. Its tags are in lower case, without the leading
// underscore, and with an underscore for the dot of the newer names.
type block struct {
	*parse.Source
	name    string
	line    int
	items   map[string][]value // a single item is a column of one
	numbers []atoms.Property
	fault   error // the first that leaves the next block readable
}

// column returns the values of the first of tags that has any.
func (b *block) column(tags ...string) []value {
	for _, tag := range tags {
		if column := b.items[tag]; slices.ContainsFunc(column, func(v value) bool { return v.text != "" }) {
			return column
		}
	}
	return nil
}

func (b *block) value(tags ...string) value {
	if column := b.column(tags...); column != nil {
		return column[0]
	}
	return value{line: b.line}
}

func (b *block) fail(line int, format string, args ...any) {
	if b.fault == nil {
		b.fault = b.ErrorAt(line, format, args...)
	}
}

// readBlock reads up to the next data_ heading.
func readBlock(l *lexer) (*block, error) {
	b := &block{Source: l.Source, line: l.line, items: make(map[string][]value, 32)}
	if l.is("data_") {
		b.name = textio.String(l.text[len("data_"):])
		l.advance()
	}
	for l.more && !l.is("data_") {
		switch {
		case len(b.items) > maxItems:
			return nil, l.Errorf("the block has more than the limit of %d items", maxItems)
		case l.isTag():
			b.readItem(l)
		case l.is("loop_"):
			b.readLoop(l)
		case l.is("save_") && len(l.text) > len("save_"):
			for l.advance(); l.more && !l.is("save_"); {
				l.advance()
			}
		default:
			l.advance()
		}
	}
	if l.version2 {
		b.splitLists()
	}
	return b, l.err
}

func (l *lexer) tag() string { return strings.ReplaceAll(textio.String(l.text[1:]), ".", "_") }

func (l *lexer) value() value {
	if len(l.text) == 1 && (l.text[0] == '.' || l.text[0] == '?') {
		return value{line: l.line}
	}
	return value{textio.String(textio.Trim(l.text)), l.line}
}

func (b *block) readItem(l *lexer) {
	name := l.tag()
	if l.advance(); !l.more || !l.isValue() {
		return
	}
	v := l.value()
	// Symbols and formulas with spaces often lack their quotes.
	for l.advance(); l.more && l.line == v.line && l.isValue(); l.advance() {
		if len(v.text) < keptText {
			v.text += " " + l.value().text
		}
	}
	tag := strings.ToLower(name)
	if earlier := b.column(tag); earlier != nil {
		if v.text != "" && v.text != earlier[0].text && (strings.HasPrefix(tag, "cell_length") || strings.HasPrefix(tag, "cell_angle")) {
			b.fail(v.line, "_%s was given on line %d already; each structure needs a data_ heading of its own", name, earlier[0].line)
		}
		return
	}
	b.items[tag] = []value{v}
	if x, ok := v.number(); ok {
		number := atoms.Property{Name: name, Value: x}
		if n, isWhole := textio.Int(v.digits()); isWhole {
			number.Value = n
		}
		b.numbers = append(b.numbers, number)
	}
}

func (b *block) readLoop(l *lexer) {
	start := l.line
	var tags []string
	for l.advance(); l.more && l.isTag() && len(tags) < maxItems; l.advance() {
		tags = append(tags, strings.ToLower(l.tag()))
	}
	hasAny := func(wanted []string) bool {
		return slices.ContainsFunc(tags, func(tag string) bool { return slices.Contains(wanted, tag) })
	}
	hasSites, hasOperators := hasAny(coordinateTags), hasAny(operatorTags)
	if !hasSites && !hasOperators && !slices.ContainsFunc(tags, isNeeded) {
		for l.more && l.isValue() {
			l.advance()
		}
		return
	}
	var values []value
	for ; l.more && l.isValue(); l.advance() {
		v := l.value()
		if n := len(values) - 1; hasOperators && n >= 0 && values[n].line == v.line && continuesOperator(values[n].text, v.text) {
			values[n].text += v.text
		} else if len(values) < maxValues {
			values = append(values, v)
		} else {
			b.fail(l.line, "the loop has more than the limit of %d values", maxValues)
		}
	}
	if len(values)%len(tags) != 0 {
		if hasSites || hasOperators {
			b.fail(unevenRow(values, len(tags)), "the loop of line %d is cut short, or has a value too many: %d values do not fill rows of %d", start, len(values), len(tags))
		}
		return
	}
	if hasSites && b.column(coordinateTags...) != nil {
		b.fail(start, "this is a second list of atom sites; each structure needs a data_ heading of its own")
	}
	for i, tag := range tags {
		if hasSites || b.items[tag] == nil {
			column := make([]value, len(values)/len(tags))
			for row := range column {
				column[row] = values[row*len(tags)+i]
			}
			b.items[tag] = column
		}
	}
}

const maxValues = 50_000_000

func isNeeded(tag string) bool {
	return !strings.HasPrefix(tag, "atom_site_aniso") && slices.ContainsFunc(
		[]string{"atom_site", "atom_type_symbol", "cell_", "symmetry_", "space_group_", "chemical_formula_sum"},
		func(prefix string) bool { return strings.HasPrefix(tag, prefix) })
}

// continuesOperator recognises the pieces of x, y, z written without quotes.
func continuesOperator(before, piece string) bool {
	return len(before) < keptText && (strings.HasSuffix(before, ",") && strings.Count(before, ",") < 3 || strings.HasPrefix(piece, ","))
}

// unevenRow returns the line of the first row that ends within a line, or of the last value.
func unevenRow(values []value, width int) int {
	for i := width; i < len(values); i += width {
		if values[i].line == values[i-1].line {
			return values[i-width].line
		}
	}
	return values[len(values)-1].line
}
