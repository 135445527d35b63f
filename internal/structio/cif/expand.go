package cif

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/cif/symmetry"
	"soapmap/internal/structio/parse"
)

// sameImage is the distance in Å below which two images are one atom. Rounding
// moves a special position by far less; split sites lie further apart.
const sameImage = 0.15

// image is an atom in the cell.
type image struct {
	*site
	position atoms.Vec
	operator int
}

// expansion is the result of one choice of operators.
type expansion struct {
	images []image
	// repeated are the labels of sites that are images of earlier ones.
	repeated []string
	// clash is a pair of full sites of different elements on one spot.
	clash [2]*site
}

func expand(sites []site, operators []symmetry.Operator, cell atoms.Cell) (e expansion) {
	var grid atoms.Grid
	grid.Reset(cell, sameImage, len(sites)*len(operators))
	axes := cell.Completed()
	e.images = make([]image, 0, len(sites)*min(len(operators), 8))
	for i := range sites {
		current, isRepeated := &sites[i], false
		for k := range operators {
			f := operators[k].Apply(current.coordinates)
			if cell.IsPeriodic() {
				f = atoms.Vec{f[0] - math.Floor(f[0]), f[1] - math.Floor(f[1]), f[2] - math.Floor(f[2])}
			}
			position, isNew := axes.Cartesian(f), true
			grid.Near(position, func(j int, _ float64) bool {
				switch other := e.images[j].site; {
				case other == current:
					isNew = false
				case other.isPartial() || current.isPartial() || other.group != current.group: // left to settleDisorder
				case other.element == current.element:
					isNew, isRepeated = false, true
				default:
					isNew, e.clash = false, [2]*site{other, current}
				}
				return isNew
			})
			if isNew {
				grid.Add(position)
				e.images = append(e.images, image{current, position, k})
			}
		}
		if isRepeated {
			e.repeated = append(e.repeated, current.label)
		}
	}
	return e
}

// expandBest expands the sites with the most plausible of the choices.
func (b *block) expandBest(s *atoms.Structure, sites []site, choices []choice, stated formula) ([]image, error) {
	if len(sites)*len(choices[0].operators) > parse.MaxAtoms {
		return nil, b.ErrorAt(sites[0].line, "%d sites and %d operators are above the limit of %d atoms per frame", len(sites), len(choices[0].operators), parse.MaxAtoms)
	}
	best, origin := expand(sites, choices[0].operators, s.Cell), choices[0].origin
	for _, c := range choices[1:] {
		if e := expand(sites, c.operators, s.Cell); slices.Compare(e.doubts(s.Cell, stated), best.doubts(s.Cell, stated)) < 0 {
			best, origin = e, c.origin
		}
	}
	if origin != "" {
		s.Warn("the space group has two origin choices and the file names neither; choice %s is used, as it fits the sites best", origin)
	}
	if first, second := best.clash[0], best.clash[1]; first != nil {
		return nil, b.ErrorAt(second.line, "the sites %s (line %d) and %s are on one spot, both fully occupied; give their occupancies, or remove one", first.label, first.line, second.label)
	}
	if len(best.repeated) > 0 {
		s.Warn("sites on the same spot as earlier ones, or their images, are read once: %s", parse.Some(best.repeated, len(best.repeated)))
	}
	return best.images, nil
}

// doubts ranks an expansion, gravest doubt first. A wrong origin makes atoms
// collide, breaks the formula, and moves atoms off their special positions.
func (e expansion) doubts(cell atoms.Cell, stated formula) []int {
	var collisions, conflicts int
	if e.clash[0] != nil {
		collisions++
	}
	neighbors := newNeighbors(e.images, cell)
	for i, a := range e.images {
		if !a.isPartial() && slices.ContainsFunc(neighbors.tooClose(i), func(j int) bool { return !e.images[j].isPartial() }) {
			collisions++
		}
	}
	if found, tolerance := tally(e.images); stated.counts != nil && !stated.matches(found, tolerance, hydrogen) {
		conflicts++
	}
	return []int{min(collisions, 1), conflicts, len(e.images), collisions}
}

// neighbors finds images that cannot both be there.
type neighbors struct {
	images []image
	grid   atoms.Grid
}

func newNeighbors(images []image, cell atoms.Cell) *neighbors {
	const reach = 1.5 // Å
	n := &neighbors{images: images}
	n.grid.Reset(cell, reach, len(images))
	for _, image := range images {
		n.grid.Add(image.position)
	}
	return n
}

// shortestBond is a distance in Å that no bond between two elements gets down to.
func shortestBond(a, b atoms.Element) float64 {
	return max(0.55, 0.6*(a.CovalentRadius()+b.CovalentRadius()))
}

// tooClose lists images that are nearer to image i than any bond is short.
func (n *neighbors) tooClose(i int) (found []int) {
	const most = 256 // no real site is split this often
	n.grid.Near(n.images[i].position, func(j int, distance float64) bool {
		if j != i && distance < shortestBond(n.images[i].element, n.images[j].element) && !slices.Contains(found, j) {
			found = append(found, j)
		}
		return len(found) < most
	})
	return found
}
