package kpcovr

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
)

// Projectors are the fit at one α. They act on a sample's basis coordinates z,
// which are its centred kernel with the training samples times [Q W]: Q spans
// the eigenvectors U of every α, and W holds the ridge weights. The training
// map's axes are orthogonal, so a map of fewer components is the first columns.
type Projectors struct {
	Alpha float64
	Rank  int // the components from here on are zero

	PKT             *mat.Dense // P_KT: z to t
	PTY             *mat.Dense // P_TY; nil without targets
	KernelToOverlap *mat.Dense // z to a row of K_VN Gᵀ
	LatentGram      *mat.Dense // G K_NN Gᵀ
}

// ToMap returns the matrix that takes z to the first k components.
func (p *Projectors) ToMap(k int) *mat.Dense { return columnRange(p.PKT, 0, k) }

// ToTargets returns P_KT P_TY for k components, or nil without targets.
func (p *Projectors) ToTargets(k int) *mat.Dense {
	if p.PTY == nil {
		return nil
	}
	return times(p.ToMap(k), p.PTY.Slice(0, k, 0, width(p.PTY)).(*mat.Dense))
}

// A spectrum is the top of K̃ at one α, with K, Y and Ŷ, in the coordinates of
// some orthonormal vectors that span U and Ŷ.
type spectrum struct {
	alpha      float64
	rank       int
	axes       *mat.Dense // U Λ^(-1/2), with columns of zeros from rank on
	k, y, yHat *mat.Dense // y is nil without targets, and yHat if it is not mixed in
}

// projectors returns the fit for the basis Q, given in the same coordinates. The
// training map is T = U Λ^(1/2), so G = (TᵀT)⁻¹Tᵀ is the transpose of the axes.
func (s spectrum) projectors(q *mat.Dense) Projectors {
	overlap := mat.NewDense(width(q)+width(s.yHat), width(s.axes), nil)
	overlap.Copy(inner(q, s.axes))
	return Projectors{
		Alpha: s.alpha, Rank: s.rank, PKT: s.pKT(q), PTY: s.pTY(),
		KernelToOverlap: overlap, LatentGram: inner(s.axes, times(s.k, s.axes)),
	}
}

// pKT returns the matrix that gives, when [Q W] is multiplied by it,
//
//	P_KT = (αI + (1−α) W Ŷᵀ) U Λ^(-1/2).
func (s spectrum) pKT(q *mat.Dense) *mat.Dense {
	b, p := width(q), width(s.yHat)
	pkt := mat.NewDense(b+p, width(s.axes), nil)
	kernels.RowRange(pkt, 0, b).Scale(s.alpha, inner(q, s.axes))
	if p > 0 {
		kernels.RowRange(pkt, b, b+p).Scale(1-s.alpha, inner(s.yHat, s.axes))
	}
	return pkt
}

// pTY returns nil without targets, and else
//
//	P_TY = (TᵀT)⁻¹ Tᵀ Y = Λ^(-1/2) Uᵀ Y.
func (s spectrum) pTY() *mat.Dense {
	if s.y == nil {
		return nil
	}
	return inner(s.axes, s.y)
}
