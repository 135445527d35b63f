package reading

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/findings"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

// quantity is a column as findings speak of it: a target, by its excess if it
// has one, or an axis.
type quantity struct {
	report.Column
	key    string // in findings.json
	digits style.Digits
}

func (r *reader) targets() []quantity {
	var all []quantity
	for _, value := range r.headed.Of(report.Value) {
		q := quantity{Column: value, key: value.Heading}
		if excess := r.headed.Find(report.Excess, value.Name); excess != nil {
			q.Column = *excess
		}
		q.digits = digitsOfSpread(valuesAt(q.Values, r.rows), either(r.IsAtomMap(), 1000, 200))
		all = append(all, q)
	}
	return all
}

// digitsOfSpread cuts the bulk of the values into about so many steps. The atoms
// of one element may span only a few of them.
func digitsOfSpread(values []float64, steps int) style.Digits {
	low, high := findings.Quantile(values, 0.01), findings.Quantile(values, 0.99)
	if !(high > low) {
		return style.DigitsOf(values)
	}
	return style.DigitsForStep(style.Step(high-low, steps), max(math.Abs(low), math.Abs(high)))
}

func (q quantity) withUnit(number string) string {
	return strings.TrimSpace(style.Typeset(number) + " " + q.Unit)
}

func (q quantity) format(x float64) string { return q.withUnit(q.digits.Format(x)) }

func valuesAt(v report.Values, rows []int) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = v.Number(row)
	}
	return values
}

func (r *reader) noun() string {
	if r.IsAtomMap() {
		return "atom"
	}
	return "structure"
}

func (r *reader) counted(n int) string { return style.Counted(n, r.noun()) }

// structureName tells the user where to find a structure.
func (r *reader) structureName(index int) string {
	origin := r.Origins[index]
	file := filepath.Base(origin.File)
	if slices.ContainsFunc(r.Origins, func(o sample.Origin) bool { return o.File != origin.File && filepath.Base(o.File) == file }) {
		file = origin.File
	}
	name := fmt.Sprintf("%s, frame %d", file, origin.Frame)
	if !slices.ContainsFunc(r.Origins, func(o sample.Origin) bool { return o.File != origin.File }) {
		name = fmt.Sprintf("frame %d", origin.Frame)
	}
	if own := r.names[index]; own != "" {
		name += " (" + own + ")"
	}
	return name
}

func (r *reader) sampleName(row int) string {
	s := r.Samples[row]
	if s.Atom < 0 {
		return r.structureName(s.Structure)
	}
	return fmt.Sprintf("%s, atom %d (%v)", r.structureName(s.Structure), s.Atom, r.elements[row])
}

func percent(share float64) string {
	if share > 0 && share < 0.005 {
		return "under 1%"
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

func either[T any](test bool, yes, no T) T {
	if test {
		return yes
	}
	return no
}

// listed joins words as in "a, b and c".
func listed(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}

// shownOf keeps the rows that pictures draw, of at most some thousands, as a focus
// is written out as text.
func (r *reader) shownOf(rows []int) []int {
	const most = 2000
	return findings.Thinned(slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return !isShown(r.Frame, row) }), most, r.Seed)
}

// pointAt returns the focus on one sample.
func pointAt(row int) report.Focus {
	return report.Focus{Rows: []int{row}, Example: &report.Example{Row: row}}
}
