package bonds

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
)

// Link is a bond as a picture needs it: from the atom From, where it was read,
// to the atom To, moved by Shift cell vectors.
type Link struct {
	From, To int
	Shift    [3]int
}

// Links lists each bond once, with From ≤ To.
func (g *Graph) Links() []Link {
	links := make([]Link, 0, len(g.bonds.all)/2)
	reciprocal := g.Cell.Completed().Reciprocal()
	for i := range g.Len() {
		for _, b := range g.Of(i) {
			if b.To < i {
				continue
			}
			if link := g.link(i, b, reciprocal); b.To > i || slices.Compare(link.Shift[:], []int{0, 0, 0}) > 0 {
				links = append(links, link)
			}
		}
	}
	return links
}

// HydrogenLinks lists the hydrogen bonds, each from its hydrogen to its acceptor.
func (g *Graph) HydrogenLinks() []Link {
	var links []Link
	reciprocal := g.Cell.Completed().Reciprocal()
	for _, h := range g.HydrogenBonds() {
		links = append(links, g.link(h.Hydrogen, h.Acceptor, reciprocal))
	}
	return links
}

func (g *Graph) link(from int, b Bond, reciprocal [3]atoms.Vec) Link {
	link := Link{From: from, To: b.To}
	offset := g.Positions[from].Add(b.Vector).Sub(g.Positions[b.To])
	for axis, direction := range reciprocal {
		link.Shift[axis] = int(math.Round(offset.Dot(direction)))
	}
	return link
}
