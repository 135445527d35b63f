package kpcovr

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
)

// The landmarks are bounded, so that neither a model file nor the cost of a
// projection grows with the square of the data.
const (
	noveltyLandmarks  = 1000
	noveltyRows       = 4000 // of additive landmarks
	noveltyCandidates = 6000
)

// Novelty says how far samples are from the training data: the posterior
// variance k(x,x) − kᵀ(K + λI)⁻¹k of the centred kernel on some landmarks. For a
// linear model it is that over λ, which is the leverage xᵀ(XᵀX + λI)⁻¹x.
type Novelty struct {
	Embedding *Embedding `json:"embedding"`
	Lambda    float64    `json:"regularization"`

	centring kernels.Centring
	factor   *mat.Dense
}

// NewNovelty picks landmarks among the training samples by farthest point sampling.
func NewNovelty(t Training, kernel kernels.Kernel, lambda float64, seed uint64) *Novelty {
	n := t.Samples.Len()
	candidates := t.Samples
	if n > noveltyCandidates {
		candidates = t.Samples.Subset(kernels.Random.Pick(kernels.RowRange(t.Samples.X, 0, n), noveltyCandidates, seed))
	}
	if n > noveltyLandmarks || candidates.Rows() > noveltyRows {
		picked := kernel.Pick(candidates.Pool(candidates.X), kernels.FPS, noveltyLandmarks, seed)
		candidates = candidates.Subset(candidates.Within(picked, noveltyRows, 2))
	}
	return &Novelty{
		Embedding: &Embedding{Scaling: t.Scaling, Kernel: kernel, Landmarks: candidates},
		Lambda:    max(lambda, 1e-10*float64(candidates.Len())),
	}
}

// Of returns the novelty of each sample, and leaves s as it is.
func (n *Novelty) Of(s *kernels.Samples) ([]float64, error) {
	if err := n.prepare(); err != nil {
		return nil, err
	}
	scaled := *s
	scaled.X = mat.DenseCopyOf(s.X)
	n.Embedding.Scaling.Apply(scaled.X)
	rows := n.Embedding.Rows(&scaled)
	means := n.centring.Apply(rows)
	whiten(rows, n.factor)

	novelty := n.Embedding.Kernel.Self(&scaled)
	for i, explained := range kernels.SquaredNorms(rows) {
		novelty[i] = max(0, n.centring.Self(novelty[i], means[i])-explained)
		if n.Embedding.Kernel.Type == kernels.Linear {
			novelty[i] /= n.Lambda
		}
	}
	return novelty, nil
}

// prepare factorises on first use, which is quicker than storing the factor.
func (n *Novelty) prepare() error {
	if n.factor != nil {
		return nil
	}
	gram := n.Embedding.Kernel.Gram(n.Embedding.Landmarks)
	n.centring = kernels.NewCentring(gram)
	n.centring.CentreLower(gram, gram)
	addToDiagonal(gram, n.Lambda)
	if !linalg.Cholesky(gram) {
		return errNotPositive(n.Lambda)
	}
	n.factor = gram
	return nil
}
