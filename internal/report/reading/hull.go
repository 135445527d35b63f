package reading

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"soapmap/internal/base/fault"
	"soapmap/internal/findings"
	"soapmap/internal/findings/hull"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

const (
	mostCandidates = 10
	mostPlotted    = 3000
)

func (r *reader) readHull() error {
	if r.Hull.Target == "" {
		return nil
	}
	targets := r.targets()
	k := slices.IndexFunc(targets, func(q quantity) bool { return q.Name == r.Hull.Target && !q.IsText() })
	if k < 0 {
		return fault.Input("hull.target: %q is not a target that is a number; give an energy", r.Hull.Target)
	}
	q := targets[k]
	coordinates, err := r.hullCoordinates()
	if err != nil {
		return err
	}
	energy := r.coordinateOf(q.Heading, q.Unit, q.Values)
	for row := range energy.values {
		if !r.takesPart(row) {
			energy.values[row] = math.NaN()
		}
	}
	var over [][]float64
	for _, c := range coordinates {
		over = append(over, c.values)
	}
	distances := hull.Distances(energy.values, over)
	column := report.Column{
		Role: report.Measure, Name: "hull_distance", Unit: q.Unit, Values: report.Numbers(distances), Description: q.Heading + " above the hull",
	}
	r.Add(column)

	ranked := findings.Where(len(distances), func(row int) bool { return distances[row] >= 0 })
	slices.SortStableFunc(ranked, func(a, b int) int {
		return cmp.Or(cmp.Compare(distances[a], distances[b]), cmp.Compare(energy.values[a], energy.values[b]))
	})
	if len(ranked) == 0 {
		return fault.Input("hull.over: no structure has both %s and all of %s; take the hull over other coordinates", q.Name, listed(r.Hull.Coordinates()))
	}
	vertices := findings.Where(len(distances), func(row int) bool { return distances[row] == 0 })
	distinct := r.distinct(ranked)
	onHull := len(findings.Where(len(distinct), func(k int) bool { return distances[distinct[k]] == 0 }))
	r.found.Hull = &HullResult{q.key, r.Hull.Coordinates(), vertices, distinct[:min(len(distinct), mostCandidates)]}

	section := report.Section{ID: "hull", Topic: report.Reading, Title: "Convex hull", Plot: hullPlot(coordinates, energy, ranked, vertices, r.Seed)}
	section.Sentences = []report.Sentence{{
		Text: fmt.Sprintf("The lower hull of %s over %s rests on %s, of which the lowest is %s.", q.Heading, listed(r.Hull.Coordinates()),
			style.Counted(onHull, "distinct structure"), r.sampleName(ranked[0])),
		Brief: true, Focus: report.Focus{Colour: column.Key(), Rows: r.shownOf(vertices), Example: &report.Example{Row: ranked[0]}},
	}, {Text: "A structure on the hull is a candidate for stabilisation by some constraint. That is no prediction that it can be made."}}
	if slices.ContainsFunc(r.headed.Of(report.Axis), func(c report.Column) bool { return slices.Contains(r.Hull.Over, c.Heading) }) &&
		(r.Method == "kpcovr" || r.Method == "pcovr") {
		section.Sentences = append(section.Sentences, report.Sentence{Brief: true,
			Text: "The axes of this map follow the target, so a hull over them is nearly flat and says little; take it over kpca1 and kpca2."})
	}
	section.Table = r.candidateTable(q, distances)
	r.sections = append(r.sections, section)
	return nil
}

// distinct keeps the first of each set of duplicates among rows.
func (r *reader) distinct(rows []int) []int {
	seen := map[int]bool{}
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool {
		structure := r.original(r.Samples[row].Structure)
		repeated := seen[structure]
		seen[structure] = true
		return repeated
	})
}

func (r *reader) candidateTable(q quantity, distances []float64) *report.Table {
	table := &report.Table{Header: []string{"Candidate", style.Label(q.Heading, q.Unit), "Above the hull"}}
	for _, row := range r.found.Hull.Candidates {
		table.Rows = append(table.Rows, report.TableRow{Focus: pointAt(row), Cells: []string{
			r.sampleName(row), style.Typeset(q.digits.Format(q.Number(row))), style.Typeset(style.Rounded(distances[row])),
		}})
	}
	return table
}

// hullPlot draws the energy against the first coordinate that varies. If no
// other does independently, the hull is a line.
func hullPlot(coordinates []coordinate, energy coordinate, ranked, vertices []int, seed uint64) *report.Plot {
	varying := slices.DeleteFunc(slices.Clone(coordinates), func(c coordinate) bool {
		low, high := style.Extent(findings.Pick(c.values, ranked))
		return low == high
	})
	if len(varying) == 0 {
		return nil
	}
	x := varying[0]
	series := func(name string, mark report.Mark, rows []int) report.Series {
		return report.Series{Name: name, Mark: mark, X: findings.Pick(x.values, rows), Y: findings.Pick(energy.values, rows), Rows: rows}
	}
	above := findings.Thinned(slices.Sorted(slices.Values(ranked[len(vertices):])), mostPlotted, seed)
	vertices = slices.Clone(findings.Thinned(vertices, mostPlotted, seed))
	slices.SortStableFunc(vertices, func(a, b int) int { return cmp.Compare(x.values[a], x.values[b]) })
	mark := report.Line
	if slices.ContainsFunc(hull.Distances(findings.Pick(energy.values, vertices), [][]float64{findings.Pick(x.values, vertices)}),
		func(d float64) bool { return d > 0 }) {
		mark = report.Points
	}
	return &report.Plot{X: x.PlotAxis, Y: energy.PlotAxis, Series: []report.Series{
		series("above the hull", report.Points, above), series("on the hull", mark, vertices),
	}}
}
