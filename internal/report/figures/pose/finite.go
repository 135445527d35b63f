package pose

import (
	"cmp"
	"slices"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
)

const (
	// mostInCluster keeps the balls of a picture large enough to see.
	mostInCluster = 400
	// An environment grows shell by shell of bonds, while it has fewer atoms than this.
	fewInEnvironment = 14
	mostShells       = 4
	// loneReach is the distance, in Å, within which an atom without bonds is shown its neighbours.
	loneReach = 4.5
)

// takeCluster takes all atoms, or of very many those nearest to the middle.
func (c *cutting) takeCluster() {
	positions := c.gathered()
	middle := mean(positions)
	order := make([]int, len(positions))
	for i := range order {
		order[i] = i
	}
	if len(order) > mostInCluster {
		slices.SortStableFunc(order, func(a, b int) int {
			return cmp.Compare(positions[a].Sub(middle).Norm(), positions[b].Sub(middle).Norm())
		})
		order = order[:mostInCluster]
	}
	for _, atom := range order {
		c.add(atom, positions[atom], false)
	}
}

// gathered returns the positions at which each molecule in a box of vacuum lies next to the first.
func (c *cutting) gathered() []atoms.Vec {
	positions, box := slices.Clone(c.whole), newLattice(c.Cell)
	first := c.middleOf(c.fragments[0])
	for _, f := range c.fragments[1:] {
		shift := box.nearestShift(first.Sub(c.middleOf(f)))
		for _, atom := range f.Atoms {
			positions[atom] = positions[atom].Add(shift)
		}
	}
	return positions
}

func (c *cutting) middleOf(f bonds.Fragment) atoms.Vec {
	var sum atoms.Vec
	for _, atom := range f.Atoms {
		sum = sum.Add(c.whole[atom])
	}
	return sum.Scale(1 / float64(len(f.Atoms)))
}

func mean(positions []atoms.Vec) atoms.Vec {
	var sum atoms.Vec
	for _, at := range positions {
		sum = sum.Add(at)
	}
	return sum.Scale(1 / float64(len(positions)))
}

// takeEnvironment takes what the centre is bonded to, two bonds deep, and fades
// what lies further out or across a hydrogen bond.
func (c *cutting) takeEnvironment(centre int) {
	const inFocus = 2
	origin := c.Positions[centre]
	c.add(centre, origin, false)
	first := 0
	for shell := 1; shell <= mostShells && (shell == 1 || len(c.balls) < fewInEnvironment); shell++ {
		first = c.growFrom(first, shell > inFocus)
	}
	if len(c.balls) == 1 {
		box := newLattice(c.Cell)
		for atom, at := range c.Positions {
			for shift := range box.shiftsWithin(at, origin, loneReach) {
				c.add(atom, at.Add(shift), true)
			}
		}
	}
	first = len(c.balls)
	c.takeHydrogenPartners(centre)
	c.growFrom(c.growFrom(first, true), true)
	for i := range c.balls { // the centre's own images are not the centre
		c.balls[i].Marked = i == 0
	}
}

// growFrom adds the neighbours of the balls from first on, and returns where those start.
func (c *cutting) growFrom(first int, faded bool) int {
	end := len(c.balls)
	for _, ball := range c.balls[first:end] {
		for _, b := range c.Of(ball.Atom) {
			c.add(b.To, ball.At.Add(b.Vector), faded)
		}
	}
	return end
}

// takeHydrogenPartners adds the far ends of the hydrogen bonds that the centre takes part in.
func (c *cutting) takeHydrogenPartners(centre int) {
	origin := c.Positions[centre]
	for _, h := range c.hydrogenBonds {
		if h.Acceptor.To == centre {
			c.add(h.Hydrogen, origin.Sub(h.Acceptor.Vector), true)
		}
		if own := c.ofAtom[h.Hydrogen]; len(own) > 0 && (h.Hydrogen == centre || h.Donor == centre) {
			c.add(h.Acceptor.To, c.balls[own[0]].At.Add(h.Acceptor.Vector), true)
		}
	}
}
