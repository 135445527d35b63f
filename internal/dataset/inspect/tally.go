package inspect

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"soapmap/internal/atoms"
	"soapmap/internal/base/digits"
)

const (
	mostExamples = 4
	leastDigits  = 7
)

// interval is the range of some numbers.
type interval struct {
	count     int
	low, high float64
}

func (r *interval) add(x float64) {
	if r.count++; r.count == 1 {
		r.low, r.high = x, x
	}
	r.low, r.high = min(r.low, x), max(r.high, x)
}

func (r interval) String() string {
	significant := digits.Significant(r.low, r.high, leastDigits)
	if r.low == r.high {
		return digits.Format(r.low, significant)
	}
	return digits.Format(r.low, significant) + " to " + digits.Format(r.high, significant)
}

// tally sums up the values of one property.
type tally struct {
	name      string
	frames    int
	numbers   interval
	notFinite int
	lengths   interval // of values that are lists
	examples  []string // of text; one more than is shown
}

func (t *tally) addValue(value any) {
	if x, ok := atoms.Number(value); ok {
		t.addNumber(x)
	} else if list := reflect.ValueOf(value); list.Kind() == reflect.Slice {
		t.lengths.add(float64(list.Len()))
	} else if len(t.examples) <= mostExamples {
		if text := fmt.Sprintf("%.24s", fmt.Sprint(value)); !slices.Contains(t.examples, text) {
			t.examples = append(t.examples, text)
		}
	}
}

func (t *tally) addNumber(x float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		t.notFinite++
	} else {
		t.numbers.add(x)
	}
}

func (t *tally) addColumn(p atoms.AtomProperty) {
	if p.Width > 1 {
		t.lengths.add(float64(p.Width))
	} else if numbers, ok := p.Values.([]float64); ok {
		for _, x := range numbers {
			t.addNumber(x)
		}
	} else {
		for atom := range reflect.ValueOf(p.Values).Len() {
			t.addValue(p.At(atom))
		}
	}
}

func (t *tally) String() string {
	var parts []string
	if t.numbers.count > 0 {
		parts = append(parts, t.numbers.String())
	}
	if t.notFinite > 0 {
		parts = append(parts, fmt.Sprintf("%d not finite", t.notFinite))
	}
	if t.lengths.count > 0 {
		parts = append(parts, fmt.Sprintf("lists of %v", t.lengths))
	}
	if len(t.examples) > mostExamples {
		parts = append(parts, strings.Join(t.examples[:mostExamples], ", ")+", …")
	} else if len(t.examples) > 0 {
		parts = append(parts, strings.Join(t.examples, ", "))
	}
	return strings.Join(parts, "; ")
}

// tallies keeps properties in the order in which they were met.
type tallies struct {
	inOrder []*tally
	byName  map[string]*tally
}

// of returns the tally of a property, and counts one more frame for it.
func (all *tallies) of(name string) *tally {
	if all.byName == nil {
		all.byName = map[string]*tally{}
	}
	t := all.byName[name]
	if t == nil {
		t = &tally{name: name}
		all.byName[name], all.inOrder = t, append(all.inOrder, t)
	}
	t.frames++
	return t
}

func (all *tallies) lines(title string, frames int) []string {
	if len(all.inOrder) == 0 {
		return nil
	}
	lines := []string{"", title}
	for _, t := range all.inOrder {
		line := fmt.Sprintf("  %s\t%s", printable(t.name), printable(t.String()))
		if t.frames < frames {
			line += fmt.Sprintf(" (in %d of %d frames)", t.frames, frames)
		}
		lines = append(lines, line)
	}
	return lines
}

// printable keeps a file's text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
