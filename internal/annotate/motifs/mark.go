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
	type instance struct {
		value float64
		atoms []int
	}
	instances, isMeasure := make([][]instance, len(names)), make([]bool, len(names))
	places := map[key]int{}
	var c census
	var atom int
	c.start(g, slices.ContainsFunc(names, isNumberedName))
	c.found = func(k key, value float64, members []int) {
		place, ok := places[k]
		if !ok {
			place = slices.Index(names, k.name(g.Elements))
			places[k] = place
		}
		if place >= 0 {
			isMeasure[place] = k.isMeasure()
			instances[place] = append(instances[place], instance{value, append([]int{atom}, members...)})
		}
	}
	for atom = range g.Len() {
		c.visit(atom)
	}
	marks := make([][]int, len(names))
	for i, all := range instances {
		var mean float64
		for _, one := range all {
			mean += one.value / float64(len(all))
		}
		for _, one := range all {
			if !isMeasure[i] || one.value >= mean*(1-1e-4) {
				marks[i] = append(marks[i], one.atoms...)
			}
		}
		slices.Sort(marks[i])
		marks[i] = slices.Compact(marks[i])
	}
	return marks
}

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
