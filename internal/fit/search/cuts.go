package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
)

// leastCutGroups is the fewest groups that give a held-out error worth showing.
const leastCutGroups = 5

// ResidualsOfCuts deals the groups into cuts, and returns each sample's residual
// under the ridge fitted on the other groups of its own cut. It is NaN where
// these are too few.
func (s Set) ResidualsOfCuts(gram *mat.Dense, lambda float64, cuts int, seed uint64) *mat.Dense {
	n, columns := s.Y.Dims()
	all, scratch := mat.NewDense(n, columns, slices.Repeat([]float64{math.NaN()}, n*columns)), &Scratch{}
	order := rand.New(rand.NewPCG(seed, 0xc075)).Perm(len(s.Groups))
	for cut := 0; cut < cuts && len(order) >= cuts*leastCutGroups; cut++ {
		var members []int
		var groups [][]int
		for _, g := range order[cut*len(order)/cuts : (cut+1)*len(order)/cuts] {
			groups = append(groups, nil)
			for _, i := range s.Groups[g] {
				groups[len(groups)-1], members = append(groups[len(groups)-1], len(members)), append(members, i)
			}
		}
		own := NewSet(nil, kernels.SelectRows(s.Y, members), groups, s.Widths)
		if residuals := own.Residuals(block(gram, members, members), scratch, lambda)[0]; residuals != nil {
			for row, i := range members {
				all.SetRow(i, residuals.RawRowView(row))
			}
		}
	}
	return all
}
