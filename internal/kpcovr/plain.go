package kpcovr

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Plain is a fit as the paper writes it: every matrix is formed, and every
// decomposition is a full one. It shares no step with the fast routes, and is
// there to be read and to test them by. N are the training samples, V any others.
type Plain struct {
	K       *mat.Dense // K_NN, centred and scaled
	W, YHat *mat.Dense // the ridge weights, and Ŷ
	KTilde  *mat.Dense // K̃
	PKT, T  *mat.Dense // P_KT, and the training map; that of V is K_VN P_KT
	PTY     *mat.Dense // P_TY; the prediction is T P_TY
}

// FitPlain fits KPCovR with the given number of components to a centred, scaled
// kernel k and scaled targets y (docs/method.md, Models). It is PCovR for K = XXᵀ,
// sparse KPCovR for K = PlainNystrom, and KPCA at α = 1.
func FitPlain(k, y *mat.Dense, alpha, lambda float64, components int) *Plain {
	p, i := &Plain{K: k}, eye(height(k))

	// W = (K + λI)⁻¹ Y,  Ŷ = K W
	p.W = mul(pseudoInverse(mix(1, k, lambda, i)), y)
	p.YHat = mul(k, p.W)

	// K̃ = αK + (1−α) ŶŶᵀ ≈ U Λ Uᵀ
	p.KTilde = mix(alpha, k, 1-alpha, mul(p.YHat, p.YHat.T()))
	u, invSqrtLambda := eigenPower(p.KTilde, components, -0.5)

	// P_KT = (αI + (1−α) W Ŷᵀ) U Λ^(-1/2),  T = K P_KT
	p.PKT = mul(mix(alpha, i, 1-alpha, mul(p.W, p.YHat.T())), u, invSqrtLambda)
	p.T = mul(k, p.PKT)

	// P_TY = (TᵀT)⁻¹ Tᵀ Y
	p.PTY = mul(p.g(), y)
	return p
}

// g returns G = (TᵀT)⁻¹ Tᵀ.
func (p *Plain) g() *mat.Dense { return mul(pseudoInverse(mul(p.T.T(), p.T)), p.T.T()) }

// Losses returns those of v samples, from their centred, scaled kernels and their
// scaled targets (docs/method.md, Losses).
func (p *Plain) Losses(kVV, kVN, yV *mat.Dense) Losses {
	v, tV, g := float64(height(yV)), mul(kVN, p.PKT), p.g()

	// loss_proj = Tr[K_VV − 2 K_VN Gᵀ T_Vᵀ + T_V G K_NN Gᵀ T_Vᵀ] / v
	losses := Losses{Proj: (kVV.Trace() - 2*mul(kVN, g.T(), tV.T()).Trace() + mul(tV, g, p.K, g.T(), tV.T()).Trace()) / v}

	// loss_regr = |Y_V − T_V P_TY|² / v, by target
	residuals := mix(1, yV, -1, mul(tV, p.PTY))
	for j := range width(yV) {
		losses.Regr = append(losses.Regr, mat.Dot(residuals.ColView(j), residuals.ColView(j))/v)
	}
	return losses
}

// PlainCentred centres and scales the kernel among some samples, of which the first n
// are the training samples (docs/method.md, Scaling). With C taking off their mean,
//
//	K becomes C K Cᵀ, times the number that gives K_NN the trace n.
func PlainCentred(k *mat.Dense, n int) *mat.Dense {
	c := eye(height(k))
	for i := range height(c) {
		floats.AddConst(-1/float64(n), c.RawRowView(i)[:n])
	}
	centred := mul(c, k, c.T())
	centred.Scale(float64(n)/mat.Trace(centred.Slice(0, n, 0, n)), centred)
	return centred
}

// PlainNystrom returns the kernel of a sparse fit with the active samples M:
//
//	K = ΦΦᵀ,  Φ = K_NM U_M Λ_M^(-1/2),  K_MM = U_M Λ_M U_Mᵀ.
func PlainNystrom(kNM, kMM *mat.Dense) *mat.Dense {
	u, invSqrtLambda := eigenPower(kMM, height(kMM), -0.5)
	phi := mul(kNM, u, invSqrtLambda)
	return mul(phi, phi.T())
}

// eigenPower returns the top count eigenvectors U of a symmetric matrix, and Λ to
// a power. That is zero where an eigenvalue is below rankCut of the first.
func eigenPower(a *mat.Dense, count int, power float64) (u *mat.Dense, lambda *mat.DiagDense) {
	var eigen mat.EigenSym
	var vectors mat.Dense
	n := height(a)
	eigen.Factorize(mat.NewSymDense(n, mat.DenseCopyOf(a).RawMatrix().Data), true)
	eigen.VectorsTo(&vectors)
	ascending := eigen.Values(nil)
	u, lambda = mat.NewDense(n, count, nil), mat.NewDiagDense(count, nil)
	for j := range min(count, n) {
		if value := ascending[n-1-j]; value > rankCut*ascending[n-1] {
			u.SetCol(j, mat.Col(nil, n-1-j, &vectors))
			lambda.SetDiag(j, math.Pow(value, power))
		}
	}
	return u, lambda
}

func pseudoInverse(a *mat.Dense) *mat.Dense {
	u, inverse := eigenPower(a, height(a), -1)
	return mul(u, inverse, u.T())
}

func mul(factors ...mat.Matrix) *mat.Dense {
	var m mat.Dense
	m.Product(factors...)
	return &m
}

// mix returns sA + tB.
func mix(s float64, a *mat.Dense, t float64, b *mat.Dense) *mat.Dense {
	var m mat.Dense
	m.Apply(func(i, j int, value float64) float64 { return s*value + t*b.At(i, j) }, a)
	return &m
}
