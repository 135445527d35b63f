// Package sample names the points of a map and the parts of the data.
package sample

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
	Structure int   `npz:"structure"` // counted over all inputs
	Atom      int   `npz:"atom"`      // -1 for a whole structure
	Split     Split `npz:"split"`
}

// Origin is where a structure was read.
type Origin struct {
	File  string
	Frame int
}
