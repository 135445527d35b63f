// Package duplicates finds the structures that are the same whatever their
// cell, orientation or order of atoms. Mirror images count as the same.
//
// A structure is reduced to the distances from each atom to its nearest
// neighbours, in order (Widdowson and Kurlin's pointwise distance distribution),
// and those to a few hundred bytes. No entry moves further than twice as far as
// the atoms do, so unlike a space group the result has no jumps.
package duplicates

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/neighbors"
)

// shellEnds cuts an atom's neighbours, nearest first, into shells. The ends are
// not those of the shells of simple lattices, which a strain splits evenly.
var shellEnds = [...]int{1, 2, 3, 5, 7, 10, 13, 17, 21, 26, 32, 39, 47, 56, 66}

const (
	// reach is the distance in Å at which neighbours stop counting. A dense
	// crystal gets less: the radius that holds searched atoms on average.
	reach    = 7.0
	searched = 85
	// elementOffset, in Å, is shared out over the elements and added to the
	// distances to them, so that two orderings of an alloy on one lattice differ.
	elementOffset = 0.7
	// A distance d is stored in steps of 0.01% of d + slack. So one tolerance
	// allows both for noise, which is absolute, and for strain, which is relative.
	stepsPerUnit = 10_000
	slack        = 3.0 // Å
)

// Signature is all that is needed of a structure to find its duplicates. The
// zero value has none.
type Signature struct {
	kind uint64 // a hash of the formula unit and the periodicity
	// sizes holds, by element of the centre and by shell, the least, mean and greatest radius over
	// the atoms. The means alone would not tell two frames of a large cell apart.
	sizes []uint16
	// leeway is how much the least and greatest may move against the mean.
	leeway uint16
}

// Signer makes signatures, one at a time. The zero value is ready for use.
type Signer struct {
	list     neighbors.List
	shell    neighbors.Shell
	unsorted []float64
	sorted   []float64
}

type extent struct{ least, sum, greatest float64 }

func (e *extent) add(x float64) {
	e.least, e.sum, e.greatest = min(e.least, x), e.sum+x, max(e.greatest, x)
}

// Sign returns the signature of s, which is the zero value if s has no atoms or
// is too crowded to have neighbour lists.
func (w *Signer) Sign(s *atoms.Structure) Signature {
	radius := searchRadius(s)
	if s.Len() == 0 || w.list.Build(s, radius) != nil {
		return Signature{}
	}
	formula := newFormula(s)
	shells, finite := len(shellEnds), !s.Cell.IsPeriodic()
	width := shells
	var centroid atoms.Vec
	if finite { // the last place is for the distance from the centroid, which has no limit of reach
		needed, _ := slices.BinarySearch(shellEnds[:], s.Len()-1)
		shells = min(shells, needed+1)
		width = shells + 1
		for _, p := range s.Positions {
			centroid = centroid.Add(p.Scale(1 / float64(s.Len())))
		}
	}
	extents := slices.Repeat([]extent{{least: math.Inf(1)}}, width*formula.centres)
	for i, element := range s.Elements {
		if int(formula.rank[element]) >= formula.centres {
			continue
		}
		if w.list.Around(&w.shell, i) != nil {
			return Signature{}
		}
		own := extents[int(formula.rank[element])*width:][:width]
		distances, first := w.nearest(s, formula, radius), 0
		for k, end := range shellEnds[:shells] {
			var sum float64
			for _, d := range distances[first:end] {
				sum += d
			}
			own[k].add(sum / float64(end-first))
			first = end
		}
		if finite {
			own[shells].add(s.Positions[i].Sub(centroid).Norm())
		}
	}
	sizes := make([]uint16, 0, 3*len(extents))
	scatter := 0
	for k, e := range extents {
		least, greatest := steps(e.least), steps(e.greatest)
		sizes = append(sizes, least, steps(e.sum/float64(formula.counts[k/width])), greatest)
		scatter += int(greatest - least)
	}
	return Signature{kind: formula.hash(s.Cell), sizes: sizes, leeway: leeway(scatter/len(extents), s.Len())}
}

func steps(distance float64) uint16 {
	return uint16(min(math.MaxUint16, math.Round(stepsPerUnit*math.Log(1+distance/slack))))
}

func searchRadius(s *atoms.Structure) float64 {
	if s.Cell.Periodic != [3]bool{true, true, true} {
		return reach
	}
	return min(reach, math.Cbrt(searched*s.Cell.Volume()/float64(s.Len())*3/(4*math.Pi)))
}

// nearest returns the distances in w.shell in ascending order, filled up with
// radius. A counting sort leaves little for the insertion sort to do.
func (w *Signer) nearest(s *atoms.Structure, f *formula, radius float64) []float64 {
	const buckets = 96
	var starts [buckets + 2]int32
	offset, scale := elementOffset/float64(len(f.counts)), buckets/(radius*radius)
	w.unsorted = w.unsorted[:0]
	xs, ys, zs := w.shell.X, w.shell.Y, w.shell.Z
	for k, j := range w.shell.Atom {
		if d := math.Sqrt(xs[k]*xs[k]+ys[k]*ys[k]+zs[k]*zs[k]) + offset*float64(f.rank[s.Elements[j]]); d < radius {
			w.unsorted = append(w.unsorted, d)
			starts[int(d*d*scale)+1]++
		}
	}
	for k := range buckets {
		starts[k+1] += starts[k]
	}
	sorted := slices.Grow(w.sorted[:0], len(w.unsorted))[:len(w.unsorted)]
	for _, d := range w.unsorted {
		bucket := int(d * d * scale)
		sorted[starts[bucket]] = d
		starts[bucket]++
	}
	for i, d := range sorted {
		for ; i > 0 && sorted[i-1] > d; i-- {
			sorted[i] = sorted[i-1]
		}
		sorted[i] = d
	}
	for len(sorted) < shellEnds[len(shellEnds)-1] {
		sorted = append(sorted, radius)
	}
	w.sorted = sorted
	return sorted
}
