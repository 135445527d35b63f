package motifs

import (
	"cmp"
	"slices"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
)

// largestRing is the size up to which rings are sought.
const largestRing = 8

// tetrahedralMetals take part in covalent nets where they have four bonds.
var tetrahedralMetals = []atoms.Element{4, 13, 30, 31, 49, 50} // Be, Al, Zn, Ga, In, Sn

// ringFinder searches the covalent net of a structure. An O between two cations
// is a link and no member, as the rings of silicates are counted.
type ringFinder struct {
	*bonds.Graph
	inNet   []bool
	links   []link
	ends    []int32
	latest  []int32 // for each atom, its last entry in reached, from 1
	reached []image
	found   []shortestRing
}

type link struct {
	to      int32
	bridged bool
	vector  atoms.Vec
}

// image is a periodic image of an atom, as the search came upon it.
type image struct {
	position      atoms.Vec
	atom, sibling int32 // sibling is the atom's entry before this one, from 1
	depth, branch int8  // branch is the first link of the route
	flat          bool  // no atom of the route is saturated
}

// shortestRing is the shortest ring through one link. Its size is 0 if there is none.
type shortestRing struct {
	size          int
	bridged, flat bool
}

func (r *ringFinder) start(g *bonds.Graph) {
	r.Graph, r.inNet = g, r.inNet[:0]
	ends := 0
	for i, e := range g.Elements {
		fold := len(g.Of(i))
		r.inNet = append(r.inNet, e != hydrogen && fold > 1 && (!bonds.IsMetal(e) || fold == 4 && slices.Contains(tetrahedralMetals, e)))
		if r.inNet[i] {
			ends += fold
		}
	}
	r.links, r.ends = slices.Grow(r.links[:0], ends), append(r.ends[:0], 0)
	for i := range g.Len() {
		if _, isBridge := r.bridge(i); r.inNet[i] && !isBridge {
			r.addLinks(i)
		}
		r.ends = append(r.ends, int32(len(r.links)))
	}
	r.latest = append(r.latest[:0], make([]int32, g.Len())...)
}

// bridge returns the bonds of an O that joins two cations of the net.
func (r *ringFinder) bridge(atom int) (sides [2]bonds.Bond, ok bool) {
	if r.Elements[atom] != oxygen {
		return sides, false
	}
	n := 0
	for _, b := range r.Of(atom) {
		if e := r.Elements[b.To]; r.inNet[b.To] {
			if n == 2 || !isCation(e) && e != phosphorus {
				return sides, false
			}
			sides[n] = b
			n++
		}
	}
	return sides, n == 2
}

func (r *ringFinder) addLinks(atom int) {
	first := len(r.links)
	for _, b := range r.Of(atom) {
		if !r.inNet[b.To] {
			continue
		}
		next := link{to: int32(b.To), vector: b.Vector}
		if sides, ok := r.bridge(b.To); ok {
			far := sides[0]
			if isZero(b.Vector.Add(far.Vector)) {
				far = sides[1]
			}
			next = link{to: int32(far.To), vector: b.Vector.Add(far.Vector), bridged: true}
		}
		r.links = append(r.links, next)
	}
	if len(r.links)-first > 5 { // close packing has no rings worth the name
		r.links = r.links[:first]
	}
}

func isZero(v atoms.Vec) bool { return v.Dot(v) < bonds.SameImage*bonds.SameImage }

func (r *ringFinder) linksOf(atom int32) []link { return r.links[r.ends[atom]:r.ends[atom+1]] }

// through returns the shortest ring through each link of an atom. It searches
// breadth first: a ring closes where the routes from two links meet.
func (r *ringFinder) through(atom int) []shortestRing {
	own := r.linksOf(int32(atom))
	r.found = r.found[:0]
	if len(own) < 2 {
		return nil
	}
	r.reached = r.reached[:0]
	r.reach(image{atom: int32(atom), branch: -1, flat: true})
	for k, l := range own {
		r.found = append(r.found, shortestRing{bridged: l.bridged})
		r.reach(image{position: l.vector, atom: l.to, depth: 1, branch: int8(k), flat: r.reached[0].flat})
	}
	for next := 1; next < len(r.reached); next++ {
		from := r.reached[next]
		least, longest := 2*int(from.depth)+1, 0 // of the rings that are still to be found, and of those that were
		for _, s := range r.found {
			longest = max(longest, cmp.Or(s.size, largestRing+1))
		}
		if longest <= least {
			break
		}
		for _, l := range r.linksOf(from.atom) {
			position := from.position.Add(l.vector)
			switch met := r.lookUp(l.to, position); {
			case met == nil && longest > least+1:
				r.reach(image{position: position, atom: l.to, depth: from.depth + 1, branch: from.branch, flat: from.flat})
			case met != nil && met.branch != from.branch && met.depth > 0:
				r.close(&from, met)
			}
		}
	}
	for _, m := range r.reached {
		r.latest[m.atom] = 0
	}
	return r.found
}

func (r *ringFinder) reach(m image) {
	m.sibling, m.flat = r.latest[m.atom], m.flat && len(r.Of(int(m.atom))) <= 3
	r.reached = append(r.reached, m)
	r.latest[m.atom] = int32(len(r.reached))
}

func (r *ringFinder) lookUp(atom int32, position atoms.Vec) *image {
	for entry := r.latest[atom]; entry > 0; entry = r.reached[entry-1].sibling {
		// By coordinate, as a Vec's difference goes through memory: this is the hottest line.
		m := &r.reached[entry-1]
		x, y, z := m.position[0]-position[0], m.position[1]-position[1], m.position[2]-position[2]
		if x*x+y*y+z*z < bonds.SameImage*bonds.SameImage {
			return m
		}
	}
	return nil
}

func (r *ringFinder) close(a, b *image) {
	size := int(a.depth+b.depth) + 1
	for _, branch := range [...]int8{a.branch, b.branch} {
		s := &r.found[branch]
		if s.size == 0 || size < s.size {
			s.size, s.flat = size, false
		}
		s.flat = s.flat || size == s.size && a.flat && b.flat
	}
}

func (c *census) addRings(atom int, rings []shortestRing) {
	for k, r := range rings {
		if r.size == 0 || slices.ContainsFunc(rings[:k], func(s shortestRing) bool { return s.size == r.size }) {
			continue
		}
		if r.bridged {
			c.addShell(newKey(ring, c.Elements[atom], r.size), 1, atom)
		} else {
			c.add(newKey(ring, 0, r.size), 1)
		}
	}
}
