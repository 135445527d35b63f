package reading

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"soapmap/internal/annotate/duplicates"
	"soapmap/internal/atoms"
	"soapmap/internal/findings"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

// The terminal lists the largest groups, or those of each element.
const (
	mostBriefCards     = 6
	mostBriefOfElement = 2
)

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
	groups, regions := findings.Groups(r.withCopiesOnBothSides(), r.place, r.Seed)
	ids := regions.Assign(len(r.Samples), placeOf(axes, r.elements))
	sizes := make([]int, len(groups)+1)
	for row := range ids {
		if !r.takesPart(row) {
			ids[row] = 0
		}
		sizes[ids[row]]++
	}
	r.Add(groupColumn(ids))
	section := report.Section{ID: "groups", Topic: report.Reading, Title: "Groups"}
	targets := r.targets()
	for k, g := range groups {
		members := make([]int, 0, sizes[k+1])
		for row, id := range ids {
			if int(id) == k+1 {
				members = append(members, row)
			}
		}
		card := r.groupCard(k+1, g, members, targets)
		most := either(g.Element > 0, mostBriefOfElement, mostBriefCards)
		card.Brief = g.Rule != nil && (k < most || groups[k-most].Element != g.Element)
		section.Cards = append(section.Cards, card)
	}
	distinguish(section.Cards)
	section.Sentences = r.groupSentences(groups, section.Cards, targets)
	r.sections = append(r.sections, section)
	return regions
}

// distinguish gives a group whose title is taken its whole rule as one.
func distinguish(cards []report.Card) {
	for i, card := range cards {
		if card.Brief && slices.ContainsFunc(cards[:i], func(other report.Card) bool { return other.Title == card.Title }) {
			cards[i].Title = card.Text
		}
	}
}

// withCopiesOnBothSides deals the structures of each large set of duplicates to
// the two sides in turn. Such a set can be a group by itself, whose rule could
// otherwise be either found or tested, but not both.
func (r *reader) withCopiesOnBothSides() *findings.Samples {
	const large = 5
	heldOut := map[int]bool{}
	for _, set := range duplicates.Sets(r.first) {
		for k := 0; k < len(set) && len(set) >= large; k++ {
			heldOut[set[k]] = k%2 == 1
		}
	}
	dealt := *r.samples
	dealt.HeldOut = slices.Clone(dealt.HeldOut)
	for i, row := range r.rows {
		if side, ok := heldOut[r.Samples[row].Structure]; ok {
			dealt.HeldOut[i] = side
		}
	}
	return &dealt
}

// groupCard also adds the group to findings.json. rows are all its members.
func (r *reader) groupCard(id int, g findings.Group, rows []int, targets []quantity) report.Card {
	entry := Group{ID: id, Size: len(rows), Conditions: []Condition{}, TargetMeans: map[string]*float64{}}
	card := report.Card{Focus: report.Focus{Group: id}, Facts: []string{r.counted(len(rows))}}
	title, text := r.groupWords(g)
	labels, name := r.commonLabels(g)
	card.Title, card.Text = titleOf(g, name, title), text
	if entry.Description = card.Text; g.Family != "" {
		entry.Description = g.Family + ": " + card.Text
		r.use(g.FamilyOf)
	}
	for _, value := range r.headed.Of(report.Value, report.Excess) {
		if !value.IsText() {
			entry.TargetMeans[value.Heading] = style.OrNull(findings.MeanAt(rows, value.Number))
		}
	}
	for _, q := range targets {
		// An atom's own value, such as a shielding, says more than its excess.
		if mean := entry.TargetMeans[q.key]; mean != nil && q.Role == report.Excess && r.IsAtomMap() && !r.LocalFromGlobal {
			card.Facts = append(card.Facts, "mean "+q.key+" "+q.format(*mean))
		} else if mean := entry.TargetMeans[q.Heading]; mean != nil {
			card.Facts = append(card.Facts, "mean "+q.Heading+" "+q.format(*mean))
		}
	}
	card.Facts = append(card.Facts, labels...)
	typical := g.Members
	if g.Rule != nil {
		entry.Precision, entry.Recall = &g.Rule.Precision, &g.Rule.Recall
		for _, c := range g.Rule.Conditions {
			d := &r.samples.Descriptors[c.Descriptor]
			entry.Conditions = append(entry.Conditions, Condition{d.Name, style.OrNull(c.Min), style.OrNull(c.Max)})
			if card.Focus.Motifs = append(card.Focus.Motifs, d.Name); d.IsElement && g.Element > 0 && len(g.Rule.Conditions) > 1 {
				card.Focus.Motifs = nil
			}
			r.use(c.Descriptor)
			typical = keepIfAny(typical, func(i int) bool { return c.Holds(d.Values[i]) })
		}
		if min(g.Rule.Precision, g.Rule.Recall) < 0.995 {
			card.Facts = append(card.Facts, fmt.Sprintf("rule: %s precision, %s recall", percent(g.Rule.Precision), percent(g.Rule.Recall)))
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

func (r *reader) groupSentences(groups []findings.Group, cards []report.Card, targets []quantity) []report.Sentence {
	if len(cards) == 0 {
		return []report.Sentence{{Text: "The map has no groups: no dense part of it stands apart by more than chance.", Brief: true}}
	}
	const mostNamed = 5
	ruled := findings.Where(len(cards), func(k int) bool { return r.found.Groups[k].Precision != nil })
	named := slices.Clone(ruled)
	if len(cards) <= mostNamed {
		named = findings.Every(len(cards))
	}
	slices.SortStableFunc(named, func(a, b int) int { return len(groups[b].Family) - len(groups[a].Family) })
	named = named[:min(len(named), mostNamed)]
	slices.Sort(named)
	var names []string
	for _, k := range named {
		names = append(names, fmt.Sprintf("%s (%s)", cards[k].Title, style.Count(r.found.Groups[k].Size)))
	}
	text := fmt.Sprintf("The %ss fall into %s", r.noun(), style.Counted(len(cards), "group"))
	switch {
	case groups[0].Element > 0:
		text += ", by element and then by bonding: " + listed(countsByElement(groups)) + "."
	case len(ruled) == 0:
		text += ", but no simple rule about bonding tells them apart."
	default:
		text += either(len(named) == len(cards), ": ", ", among them ") + strings.Join(names, "; ") + "."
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
		values := valuesAt(q.Values, r.rows)
		if *mean(high)-*mean(low) < (findings.Quantile(values, 0.9)-findings.Quantile(values, 0.1))/10 { // they hardly differ
			continue
		}
		focus := report.Focus{Colour: q.Key(), Group: low + 1, Example: cards[low].Focus.Example, Motifs: cards[low].Focus.Motifs}
		sentences = append(sentences, report.Sentence{Focus: focus, Text: fmt.Sprintf(
			"Mean %s runs from %s in group %d (%s) to %s in group %d (%s).",
			q.Heading, q.format(*mean(low)), low+1, cards[low].Title, q.format(*mean(high)), high+1, cards[high].Title)})
	}
	return sentences
}
