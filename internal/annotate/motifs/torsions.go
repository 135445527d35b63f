package motifs

import (
	"math"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
)

// mostNumberedAtoms is the size up to which each dihedral of a molecule is a
// descriptor of its own.
const mostNumberedAtoms = 300

// sectors cut a dihedral into the three wells of a single bond: beyond ±120°, and
// either side of 0°.
var sectors = [...]struct{ name, noun string }{
	{"anti", "an anti"}, {"gauche_plus", "a gauche+"}, {"gauche_minus", "a gauche−"},
}

func sectorOf(degrees float64) atoms.Element {
	switch {
	case math.Abs(degrees) > 120:
		return 0
	case degrees > 0:
		return 1
	}
	return 2
}

// arm returns the bond of an atom, other than that along axis, which leads to
// the heaviest neighbour, and among equals to the first. Hydrogen is no arm.
func (c *census) arm(atom int, axis atoms.Vec) (best bonds.Bond, ok bool) {
	for _, b := range c.Of(atom) {
		e := c.Elements[b.To]
		if e == hydrogen || isZero(b.Vector.Sub(axis)) {
			continue
		}
		if !ok || e > c.Elements[best.To] || e == c.Elements[best.To] && b.To < best.To {
			best, ok = b, true
		}
	}
	return best, ok
}

// torsion returns the dihedral about a bond of an atom, and the arms' atoms. It
// is NaN if an end has no arm.
func (c *census) torsion(atom int, b bonds.Bond) (degrees float64, before, after int) {
	near, hasNear := c.arm(atom, b.Vector)
	far, hasFar := c.arm(b.To, b.Vector.Scale(-1))
	if !hasNear || !hasFar {
		return math.NaN(), 0, 0
	}
	return bonds.Torsion(near.Vector.Scale(-1), b.Vector, far.Vector), near.To, far.To
}

func (c *census) addTorsions(atom int) {
	e, isEclipsed := c.Elements[atom], false
	for _, b := range c.Of(atom) {
		if c.fold(atom) == 4 && c.fold(b.To) == 4 && c.Elements[b.To] == e && !c.organic && !isEclipsed {
			// Between two tetrahedra all dihedrals are alike, modulo 120°.
			if degrees, _, _ := c.torsion(atom, b); math.Cos(3*degrees*math.Pi/180) > 0 {
				isEclipsed = true
				c.add(newKey(eclipsed, e), 1, b.To)
			}
		}
		if !c.numbered || !c.organic || b.To < atom || c.isAcylBond(atom, b.To) || c.isAcylBond(b.To, atom) {
			continue
		}
		if degrees, before, after := c.torsion(atom, b); !math.IsNaN(degrees) {
			c.add(newKey(dihedral, sectorOf(degrees), before, atom, b.To, after), 1, before, b.To, after)
		}
	}
}

// isAcylBond holds for the bond from the N of a secondary amide, or the O of an
// ester, to its carbonyl carbon. Such a bond is flat, and either cis or trans.
func (c *census) isAcylBond(atom, other int) bool {
	e := c.Elements[atom]
	return (e == nitrogen && c.fold(atom) == 3 || e == oxygen && c.fold(atom) == 2) &&
		c.fold(atom)-c.neighbours(atom, hydrogen) == 2 && c.isCarbonyl(other)
}

// addIsomers adds a cis amide or an E ester, in which the group on the N or O
// points away from the carbonyl oxygen.
func (c *census) addIsomers(atom int) {
	for _, b := range c.Of(atom) {
		if !c.isAcylBond(atom, b.To) {
			continue
		}
		group, _ := c.arm(atom, b.Vector)
		for _, oxo := range c.Of(b.To) {
			if !c.isOxo(oxo.To) || !(math.Abs(bonds.Torsion(group.Vector.Scale(-1), b.Vector, oxo.Vector)) > 90) {
				continue
			}
			if c.Elements[atom] == oxygen {
				c.add(newKey(functional, oxygen, eEster), 1, group.To, b.To, oxo.To)
				return
			}
			c.add(newKey(functional, nitrogen, cisAmide), 1, group.To, b.To, oxo.To)
			if c.numbered {
				c.add(newKey(oneAmide, nitrogen, b.To, atom), 1, group.To, b.To, oxo.To)
			}
			return
		}
	}
}
