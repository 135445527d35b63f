package html

import (
	"image/color"
	"slices"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/view"
)

// payload is all that the page's script knows. page/types.d.ts describes it.
// Its samples are points of a view, and it names a column by its index, or by none.
type payload struct {
	Cutoff     float64             `json:"cutoff"`
	Samples    samples             `json:"samples"`
	Columns    []column            `json:"columns"`
	Colour     int                 `json:"colour"` // the column that the map opens on
	Targets    []target            `json:"targets"`
	Parities   []parity            `json:"parities"`
	Sweep      sweep               `json:"sweep"`
	Structures structures          `json:"structures"`
	Foci       []focus             `json:"foci"`
	Plots      []plot              `json:"plots"`
	Palettes   map[string][]string `json:"palettes"`
}

const none = -1

type samples struct {
	Structure array  `json:"structure"` // index into structures
	Atom      array  `json:"atom"`
	Previous  *array `json:"previous,omitempty"`
}

// builder makes the payload of a view.
type builder struct {
	archive
	payload payload

	frame   *report.Frame
	points  *view.Points
	input   *view.Input
	columns report.Columns // those of the payload
	origins []int          // of the structures that have points, ascending

	droppedProperties int
}

func newBuilder(points *view.Points, input *view.Input) *builder {
	origins := slices.Compact(mapped(points.Samples, func(s sample.Sample) int { return s.Structure }))
	b := &builder{frame: points.Frame, points: points, input: input, columns: slices.Clone(points.Columns), origins: origins}
	room := maxInputValues / max(1, len(points.Rows))
	for _, property := range input.Properties {
		switch {
		case property.Repeats:
		case room > 0:
			b.columns, room = append(b.columns, property.Column), room-1
		default:
			b.droppedProperties++
		}
	}
	frames := report.Computed(func(row int) float64 { return float64(b.frame.Origins[b.frame.Samples[row].Structure].Frame) })
	b.columns = append(b.columns, report.Column{Role: frameRole, Name: "frame", Heading: "frame", Values: frames})
	return b
}

// build fills the payload, and returns the text that points into it.
func (b *builder) build() (*text, error) {
	previous, err := b.points.Previous()
	if err != nil {
		return nil, err
	}
	b.payload = payload{
		Cutoff: b.frame.Cutoff, Structures: b.structures(), Colour: none, Foci: []focus{}, Plots: []plot{},
		Samples: samples{
			Structure: b.whole(mapped(b.points.Samples, func(s sample.Sample) int { return b.place(s.Structure) })),
			Atom:      b.whole(mapped(b.points.Samples, func(s sample.Sample) int { return int(s.Atom) })),
		},
		Columns: mapped(b.columns, b.column), Targets: mapped(b.columns.Of(report.Value), b.target),
		Parities: b.parities(),
		Palettes: map[string][]string{
			"sequential": hex(colors.Sequential...), "diverging": hex(colors.Diverging...),
			"categories": hex(colors.Categories...), "corners": hex(colors.Corners...),
			"missing": hex(colors.Missing), "backdrop": hex(colors.Backdrop),
			"ink": hex(colors.Ink), "muted": hex(colors.Muted), "marked": hex(colors.Marked), "cell": hex(colors.Cell),
		},
	}
	b.payload.Sweep = b.sweep()
	if previous != nil {
		b.payload.Samples.Previous = new(b.whole(previous))
	}
	if first := b.points.FirstColour(); first != nil {
		b.payload.Colour = b.index(first.Role, first.Name)
	}
	return b.text(), nil
}

// index returns the place of a column in the payload, or none.
func (b *builder) index(role report.Role, name string) int {
	return slices.IndexFunc(b.columns, func(c report.Column) bool { return c.Role == role && c.Name == name })
}

// place returns the place of a structure in the payload, or none.
func (b *builder) place(origin int) int {
	if i, ok := slices.BinarySearch(b.origins, origin); ok {
		return i
	}
	return none
}

func hex(list ...color.RGBA) []string { return mapped(list, colors.Hex) }
