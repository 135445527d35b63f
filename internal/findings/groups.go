package findings

import (
	"cmp"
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
	// Two clusters stay apart if their rules tell finerGain times what a rule for
	// their union would.
	finerGain = 1.1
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
// that lets a rule describe them. Atoms are first parted by element. The groups
// come by element and then by falling size, and the regions number them so.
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
	order := Every(len(groups))
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(groups[a].Element-groups[b].Element, len(groups[b].Members)-len(groups[a].Members))
	})
	for i, g := range regions.Group {
		regions.Group[i] = 1 + slices.Index(order, g-1)
	}
	return Pick(groups, order), regions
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
