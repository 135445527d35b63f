// Package neighbors finds the atoms within a cutoff of each other, periodic
// images included, in time and memory that are linear in the number of atoms.
package neighbors

import (
	"slices"
	"sync"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
)

// The limits beyond which a structure is refused.
const (
	MaxNeighbors  = 20_000 // per atom
	MaxCoordinate = 1e9    // Å
)

const (
	// margin widens bins and the skin of images, in Å, by more than the
	// rounding of any coordinate.
	margin = 1e-5
	// shortest is the length, in Å, given to the vector between atoms on one
	// spot, so that it has a direction. The readers decide whether to allow them.
	shortest = 1e-14
	// Trying all points beats sorting them if either they or the atoms are few.
	fewPoints, fewAtoms = 1400, 16
)

// List is the cell list of one structure. The zero value is ready for Build,
// and a List that is built again reuses its memory.
type List struct {
	structure *atoms.Structure
	cutoff    float64
	centers   []atoms.Vec // the atoms, wrapped into the cell
	order     []int32     // the atoms by element
	images    Points
	sorted    Points  // images by bucket, if they are binned
	places    []int32 // of the centres among the points
	grid      grid
	binned    bool
}

// Build prepares the list for a structure and a positive cutoff.
func (l *List) Build(s *atoms.Structure, cutoff float64) error {
	l.structure, l.cutoff, l.binned = s, cutoff, false
	cell, ok := newLattice(s.Cell)
	if !ok {
		return fault.Input("%s: the cell is flat: its periodic vectors are zero or not independent; check the cell and its periodicity", s.Where())
	}
	l.centers = append(l.centers[:0], s.Positions...)
	for i := range l.centers {
		position := &l.centers[i]
		if !(dot(position, position) <= MaxCoordinate*MaxCoordinate) {
			return fault.Input("%s: atom %d is at %v; positions must be within %g Å of the origin", s.Where(), i, *position, MaxCoordinate)
		}
		cell.wrap(position)
	}
	l.order, l.places = byElement(l.order, s.Elements), sized(l.places, s.Len())
	if s.Len() == 0 {
		l.images.resize(0)
		return nil
	}
	reach := cell.reach(l.centers, cutoff+margin)
	// A cell that is thin along one axis has many images even at a low density.
	images, neighbors := cell.estimate(s.Len(), reach, cutoff)
	if !(neighbors <= MaxNeighbors && images <= float64(100*(s.Len()+MaxNeighbors))) {
		return l.crowded()
	}
	l.images.resize(s.Len()) // the least room that is needed, taken at once
	cell.images(&l.images, l.places, l.centers, l.order, reach)
	if l.binned = l.images.Len() > fewPoints && s.Len() > fewAtoms; l.binned {
		l.grid.layOut(cell.bounds(reach), l.images.Len(), cutoff+margin)
		l.grid.sort(&l.sorted, &l.images, l.places)
	}
	return nil
}

func (l *List) crowded() error {
	return fault.Input("%s: an atom has more than %d neighbours within %g Å; check that the cell and positions are in Å (not metres or nm), or lower the cutoff",
		l.structure.Where(), MaxNeighbors, l.cutoff)
}

// SpatialOrder appends the atoms to dst so that near ones follow each other.
// Visiting a large structure in this order keeps its points in the cache.
func (l *List) SpatialOrder(dst []int32) []int32 {
	if !l.binned {
		return append(dst, l.order...)
	}
	for place, atom := range l.sorted.Atom {
		if int(l.places[atom]) == place {
			dst = append(dst, atom)
		}
	}
	return dst
}

// Shell holds the vectors from an atom to its neighbours. The zero value is
// ready for use.
type Shell struct {
	Points
	found []int32
}

// Around overwrites dst with the neighbours of an atom that are nearer than the
// cutoff, in an order that depends on the structure alone; in a small one it is by
// element. Calls may run at the same time.
func (l *List) Around(dst *Shell, atom int) error {
	var room [maxSpans]span
	center := l.centers[atom]
	points, spans := &l.images, append(room[:0], span{0, int32(l.images.Len())})
	if l.binned {
		points, spans = &l.sorted, l.grid.near(room[:0], center)
	}
	candidates := 0
	for _, s := range spans {
		candidates += int(s.end - s.first)
	}
	dst.found = sized(dst.found, candidates+Slack)
	count := within(dst.found, points.X, points.Y, points.Z, spans, (*[3]float64)(&center), l.cutoff*l.cutoff)
	if count-1 > MaxNeighbors {
		return l.crowded()
	}

	found := dst.found[:count]
	if i := slices.Index(found, l.places[atom]); i >= 0 {
		found = append(found[:i], found[i+1:]...)
	}
	dst.gather(points, found, &center)
	return nil
}

// gather overwrites p with the vectors from center to some points of src.
func (p *Points) gather(src *Points, indices []int32, center *atoms.Vec) {
	p.resize(len(indices))
	cx, cy, cz := center[0], center[1], center[2]
	// Slices of one length spare the loop all checks of bounds but one.
	n, size := len(indices), src.Len()
	xs, ys, zs, owners := p.X[:n], p.Y[:n], p.Z[:n], p.Atom[:n]
	fromX, fromY, fromZ, fromAtom := src.X[:size], src.Y[:size], src.Z[:size], src.Atom[:size]
	for i, j := range indices {
		x, y, z := fromX[j]-cx, fromY[j]-cy, fromZ[j]-cz
		if x*x+y*y+z*z < shortest*shortest {
			x = shortest
		}
		xs[i], ys[i], zs[i], owners[i] = x, y, z, fromAtom[j]
	}
}

// scratch is the memory of a call of Each. For a small structure, allocating it
// would take as long as the search, so it is kept, up to pooledAtoms.
type scratch struct {
	list  List
	shell Shell
}

const pooledAtoms = 10_000

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// Each calls visit for every atom i, in order, and every atom or periodic image
// j that is nearer than the cutoff, with the vector from i to j. So each pair is
// visited from both ends.
func Each(s *atoms.Structure, cutoff float64, visit func(i, j int, vector atoms.Vec)) error {
	room := scratches.Get().(*scratch)
	if s.Len() <= pooledAtoms {
		defer scratches.Put(room)
	}
	list, shell := &room.list, &room.shell
	if err := list.Build(s, cutoff); err != nil {
		return err
	}
	for i := range s.Len() {
		if err := list.Around(shell, i); err != nil {
			return err
		}
		for k, j := range shell.Atom {
			visit(i, int(j), shell.At(k))
		}
	}
	return nil
}
