package motifs

import (
	"math"
	"slices"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
)

const (
	hydrogen   atoms.Element = 1
	boron      atoms.Element = 5
	carbon     atoms.Element = 6
	nitrogen   atoms.Element = 7
	oxygen     atoms.Element = 8
	fluorine   atoms.Element = 9
	silicon    atoms.Element = 14
	phosphorus atoms.Element = 15
	sulfur     atoms.Element = 16
	germanium  atoms.Element = 32
)

// census finds the motifs of one structure after another.
type census struct {
	*bonds.Graph
	// found is told of each motif of the current atom. members are the other
	// atoms that make it up, and are valid during the call.
	found   func(k key, value float64, members []int)
	members []int

	fragments     []bonds.Fragment
	whole         []atoms.Vec // positions at which no molecule is cut
	dimensions    []uint8     // of each atom's fragment
	hydrogenBonds []bonds.HydrogenBond
	organic       bool
	numbered      bool // look for the motifs that name atoms by number
	rings         ringFinder
	angles        []float64
	touching      []contact
}

func (c *census) start(g *bonds.Graph, numbered bool) {
	c.Graph, c.hydrogenBonds = g, g.HydrogenBonds()
	c.numbered = numbered && g.Len() <= mostNumberedAtoms
	c.fragments, c.whole = g.Fragments()
	c.dimensions = append(c.dimensions[:0], make([]uint8, g.Len())...)
	for _, f := range c.fragments {
		for _, atom := range f.Atoms {
			c.dimensions[atom] = uint8(f.Dimensions)
		}
	}
	c.organic = slices.Contains(g.Elements, hydrogen) || bonds.AreMolecules(c.fragments) && slices.ContainsFunc(g.Elements, isNotCarbon)
	c.rings.start(g)
}

func isNotCarbon(e atoms.Element) bool { return e != carbon }

func (c *census) add(k key, value float64, members ...int) {
	c.members = append(c.members[:0], members...)
	c.found(k, value, c.members)
}

// addShell adds a motif that an atom and all its neighbours make up.
func (c *census) addShell(k key, value float64, atom int) {
	c.members = c.members[:0]
	for _, b := range c.Of(atom) {
		c.members = append(c.members, b.To)
	}
	c.found(k, value, c.members)
}

func (c *census) fold(atom int) int { return len(c.Of(atom)) }

// count returns the number of an atom's neighbours that pass a test.
func (c *census) count(atom int, test func(neighbour int) bool) (n int) {
	for _, b := range c.Of(atom) {
		if test(b.To) {
			n++
		}
	}
	return n
}

// visit finds the motifs of one atom.
func (c *census) visit(atom int) {
	e := c.Elements[atom]
	c.addElement(e)
	if e != hydrogen || c.fold(atom) != 1 {
		c.add(newKey(site, e, c.fold(atom)), 1)
	}
	c.addNeighbours(atom)
	if e == hydrogen {
		c.addHydrogenBonds(atom)
		return
	}
	c.add(newKey(network, 0, int(c.dimensions[atom])), 1)
	if c.dimensions[atom] > 0 {
		c.add(newKey(coordination, e), float64(c.fold(atom)))
	}
	rings := c.rings.through(atom)
	c.addRings(atom, rings)
	c.addLattice(atom, rings)
	c.addAngles(atom)
	c.addTorsions(atom)
	switch {
	case bonds.IsMetal(e):
		c.addSharing(atom)
	case c.organic:
		c.addGroups(atom, rings)
	}
}

// addNeighbours adds what an atom is bonded to.
func (c *census) addNeighbours(atom int) {
	e, own := c.Elements[atom], c.Of(atom)
	var room [8]int
	tallies := room[:0] // each an element and its count
	for k, b := range own {
		other, earlier := c.Elements[b.To], own[:k]
		if len(own) <= 4 && c.fold(b.To) <= 4 && other != hydrogen &&
			!slices.ContainsFunc(earlier, func(a bonds.Bond) bool { return c.Elements[a.To] == other && c.fold(a.To) == c.fold(b.To) }) {
			c.add(newKey(sitePair, e, len(own), int(other), c.fold(b.To)), 1, b.To)
		}
		if slices.ContainsFunc(earlier, func(a bonds.Bond) bool { return c.Elements[a.To] == other }) {
			continue
		}
		var length float64
		c.members = c.members[:0]
		for _, a := range own[k:] {
			if c.Elements[a.To] == other {
				c.members, length = append(c.members, a.To), length+a.Length
			}
		}
		n := len(c.members)
		c.found(newKey(bondsTo, e, int(other)), float64(n), c.members)
		c.found(newKey(bondLength, e, int(other)), length/float64(n), c.members)
		tallies = append(tallies, int(other)<<countBits|min(n, 1<<countBits-1))
	}
	if len(tallies) > 0 && len(tallies) <= 4 {
		slices.Sort(tallies)
		c.addShell(newKey(environment, e, tallies...), 1, atom)
	}
}

// anyStrong is a hydrogen bond from N, O or F. It sorts after the particular
// ones, so that it is dropped where there is only one kind.
var anyStrong = newKey(hydrogenBond, hydrogen, int(atoms.LastElement))

func (c *census) addHydrogenBonds(atom int) {
	first, _ := slices.BinarySearchFunc(c.hydrogenBonds, atom, func(h bonds.HydrogenBond, atom int) int { return h.Hydrogen - atom })
	var room [8]key
	seen := room[:0] // a forked bond counts once
	for _, h := range c.hydrogenBonds[first:] {
		if h.Hydrogen != atom {
			break
		}
		donor := c.Elements[h.Donor]
		for _, k := range [...]key{newKey(hydrogenBond, hydrogen, int(donor), int(c.Elements[h.Acceptor.To])), anyStrong} {
			if isStrong := donor >= nitrogen && donor <= fluorine; (isStrong || k != anyStrong) && !slices.Contains(seen, k) {
				seen = append(seen, k)
				c.add(k, 1, h.Donor, h.Acceptor.To)
			}
		}
	}
}

// gramsPerCubicCentimetre is 1 u/Å³.
const gramsPerCubicCentimetre = 1.66053906892

// overalls are the measures of a whole structure. NaN means that it has none.
var overalls = [...]struct {
	name, label, unit string
	value             func(c *census) float64
}{
	{"density", "density", "g/cm³", func(c *census) float64 { return Density(c.Structure) }},
	{"molecules", "number of molecules", "", func(c *census) float64 {
		if c.Cell.IsPeriodic() { // it would depend on the choice of cell
			return math.NaN()
		}
		return float64(len(c.fragments))
	}},
	{"molecule_size", "size of the molecules", "atoms", func(c *census) float64 {
		if !bonds.AreMolecules(c.fragments) {
			return math.NaN()
		}
		return float64(c.Len()) / float64(len(c.fragments))
	}},
	{"gyration_radius", "radius of gyration", "Å", func(c *census) float64 { return c.GyrationRadius(c.fragments, c.whole) }},
}

func (c *census) visitStructure() {
	c.addCationSites()
	for i, o := range overalls {
		if value := o.value(c); !math.IsNaN(value) {
			c.add(newKey(overall, 0, i), value)
		}
	}
}

// Density is in g/cm³, or NaN unless s is periodic along all axes.
func Density(s *atoms.Structure) float64 {
	if s.Cell.Periodic != [3]bool{true, true, true} {
		return math.NaN()
	}
	var mass float64
	for _, e := range s.Elements {
		mass += e.Mass()
	}
	return mass * gramsPerCubicCentimetre / s.Cell.Volume()
}
