package findings

import (
	"math"
	"slices"
)

// stratum is the samples of one element, or all of them.
type stratum struct {
	*Samples
	Map
	rows    []int
	element int
	rules   *ruleFinder
	patchOf []int32 // of each of rows, from 1
}

// choice is a cluster that becomes a group.
type choice struct {
	patches []int
	Group
}

// addGroups appends the stratum's groups, and adds their points to regions.
func (t *stratum) addGroups(groups []Group, regions *Regions, seed uint64) []Group {
	scale := spread(t.X, t.Y, t.rows)
	if !(scale > 0) {
		scale = 1
	}
	some := Thinned(t.rows, mostPoints, seed)
	l := newLandscape(t.X, t.Y, some, scale)
	patch, peaks := l.patches(max(fewestInGroup, int(leastShare*float64(len(some)))))
	own := &Regions{X: l.x, Y: l.y, Element: slices.Repeat([]int{t.element}, len(patch)), Reach: l.reach()}
	for _, p := range patch {
		own.Group = append(own.Group, p+1)
	}
	var choices []choice
	if peaks > 0 {
		t.patchOf = own.Assign(len(t.rows), func(k int) (float64, float64, int) { return t.place(t.rows[k]) })
		t.rules = newRuleFinder(t.Samples, t.rows)
		choices, _ = t.chooseAmong(l.tree(patch, peaks).parts)
	}
	choices = t.worthTelling(choices)
	if choices == nil && t.element == 0 {
		return groups
	}
	if choices == nil {
		choices = []choice{{patches: slices.Compact(slices.Sorted(slices.Values(patch))), Group: Group{Members: t.rows, Rule: &Rule{Precision: 1, Recall: 1}}}}
	}
	for i, p := range patch {
		if own.Group[i] = slices.IndexFunc(choices, func(c choice) bool { return slices.Contains(c.patches, p) }) + 1; own.Group[i] > 0 {
			own.Group[i] += len(groups)
		}
	}
	regions.X, regions.Y, regions.Reach = append(regions.X, own.X...), append(regions.Y, own.Y...), max(regions.Reach, own.Reach)
	regions.Element, regions.Group = append(regions.Element, own.Element...), append(regions.Group, own.Group...)
	for _, c := range choices {
		groups = append(groups, t.withElement(c.Group))
	}
	return groups
}

// worthTelling drops the small groups without a rule where others have one, and
// the groups of an element where the element alone says more.
func (t *stratum) worthTelling(choices []choice) []choice {
	rules, covered := 0, 0
	for _, c := range choices {
		if c.Rule != nil {
			rules, covered = rules+1, covered+len(c.Members)
		}
	}
	if rules >= 2 {
		choices = slices.DeleteFunc(choices, func(c choice) bool { return c.Rule == nil && len(c.Members) < len(t.rows)/10 })
	}
	if t.element > 0 && (len(choices) < 2 || covered < len(t.rows)/3) {
		return nil
	}
	return choices
}

// choose returns the groups that a cluster is best read as, and how much their
// rules tell: n samples of N that a rule singles out are worth n ln(N/n).
func (t *stratum) choose(c *cluster) (choices []choice, worth float64) {
	whole, inside := choice{patches: c.patches}, make([]bool, t.Len())
	for k, i := range t.rows {
		if inside[i] = slices.Contains(c.patches, int(t.patchOf[k])-1); inside[i] {
			whole.Members = append(whole.Members, i)
		}
	}
	n, all := float64(len(whole.Members)), float64(len(t.rows))
	if n < max(fewestInGroup, leastShare*all) {
		return nil, 0
	}
	choices, worth = t.chooseAmong(c.parts)
	most := n * math.Log(all/n)
	var score float64
	if whole.Rule, score = t.rules.find(inside); whole.Rule == nil {
		score = 0
	}
	whole.findFamily(t.Samples)
	ownName := func(part choice) bool { return part.Family != whole.Family }
	isFamily := whole.Rule != nil && whole.Family != "" && !slices.ContainsFunc(choices, ownName)
	// A family is not cut up, and without a rule only a single peak is a group.
	if own := score * score * most; worth < finerGain*own || isFamily && len(c.parts) == 2 || choices == nil && len(c.parts) < 2 {
		return []choice{whole}, own
	}
	return choices, worth
}

func (t *stratum) chooseAmong(parts []*cluster) (choices []choice, worth float64) {
	for _, part := range parts {
		some, more := t.choose(part)
		choices, worth = append(choices, some...), worth+more
	}
	return choices, worth
}

// withElement puts the stratum's element first in a group's rule.
func (t *stratum) withElement(g Group) Group {
	g.Element = t.element
	j := slices.IndexFunc(t.Descriptors, func(c Column) bool { return c.IsElement && int(c.Element) == t.element })
	if j >= 0 && g.Rule != nil {
		g.Rule.Conditions = slices.Insert(g.Rule.Conditions, 0, Condition{j, 1, math.Inf(1), t.Descriptors[j].Label})
	}
	return g
}
