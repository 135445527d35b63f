package shelx

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/cif/symmetry"
	"soapmap/internal/structio/parse"
)

// centrings are the further lattice points of LATT 1 to 7: P, I, R, F, A, B and C.
var centrings = [...][]atoms.Vec{
	nil, {{.5, .5, .5}}, {{2. / 3, 1. / 3, 1. / 3}, {1. / 3, 2. / 3, 2. / 3}},
	{{0, .5, .5}, {.5, 0, .5}, {.5, .5, 0}}, {{0, .5, .5}}, {{.5, 0, .5}}, {{.5, .5, 0}},
}

// Distances in Å.
const (
	sameImage = 0.15 // below which two images are one atom, as in a CIF
	tooClose  = 1.0  // for two partly occupied sites other than hydrogen's
)

// group returns SYMM and the identity, with the centring and, for a positive LATT, the inversion.
func (b *block) group() []symmetry.Operator {
	all := append([]symmetry.Operator{symmetry.Identity}, b.operators...)
	if b.lattice > 0 {
		inversion := symmetry.Operator{Rotation: [3]atoms.Vec{{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}}
		for _, op := range all {
			all = append(all, inversion.After(op))
		}
	}
	primitive := all
	for _, shift := range centrings[max(b.lattice, -b.lattice)-1] {
		for _, op := range primitive {
			all = append(all, symmetry.Operator{Rotation: op.Rotation, Translation: op.Translation.Add(shift)})
		}
	}
	return symmetry.Distinct(all)
}

// build puts the atoms of the whole cell into the structure.
func (b *block) build(refuseDisorder bool) error {
	if !b.hasCell {
		return errors.New("the structure has no CELL")
	} else if err := parse.CheckCell(b.s.Cell); err != nil {
		return err
	}
	if b.lattice == 0 && b.isAIRSS {
		b.lattice = -1
	} else if b.lattice == 0 {
		b.lattice = 1
		b.s.Warn("there is no LATT, so a centre of inversion is assumed, as SHELX does; LATT -1 means none")
	}
	operators := b.group()
	if len(b.sites)*len(operators) > parse.MaxAtoms {
		return fmt.Errorf("%d sites and %d operators are above the limit of %d atoms per frame", len(b.sites), len(operators), parse.MaxAtoms)
	}
	c := cellContent{s: b.s, isWrapped: len(operators) > 1}
	c.grid.Reset(b.s.Cell, tooClose, len(b.sites)*len(operators))
	var partial []site
	for _, at := range b.sites {
		if at.share *= float64(c.stabilizers(at, operators)); at.share < 0.99 {
			partial = append(partial, at)
			continue
		}
		for i := range operators {
			c.add(at, &operators[i])
		}
	}
	if len(partial) > 0 && refuseDisorder {
		return fmt.Errorf("%d sites are partly occupied; set input.disorder to majority to keep the likeliest atoms", len(partial))
	} else if len(partial) > 0 {
		b.s.Warn("partial occupancy on %d sites: those that are at least half full and do not collide are kept", len(partial))
		c.addPartial(partial, operators)
	}
	if len(c.spins) > 0 && !slices.ContainsFunc(c.spins, math.IsNaN) {
		b.s.AtomProperties = []atoms.AtomProperty{{Name: "magmoms", Width: 1, Values: c.spins}}
	}
	switch {
	case b.count > 0 && b.count != int64(len(b.sites)) && b.count != int64(b.s.Len()):
		return fmt.Errorf("TITL announces %d atoms, and %d are listed; the file may be cut short", b.count, len(b.sites))
	case !b.isEnded && b.count == 0:
		b.s.Warn("there is no END, so the file may be cut short")
	}
	return nil
}

type cellContent struct {
	s         *atoms.Structure
	grid      atoms.Grid
	spins     []float64
	isWrapped bool
}

// stabilizers counts the operators that leave a site where it is.
func (c *cellContent) stabilizers(at site, operators []symmetry.Operator) (count int) {
	for i := range operators {
		d := operators[i].Apply(at.fractional).Sub(at.fractional)
		if c.s.Cell.Cartesian(atoms.Vec{d[0] - math.Round(d[0]), d[1] - math.Round(d[1]), d[2] - math.Round(d[2])}).Norm() < sameImage {
			count++
		}
	}
	return count
}

// place returns a site's image, whether the cell has it already, and whether it
// would collide with another atom.
func (c *cellContent) place(at site, op *symmetry.Operator) (position atoms.Vec, isThere, collides bool) {
	f := op.Apply(at.fractional)
	if c.isWrapped {
		f = atoms.Vec{f[0] - math.Floor(f[0]), f[1] - math.Floor(f[1]), f[2] - math.Floor(f[2])}
	}
	position = c.s.Cell.Cartesian(f)
	const mostNeighbors = 64 // no real site is split this often
	seen := 0
	c.grid.Near(position, func(other int, distance float64) bool {
		e := c.s.Elements[other]
		if distance < sameImage && e == at.element {
			isThere = true
		} else if distance < tooClose/2 || e != 1 && at.element != 1 {
			collides = true
		}
		seen++
		return !isThere && seen < mostNeighbors
	})
	return position, isThere, collides
}

// add leaves a repeated atom of a file without symmetry to be refused later.
func (c *cellContent) add(at site, op *symmetry.Operator) {
	if position, isThere, _ := c.place(at, op); !isThere || !c.isWrapped {
		c.grid.Add(position)
		c.s.Elements, c.s.Positions, c.spins = append(c.s.Elements, at.element), append(c.s.Positions, position), append(c.spins, at.spin)
	}
}

// addPartial adds the sites that are at least half full, the fullest first. Of
// two equal parts, 1 is kept. A negative part overlaps its own image, so an
// image of it is added whole or not at all.
func (c *cellContent) addPartial(sites []site, operators []symmetry.Operator) {
	const half, rounding = 0.5, 1e-4
	sites = slices.DeleteFunc(sites, func(at site) bool {
		return at.share < half-rounding || at.share < half+rounding && max(at.part, -at.part) > 1
	})
	slices.SortStableFunc(sites, func(a, b site) int { return cmp.Compare(b.share, a.share) })
	for len(sites) > 0 {
		size := 1
		for size < len(sites) && sites[0].part < 0 && sites[size].part == sites[0].part {
			size++
		}
		for i := range operators {
			if !slices.ContainsFunc(sites[:size], func(at site) bool { _, _, collides := c.place(at, &operators[i]); return collides }) {
				for _, at := range sites[:size] {
					c.add(at, &operators[i])
				}
			}
		}
		sites = sites[size:]
	}
}
