package reporttest

import (
	"math"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
)

// AwkwardFrames returns Frames that strain a writer, by name.
func AwkwardFrames() map[string]*report.Frame {
	changed := func(change func(f *report.Frame)) *report.Frame {
		f := Frame(Shape{Structures: 12, Components: 3, Targets: 2})
		change(f)
		return f
	}
	return map[string]*report.Frame{
		"no target":      Frame(Shape{Structures: 12, Components: 2}),
		"no map":         Frame(Shape{Structures: 12, Targets: 1}),
		"one component":  Frame(Shape{Structures: 12, Components: 1, Targets: 1}),
		"one sample":     Frame(Shape{Structures: 1, Components: 2, Targets: 1}),
		"atoms":          Frame(Shape{Structures: 12, Components: 2, Targets: 1, Atoms: true}),
		"full":           Full(Shape{Structures: 24, Components: 2, Targets: 1}),
		"full, of atoms": Full(Shape{Structures: 12, Components: 2, Targets: 1, Atoms: true}),
		"flat map":       changed(func(f *report.Frame) { fill(f, report.Axis, 0) }),
		"markup":         changed(withMarkup),
		"projected":      changed(project),
		"huge values": changed(func(f *report.Frame) {
			Set(f.Columns.Find(report.Value, "y1"), 1, 1e200)
			Set(f.Columns.Find(report.Prediction, "y1"), 3, math.Inf(1))
		}),
	}
}

func fill(f *report.Frame, role report.Role, x float64) {
	for i, c := range f.Columns {
		if c.Role == role {
			f.Columns[i].Values = report.Computed(func(int) float64 { return x })
		}
	}
}

func withMarkup(f *report.Frame) {
	const markup = `</script><img src=x>=1+1 & "α" 温度 😀 ../a`
	kind := f.Columns.Find(report.Annotation, "kind")
	kind.Name, kind.Categories[0], f.Origins[0].File = markup, markup, markup
	f.Columns.Find(report.Value, "y1").Name, f.Columns.Find(report.Prediction, "y1").Name = markup, markup
	f.Config, f.Warnings = markup, []string{markup}
}

func project(f *report.Frame) {
	const saved = 40
	f.Reference = &report.Reference{Rows: saved, Columns: Frame(Shape{Structures: saved, Components: 3, Targets: 2}).Columns.Of(report.Axis, report.Value, report.Prediction)}
	f.Add(report.Column{Role: report.Novelty, Name: "novelty", Values: f.Columns.Find(report.Axis, "t1").Values})
	f.Sweep, f.Metrics = nil, report.Metrics{}
	fill(f, report.Value, math.NaN())
	for i := range f.Samples {
		f.Samples[i].Split = sample.Projected
	}
}
