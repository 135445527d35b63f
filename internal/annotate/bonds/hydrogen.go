package bonds

import (
	"slices"

	"soapmap/internal/atoms"
)

// A hydrogen bond D–H···A has H···A shorter than about the sum of their van der
// Waals radii, and a wide angle at the hydrogen.
const (
	hydrogenBondLength = 2.7 // Å
	hydrogenBondAngle  = 120 // degrees
)

const hydrogen atoms.Element = 1

var donors = []atoms.Element{6, 7, 8, 9, 16} // C, N, O, F, S

func isAcceptor(e atoms.Element) bool { return e >= 7 && e <= 9 } // N, O, F

// HydrogenBond is D–H···A.
type HydrogenBond struct {
	Donor, Hydrogen int
	Acceptor        Bond // from the hydrogen
}

// HydrogenBonds lists them, those within a molecule included.
func (g *Graph) HydrogenBonds() []HydrogenBond {
	var found []HydrogenBond
	for h := range g.Len() {
		for _, acceptor := range g.contacts.of(h) {
			donates := func(donor Bond) bool {
				// Where a proton is shared, the nearer atom is the donor.
				return slices.Contains(donors, g.Elements[donor.To]) && donor.Length < acceptor.Length &&
					Angle(donor.Vector, acceptor.Vector) >= hydrogenBondAngle
			}
			if k := slices.IndexFunc(g.Of(h), donates); k >= 0 {
				found = append(found, HydrogenBond{g.Of(h)[k].To, h, acceptor})
			}
		}
	}
	return found
}
