package reading

import (
	"fmt"
	"maps"
	"slices"

	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

// Projected says where the samples of a projection have landed, once AddGroups
// has given them their groups.
func Projected(f *report.Frame) []report.Section {
	r := &reader{Frame: f, input: &input{}}
	section := report.Section{ID: "projected", Topic: report.Reading, Title: "The new " + r.noun() + "s"}
	for _, column := range f.Columns.Of(report.Group) {
		section.Sentences = append(section.Sentences, r.landedIn(column)...)
	}
	for _, column := range f.Columns.Of(report.Novelty) {
		section.Sentences = append(section.Sentences, r.mostNovel(column)...)
	}
	if section.Sentences == nil {
		return nil
	}
	return []report.Section{section}
}

func (r *reader) landedIn(groups report.Column) []report.Sentence {
	sizes, outside := map[int]int{}, len(r.Samples)
	for row := range r.Samples {
		if id := groups.Number(row); id >= 1 {
			sizes[int(id)]++
			outside--
		}
	}
	if len(sizes) == 0 {
		return nil
	}
	var parts []string
	for _, id := range slices.Sorted(maps.Keys(sizes)) {
		parts = append(parts, fmt.Sprintf("%s in group %d", style.Count(sizes[id]), id))
	}
	if outside > 0 {
		parts = append(parts, style.Count(outside)+" in none")
	}
	text := fmt.Sprintf("Of the %s, the saved map has %s.", r.counted(len(r.Samples)), listed(parts))
	return []report.Sentence{{Text: text, Brief: true, Focus: report.Focus{Colour: groups.Key()}}}
}

func (r *reader) mostNovel(novelty report.Column) []report.Sentence {
	values := valuesAt(novelty.Values, r.Shown)
	if len(values) < 2 || style.Known(values) < len(values) {
		return nil
	}
	row := r.Shown[slices.Index(values, slices.Max(values))]
	slices.Sort(values)
	s, name := r.Samples[row], r.structureName(r.Samples[row].Structure)
	if s.Atom >= 0 {
		name += fmt.Sprintf(", atom %d (%v)", s.Atom, s.Element)
	}
	focus := pointAt(row)
	focus.Colour = novelty.Key()
	text := fmt.Sprintf("Least like the training data is %s, with a novelty of %s where the median is %s.",
		name, style.Rounded(novelty.Number(row)), style.Rounded(values[len(values)/2]))
	return []report.Sentence{{Text: text, Brief: true, Focus: focus}}
}
