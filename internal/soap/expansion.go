package soap

import (
	"math"
	"math/bits"

	"soapmap/internal/atoms"
	"soapmap/internal/neighbors"
)

// workspace holds what one thread needs to compute one atom after another.
type workspace struct {
	*Calculator
	list  neighbors.List
	shell neighbors.Shell

	distances, weights, harmonics []float64
	terms                         [][]term  // by species
	present                       []int     // the species around the centre, ascending
	coefficients                  []float64 // of each species present, then their sum

	parts    []part
	spectrum []float64 // the padded arrays of the parts
	squares  [2][wide]float64

	order []int32 // in which the atoms are pooled
	sum   sum
}

func newWorkspace(c *Calculator) *workspace {
	return &workspace{Calculator: c, terms: make([][]term, len(c.species))}
}

// expansion returns the coefficients of the i-th species that is present.
func (w *workspace) expansion(i int) []float64 {
	return w.coefficients[i*len(w.nothing):][:len(w.nothing)]
}

// expand computes the coefficients c[a,n,l,m] of the density around an atom.
func (w *workspace) expand(s *atoms.Structure, list *neighbors.List, atom int) error {
	if err := list.Around(&w.shell, atom); err != nil {
		return err
	}
	own := w.speciesIndex[s.Elements[atom]]
	w.evaluateHarmonics()
	w.sortTerms(s.Elements, own)

	reserve(&w.coefficients, (len(w.present)+1)*len(w.nothing))
	lMax, harmonicCount := w.options.LMax, w.harmonicCount()
	for i, species := range w.present {
		dst, src, terms := w.expansion(i), w.nothing, w.terms[species]
		if species == own {
			src = w.centerAlone
		}
		if len(terms) == 0 {
			copy(dst, src)
			continue
		}
		for _, strip := range w.strips {
			start, table := strip.first*harmonicCount, w.table.coefficients[strip.first*(lMax+1)*order:]
			strip.expand(dst[start:], src[start:], terms, w.harmonics, table, lMax)
		}
		w.terms[species] = terms[:0]
	}
	return nil
}

func (w *workspace) evaluateHarmonics() {
	shell := &w.shell
	n := shell.Len()
	if n == 0 {
		return
	}
	if room := n + wide; room > len(w.weights) {
		w.distances, w.weights, w.harmonics = aligned(2*room), aligned(2*room), aligned(2*room*w.harmonicCount())
		for j := range w.weights {
			w.weights[j] = 1
		}
	}
	if scaling := w.options.RadialScaling; scaling != nil {
		for j, x := range shell.X {
			y, z := shell.Y[j], shell.Z[j]
			w.weights[j] = scaling.at(math.Sqrt(x*x + y*y + z*z))
		}
	}
	w.kernels.harmonics(w.harmonics, w.distances[:n], shell.X, shell.Y, shell.Z, w.weights, &w.fade, w.recurrence, w.options.LMax)
}

// sortTerms lists the neighbours by species, and the species that are present.
func (w *workspace) sortTerms(elements []atoms.Element, own int) {
	var seen [2]uint64
	seen[own/64] = 1 << (own % 64)
	lastLane, harmonicCount := w.kernels.lanes-1, w.harmonicCount()
	for j, atom := range w.shell.Atom {
		species := uint(w.speciesIndex[elements[atom]])
		seen[species/64] |= 1 << (species % 64)
		piece, argument := w.table.locate(w.distances[j])
		w.terms[species] = append(w.terms[species], term{j&^lastLane*harmonicCount + j&lastLane, piece, argument})
	}
	w.present = w.present[:0]
	for i, word := range seen {
		for ; word != 0; word &= word - 1 {
			w.present = append(w.present, 64*i+bits.TrailingZeros64(word))
		}
	}
}
