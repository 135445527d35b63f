// Package chemiscope writes a Frame as input for the chemiscope viewer.
package chemiscope

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/gzip"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
	"soapmap/internal/report/view"
)

// Write writes chemiscope.json.gz.
func Write(w io.Writer, f *report.Frame) error {
	ofMap := *f // so that no descriptor takes the name of a property of the input
	ofMap.Columns = f.Columns.Where(report.Role.InMap)
	points := view.Select(&ofMap, math.MaxInt)
	input, err := points.ReadInput(view.MaxAtoms)
	if err != nil {
		return err
	}
	compressed, err := gzip.NewWriterLevel(w, 3)
	if err != nil {
		return err
	}
	out := encoder{bufio.NewWriterSize(compressed, 1<<16)}
	d := newDataset(points, input)
	d.addProperties(input, f.Columns.Of(report.Motif))
	d.encode(out)
	if err := out.Flush(); err != nil {
		return err
	}
	return compressed.Close()
}

// property is a column with its numbers or its texts, one for each of the rows.
type property struct {
	report.Column
	numbers []float64
	texts   []string
}

type environment struct{ structure, center int }

type dataset struct {
	*view.Points
	rows         []int // of the Frame
	structures   []*atoms.Structure
	environments []environment
	properties   []property
}

func newDataset(points *view.Points, input *view.Input) *dataset {
	d := &dataset{Points: points}
	last := -1
	for i, point := range points.Samples {
		s := input.Structures[point.Structure]
		if s == nil {
			continue
		}
		if point.Structure != last {
			d.structures, last = append(d.structures, s), point.Structure
		}
		if point.Atom >= 0 {
			d.environments = append(d.environments, environment{len(d.structures) - 1, int(point.Atom)})
		}
		d.rows = append(d.rows, points.Rows[i])
	}
	if len(d.structures) == 0 {
		// Every structure is too large, which leaves a map without structures.
		d.rows = points.Rows
	}
	return d
}

// digitsOf gives the significant digits of the roles that do not keep all.
var digitsOf = map[report.Role]int{report.Axis: 6, report.Error: 6, report.Novelty: 6, report.Probability: 6}

func (d *dataset) addProperties(input *view.Input, motifs report.Columns) {
	f := d.Frame
	for _, c := range d.Columns {
		switch {
		case c.Role == report.Axis:
			c.Description = f.MethodName() + " component"
		case c.Role == report.Value && f.LocalFromGlobal:
			c.Description = "the atom's contribution to the target"
		}
		d.add(c)
	}
	for _, p := range input.Properties {
		if !p.Repeats {
			d.add(p.Column)
		}
	}
	origin := func(row int) sample.Origin { return f.Origins[f.Samples[row].Structure] }
	d.properties = append(d.properties,
		property{Column: report.Column{Heading: "file", Description: "where it was read"}, texts: eachOf(d.rows, func(row int) string { return origin(row).File })},
		property{Column: report.Column{Heading: "frame", Description: "where it was read"}, numbers: eachOf(d.rows, func(row int) float64 { return float64(origin(row).Frame) })})
	taken := report.Names{}
	for _, p := range d.properties {
		taken.Claim(p.Heading)
	}
	for _, c := range motifs {
		c.Heading, c.Description = taken.Claim(c.Name), cmp.Or(c.Label, c.Role.Description())
		d.add(c)
	}
}

// add appends a column, if it has a value for some row.
func (d *dataset) add(c report.Column) {
	if c.IsText() {
		d.properties = append(d.properties, property{Column: c, texts: eachOf(d.rows, c.Text)})
	} else if numbers := eachOf(d.rows, c.Number); style.Known(numbers) > 0 {
		d.properties = append(d.properties, property{Column: c, numbers: numbers})
	}
}

func eachOf[T any](rows []int, value func(row int) T) []T {
	values := make([]T, len(rows))
	for i, row := range rows {
		values[i] = value(row)
	}
	return values
}

// target is the level that all properties belong to.
func (d *dataset) target() string {
	if len(d.environments) > 0 {
		return "atom"
	}
	return "structure"
}

// mostCategories is what the viewer takes before it warns of a text property.
const mostCategories = 21

func (p property) hasTooManyCategories() bool {
	return len(slices.Compact(slices.Sorted(slices.Values(p.texts)))) > mostCategories
}

func (d *dataset) meta() map[string]any {
	f := d.Frame
	description := fmt.Sprintf("%s, by soapmap %s.", f.MethodName(), f.Version)
	if len(d.rows) < len(f.Samples) {
		description += fmt.Sprintf(" A subset: %d of %d samples. map.csv has them all.", len(d.rows), len(f.Samples))
	}
	if slices.ContainsFunc(d.properties, property.hasTooManyCategories) {
		description += " Some text, such as the names of files, has too many values for categories. The viewer warns of that, and nothing is wrong."
	}
	return map[string]any{"name": f.Source(), "description": description, "references": []string{view.Citation}}
}
