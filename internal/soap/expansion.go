package soap

import (
	"soapmap/internal/atoms"
	"soapmap/internal/neighbors"
)

// workspace holds what one thread needs to compute one atom after another.
type workspace struct {
	*Calculator
	list   neighbors.List
	shell  neighbors.Shell
	sorted sortedShell

	distances, weights, harmonics []float64
	terms                         []term

	coefficients []float64 // of each species present, then their sum

	parts    []part
	spectrum []float64 // the padded arrays of the parts
	squares  []float64 // of the entries that count once, then twice; a wide vector each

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
	w.sorted.sort(&w.shell, s.Elements, w.Calculator, own)
	w.makeTerms()

	reserve(&w.coefficients, (len(w.sorted.present)+1)*len(w.nothing))
	lMax, harmonicCount, first := w.options.LMax, w.harmonicCount(), 0
	for i, species := range w.sorted.present {
		dst, src, terms := w.expansion(i), w.nothing, w.terms[first:w.sorted.ends[species]]
		if first += len(terms); species == own {
			src = w.centerAlone
		}
		if len(terms) == 0 {
			copy(dst, src)
			continue
		}
		for k := range w.strips {
			strip := &w.strips[k]
			start, table := strip.first*harmonicCount, w.table.coefficients[strip.first*(lMax+1)*order:]
			strip.expand(dst[start:], src[start:], terms, w.harmonics, table, lMax)
		}
	}
	return nil
}

// makeTerms evaluates the neighbours' harmonics, and finds their pieces of the table.
func (w *workspace) makeTerms() {
	n, x, y, z := w.shell.Len(), w.sorted.x, w.sorted.y, w.sorted.z
	if n == 0 {
		return
	}
	if n+wide > len(w.terms) {
		room := 2 * (n + wide)
		w.distances, w.weights, w.harmonics = aligned(room), aligned(room), aligned(room*w.harmonicCount())
		w.terms = make([]term, room)
	}
	scaling := w.options.RadialScaling
	distances, weights, exponent := w.distances[:n], w.weights[:n], scaling.wholeExponent()
	w.kernels.directions(distances, weights, x, y, z, &w.fade, exponent)
	if scaling != nil && exponent == 0 {
		for j, r := range distances {
			weights[j] *= scaling.at(r)
		}
	}
	terms, table, skipped := w.terms[:n], *w.table, w.harmonicCount()-1
	for j, d := range distances {
		piece, argument := table.locate(d)
		terms[j] = term{j + j&^(wide-1)*skipped, piece, argument}
	}
	w.kernels.harmonics(w.harmonics, weights, x, y, z, w.recurrence, w.options.LMax)
}
