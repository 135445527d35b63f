package pose

import (
	"cmp"
	"math"
	"slices"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
)

// isMolecular reports whether the crystal is made of molecules, not of lone atoms or endless networks.
func (c *cutting) isMolecular() bool {
	return bonds.AreMolecules(c.fragments) && len(c.fragments) < c.Len()
}

// clearestPacking tries a layer of molecules across each of the short
// translations, and one molecule with its partners in hydrogen bonds. It returns
// that in which they hide least of each other, and show their cell and hydrogen bonds.
func (c *cutting) clearestPacking(box lattice, middle atoms.Vec, aspect float64) slice {
	const translations, halfWidth, halfDepth = 5, 8, 2.5 // Å
	largest := slices.MaxFunc(c.fragments, func(a, b bonds.Fragment) int { return len(a.Atoms) - len(b.Atoms) })
	centre := c.middleOf(largest)
	centre = centre.Add(box.nearestShift(middle.Sub(centre)))

	alone := slice{middle: centre, half: atoms.Vec{0.1, 0.1, 0.1}, cut: along(atoms.Vec{0, 0, 1})}
	c.takeSlice(alone, box)
	alone.side = clearestView(c.balls)
	candidates := []slice{alone}
	directions := box.shortVectors()
	for _, direction := range directions[:min(translations, len(directions))] {
		longest := slices.MaxFunc(box.Vectors[:], func(a, b atoms.Vec) int { return cmp.Compare(a.Cross(direction).Norm(), b.Cross(direction).Norm()) })
		side := along(direction).levelled([]atoms.Vec{longest})
		throughMolecule := middle.Add(side[2].Scale(side[2].Dot(centre.Sub(middle))))
		candidates = append(candidates, c.widened(slice{throughMolecule, atoms.Vec{halfWidth, 0, min(direction.Norm()/2, halfDepth)}, side, side}, box, aspect))
	}
	best, least := alone, math.Inf(1)
	for _, candidate := range candidates {
		c.takeSlice(candidate, box)
		count := float64(len(c.balls))
		// The weights are set by eye. Flat molecules side by side have a crowding of 0.1 for each atom.
		cost := 3*crowding(c.balls, candidate.side)/count + 0.4*float64(len(largest.Atoms))/count - 0.2*c.hydrogenBondsShown()
		if candidate.cellIn(box) == nil {
			cost += 0.08
		}
		if cost < least {
			best, least = candidate, cost
		}
	}
	return best
}

// takePartners adds the molecules that the one in the middle has hydrogen
// bonds with, which may lie outside the layer.
func (c *cutting) takePartners(middle atoms.Vec) {
	moleculeOf := func(atom int) []int {
		return c.fragments[slices.IndexFunc(c.fragments, func(f bonds.Fragment) bool { return slices.Contains(f.Atoms, atom) })].Atoms
	}
	donated, nearest := Ball{Atom: -1}, math.Inf(1)
	for _, h := range c.hydrogenBonds {
		for _, i := range c.ofAtom[h.Hydrogen] {
			if distance := c.balls[i].At.Sub(middle).Norm(); distance < nearest {
				donated, nearest = c.balls[i], distance
			}
		}
	}
	if donated.Atom < 0 {
		return
	}
	donor, shift := moleculeOf(donated.Atom), donated.At.Sub(c.whole[donated.Atom])
	take := func(atom int, at atoms.Vec) {
		if partner := moleculeOf(atom); len(partner) <= mostInCluster {
			for _, other := range partner {
				c.add(other, at.Add(c.whole[other].Sub(c.whole[atom])), false)
			}
		}
	}
	for _, h := range c.hydrogenBonds {
		if slices.Contains(donor, h.Hydrogen) {
			take(h.Acceptor.To, c.whole[h.Hydrogen].Add(shift).Add(h.Acceptor.Vector))
		}
		if slices.Contains(donor, h.Acceptor.To) {
			take(h.Hydrogen, c.whole[h.Acceptor.To].Add(shift).Sub(h.Acceptor.Vector))
		}
	}
}

// hydrogenBondsShown returns the share of the balls' hydrogen bonds that have both ends in the picture.
func (c *cutting) hydrogenBondsShown() float64 {
	shown, all := 0, 0
	for _, h := range c.hydrogenBonds {
		for _, i := range c.ofAtom[h.Hydrogen] {
			if all++; c.find(h.Acceptor.To, c.balls[i].At.Add(h.Acceptor.Vector)) >= 0 {
				shown++
			}
		}
	}
	return float64(shown) / float64(max(all, 1))
}
