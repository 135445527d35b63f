// Package chemiscope writes a Result as input for the chemiscope viewer.
package chemiscope

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/gzip"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
	"soapmap/internal/report/view"
)

// Write writes chemiscope.json.gz.
func Write(w io.Writer, r *report.Result) error {
	v := view.New(r, math.MaxInt)
	input, err := v.ReadInput(view.MaxAtoms)
	if err != nil {
		return err
	}
	compressed, err := gzip.NewWriterLevel(w, 3)
	if err != nil {
		return err
	}
	out := encoder{bufio.NewWriterSize(compressed, 1<<16)}
	newDataset(v, input).encode(out)
	if err := out.Flush(); err != nil {
		return err
	}
	return compressed.Close()
}

type property struct {
	report.Column
	description string
	digits      int // significant ones; -1 for all
}

type environment struct{ structure, center int }

type dataset struct {
	view         *view.View
	rows         []int // of the view
	structures   []*atoms.Structure
	environments []environment
	properties   []property
}

func newDataset(v *view.View, input *view.Input) *dataset {
	d := &dataset{view: v}
	last := -1
	for row, point := range v.Samples {
		s := input.Structures[point.Structure]
		if s == nil {
			continue
		}
		if point.Structure != last {
			d.structures, last = append(d.structures, s), point.Structure
		}
		if point.Atom >= 0 {
			d.environments = append(d.environments, environment{len(d.structures) - 1, point.Atom})
		}
		d.rows = append(d.rows, row)
	}
	if len(d.structures) == 0 {
		// Every structure is too large, which leaves a map without structures.
		d.rows = view.Spaced(len(v.Samples), math.MaxInt)
	}
	d.addProperties(input)
	return d
}

func (d *dataset) addProperties(input *view.Input) {
	const mapDigits, allDigits = 6, -1
	v := d.view
	value := "target"
	if v.Result.LocalFromGlobal {
		value = "the atom's contribution to the target"
	}
	d.add(view.MethodName(v.Result)+" component", mapDigits, v.Components...)
	d.add(value, allDigits, v.Values...)
	d.add("prediction", allDigits, v.Predicted...)
	d.add("prediction minus value", mapDigits, v.Errors...)
	d.add("distance from the training data", mapDigits, v.Novelty...)
	d.add("annotation", allDigits, v.Annotations...)
	d.add("part of the data", allDigits, v.Splits())
	for _, p := range input.Properties {
		if !p.Repeats {
			d.add("from the input", allDigits, p.Column)
		}
	}
	files, frames := make([]string, len(v.Samples)), make([]float64, len(v.Samples))
	for i, point := range v.Samples {
		origin := v.Result.Origins[point.Structure]
		files[i], frames[i] = origin.File, float64(origin.Frame)
	}
	d.add("where it was read", allDigits, report.Column{Name: "file", Labels: files}, report.Column{Name: "frame", Numbers: frames})
}

// add appends the columns that have a value for some row.
func (d *dataset) add(description string, digits int, columns ...report.Column) {
	for _, c := range columns {
		if c = view.PickRows(c, d.rows); c.Labels != nil || view.Known(c.Numbers) > 0 {
			d.properties = append(d.properties, property{c, description, digits})
		}
	}
}

// target is the level that all properties belong to.
func (d *dataset) target() string {
	if len(d.environments) > 0 {
		return "atom"
	}
	return "structure"
}

func (d *dataset) meta() map[string]any {
	r := d.view.Result
	description := fmt.Sprintf("%s, by soapmap %s.", view.MethodName(r), r.Version)
	if len(d.rows) < len(r.Samples) {
		description += fmt.Sprintf(" A subset: %d of %d samples. map.csv has them all.", len(d.rows), len(r.Samples))
	}
	return map[string]any{"name": view.Source(r), "description": description, "references": []string{view.Citation}}
}

// complete returns the names of the numeric columns that every row has. The
// viewer hides a point whose value is missing.
func (d *dataset) complete(groups ...[]report.Column) []string {
	var names []string
	for _, c := range slices.Concat(groups...) {
		if c.Numbers != nil && view.Known(c.Numbers) == len(d.view.Samples) {
			names = append(names, c.Name)
		}
	}
	return names
}

// settings open the viewer on the first two components, coloured by the first target.
func (d *dataset) settings() map[string]any {
	v := d.view
	var targets []report.Column
	for i := range v.Values {
		targets = append(targets, v.Values[i], v.Predicted[i])
	}
	axes := append(d.complete(v.Components, targets, v.Novelty), "frame", "frame")
	plot := map[string]any{
		"x": map[string]any{"property": axes[0]},
		"y": map[string]any{"property": axes[1]},
		"z": map[string]any{"property": ""},
	}
	if colors := d.complete(targets, v.Novelty, v.Annotations); len(colors) > 0 {
		plot["color"] = map[string]any{"property": colors[0], "palette": "viridis"}
	}
	if slices.ContainsFunc(v.Samples, func(s sample.Sample) bool { return s.Split == sample.Unlabelled }) {
		plot["symbol"] = "split"
	}
	structure := map[string]any{"unitCell": slices.ContainsFunc(d.structures, func(s *atoms.Structure) bool { return s.Cell.IsPeriodic() })}
	if d.target() == "atom" {
		structure["environments"] = map[string]any{"activated": true, "center": true, "cutoff": d.cutoff()}
	}
	return map[string]any{"target": d.target(), "map": plot, "structure": []any{structure}}
}

// cutoff is the radius of an environment. Features from a file have none.
func (d *dataset) cutoff() float64 {
	const usual = 3.5
	if d.view.Result.Cutoff > 0 {
		return d.view.Result.Cutoff
	}
	return usual
}
