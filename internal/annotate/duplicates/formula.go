package duplicates

import (
	"cmp"
	"encoding/binary"
	"hash/fnv"
	"slices"

	"soapmap/internal/atoms"
)

// centreShare is the least share of the atoms that distances are measured from.
// The others are seen as their neighbours.
const centreShare = 0.33

// formula counts a structure's elements, the rarest first.
type formula struct {
	elements []atoms.Element
	counts   []int
	rank     [atoms.LastElement + 1]uint8 // an element's place in the two
	centres  int                          // how many of the elements make up centreShare
}

func newFormula(s *atoms.Structure) *formula {
	var counts [atoms.LastElement + 1]int
	for _, e := range s.Elements {
		counts[e]++
	}
	f := &formula{}
	for e, count := range counts {
		if count > 0 {
			f.elements = append(f.elements, atoms.Element(e))
		}
	}
	slices.SortFunc(f.elements, func(a, b atoms.Element) int { return cmp.Or(counts[a]-counts[b], int(b)-int(a)) })
	before := 0
	for rank, e := range f.elements {
		f.rank[e], f.counts = uint8(rank), append(f.counts, counts[e])
		if float64(before) < centreShare*float64(s.Len()) {
			f.centres++
		}
		before += counts[e]
	}
	return f
}

// hash is the same for a cell and its supercells.
func (f *formula) hash(cell atoms.Cell) uint64 {
	units := 1
	if cell.IsPeriodic() {
		units = 0
		for _, count := range f.counts {
			for count > 0 {
				units, count = count, units%count
			}
		}
	}
	text := make([]byte, 1, 64)
	for _, periodic := range cell.Periodic {
		if periodic {
			text[0]++
		}
	}
	for k, e := range f.elements {
		text = binary.AppendUvarint(append(text, byte(e)), uint64(f.counts[k]/units))
	}
	hash := fnv.New64a()
	hash.Write(text)
	return hash.Sum64()
}
