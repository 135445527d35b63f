package reading

import (
	"fmt"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/findings"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

const (
	// mostSamples bounds those that rules and drivers are found from.
	mostSamples = 12_000
	// The run's own split serves if each side has fewestPerSide samples, and a
	// tenth of them all.
	fewestPerSide = 50
)

// chooseSamples gathers the samples that findings are made from.
func (r *reader) chooseSamples() {
	chosen := findings.Thinned(findings.Every(len(r.described)), mostSamples, r.Seed)
	r.rows, r.samples = findings.Pick(r.described, chosen), &findings.Samples{}
	for j, values := range r.table.Columns(chosen) {
		r.samples.Descriptors = append(r.samples.Descriptors, findings.Column{Descriptor: r.table.Descriptors[j], Values: values})
	}
	sides := map[sample.Split]int{}
	for _, s := range findings.Pick(r.Samples, r.rows) {
		r.samples.Units = append(r.samples.Units, r.original(s.Structure))
		sides[s.Split]++
	}
	r.samples.HeldOut, r.found.HeldOut = findings.HoldOutHalf(r.samples.Units, r.Seed), "half"
	if train, test := sides[sample.Train], sides[sample.Test]; !r.OutOfFold && min(train, test) >= max(fewestPerSide, (train+test)/10) {
		r.found.HeldOut = "test"
		for i, row := range r.rows {
			if split := r.Samples[row].Split; split != sample.Unlabelled {
				r.samples.HeldOut[i] = split == sample.Test
			}
		}
	}
	r.found.Samples = len(r.rows)
	if axes := r.Columns.Of(report.Axis); len(axes) > 0 {
		place := placeOf(axes, r.elements)
		for _, row := range r.rows {
			x, y, element := place(row)
			if r.place.X, r.place.Y = append(r.place.X, x), append(r.place.Y, y); r.IsAtomMap() {
				r.place.Elements = append(r.place.Elements, element)
			}
		}
	}
}

// placeOf returns the function that findings.Regions.Assign takes.
func placeOf(axes report.Columns, elements []atoms.Element) func(row int) (x, y float64, element int) {
	return func(row int) (x, y float64, element int) {
		if len(axes) > 1 {
			y = axes[1].Number(row)
		}
		if elements != nil {
			element = int(elements[row])
		}
		return axes[0].Number(row), y, element
	}
}

func (r *reader) noteSubsample() {
	all := 0
	for row := range r.Samples {
		all += either(r.takesPart(row), 1, 0)
	}
	if len(r.rows) == all {
		return
	}
	text := fmt.Sprintf("Groups, rules and drivers were found on a random %s of the %s; the groups' sizes and means count them all.",
		style.Count(len(r.rows)), r.counted(all))
	if len(r.described) < all {
		text += fmt.Sprintf(" Only %s have named descriptors.", style.Count(len(r.described)))
	}
	r.sections = append(r.sections, report.Section{
		ID: "subsample", Topic: report.Reading, Title: "What was read", Sentences: []report.Sentence{{Text: text}},
	})
}

func (r *reader) takesPart(row int) bool { return r.Samples[row].Split != sample.Excluded }
