package dataset

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
)

const (
	// A frame follows from the one before if its atoms have typically moved less
	// than this, in Å: a fraction of any bond.
	longestStep = 0.35
	// In a trajectory, steps add up: its frames lie this many times as far from
	// the first as from each other. Among independent rattled copies they do not.
	leastDrift  = 1.6
	leastFrames = 5
	rounding    = 1e-3 // of a file's coordinates, in Å
	// The movement of a large structure is judged on about this many atoms.
	watchedAtoms = 200
)

// run is a series of successive structures.
type run struct{ first, frames int }

// trajectories finds the runs in which each frame is nearly the one before.
type trajectories struct {
	found        []run
	open         run
	start, last  *atoms.Structure
	steps, drift float64 // summed over the open run
}

func (t *trajectories) add(index int, s *atoms.Structure) {
	if step := movement(t.last, s); step < longestStep {
		t.open.frames++
		t.steps, t.drift = t.steps+step, t.drift+movement(t.start, s)
	} else {
		*t = trajectories{found: t.all(), open: run{index, 1}, start: s}
	}
	t.last = s
}

func (t *trajectories) all() []run {
	if t.open.frames >= leastFrames && t.drift > leastDrift*t.steps && t.drift > rounding*float64(t.open.frames) {
		return append(t.found[:len(t.found):len(t.found)], t.open)
	}
	return t.found
}

// movement returns the median distance that the atoms have moved, which those
// that were wrapped into the cell do not sway. Going along with the cell does not
// count, so a scan of strains is no trajectory. It is infinite between different
// molecules.
func movement(from, to *atoms.Structure) float64 {
	if from == nil || !slices.Equal(from.Elements, to.Elements) {
		return math.Inf(1)
	}
	carried := func(position atoms.Vec) atoms.Vec { return position }
	if periodic := [3]bool{true, true, true}; from.Cell.Periodic == periodic && to.Cell.Periodic == periodic && from.Cell != to.Cell {
		r := from.Cell.Reciprocal()
		carried = func(p atoms.Vec) atoms.Vec {
			return to.Cell.Cartesian(atoms.Vec{p.Dot(r[0]), p.Dot(r[1]), p.Dot(r[2])})
		}
	}
	var distances []float64
	for i := 0; i < to.Len(); i += 1 + to.Len()/watchedAtoms {
		distances = append(distances, to.Positions[i].Sub(carried(from.Positions[i])).Norm())
	}
	slices.Sort(distances)
	return distances[len(distances)/2]
}
