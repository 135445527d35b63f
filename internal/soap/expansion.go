package soap

import (
	"soapmap/internal/atoms"
	"soapmap/internal/neighbors"
)

// workspace holds what one thread needs to compute one atom after another.
type workspace struct {
	*Calculator
	list  neighbors.List
	shell neighbors.Shell

	distances, weights, harmonics []float64
	terms                         [atoms.LastElement][]term // by species
	present                       []int                     // the species around the centre, ascending
	coefficients                  []float64                 // of each species present, then their sum

	parts    []part
	spectrum []float64 // the padded arrays of the parts
	squares  [2][wide]float64

	order []int32 // in which the atoms are pooled
	sum   sum

	_ [128]byte // keeps the next thread's workspace off these cache lines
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
		for k, strip := range w.strips {
			start, table := strip.first*harmonicCount, w.table.coefficients[strip.first*(lMax+1)*order:]
			w.expanders[k](dst[start:], src[start:], terms, w.harmonics, table, lMax)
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
	}
	scaling := w.options.RadialScaling
	distances, weights, exponent := w.distances[:n], w.weights[:n], scaling.wholeExponent()
	w.kernels.directions(distances, weights, shell.X, shell.Y, shell.Z, &w.fade, exponent)
	if scaling != nil && exponent == 0 {
		for j, r := range distances {
			weights[j] *= scaling.at(r)
		}
	}
	w.kernels.harmonics(w.harmonics, weights, shell.X, shell.Y, shell.Z, w.recurrence, w.options.LMax)
}

// sortTerms lists the neighbours by species, and the species that are present.
func (w *workspace) sortTerms(elements []atoms.Element, own int) {
	skipped, owners, table, index, terms := w.harmonicCount()-1, w.shell.Atom, w.table, &w.speciesIndex, w.terms[:len(w.species)]
	for j, d := range w.distances[:len(owners)] {
		list := &terms[index[elements[owners[j]]]]
		piece, argument := table.locate(d)
		*list = append(*list, term{j + j&^(wide-1)*skipped, piece, argument})
	}
	w.present = w.present[:0]
	for species := range terms {
		if len(terms[species]) > 0 || species == own {
			w.present = append(w.present, species)
		}
	}
}
