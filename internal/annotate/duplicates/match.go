package duplicates

import (
	"cmp"
	"math"
	"slices"
)

// Tolerance says in words what Matches allows.
const Tolerance = "0.02 Å between bonded atoms and 0.04 Å at 6 Å"

// Tolerances, in the steps of a signature. In a random search of TiO₂, the
// repeats of a relaxation lie within 30, and the nearest polymorphs beyond 90.
const (
	meanTolerance    = 45
	extremeTolerance = 70
	noiseScatter     = 25 // from the least to the greatest over a structure's atoms
	leastLeeway      = 40 // over ln n: what the noise of a relaxation needs
)

// leeway tells two frames of a warm crystal apart, which have like statistics
// though no atom is in the same place. The extremes of n random values vary by
// about their range over 2 ln n, so those of a copy must agree better than that.
func leeway(scatter, n int) uint16 {
	if n < 2 || scatter <= noiseScatter {
		return meanTolerance + extremeTolerance
	}
	logarithm := math.Log(float64(n))
	return uint16(max(leastLeeway/logarithm, 2+float64(scatter)/(2.5*logarithm)))
}

// Matches reports whether two signatures are of the same structure.
func (a Signature) Matches(b Signature) bool {
	if a.kind != b.kind || len(a.sizes) != len(b.sizes) || a.sizes == nil {
		return false
	}
	for k := 0; k < len(a.sizes); k += 3 {
		gap := func(i int) int { return int(a.sizes[k+i]) - int(b.sizes[k+i]) }
		least, mean, greatest := gap(0), gap(1), gap(2)
		if abs(mean) > meanTolerance || max(abs(least), abs(greatest)) > extremeTolerance ||
			max(abs(least-mean), abs(greatest-mean)) > int(max(a.leeway, b.leeway)) {
			return false
		}
	}
	return true
}

func abs(x int) int { return max(x, -x) }

// mostMisses bounds the structures on either side that one of n is compared with
// in vain, which keeps the search linear where very many are nearly alike. Those
// nearest in size come first, so what the bound loses are the loosest matches.
func mostMisses(n int) int { return max(100, min(2000, 20_000_000/max(n, 1))) }

// Find returns for each structure the index of the first that is the same, or
// -1 if it is the first itself. Each duplicate matches that first one, so a slow
// trajectory does not chain into one set.
func Find(signatures []Signature) []int {
	n := len(signatures)
	keys, order := make([]float64, n), make([]int, n)
	for i, s := range signatures {
		order[i] = i
		for _, size := range s.sizes {
			keys[i] += float64(size) / float64(len(s.sizes))
		}
	}
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(signatures[i].kind, signatures[j].kind), cmp.Compare(keys[i], keys[j]), i-j)
	})
	waiting, patience := newChain(order), mostMisses(n)
	first := slices.Repeat([]int{-1}, n)
	for i, s := range signatures {
		if first[i] >= 0 {
			continue
		}
		for _, next := range waiting {
			misses := 0
			for j := next[i]; j >= 0 && misses < patience; j = next[j] {
				if signatures[j].kind != s.kind || max(keys[j]-keys[i], keys[i]-keys[j]) > extremeTolerance {
					break
				}
				if s.Matches(signatures[j]) {
					first[j] = i
					waiting.remove(j)
				} else {
					misses++
				}
			}
		}
		waiting.remove(i)
	}
	return first
}

// chain is a doubly linked list of indices: the one before each and the one
// after it, or -1. A removed index keeps its own links.
type chain [2][]int

func newChain(order []int) chain {
	c := chain{slices.Repeat([]int{-1}, len(order)), slices.Repeat([]int{-1}, len(order))}
	for k := 1; k < len(order); k++ {
		c[0][order[k]], c[1][order[k-1]] = order[k-1], order[k]
	}
	return c
}

func (c chain) remove(i int) {
	before, after := c[0][i], c[1][i]
	if before >= 0 {
		c[1][before] = after
	}
	if after >= 0 {
		c[0][after] = before
	}
}

// Sets turns the result of Find into the sets of two or more, each in ascending
// order, and in the order of their first members.
func Sets(first []int) [][]int {
	members := map[int][]int{}
	for i, f := range first {
		if f >= 0 {
			members[f] = append(members[f], i)
		}
	}
	sets := make([][]int, 0, len(members))
	for f, others := range members {
		sets = append(sets, append([]int{f}, others...))
	}
	slices.SortFunc(sets, func(a, b []int) int { return a[0] - b[0] })
	return sets
}
