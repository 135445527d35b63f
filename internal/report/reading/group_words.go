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
)

// groupWords returns the parts of a short title, of which the first may do, and the whole rule.
func (r *reader) groupWords(g findings.Group) (title []string, text string) {
	element := ""
	if g.Element > 0 {
		element = motifs.ElementName(atoms.Element(g.Element))
	}
	if g.Rule == nil {
		title, text = []string{"mixed"}, "no simple rule"
		if c, ok := findings.Distinction(r.samples, g.Members, r.sameElement(g.Members[0]), 1); ok {
			r.use(c.Descriptor)
			d := r.table.Descriptors[c.Descriptor]
			title[0] = either(c.Own > c.Others, "rich in ", "poor in ") + d.Label
			if text += "; " + r.contrast(c, "on average "); d.Form == motifs.Measure {
				title[0] = either(c.Own > c.Others, "high ", "low ") + d.Label
			}
		}
		if element != "" {
			return []string{"other " + element}, element + ", " + text
		}
		return title, text
	}
	if len(g.Rule.Conditions) == 0 { // the element is all, and no descriptor as it is too rare
		return []string{element}, element
	}
	var parts []string
	for _, c := range g.Rule.Conditions {
		d := &r.samples.Descriptors[c.Descriptor]
		parts, title = append(parts, c.Text), append(title, d.Gist(c.Min, c.Max))
	}
	if d := r.table.Descriptors[g.Rule.Conditions[0].Descriptor]; r.IsAtomMap() && element == "" && d.Form == motifs.Count {
		title[0] = motifs.ElementName(d.Element) + " with " + strings.TrimPrefix(title[0], "with ")
	}
	if element != "" && len(parts) > 1 {
		c := g.Rule.Conditions[1]
		d := r.table.Descriptors[c.Descriptor]
		switch rest, isGeneral := strings.CutPrefix(c.Text, "atoms "); {
		case isGeneral:
			parts[1] = element + " " + rest
		case d.Form == motifs.Flag && c.Min > 0: // "four-fold carbon" needs no "carbon" before it
		case d.Form == motifs.Flag:
			parts[1] = element + ", " + c.Text
		default:
			parts[1] = element + " with " + c.Text
		}
		parts, title = parts[1:], append([]string{either(d.Form == motifs.Flag && c.Max < 1, "other "+element, parts[1])}, title[2:]...)
	}
	return title, strings.Join(parts, "; ")
}

// sameElement returns the samples that one is compared with: on a map of atoms,
// those of its element.
func (r *reader) sameElement(i int) []int {
	return findings.Where(len(r.rows), func(k int) bool { return r.place.Elements == nil || r.place.Elements[k] == r.place.Elements[i] })
}

// titleOf joins the parts of a title as long as it stays short. A family needs
// no more words; a label of the input comes first.
func titleOf(g findings.Group, label string, parts []string) string {
	const longest = 44
	if label != "" {
		parts = append([]string{label + ": " + parts[0]}, parts[1:]...)
	}
	if whole := strings.Join(parts, ", "); g.Family == "" && len(whole) <= longest {
		return whole
	}
	return cmp.Or(g.Family, parts[0])
}

func (r *reader) contrast(c findings.Contrast, qualifier string) string {
	d := r.table.Descriptors[c.Descriptor]
	if d.Form == motifs.Flag && qualifier == "" {
		return fmt.Sprintf("it is among the %s that are %s", percent(c.Own*c.Others+(1-c.Own)*(1-c.Others)), d.Between(c.Own, c.Own))
	}
	return fmt.Sprintf("%s is %s%s, against %s for the others", d.Amount(), qualifier, d.Quantity(c.Own), d.Number(c.Others))
}

// commonLabels says which class, annotation or text property of the input most
// of a group has, where the others do not. name is the first that nearly
// all of the group have, and most of those that have it are in the group.
func (r *reader) commonLabels(g findings.Group) (facts []string, name string) {
	var seen []string
	add := func(property string, textOf func(row int) string) {
		if slices.Contains(seen, property) {
			return
		}
		seen = append(seen, property)
		counts, commonest := map[string]int{}, ""
		for _, i := range g.Members {
			text := textOf(r.rows[i])
			if counts[text]++; counts[text] > counts[commonest] {
				commonest = text
			}
		}
		own := float64(counts[commonest]) / float64(len(g.Members))
		if commonest == "" || own < 0.6 {
			return
		}
		overall := float64(len(findings.Where(len(r.rows), func(i int) bool { return textOf(r.rows[i]) == commonest }))) / float64(len(r.rows))
		if own > 1.5*overall {
			facts = append(facts, fmt.Sprintf("%s is %s for %s", property, commonest, percent(own)))
		}
		if name == "" && own > 0.8 && own*float64(len(g.Members)) > 0.6*overall*float64(len(r.rows)) && overall < 0.5 && len(commonest) <= 16 {
			if name = commonest; strings.Trim(name, "-0123456789") == "" {
				name = property + " " + name
			}
		}
	}
	for _, column := range r.headed.Of(report.Value, report.Annotation) {
		if column.IsText() {
			add(column.Name, column.Text)
		}
	}
	add("the molecule", func(row int) string {
		i, _ := slices.BinarySearch(r.described, row)
		return r.table.Formulas[i]
	})
	for _, l := range r.labels {
		add(l.name, func(row int) string { return l.texts[r.Samples[row].Structure] })
	}
	return facts, name
}

// countsByElement returns such as "3 of hydrogen".
func countsByElement(groups []findings.Group) (counts []string) {
	for first, k := 0, 1; k <= len(groups); k++ {
		if e := groups[first].Element; k == len(groups) || groups[k].Element != e {
			counts, first = append(counts, fmt.Sprintf("%d of %s", k-first, motifs.ElementName(atoms.Element(e)))), k
		}
	}
	return counts
}
