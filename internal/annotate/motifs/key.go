// Package motifs describes structures and atoms in a chemist's terms, from their
// bonds alone. docs/findings.md lists the descriptors.
//
// Every motif belongs to one atom, so that a map of atoms and a map of
// structures share the definitions: a structure's value is a count, a share or
// a mean over its atoms.
package motifs

import "soapmap/internal/atoms"

// kind is a family of descriptors. Their order is that of the columns, and of
// preference where two say the same.
type kind uint8

const (
	ofElement    kind = iota
	lattice           // diamond-like, graphite-like, fcc and so on: an index into lattices
	functional        // an index into groups
	site              // the number of bonds
	oneAmide          // the cis amide between two given atoms
	hydrogenBond      // the donor and the acceptor
	ring              // the size; with an element, a ring of tetrahedra
	sharedEdges       // how many
	sharing           // the number of edges (2) or faces (3) that a polyhedron shares
	block             // of the periodic table: an index into blocks
	network           // its dimensions
	angleStrain
	bridgeAngle
	overall // of the whole structure: an index into overalls
	ionic   // an index into ionics
	coordination
	eclipsed
	bondsTo     // the other element
	environment // up to four elements, each with its count
	sitePair    // the atom's number of bonds, and a neighbour's element and number
	dihedral    // four atoms; the element's place holds an index into sectors
	bondLength  // the other element
)

// key names a descriptor in one word: its kind, the element of the atoms that it
// is about (0 for any), and up to four numbers, given above for each kind.
type key uint64

const (
	argumentBits = 12
	countBits    = 5 // the lower bits of an environment's argument
)

func newKey(k kind, e atoms.Element, arguments ...int) key {
	packed := key(k)<<56 | key(e)<<48
	for i, argument := range arguments {
		packed |= key(min(argument, 1<<argumentBits-1)) << (argumentBits * (3 - i))
	}
	return packed
}

func (k key) kind() kind             { return kind(k >> 56) }
func (k key) element() atoms.Element { return atoms.Element(k >> 48) }
func (k key) argument(i int) int     { return int(k>>(argumentBits*(3-i))) & (1<<argumentBits - 1) }

// isMeasure reports whether a structure's value is the mean over the atoms that
// have one. Otherwise the atoms' values add up.
func (k key) isMeasure() bool {
	switch k.kind() {
	case angleStrain, bridgeAngle, overall, ionic, coordination, bondLength:
		return true
	}
	return false
}

// isTally reports whether one atom can have several.
func (k key) isTally() bool { return k.kind() == bondsTo || k.kind() == sharing }

// isNumbered reports whether the key names atoms by their place in the file.
func (k key) isNumbered() bool { return k.kind() == dihedral || k.kind() == oneAmide }
