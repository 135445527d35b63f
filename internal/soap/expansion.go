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
	ranks []rank // of the shell

	// The neighbours, sorted by species.
	x, y, z, distances, weights, harmonics []float64
	terms                                  []term
	ends                                   [atoms.LastElement]int // of each species among them

	present      []int     // the species around the centre, ascending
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
	w.sortNeighbors(s.Elements, own)
	w.makeTerms()

	reserve(&w.coefficients, (len(w.present)+1)*len(w.nothing))
	lMax, harmonicCount, first := w.options.LMax, w.harmonicCount(), 0
	for i, species := range w.present {
		dst, src, terms := w.expansion(i), w.nothing, w.terms[first:w.ends[species]]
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

// sortNeighbors copies the shell in the order of the species, and lists those
// that are present. The harmonics of neighbours that are expanded together then
// share their cache lines.
func (w *workspace) sortNeighbors(elements []atoms.Element, own int) {
	owners, index, ends := w.shell.Atom, &w.speciesIndex, w.ends[:len(w.species)]
	n := len(owners)
	if n+wide > len(w.x) {
		room := 2 * (n + wide)
		w.x, w.y, w.z, w.distances, w.weights = aligned(room), aligned(room), aligned(room), aligned(room), aligned(room)
		w.harmonics, w.ranks, w.terms = aligned(room*w.harmonicCount()), make([]rank, room), make([]term, room)
	}
	clear(ends)
	for j, atom := range owners {
		species := index[elements[atom]]
		w.ranks[j] = rank{int32(species), int32(ends[species])}
		ends[species]++
	}
	w.present = w.present[:0]
	end := 0
	for species, count := range ends {
		if count > 0 || species == own {
			w.present = append(w.present, species)
		}
		end += count
		ends[species] = end
	}
	w.scatter(w.ranks[:n])
}

// rank counts a neighbour's place from the end of its species.
type rank struct{ species, place int32 }

func (w *workspace) scatter(ranks []rank) {
	n := len(ranks)
	x, y, z, fromX, fromY, fromZ := w.x[:n], w.y[:n], w.z[:n], w.shell.X[:n], w.shell.Y[:n], w.shell.Z[:n]
	for j, r := range ranks {
		place := w.ends[r.species] - 1 - int(r.place)
		x[place], y[place], z[place] = fromX[j], fromY[j], fromZ[j]
	}
}

// makeTerms evaluates the neighbours' harmonics, and finds their pieces of the table.
func (w *workspace) makeTerms() {
	n := w.shell.Len()
	if n == 0 {
		return
	}
	scaling := w.options.RadialScaling
	distances, weights, exponent := w.distances[:n], w.weights[:n], scaling.wholeExponent()
	w.kernels.directions(distances, weights, w.x, w.y, w.z, &w.fade, exponent)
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
	w.kernels.harmonics(w.harmonics, weights, w.x, w.y, w.z, w.recurrence, w.options.LMax)
}
