package motifs

import (
	"math"
	"slices"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
)

const tetrahedralAngle = 109.4712

// idealAngles returns the angles that an atom's bonds would make without
// strain, or nothing if that depends on its lone pairs or its shape is open.
func idealAngles(e atoms.Element, fold int) []float64 {
	switch {
	case fold == 2 && e == carbon:
		return []float64{180}
	case fold == 3 && (e == carbon || e == boron):
		return []float64{120}
	case fold > 2 && fold < 6 && (e == silicon || e == germanium), fold == 4 && (e == carbon || e == boron || e == phosphorus):
		return []float64{tetrahedralAngle}
	case fold == 6 && isCation(e):
		return []float64{90, 180}
	}
	return nil
}

func (c *census) addAngles(atom int) {
	e := c.Elements[atom]
	if ideals := idealAngles(e, c.fold(atom)); ideals != nil {
		c.angles = c.AppendAngles(c.angles[:0], atom)
		var strain float64
		for _, angle := range c.angles {
			strain += min(math.Abs(angle-ideals[0]), math.Abs(angle-ideals[len(ideals)-1]))
		}
		c.add(newKey(angleStrain, e), strain/float64(len(c.angles)))
	}
	if !isCation(e) && e != phosphorus {
		return
	}
	var sum, bridges float64
	for _, b := range c.Of(atom) {
		if sides, ok := c.rings.bridge(b.To); ok {
			sum, bridges = sum+bonds.Angle(sides[0].Vector, sides[1].Vector), bridges+1
		}
	}
	if bridges > 0 {
		c.addShell(newKey(bridgeAngle, e), sum/bridges, atom)
	}
}

// lattices are the textbook structures that one atom's surroundings can be matched to.
var lattices = [...]string{"diamond", "graphite", "fcc", "hcp", "bcc"}

func (c *census) addLattice(atom int, rings []shortestRing) {
	if name := c.latticeOf(atom, rings); name != "" {
		c.add(newKey(lattice, c.Elements[atom], slices.Index(lattices[:], name)), 1)
	}
}

func (c *census) latticeOf(atom int, rings []shortestRing) string {
	e, fold := c.Elements[atom], c.fold(atom)
	if len(rings) == fold && !slices.ContainsFunc(rings, func(r shortestRing) bool { return r.size != 6 || r.bridged }) &&
		c.count(atom, func(j int) bool { return c.Elements[j] == e && c.fold(j) == fold }) == fold {
		switch {
		case fold == 4:
			return "diamond"
		case fold == 3 && e == carbon && !c.organic:
			return "graphite"
		}
	}
	if fold != 8 && fold != 12 || !bonds.IsMetal(e) || c.count(atom, func(j int) bool { return bonds.IsMetal(c.Elements[j]) }) < fold {
		return ""
	}
	// The bounds lie halfway to the nearest other angles: 146° of hcp, and 109° and 71°.
	var straight, right int
	c.angles = c.AppendAngles(c.angles[:0], atom)
	for _, angle := range c.angles {
		if angle > 163 {
			straight++
		} else if math.Abs(angle-90) < 10 {
			right++
		}
	}
	switch {
	case fold == 8 && straight == 4:
		return "bcc"
	case fold == 12 && straight == 6 && right >= 8:
		return "fcc"
	case fold == 12 && straight == 3 && right >= 8:
		return "hcp"
	}
	return ""
}

// contact is another polyhedron, and the number of corners that it has in common with one.
type contact struct {
	atom, corners int
	position      atoms.Vec
}

// isPolyhedron holds for a metal among four to eight non-metals.
func (c *census) isPolyhedron(atom int) bool {
	fold := c.fold(atom)
	return fold >= 4 && fold <= 8 && bonds.IsMetal(c.Elements[atom]) &&
		c.count(atom, func(j int) bool { return !bonds.IsMetal(c.Elements[j]) }) >= 4
}

// addSharing adds the edges and faces that a metal's polyhedron shares with
// those of the same element.
func (c *census) addSharing(atom int) {
	if !c.isPolyhedron(atom) {
		return
	}
	e := c.Elements[atom]
	c.touching = c.touching[:0]
	for _, out := range c.Of(atom) {
		if bonds.IsMetal(c.Elements[out.To]) {
			continue
		}
		for _, on := range c.Of(out.To) {
			position := out.Vector.Add(on.Vector)
			if c.Elements[on.To] != e || isZero(position) {
				continue
			}
			if k := slices.IndexFunc(c.touching, func(t contact) bool { return t.atom == on.To && isZero(t.position.Sub(position)) }); k >= 0 {
				c.touching[k].corners++
			} else {
				c.touching = append(c.touching, contact{on.To, 1, position})
			}
		}
	}
	var shared [4]int // by the number of corners
	for _, t := range c.touching {
		shared[min(t.corners, 3)]++
	}
	c.addShell(newKey(sharedEdges, e, shared[2]), 1, atom)
	for corners := 2; corners <= 3; corners++ {
		if shared[corners] > 0 {
			c.addShell(newKey(sharing, e, corners), float64(shared[corners]), atom)
		}
	}
}
