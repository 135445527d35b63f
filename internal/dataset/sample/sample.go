// Package sample names the points of a map and the parts of the data.
package sample

import "soapmap/internal/atoms"

// Split is the part of the data that a sample belongs to.
type Split uint8

// The parts of the data. Projected samples were placed on a saved map, and are
// written as "unlabelled" in tables. Excluded ones were read, but are kept out
// of the fit, its errors and the range of its map.
const (
	Train Split = iota
	Test
	Unlabelled
	Projected
	Excluded
)

// Sample is a point on the map: a structure, or an atom of one.
type Sample struct {
	Structure int   // counted over all inputs
	Atom      int32 // -1 for a whole structure
	Split     Split
	Fold      uint8         // from 1, under cross-validation; else 0
	Element   atoms.Element // of an atom
}

// Origin is where a structure was read.
type Origin struct {
	File  string
	Frame int
}
