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

// OfGram returns the novelty of the training samples of a full fit, and the
// held-out novelty of each member of each group in turn.
func (n *Novelty) OfGram(gram *mat.Dense, groups [][]int) (trained, heldOut []float64) {
	trained = make([]float64, height(gram))
	for i := range trained {
		trained[i] = gram.At(i, i)
	}
	members := slices.Concat(groups...)
	if len(members) < len(trained) {
		for _, i := range members {
			heldOut = append(heldOut, trained[i])
		}
		n.ofShared(gram, nil, trained)
		if members != nil {
			_, heldOut = n.heldOut(n.sharedColumns(gram, members, nil), heldOut, groups, nil)
		}
		return trained, heldOut
	}
	self := make([]float64, len(members))
	for k, i := range members {
		self[k] = trained[i]
	}
	seen, heldOut := n.heldOut(n.sharedColumns(gram, members, nil), self, groups, nil)
	for k, i := range members {
		trained[i] = seen[k]
	}
	return trained, heldOut
}

// HeldOutRows returns the model's rows for some scaled training samples, which
// it may overwrite, and their held-out novelty. The groups are runs that cover them.
func (m *Model) HeldOutRows(s *kernels.Samples, groups [][]int) (rows *mat.Dense, novelty []float64) {
	n := m.Novelty
	self := n.Embedding.Kernel.Self(s)
	if !m.sharesRows() {
		_, novelty = n.heldOut(n.Embedding.Rows(s), self, groups, nil)
		return m.Embedding.Rows(s), novelty
	}
	var own [][]int
	for _, group := range groups {
		if s.Additive() { // the landmarks are then sites
			sites := s.Subset(group).Sites()
			own = append(own, n.landmarksOf(n.Embedding.Rows(sites), n.Embedding.Kernel.Self(sites), []int{0, sites.Len()})[0])
		}
	}
	rows = m.Embedding.Rows(s)
	_, novelty = n.heldOut(n.sharedColumns(rows, upTo(s.Len()), m.Embedding.Mean), self, groups, own)
	return rows, novelty
}

// heldOut returns the novelty that groups of training samples have, and that
// which they would have were none of their own members a landmark. rows are the
// kernels of each member of each group in turn with the landmarks, and self those
// with themselves; both are overwritten. With the group's landmarks G, which own
// lists unless it is nil, and w = 1/m + (K + λI)⁻¹k,
//
//	the variance grows by w_Gᵀ (M_GG)⁻¹ w_G, for the M of RidgeHeldOut.
func (n *Novelty) heldOut(rows *mat.Dense, self []float64, groups, own [][]int) (seen, unseen []float64) {
	starts := groupStarts(groups)
	if own == nil {
		own = n.landmarksOf(rows, self, starts)
	}
	seen, m := n.posterior(rows, self), width(rows)
	unseen, v := slices.Clone(seen), n.centredInverse()
	parallel.Ranges(len(groups), 32, func(_, lo, hi int) {
		for g := lo; g < hi; g++ {
			if len(own[g]) == 0 {
				continue
			}
			vOwn, novelty := kernels.SelectRows(v, own[g]), unseen[starts[g]:starts[g+1]]
			w, block := rowProducts(kernels.RowRange(rows, starts[g], starts[g+1]), vOwn), rowProducts(vOwn, vOwn)
			floats.AddConst(1/float64(m), w.RawMatrix().Data)
			if len(own[g]) == m || !linalg.Cholesky(block) {
				floats.Scale(math.NaN(), novelty)
				continue
			}
			whiten(w, block)
			floats.AddScaled(novelty, 1/n.unit(), kernels.SquaredNorms(w))
		}
	})
	return seen, unseen
}

// centredInverse returns v, whose row j is L⁻¹ P e_j, so that M = v vᵀ.
func (n *Novelty) centredInverse() *mat.Dense {
	v := mat.DenseCopyOf(n.factor)
	linalg.InvertLower(v)
	linalg.MirrorLower(v)
	kernels.EachRow(v, func(j int, row []float64) { clear(row[:j]) })
	centreColumns(v)
	return v
}

// rowProducts returns a bᵀ. One dot product needs none of Gemm's packing.
func rowProducts(a, b *mat.Dense) *mat.Dense {
	if height(a)*height(b) == 1 {
		return mat.NewDense(1, 1, []float64{floats.Dot(a.RawRowView(0), b.RawRowView(0))})
	}
	return product(blas.NoTrans, blas.Trans, a, b)
}

// landmarksOf lists, for each run of rows, the landmarks at no distance from one of them.
func (n *Novelty) landmarksOf(rows *mat.Dense, self []float64, starts []int) [][]int {
	own := make([][]int, len(starts)-1)
	parallel.For(len(own), func(_, g int) {
		for member := starts[g]; member < starts[g+1]; member++ {
			for j, k := range rows.RawRowView(member) {
				if n.centring.Scale*(self[member]+n.self[j]-2*k) < 1e-11 && !slices.Contains(own[g], j) {
					own[g] = append(own[g], j)
				}
			}
		}
	})
	return own
}
