package kpcovr

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Moments are sums over a set of samples, from which the losses follow for
// every α and every number of components. They add up over batches.
type Moments struct {
	Count    int
	Variance float64    // Tr K_VV
	Products *mat.Dense // [Z Y]ᵀ [Z Y]
}

// NewMoments sums over samples with basis coordinates z, scaled targets y (or
// nil) and centred kernels with themselves.
func NewMoments(z, y *mat.Dense, self []float64) Moments {
	joined := sideBySide(z, y)
	return Moments{Count: height(z), Variance: floats.Sum(self), Products: inner(joined, joined)}
}

// Add takes in the sums over other samples.
func (m *Moments) Add(other Moments) {
	switch {
	case other.Count == 0:
		return
	case m.Count == 0:
		m.Products = mat.DenseCopyOf(other.Products)
	default:
		m.Products.Add(m.Products, other.Products)
	}
	m.Count += other.Count
	m.Variance += other.Variance
}

// Losses are those of a set of samples, in scaled units.
type Losses struct {
	Regr []float64 // by target
	Proj float64
}

// Total returns loss_regr + loss_proj, which α* minimises.
func (l Losses) Total() float64 { return floats.Sum(l.Regr) + l.Proj }

// Losses returns those of the map T_V that p gives with k components, for the
// v samples V and G = (TᵀT)⁻¹Tᵀ of the training samples N (docs/method.md, Losses):
//
//	loss_regr = |Y_V − T_V P_TY|² / v
//	loss_proj = Tr[K_VV − 2 K_VN Gᵀ T_Vᵀ + T_V G K_NN Gᵀ T_Vᵀ] / v
func (m Moments) Losses(p *Projectors, k int) Losses {
	b := height(p.PKT)
	zToMap := p.ToMap(k)
	zTimesMap := times(m.Products.Slice(0, b, 0, b).(*mat.Dense), zToMap) // ZᵀT
	overlap := mat.Trace(inner(columnRange(p.KernelToOverlap, 0, k), zTimesMap))
	rebuilt := mat.Trace(inner(p.LatentGram.Slice(0, k, 0, k).(*mat.Dense), inner(zToMap, zTimesMap)))
	return Losses{
		Regr: m.regression(p.ToTargets(k)),
		Proj: max(0, m.Variance-2*overlap+rebuilt) / float64(m.Count),
	}
}

// regression returns |y − Z w|² / v for each target y and column w of zToTargets.
func (m Moments) regression(zToTargets *mat.Dense) []float64 {
	losses := make([]float64, width(zToTargets))
	for j := range losses {
		residual := mat.NewVecDense(height(m.Products), nil)
		for i := range height(zToTargets) {
			residual.SetVec(i, -zToTargets.At(i, j))
		}
		residual.SetVec(height(zToTargets)+j, 1)
		losses[j] = max(0, mat.Inner(residual, m.Products, residual)) / float64(m.Count)
	}
	return losses
}
