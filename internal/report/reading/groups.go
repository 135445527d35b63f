package reading

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"soapmap/internal/annotate/motifs"
	"soapmap/internal/atoms"
	"soapmap/internal/findings"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

// mostBriefCards bounds the groups that the terminal lists.
const mostBriefCards = 6

func groupColumn(ids []int32) report.Column {
	return report.Column{Role: report.Group, Name: "group", Values: report.Integers(ids, 1)}
}

// AddGroups gives the samples of a projection their groups on the saved map.
func AddGroups(f *report.Frame, regions *findings.Regions) error {
	axes := f.Columns.Of(report.Axis)
	if len(axes) == 0 {
		return nil
	}
	var elements []atoms.Element
	if f.IsAtomMap() && !regions.IsEmpty() {
		err := eachWithRows(f, func(_ int, s *atoms.Structure, lo, hi int) {
			for _, site := range f.Samples[lo:hi] {
				elements = append(elements, s.Elements[site.Atom])
			}
		})
		if err != nil {
			return err
		}
	}
	f.Add(groupColumn(regions.Assign(len(f.Samples), placeOf(axes, elements))))
	return nil
}

func (r *reader) readGroups() *findings.Regions {
	axes := r.Columns.Of(report.Axis)
	if len(axes) == 0 {
		return &findings.Regions{}
	}
	groups, regions := findings.Groups(r.samples, r.place, r.Seed)
	ids := regions.Assign(len(r.Samples), placeOf(axes, r.elements))
	members := make([][]int, len(groups)+1)
	for row := range ids {
		if !r.takesPart(row) {
			ids[row] = 0
		} else if ids[row] > 0 {
			members[ids[row]] = append(members[ids[row]], row)
		}
	}
	r.Add(groupColumn(ids))
	section := report.Section{ID: "groups", Topic: report.Reading, Title: "Groups"}
	targets := r.targets()
	for k, g := range groups {
		section.Cards = append(section.Cards, r.groupCard(k+1, g, members[k+1], targets))
	}
	section.Sentences = r.groupSentences(section.Cards, targets)
	r.sections = append(r.sections, section)
	return regions
}

// groupCard also adds the group to findings.json. rows are all its members.
func (r *reader) groupCard(id int, g findings.Group, rows []int, targets []quantity) report.Card {
	entry := Group{ID: id, Size: len(rows), Conditions: []Condition{}, TargetMeans: map[string]*float64{}}
	card := report.Card{Focus: report.Focus{Group: id}, Facts: []string{r.counted(len(rows))}, Brief: g.Rule != nil && id <= mostBriefCards}
	card.Title, card.Text = r.groupWords(g)
	if entry.Description = card.Text; g.Family != "" {
		entry.Description = g.Family + ": " + card.Text
		r.use(g.FamilyOf)
	}
	for _, value := range r.headed.Of(report.Value, report.Excess) {
		if !value.IsText() {
			entry.TargetMeans[value.Heading] = orNull(findings.Mean(valuesAt(value.Values, rows)))
		}
	}
	for _, q := range targets {
		if mean := entry.TargetMeans[q.Heading]; mean != nil {
			card.Facts = append(card.Facts, "mean "+q.Heading+" "+q.format(*mean))
		}
	}
	card.Facts = append(card.Facts, r.commonLabels(g)...)
	typical := g.Members
	if g.Rule != nil {
		entry.Precision, entry.Recall = &g.Rule.Precision, &g.Rule.Recall
		for _, c := range g.Rule.Conditions {
			d := &r.samples.Descriptors[c.Descriptor]
			entry.Conditions = append(entry.Conditions, Condition{d.Name, orNull(c.Min), orNull(c.Max)})
			if card.Focus.Motifs = append(card.Focus.Motifs, d.Name); d.IsElement && g.Element > 0 && len(g.Rule.Conditions) > 1 {
				card.Focus.Motifs = nil
			}
			r.use(c.Descriptor)
			typical = keepIfAny(typical, func(i int) bool { return c.Holds(d.Values[i]) })
		}
		if g.Rule.Precision*g.Rule.Recall < 0.995 {
			card.Facts = append(card.Facts, fmt.Sprintf("the rule holds for %s of the group, and %s of those it holds for are in it",
				percent(g.Rule.Recall), percent(g.Rule.Precision)))
		}
	}
	entry.Representative = r.typical(typical)
	card.Focus.Example = &report.Example{Row: entry.Representative}
	r.found.Groups = append(r.found.Groups, entry)
	return card
}

// keepIfAny keeps the samples that pass a test, or all if none does.
func keepIfAny(samples []int, test func(i int) bool) []int {
	if kept := findings.Where(len(samples), func(k int) bool { return test(samples[k]) }); kept != nil {
		return findings.Pick(samples, kept)
	}
	return samples
}

// typical returns the row of the one that best stands for some samples.
func (r *reader) typical(samples []int) int {
	samples = keepIfAny(samples, func(i int) bool { return isShown(r.Frame, r.rows[i]) })
	if r.place.X == nil {
		return r.rows[samples[0]]
	}
	return r.rows[findings.Typical(r.place, samples)]
}

// groupWords returns a short title and the whole rule.
func (r *reader) groupWords(g findings.Group) (title, text string) {
	element := ""
	if g.Element > 0 {
		element = motifs.ElementName(atoms.Element(g.Element))
	}
	if g.Rule == nil {
		text = "no simple rule"
		if c, ok := findings.Distinction(r.samples, g.Members, 1); ok {
			r.use(c.Descriptor)
			text += "; " + r.contrast(c, "on average ")
		}
		if element != "" {
			return cmp.Or(g.Family, "other "+element), element + ", " + text
		}
		return cmp.Or(g.Family, "no simple rule"), text
	}
	var parts []string
	for k, c := range g.Rule.Conditions {
		// "four-fold carbon" needs no "carbon" before it.
		if k == 1 && element != "" && c.Min > 0 && r.table.Descriptors[c.Descriptor].Form == motifs.Flag &&
			int(r.table.Descriptors[c.Descriptor].Element) == g.Element {
			parts = nil
		}
		parts = append(parts, c.Text)
	}
	title = parts[0]
	if title == element && len(parts) > 1 {
		title += ", " + parts[1]
	}
	return cmp.Or(g.Family, strings.TrimSuffix(title, " per molecule")), strings.Join(parts, "; ")
}

func (r *reader) contrast(c findings.Contrast, qualifier string) string {
	d := r.table.Descriptors[c.Descriptor]
	if d.Form == motifs.Flag && qualifier == "" {
		return fmt.Sprintf("%s, like %s of the others", d.Between(c.Own, c.Own), percent(c.Own*c.Others+(1-c.Own)*(1-c.Others)))
	}
	return fmt.Sprintf("%s is %s%s, against %s for the others", d.Amount(), qualifier, d.Quantity(c.Own), d.Number(c.Others))
}

// commonLabels says which class or annotation most of a group has, where the others do not.
func (r *reader) commonLabels(g findings.Group) (facts []string) {
	for _, column := range r.headed.Of(report.Value, report.Annotation) {
		if !column.IsText() {
			continue
		}
		share := func(rows []int) []float64 {
			shares := make([]float64, len(column.Categories)+1) // the last is never filled, but there is one
			for _, row := range rows {
				if code := column.Number(row); code >= 0 {
					shares[int(code)] += 1 / float64(len(rows))
				}
			}
			return shares
		}
		own := share(findings.Pick(r.rows, g.Members))
		if k := slices.Index(own, slices.Max(own)); own[k] > 0.6 && own[k] > 1.3*share(r.rows)[k] {
			facts = append(facts, fmt.Sprintf("%s is %s for %s", column.Heading, column.Categories[k], percent(own[k])))
		}
	}
	return facts
}

func (r *reader) groupSentences(cards []report.Card, targets []quantity) []report.Sentence {
	if len(cards) == 0 {
		return []report.Sentence{{Text: "The map has no groups: no dense part of it stands apart by more than chance.", Brief: true}}
	}
	var ruled []int
	covered := 0
	for k, g := range r.found.Groups {
		if g.Precision != nil {
			ruled, covered = append(ruled, k), covered+g.Size
		}
	}
	text := fmt.Sprintf("The map has %s", style.Counted(len(cards), "group"))
	share := fmt.Sprintf("%s of the %ss", percent(float64(covered)/float64(len(findings.Where(len(r.Samples), r.takesPart)))), r.noun())
	switch len(ruled) {
	case 0:
		text += ", but no simple rule about bonding tells them apart."
	case len(cards):
		text += ", each with a rule. They hold " + share + "."
	default:
		text += fmt.Sprintf(". Rules describe %d of them, with %s.", len(ruled), share)
	}
	sentences := []report.Sentence{{Text: text, Brief: true, Focus: report.Focus{Colour: report.Key{Role: report.Group, Name: "group"}}}}
	for _, q := range targets {
		mean := func(k int) *float64 { return r.found.Groups[k].TargetMeans[q.Heading] }
		known := slices.DeleteFunc(slices.Clone(ruled), func(k int) bool { return mean(k) == nil })
		if len(known) < 2 {
			continue
		}
		slices.SortStableFunc(known, func(a, b int) int { return cmp.Compare(*mean(a), *mean(b)) })
		low, high := known[0], known[len(known)-1]
		focus := report.Focus{Colour: q.Key(), Group: low + 1, Example: cards[low].Focus.Example, Motifs: cards[low].Focus.Motifs}
		sentences = append(sentences, report.Sentence{Brief: len(sentences) == 1, Focus: focus, Text: fmt.Sprintf(
			"Mean %s runs from %s in group %d (%s) to %s in group %d (%s).",
			q.Heading, q.format(*mean(low)), low+1, cards[low].Title, q.format(*mean(high)), high+1, cards[high].Title)})
	}
	return sentences
}
