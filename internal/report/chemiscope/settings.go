package chemiscope

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

// settings open the viewer on the first two components, coloured by the first target.
func (d *dataset) settings() map[string]any {
	structure := map[string]any{"unitCell": slices.ContainsFunc(d.structures, func(s *atoms.Structure) bool { return s.Cell.IsPeriodic() })}
	if d.target() == "atom" {
		structure["environments"] = map[string]any{"activated": true, "center": true, "cutoff": d.cutoff()}
		if repeats := supercell(d.structures, d.cutoff()); repeats != [3]int{1, 1, 1} {
			structure["supercell"] = repeats
		}
	}
	return map[string]any{"target": d.target(), "map": d.mapSettings(), "structure": []any{structure}}
}

func (d *dataset) mapSettings() map[string]any {
	axes := append(d.complete(d.Columns.Of(report.Axis), d.Columns.Of(report.Value, report.Prediction), d.Columns.Of(report.Novelty)), "frame", "frame")
	plot := map[string]any{
		"x": map[string]any{"property": axes[0]},
		"y": map[string]any{"property": axes[1]},
		"z": map[string]any{"property": ""},
	}
	var ofTargets report.Columns
	for _, target := range d.Columns.Of(report.Value) {
		for _, role := range []report.Role{report.Excess, report.PredictedExcess, report.Value, report.Prediction} {
			if c := d.Columns.Find(role, target.Name); c != nil {
				ofTargets = append(ofTargets, *c)
			}
		}
	}
	others := d.Columns.Of(report.Annotation)
	if d.Frame.IsProjection() {
		others = append(d.Columns.Of(report.Novelty), others...)
	}
	if colours := d.complete(ofTargets, others, d.Columns.Of(report.Probability)); len(colours) > 0 {
		plot["color"] = map[string]any{"property": colours[0], "palette": "viridis"}
	}
	isClass := func(p property) bool { return p.Role == report.Value && p.IsText() && !p.hasTooManyCategories() }
	if i := slices.IndexFunc(d.properties, isClass); i >= 0 {
		plot["symbol"] = d.properties[i].Heading
	} else if slices.ContainsFunc(d.Samples, func(s sample.Sample) bool { return s.Split == sample.Unlabelled }) {
		plot["symbol"] = "split"
	}
	return plot
}

// complete returns the headings of the numeric columns that every row has. The
// viewer hides a point whose value is missing.
func (d *dataset) complete(groups ...report.Columns) []string {
	var headings []string
	for _, c := range slices.Concat(groups...) {
		if !c.IsText() && style.Known(d.Numbers(c)) == len(d.Rows) {
			headings = append(headings, c.Heading)
		}
	}
	return headings
}

// cutoff is the radius of an environment. Features from a file have none.
func (d *dataset) cutoff() float64 {
	const usual = 3.5
	if d.Frame.Cutoff > 0 {
		return d.Frame.Cutoff
	}
	return usual
}

// mostDrawnAtoms bounds a supercell, beyond which the viewer stalls.
const mostDrawnAtoms = 50_000

// supercell returns the repeats that surround a cell to the depth of the cutoff.
// One setting serves all structures, so it is cut back if the largest would stall.
func supercell(structures []*atoms.Structure, cutoff float64) [3]int {
	repeats, largest := [3]int{1, 1, 1}, 0
	for _, s := range structures {
		if s.Cell.Volume() == 0 { // the viewer is not given such a cell
			continue
		}
		largest = max(largest, s.Len())
		for axis, normal := range s.Cell.Reciprocal() {
			if s.Cell.Periodic[axis] {
				repeats[axis] = max(repeats[axis], 1+2*int(math.Ceil(cutoff*normal.Norm())))
			}
		}
	}
	for most := slices.Max(repeats[:]); most > 1 && largest*repeats[0]*repeats[1]*repeats[2] > mostDrawnAtoms; most = slices.Max(repeats[:]) {
		repeats[slices.Index(repeats[:], most)] -= 2
	}
	return repeats
}
