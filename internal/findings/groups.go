package findings

import (
	"math"
	"slices"

	"soapmap/internal/annotate/motifs"
)

const (
	// A group has at least fewestInGroup samples, and leastShare of those that it
	// is sought among.
	fewestInGroup = 10
	leastShare    = 0.02
	// mostPoints bounds the samples that the density is estimated from.
	mostPoints = 4000
	// Peaks stay apart if their own rules cover finerShare of what a rule for
	// their union would.
	finerShare = 0.7
	// familyShare of a group's atoms must have a motif, for the group to bear its name.
	familyShare = 0.7
)

// Group is a dense part of the map.
type Group struct {
	Members []int
	Rule    *Rule // nil if no simple rule tells it from the rest
	// Element is the atomic number of all its atoms, on a map of several elements; else 0.
	Element int
	// Family is such as "diamond-like", or empty. FamilyOf is the descriptor that says so.
	Family   string
	FamilyOf int
}

// Map holds each sample's first two coordinates.
type Map struct {
	X, Y []float64
	// Elements has the atomic numbers, if the samples are atoms; else it is nil.
	Elements []int
}

func (m Map) place(i int) (x, y float64, element int) {
	if m.Elements != nil {
		element = m.Elements[i]
	}
	return m.X[i], m.Y[i], element
}

// Groups finds the peaks of the map's density, and joins neighbouring ones where
// that lets a rule describe them. Atoms are first parted by element. The largest
// group comes first, and the regions number them in that order.
func Groups(s *Samples, m Map, seed uint64) ([]Group, *Regions) {
	all := Where(s.Len(), func(i int) bool { return isFinite(m.X[i]) && isFinite(m.Y[i]) })
	elements := []int{0}
	if distinct := slices.Compact(slices.Sorted(slices.Values(m.Elements))); len(distinct) > 1 {
		elements = distinct
	}
	var groups []Group
	regions := &Regions{}
	for _, e := range elements {
		rows := slices.DeleteFunc(slices.Clone(all), func(i int) bool { return e > 0 && m.Elements[i] != e })
		if len(rows) < max(fewestInGroup, int(leastShare/4*float64(len(all)))) {
			continue
		}
		part := &stratum{Samples: s, Map: m, rows: rows, element: e}
		groups = part.addGroups(groups, regions, seed)
	}
	if len(groups) < 2 {
		return nil, &Regions{}
	}
	order := Where(len(groups), func(int) bool { return true })
	slices.SortStableFunc(order, func(a, b int) int { return len(groups[b].Members) - len(groups[a].Members) })
	for i, g := range regions.Group {
		regions.Group[i] = 1 + slices.Index(order, g-1)
	}
	groups = Pick(groups, order)
	for i := range groups {
		groups[i].findFamily(s)
	}
	return groups, regions
}

// stratum is the samples of one element, or all of them.
type stratum struct {
	*Samples
	Map
	rows    []int
	element int
	rules   *ruleFinder
	peakOf  []int32 // of each of rows, from 1
}

// choice is a cluster that becomes a group.
type choice struct {
	peaks []int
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
	peak, count := l.peaks(max(fewestInGroup, int(leastShare*float64(len(some)))))
	own := &Regions{X: l.x, Y: l.y, Element: slices.Repeat([]int{t.element}, len(peak)), Reach: reach(l, scale)}
	for _, p := range peak {
		own.Group = append(own.Group, p+1)
	}
	var choices []choice
	if count > 0 {
		t.peakOf = own.Assign(len(t.rows), func(k int) (float64, float64, int) { return t.place(t.rows[k]) })
		t.rules = newRuleFinder(t.Samples, t.rows)
		root, covered := l.tree(peak, count), 0.0
		for _, part := range root.parts {
			some, more := t.choose(part)
			choices, covered = append(choices, some...), covered+more
		}
		if t.element > 0 && covered < float64(len(t.rows))/3 { // the element alone says more
			choices = nil
		}
	}
	if choices == nil && t.element == 0 {
		return groups
	}
	if choices == nil {
		choices = []choice{{peaks: append(slices.Clone(peak), -1), Group: Group{Members: t.rows, Rule: &Rule{Precision: 1, Recall: 1}}}}
	}
	for i, p := range peak {
		if own.Group[i] = slices.IndexFunc(choices, func(c choice) bool { return slices.Contains(c.peaks, p) }) + 1; own.Group[i] > 0 {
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

// reach covers the gaps between all but the loneliest points.
func reach(l *landscape, scale float64) float64 {
	gaps := make([]float64, len(l.near))
	for i, near := range l.near {
		gaps[i] = near[min(1, len(near)-1)].distance
	}
	return max(0.2*scale, 3*Quantile(gaps, 0.9))
}

// choose returns the groups that a cluster is best read as, and how many samples
// their rules account for.
func (t *stratum) choose(c *cluster) (choices []choice, covered float64) {
	whole, inside := choice{peaks: c.peaks}, make([]bool, t.Len())
	for k, i := range t.rows {
		if inside[i] = slices.Contains(c.peaks, int(t.peakOf[k])-1); inside[i] {
			whole.Members = append(whole.Members, i)
		}
	}
	var score float64
	if whole.Rule, score = t.rules.find(inside); whole.Rule == nil {
		score = 0
	}
	for _, part := range c.parts {
		some, more := t.choose(part)
		choices, covered = append(choices, some...), covered+more
	}
	if own := score * float64(len(whole.Members)); c.parts == nil || covered < finerShare*own {
		return []choice{whole}, own
	}
	return choices, covered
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

func (g *Group) findFamily(s *Samples) {
	most := familyShare
	for j, c := range s.Descriptors {
		if c.Family == "" || c.Form == motifs.Count {
			continue
		}
		if share := Mean(Pick(c.Values, g.Members)); share >= most {
			g.Family, g.FamilyOf, most = c.Family, j, share
		}
	}
}

// Typical returns the one of the candidates that lies nearest to their middle on
// the map, or -1 if there is none.
func Typical(m Map, candidates []int) int {
	x, y := Quantile(Pick(m.X, candidates), 0.5), Quantile(Pick(m.Y, candidates), 0.5)
	best, least := -1, math.Inf(1)
	for _, i := range candidates {
		if distance := math.Hypot(m.X[i]-x, m.Y[i]-y); distance < least {
			best, least = i, distance
		}
	}
	return best
}
