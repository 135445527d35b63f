package kpcovr

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/parallel"
	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
)

// RidgeHeldOut returns W = (K + λI)⁻¹ Y for the centred K, and the residuals
// that each group G of samples has under the ridge fitted without it:
//
//	R_G = (M_GG)⁻¹ W_G,  M = P (K + λI)⁻¹ P,  P = I − 11ᵀ/n.
//
// P makes that fit centre anew. The residuals have a row for each member of each
// group in turn, and are NaN where too little is left to fit on. Y is centred.
// The lower triangle of scratch is overwritten; it may be gram.
func RidgeHeldOut(scratch, gram *mat.Dense, centring kernels.Centring, y *mat.Dense, lambda float64, groups [][]int) (w, residuals *mat.Dense, err error) {
	lambda = leastLambda(lambda, height(gram))
	regularise(scratch, gram, centring, lambda)
	return solveByFactor(scratch, y, lambda, groups)
}

// solveByFactor is RidgeHeldOut for the matrix that regularise left in a.
func solveByFactor(a, y *mat.Dense, lambda float64, groups [][]int) (w, residuals *mat.Dense, err error) {
	if w, err = factorAndSolve(a, y, lambda); err != nil || len(groups) == 0 {
		return w, nil, err
	}
	n := height(a)
	residuals = kernels.SelectRows(w, slices.Concat(groups...))
	block := inverseBlocks(a, groups)
	alongOnes := 1 / (float64(n) * (float64(n) + lambda))
	solveByGroup(residuals, groups, func(g, first int) *mat.Dense {
		m := block(g, first)
		floats.AddConst(-alongOnes, m.RawMatrix().Data)
		return m
	})
	return w, residuals, nil
}

// inverseBlocks returns a function that gives the lower triangle of the block of
// (L Lᵀ)⁻¹ for group g, which follows first members of others. It may overwrite L.
func inverseBlocks(l *mat.Dense, groups [][]int) func(g, first int) *mat.Dense {
	n, members := height(l), slices.Concat(groups...)
	if 3*len(members) < n { // then these columns of L⁻¹ cost less than all of it
		columns := linalg.NewMatrix(len(members), n)
		for row, i := range members {
			columns.Set(row, i, 1)
		}
		whiten(columns, l)
		return func(g, first int) *mat.Dense { return outer(kernels.RowRange(columns, first, first+len(groups[g]))) }
	}
	linalg.InvertLower(l)
	blocks := linalg.InverseBlocks(l, groups)
	return func(g, _ int) *mat.Dense { return blocks[g] }
}

// outer returns a aᵀ.
func outer(a *mat.Dense) *mat.Dense { return product(blas.NoTrans, blas.Trans, a, a) }

// groupStarts gives each group's first row, and last the number of rows, when
// the groups follow one another.
func groupStarts(groups [][]int) []int {
	starts := make([]int, len(groups)+1)
	for g, group := range groups {
		starts[g+1] = starts[g] + len(group)
	}
	return starts
}

// solveByGroup overwrites each group's rows of b with A⁻¹ times them, for the A
// that block gives, or with NaN if that is singular.
func solveByGroup(b *mat.Dense, groups [][]int, block func(g, first int) *mat.Dense) {
	starts := groupStarts(groups)
	parallel.Ranges(len(groups), 16, func(_, lo, hi int) {
		for g := lo; g < hi; g++ {
			a, rows := block(g, starts[g]), kernels.RowRange(b, starts[g], starts[g+1])
			switch {
			case len(groups[g]) == 1 && a.At(0, 0) > 0:
				floats.Scale(1/a.At(0, 0), rows.RawRowView(0))
			case linalg.Cholesky(a):
				linalg.CholeskySolve(a, rows)
			default:
				rows.Scale(math.NaN(), rows)
			}
		}
	})
}

// featureResiduals is RidgeHeldOut in feature space, where ΦᵀΦ + λI = L Lᵀ over
// all n training samples. It overwrites phi, the held samples' centred features.
//
//	R_G = (I − 11ᵀ/n − Φ_G (L Lᵀ)⁻¹ Φ_Gᵀ)⁻¹ (Y_G − Φ_G w)
func featureResiduals(phi *mat.Dense, held *HeldSamples, l, weights *mat.Dense, n int) *mat.Dense {
	residuals := times(phi, weights)
	residuals.Sub(held.Y, residuals)
	whiten(phi, l)
	solveByGroup(residuals, held.Groups, func(g, first int) *mat.Dense {
		m := outer(kernels.RowRange(phi, first, first+len(held.Groups[g])))
		m.Scale(-1, m)
		floats.AddConst(-1/float64(n), m.RawMatrix().Data)
		addToDiagonal(m, 1)
		return m
	})
	return residuals
}

// HeldOut returns the scaled residuals that the model would have on the groups
// that were held out, had it not seen them. z and y have a row for each member
// of each group in turn. A prediction through the components takes the held-out
// Ŷ in place of the fitted one, since a few samples hardly move the axes.
func (s *Solution) HeldOut(z, y *mat.Dense) *mat.Dense {
	z = mat.DenseCopyOf(z)
	if s.ridgeResiduals != nil {
		columnRange(z, width(z)-width(y), width(z)).Sub(y, s.ridgeResiduals)
	}
	residuals := times(z, s.toPredictions())
	residuals.Sub(y, residuals)
	return residuals
}
