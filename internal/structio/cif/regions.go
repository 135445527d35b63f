package cif

import (
	"cmp"
	"slices"
	"strings"

	"soapmap/internal/atoms"
)

// Distances in Å between sites of disorder groups that name no assembly.
const (
	// rivalReach is less than any contact between two molecules, and more than
	// the gap between the two ways in which a region is usually modelled.
	rivalReach         = 2.0
	hydrogenRivalReach = 1.5
	// regionReach joins the atoms of one group across an ordered atom.
	regionReach = 2.6
	// loneReach pairs groups that have no closer rival, such as the two places
	// of a water molecule.
	loneReach = 3.5
	// fullHydrogenReach is less than the distance of two H on one atom.
	fullHydrogenReach = 1.2
)

// part is the atoms of one disorder group in one region: one way to fill it.
type part struct {
	group       string
	rank        int // of the group, by its first site in the file
	sum, count  float64
	rivals, far []*part
	isKept      bool
}

func (p *part) occupancy() float64 { return p.sum / p.count }

// contact is two sites of which some images are near each other.
type contact struct {
	a, b     *site
	distance float64
}

// dropMinorGroups keeps the best occupied group of each region. A fully occupied
// site is in every cell, so it yields only to another such that overlaps it.
func dropMinorGroups(images []image, cell atoms.Cell, verdicts []verdict) {
	for _, partial := range []bool{true, false} {
		// A negative group without an assembly competes with its own images only.
		competes := func(s *site) bool {
			return s.group != "" && s.isPartial() == partial && (s.assembly != "" || !partial || !strings.HasPrefix(s.group, "-"))
		}
		var members []image
		for _, image := range images {
			if competes(image.site) {
				members = append(members, image)
			}
		}
		if members == nil {
			continue
		}
		partOf, parts := divide(members, findContacts(members, cell))
		chooseParts(parts)
		for i, image := range images {
			if p := partOf[image.site]; p != nil && !p.isKept {
				verdicts[i] = dropped
			}
		}
	}
}

// isPlaced reports whether the file says which region a site belongs to.
func (s *site) isPlaced() bool { return s.assembly != "" && s.isPartial() }

func findContacts(members []image, cell atoms.Cell) (contacts []contact) {
	var grid atoms.Grid
	grid.Reset(cell, loneReach, len(members))
	for _, image := range members {
		grid.Add(image.position)
	}
	for i, image := range members {
		if image.isPlaced() || i > 0 && image.site == members[i-1].site { // its other images have the same contacts
			continue
		}
		const most = 256 // no real site has so many neighbours
		before := len(contacts)
		grid.Near(image.position, func(j int, distance float64) bool {
			if other := members[j].site; other != image.site && !other.isPlaced() {
				contacts = append(contacts, contact{image.site, other, distance})
			}
			return len(contacts) < before+most
		})
	}
	return contacts
}

// excludes reports whether the two sites are alternatives to each other.
func (c contact) excludes() bool {
	switch {
	case c.a.group == c.b.group:
		return false
	case !c.a.isPartial():
		return c.distance < shortestBond(c.a.element, c.b.element) || max(c.a.element, c.b.element) == hydrogen && c.distance < fullHydrogenReach
	case min(c.a.element, c.b.element) == hydrogen:
		return c.distance < hydrogenRivalReach
	}
	return c.distance < rivalReach
}

// divide sorts sites into parts, by assembly or else by distance, and finds the
// rivals of each part.
func divide(members []image, contacts []contact) (partOf map[*site]*part, parts []*part) {
	regions := regions{}
	for _, c := range contacts {
		if c.excludes() || c.a.group == c.b.group && c.distance < regionReach {
			regions.join(c.a, c.b)
		}
	}
	type key struct {
		assembly, group string
		region          *site
	}
	byKey, byAssembly, ranks := map[key]*part{}, map[string][]*part{}, map[string]int{}
	partOf = map[*site]*part{}
	for _, image := range members {
		k := key{group: image.group, region: regions.find(image.site)}
		if image.isPlaced() {
			k = key{group: image.group, assembly: image.assembly}
		}
		if _, seen := ranks[k.group]; !seen {
			ranks[k.group] = len(ranks)
		}
		p := byKey[k]
		if p == nil {
			p = &part{group: k.group, rank: ranks[k.group]}
			byKey[k], parts = p, append(parts, p)
			if image.isPlaced() {
				byAssembly[k.assembly] = append(byAssembly[k.assembly], p)
			}
		}
		partOf[image.site], p.sum, p.count = p, p.sum+image.occupancy, p.count+1
	}
	for _, all := range byAssembly {
		for _, p := range all {
			p.rivals = all
		}
	}
	for _, c := range contacts {
		if a, b := partOf[c.a], partOf[c.b]; c.excludes() {
			a.rivals, b.rivals = append(a.rivals, b), append(b.rivals, a)
		} else if a.group != b.group && c.a.isPartial() {
			a.far, b.far = append(a.far, b), append(b.far, a)
		}
	}
	return partOf, parts
}

// chooseParts keeps each part that has no better rival. A part that has no rival
// at all is dropped if it is mostly absent, unless its group is the best there is.
func chooseParts(parts []*part) {
	const tie = 1e-9
	slices.SortStableFunc(parts, func(a, b *part) int {
		if difference := b.occupancy() - a.occupancy(); difference*difference > tie*tie {
			return cmp.Compare(difference, 0)
		}
		return cmp.Compare(a.rank, b.rank)
	})
	for _, p := range parts {
		if p.rivals != nil {
			p.isKept = !slices.ContainsFunc(p.rivals, func(rival *part) bool { return rival.isKept })
			continue
		}
		// Two parts that are both mostly present cannot be alternatives.
		isBeaten := slices.ContainsFunc(p.far, func(other *part) bool { return other.isKept && other.rivals == nil })
		p.isKept = p.occupancy() > 0.5+tie || !isBeaten && (p.occupancy() > 0.5-tie || p.group == parts[0].group)
	}
}

// regions holds sets of sites, each named by one of them.
type regions map[*site]*site

func (r regions) find(s *site) *site {
	root := s
	for r[root] != nil {
		root = r[root]
	}
	for s != root {
		s, r[s] = r[s], root
	}
	return root
}

func (r regions) join(a, b *site) {
	if a, b = r.find(a), r.find(b); a != b {
		r[a] = b
	}
}
