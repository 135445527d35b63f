package motifs

import (
	"slices"
	"strings"
	"sync"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
)

// Mark returns, for each name of a descriptor, the atoms of a structure that
// make up its motif, in ascending order. A measure such as the angle strain
// marks the atoms that have more of it than the structure's mean, and the
// density marks none.
func Mark(g *bonds.Graph, names []string) [][]int {
	m := markers.Get().(*marker)
	defer markers.Put(m)
	m.index.reset()
	m.instances, m.atoms = m.instances[:0], m.atoms[:0]
	sums, counts := make([]float64, len(names)), make([]float64, len(names)) // of the measures
	placeOf := func(k key) int { return slices.Index(names, k.name(g.Elements)) }
	var atom int
	m.start(g, slices.ContainsFunc(names, isNumberedName))
	m.found = func(k key, value float64, members []int) {
		place := m.index.place(k, placeOf)
		if place < 0 {
			return
		}
		if k.isMeasure() {
			sums[place], counts[place] = sums[place]+value, counts[place]+1
		}
		m.atoms = append(append(m.atoms, atom), members...)
		m.instances = append(m.instances, instance{place, len(m.atoms), value})
	}
	for atom = range g.Len() {
		m.visit(atom)
	}
	n, first := g.Len(), 0
	marked := make([]bool, len(names)*n)
	for _, one := range m.instances {
		if one.value*counts[one.place] >= sums[one.place]*(1-1e-4) {
			for _, member := range m.atoms[first:one.end] {
				marked[one.place*n+member] = true
			}
		}
		first = one.end
	}
	marks := make([][]int, len(names))
	for k, isMarked := range marked {
		if isMarked {
			marks[k/n] = append(marks[k/n], k%n)
		}
	}
	return marks
}

// marker is the memory that Mark reuses.
type marker struct {
	census
	index     index
	instances []instance
	atoms     []int // of the instances, one after another
}

type instance struct {
	place, end int // among the names, and in marker.atoms
	value      float64
}

var markers = sync.Pool{New: func() any { return &marker{} }}

// knownNames spares Mark from wording the same keys for every structure.
var knownNames sync.Map

func (k key) name(elements []atoms.Element) string {
	if name, ok := knownNames.Load(k); ok {
		return name.(string)
	}
	name := k.words(elements).name
	if !k.isNumbered() {
		knownNames.Store(k, name)
	}
	return name
}

func isNumberedName(name string) bool {
	return strings.HasPrefix(name, "anti_") || strings.HasPrefix(name, "gauche_") || strings.HasPrefix(name, "cis_amide_")
}
