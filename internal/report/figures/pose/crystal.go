package pose

import (
	"cmp"
	"math"
	"slices"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
)

const (
	// vacuum is the volume per atom, in Å³, above which molecules in a cell are a gas.
	vacuum = 60
	// mostInSlice is about the most atoms that a slice grows to, to hold the cell.
	mostInSlice = 130
	// fewInSlice is about the least that show a pattern.
	fewInSlice = 55
)

// isCondensed reports whether the periodic images belong in the picture.
func (c *cutting) isCondensed() bool {
	isGas := bonds.AreMolecules(c.fragments) && (c.Cell.Periodic != [3]bool{true, true, true} || c.Cell.Volume() > vacuum*float64(c.Len()))
	return c.Cell.IsPeriodic() && !isGas
}

// slice is a box that is cut from a crystal, and the side that it is seen from.
type slice struct {
	middle    atoms.Vec
	half      atoms.Vec // the least sizes along the axes of cut; the height follows from the width
	cut, side view
}

// takeCrystal cuts a slice that fills the picture, whatever the shape of the
// cell. Molecules are taken whole or not at all.
func (c *cutting) takeCrystal(aspect float64) (view, [][2]atoms.Vec) {
	box := newLattice(c.Cell)
	middle := box.middle(c.whole)
	var best slice
	if c.isMolecular() {
		best = c.clearestPacking(box, middle, aspect)
	} else {
		best = c.widened(c.alongChannels(box, middle), box, aspect)
	}
	c.takeSlice(best, box)
	return best.side, best.cellIn(box)
}

// widened returns a slice that holds the cell, if that takes no more than mostInSlice atoms.
func (c *cutting) widened(s slice, box lattice, aspect float64) slice {
	density := c.density(box, s.middle)
	if count := 8 * s.half[0] * s.half[0] / aspect * s.half[2] * density; count < fewInSlice { // an open framework
		s.half = s.half.Scale(min(math.Cbrt(fewInSlice/count), 1.6))
	}
	widest := math.Sqrt(mostInSlice * aspect / (8 * s.half[2] * density))
	s.half[0] = min(s.half[0], 0.8*widest)
	for _, edge := range box.edges() {
		for _, corner := range edge {
			offset := s.cut.of(corner.Sub(s.middle))
			s.half[0] = max(s.half[0], min(widest, max(math.Abs(offset[0]), aspect*math.Abs(offset[1]))+0.3))
		}
	}
	s.half[1] = s.half[0] / aspect
	return s
}

// alongChannels looks at a framework nearly along the clearest channels, with any layers level.
func (c *cutting) alongChannels(box lattice, middle atoms.Vec) slice {
	const candidates = 40
	bond := c.bondLength()
	var points, sticks, vectors []atoms.Vec
	for atom, at := range c.whole {
		for shift := range box.shiftsWithin(at, middle, 4*bond) {
			points = append(points, at.Add(shift))
			for _, b := range c.Of(atom) {
				vectors, sticks = append(vectors, b.Vector), append(sticks, at.Add(shift).Add(b.Vector.Scale(0.4)))
			}
		}
	}
	slices.SortStableFunc(points, func(a, b atoms.Vec) int { return cmp.Compare(a.Sub(middle).Norm(), b.Sub(middle).Norm()) })
	directions := box.shortVectors()
	for _, at := range points[min(1, len(points)):min(candidates, len(points))] {
		if direction := at.Sub(points[0]); direction.Norm() > 0 {
			directions = append(directions, direction)
		}
	}
	points = append(points, sticks...)
	side, least := view{}, math.MaxInt
	for _, direction := range directions {
		if covered := cover(points, middle, along(direction)); covered < least {
			side, least = along(direction), covered
		}
	}
	tilt := 5.0 // degrees; enough to show depth, or of layers their rings
	if !slices.ContainsFunc(c.fragments, func(f bonds.Fragment) bool { return f.Dimensions == 3 }) {
		tilt = 24
	}
	side = side.levelled(vectors)
	return slice{middle, atoms.Vec{3.4 * bond, 0, 1.35 * bond}, side, side.turned(0, -tilt).turned(1, 3)}
}

// bondLength returns the mean one, or a stand-in for atoms without bonds.
func (c *cutting) bondLength() float64 {
	sum, count := 0.0, 0
	for atom := range c.Len() {
		for _, b := range c.Of(atom) {
			sum, count = sum+b.Length, count+1
		}
	}
	if count == 0 {
		return 3
	}
	return max(1, sum/float64(count))
}

// density returns the atoms per Å³ around the middle, where a slab's are.
func (c *cutting) density(box lattice, middle atoms.Vec) float64 {
	const reach = 7
	count := 1
	for _, at := range c.whole {
		for range box.shiftsWithin(at, middle, reach) {
			count++
		}
	}
	return float64(count) / (4 * math.Pi / 3 * reach * reach * reach)
}

func (c *cutting) takeSlice(s slice, box lattice) {
	c.keep(nil)
	middle, half := s.middle, s.half
	take := func(anchor atoms.Vec, members ...int) {
		for shift := range box.shiftsWithin(anchor, middle, half.Norm()) {
			// The small offset keeps one of two images that lie on opposite faces.
			p := s.cut.of(anchor.Add(shift).Sub(middle)).Add(atoms.Vec{0, 0, 1e-3})
			if math.Abs(p[0]) <= half[0] && math.Abs(p[1]) <= half[1] && math.Abs(p[2]) <= half[2] {
				for _, atom := range members {
					c.add(atom, c.whole[atom].Add(shift), false)
				}
			}
		}
	}
	for _, f := range c.fragments {
		if f.Dimensions == 0 && len(f.Atoms) <= mostInCluster {
			take(c.middleOf(f), f.Atoms...)
			continue
		}
		for _, atom := range f.Atoms {
			take(c.whole[atom], atom)
		}
	}
	if c.isMolecular() {
		c.takePartners(middle)
	}
	// Atoms that the cut left without a bond would look like a gas.
	bonded := slices.DeleteFunc(slices.Clone(c.balls), func(ball Ball) bool { return len(c.Of(ball.Atom)) > 0 && len(c.neighbours(ball)) == 0 })
	if c.keep(bonded); len(bonded) == 0 { // the slice fell between the molecules
		c.takeCluster()
	}
}

// cellIn returns the edges of the cell as seen, or nil if they reach far beyond
// the slice: parts of edges would be only stray lines.
func (s slice) cellIn(box lattice) [][2]atoms.Vec {
	const farthest = 1.6 // in half-sizes of the slice
	edges := box.edges()
	for i, edge := range edges {
		for end, corner := range edge {
			if offset := s.side.of(corner.Sub(s.middle)); math.Abs(offset[0]) > farthest*s.half[0] || math.Abs(offset[1]) > farthest*s.half[1] {
				return nil
			}
			edges[i][end] = s.side.of(corner)
		}
	}
	return edges
}
