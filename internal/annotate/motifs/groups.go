package motifs

import (
	"slices"

	"soapmap/internal/atoms"
)

// The functional groups, which index groups.
const (
	unsaturated = iota
	conjugated
	aromatic
	carbonyl
	cisAmide
	eEster
	amide
	ester
	carbonate
	carboxyl
	aldehyde
	ketone
	hydroxyl
	ether
	water
	nitrile
	nitro
	amine
	alkyne
	methyl
	methylene
	methine
)

// groups has the words for each: for the atom that it belongs to, and for counting it.
var groups = [...]struct{ name, atom, counted string }{
	unsaturated: {"unsaturated", "atoms with a multiple bond", "atom$ with a multiple bond"},
	conjugated:  {"conjugated", "conjugated atoms", "conjugated atom$"},
	aromatic:    {"conjugated_ring", "atoms in aromatic or conjugated rings", "atom$ in aromatic or conjugated rings"},
	carbonyl:    {"carbonyl", "carbonyl C", "carbonyl group$"},
	cisAmide:    {"cis_amide", "cis amide N", "cis amide bond$"},
	eEster:      {"trans_ester", "ester O with O=C–O–C trans", "ester link$ with O=C–O–C trans"},
	amide:       {"amide", "amide C", "amide group$"},
	ester:       {"ester", "ester C", "ester group$"},
	carbonate:   {"carbonate", "carbonate C", "carbonate group$"},
	carboxyl:    {"carboxyl", "carboxyl C", "carboxyl group$"},
	aldehyde:    {"aldehyde", "aldehyde C", "aldehyde group$"},
	ketone:      {"ketone", "ketone C", "ketone group$"},
	hydroxyl:    {"hydroxyl", "hydroxyl O", "hydroxyl group$"},
	ether:       {"ether", "ether or ester O (C–O–C)", "C–O–C link$"},
	water:       {"water", "water O", "water molecule$"},
	nitrile:     {"nitrile", "nitrile N", "nitrile group$"},
	nitro:       {"nitro", "nitro N", "nitro group$"},
	amine:       {"amine", "amine N", "amine group$"},
	alkyne:      {"alkyne", "alkyne C", "alkyne carbon$"},
	methyl:      {"methyl", "methyl C", "methyl group$"},
	methylene:   {"methylene", "methylene C", "CH₂ group$"},
	methine:     {"aromatic_CH", "aromatic or alkene CH", "aromatic or alkene CH group$"},
}

func (c *census) neighbours(atom int, e atoms.Element) int {
	return c.count(atom, func(j int) bool { return c.Elements[j] == e })
}

func (c *census) is(atom int, e atoms.Element, fold int) bool {
	return c.Elements[atom] == e && c.fold(atom) == fold
}

func (c *census) isOxo(atom int) bool { return c.is(atom, oxygen, 1) }

func (c *census) isCarbonyl(atom int) bool {
	return c.is(atom, carbon, 3) && c.count(atom, c.isOxo) > 0
}

// isUnsaturated holds for an atom with fewer neighbours than its valence.
func (c *census) isUnsaturated(atom int) bool {
	switch fold := c.fold(atom); c.Elements[atom] {
	case carbon:
		return fold == 2 || fold == 3
	case nitrogen:
		return fold == 1 || fold == 2
	case oxygen, sulfur:
		return fold == 1
	}
	return false
}

func (c *census) addGroups(atom int, rings []shortestRing) {
	if c.isUnsaturated(atom) {
		c.add(newKey(functional, 0, unsaturated), 1)
		if c.count(atom, c.isUnsaturated) > 1 {
			c.add(newKey(functional, 0, conjugated), 1)
		}
	}
	if slices.ContainsFunc(rings, func(r shortestRing) bool { return r.flat && !r.bridged && (r.size == 5 || r.size == 6) }) {
		c.add(newKey(functional, 0, aromatic), 1)
	}
	e := c.Elements[atom]
	if c.isCarbonyl(atom) {
		c.addShell(newKey(functional, e, carbonyl), 1, atom)
	}
	if group, ok := c.groupOf(atom); ok {
		c.addShell(newKey(functional, e, group), 1, atom)
	}
	c.addIsomers(atom)
}

// groupOf returns the functional group that an atom is the centre of.
func (c *census) groupOf(atom int) (group int, ok bool) {
	hydrogens, carbons := c.neighbours(atom, hydrogen), c.neighbours(atom, carbon)
	isLinear := func(j int) bool { return c.is(j, carbon, 2) }
	switch {
	case c.isCarbonyl(atom):
		return c.carbonylOf(atom)
	case c.is(atom, carbon, 4) && hydrogens == 3:
		return methyl, true
	case c.is(atom, carbon, 4):
		return methylene, hydrogens == 2
	case c.is(atom, carbon, 3):
		return methine, hydrogens == 1 && carbons == 2
	case isLinear(atom):
		return alkyne, c.count(atom, isLinear) > 0 && c.count(atom, func(j int) bool { return c.is(j, nitrogen, 1) }) == 0
	case c.is(atom, oxygen, 2) && hydrogens == 2:
		return water, true
	case c.is(atom, oxygen, 2) && hydrogens == 1:
		return hydroxyl, true
	case c.is(atom, oxygen, 2):
		return ether, carbons == 2
	case c.is(atom, nitrogen, 1):
		return nitrile, c.count(atom, isLinear) == 1
	case c.is(atom, nitrogen, 3) && c.count(atom, c.isOxo) == 2:
		return nitro, true
	case c.is(atom, nitrogen, 3):
		return amine, carbons > 0 && hydrogens+c.count(atom, func(j int) bool { return c.is(j, carbon, 4) }) == 3
	}
	return 0, false
}

func (c *census) carbonylOf(atom int) (group int, ok bool) {
	isAcidic := func(j int) bool { return c.isOxo(j) || c.is(j, oxygen, 2) && c.neighbours(j, hydrogen) == 1 }
	switch oxygens := c.neighbours(atom, oxygen); {
	case c.neighbours(atom, nitrogen) > 0:
		return amide, true
	case oxygens == 3:
		return carbonate, true
	case c.count(atom, isAcidic) == 2:
		return carboxyl, true
	case oxygens == 2:
		return ester, true
	case c.neighbours(atom, hydrogen) > 0:
		return aldehyde, true
	}
	return ketone, c.neighbours(atom, carbon) == 2
}
