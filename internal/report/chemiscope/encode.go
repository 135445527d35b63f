package chemiscope

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"strconv"

	"soapmap/internal/atoms"
	"soapmap/internal/report/style"
)

// stepsPerAngstrom sets the rounding of coordinates.
const stepsPerAngstrom = 1e4

// encoder writes chemiscope's dialect of JSON, in which a missing number is
// NaN. The writer keeps its first error until Flush.
type encoder struct{ *bufio.Writer }

func (e encoder) raw(text string) { _, _ = e.WriteString(text) }

func (e encoder) bytes(text []byte) { _, _ = e.Write(text) }

// value writes strings, finite numbers, and maps and lists of them.
func (e encoder) value(v any) {
	text, _ := json.Marshal(v)
	// The viewer rewrites the word NaN before it parses, even inside a string.
	e.bytes(bytes.ReplaceAll(text, []byte("NaN"), []byte(`Na\u004e`)))
}

func (e encoder) number(x float64, digits int) {
	if !style.IsFinite(x) {
		e.raw("NaN")
		return
	}
	e.bytes(strconv.AppendFloat(e.AvailableBuffer(), x, 'g', digits, 64))
}

func (e encoder) length(x float64) { e.number(math.Round(x*stepsPerAngstrom)/stepsPerAngstrom, -1) }

// list writes opening, n items with commas between them, and closing.
func (e encoder) list(opening string, n int, item func(i int), closing string) {
	e.raw(opening)
	for i := range n {
		if i > 0 {
			e.raw(",")
		}
		item(i)
	}
	e.raw(closing)
}

func (d *dataset) encode(e encoder) {
	e.raw(`{"meta":`)
	e.value(d.meta())
	e.raw(`,"settings":`)
	e.value(d.settings())
	e.list(`,"structures":[`, len(d.structures), func(i int) { e.structure(d.structures[i]) }, "]")
	if len(d.environments) > 0 {
		cutoff := `,"cutoff":` + strconv.FormatFloat(d.cutoff(), 'g', -1, 64) + "}"
		e.list(`,"environments":[`, len(d.environments), func(i int) {
			e.raw(`{"structure":` + strconv.Itoa(d.environments[i].structure) + `,"center":` + strconv.Itoa(d.environments[i].center) + cutoff)
		}, "]")
	}
	e.list(`,"properties":{`, len(d.properties), func(i int) { e.property(d.properties[i], d.target()) }, "}}\n")
}

func (e encoder) structure(s *atoms.Structure) {
	e.raw(`{"size":` + strconv.Itoa(s.Len()))
	e.list(`,"names":[`, s.Len(), func(i int) { e.raw(`"` + s.Elements[i].String() + `"`) }, "]")
	for axis, opening := range []string{`,"x":[`, `,"y":[`, `,"z":[`} {
		e.list(opening, s.Len(), func(i int) { e.length(s.Positions[i][axis]) }, "]")
	}
	// The viewer cannot draw a cell that lacks a vector.
	if s.Cell.Volume() > 0 {
		e.list(`,"cell":[`, 9, func(i int) { e.length(s.Cell.Vectors[i/3][i%3]) }, "]")
		e.list(`,"pbc":[`, 3, func(i int) { e.raw(strconv.FormatBool(s.Cell.Periodic[i])) }, "]")
	}
	e.raw("}")
}

func (e encoder) property(p property, target string) {
	e.value(p.Heading)
	e.raw(`:{"target":"` + target + `","description":`)
	e.value(p.Description)
	if p.Unit != "" {
		e.raw(`,"units":`)
		e.value(p.Unit)
	}
	e.raw(`,"values":`)
	if p.texts != nil {
		e.value(p.texts)
	} else {
		e.list("[", len(p.numbers), func(i int) { e.number(p.numbers[i], cmp.Or(digitsOf[p.Role], -1)) }, "]")
	}
	e.raw("}")
}
