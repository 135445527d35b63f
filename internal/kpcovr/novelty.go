package kpcovr

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
	"soapmap/internal/selection"
)

// The landmarks are bounded, so that neither a model file nor the cost of a
// projection grows with the square of the data.
const (
	// NoveltyLandmarks is the most landmarks that novelty is measured from.
	NoveltyLandmarks  = 1000
	noveltyRows       = 4000 // of additive landmarks
	noveltyCandidates = 6000
)

// Novelty says how far samples are from the training data: the posterior
// variance k(x,x) − kᵀ(K + λI)⁻¹k of the centred kernel on some landmarks. For a
// linear model it is that over λ, which is the leverage xᵀ(XᵀX + λI)⁻¹x.
type Novelty struct {
	Embedding *Embedding
	Lambda    float64
	// Shared gives the landmarks' places among those of the model, whose kernel
	// rows then serve here too. It is nil if they are not among them.
	Shared []int
	// Gram is a precomputed kernel among the landmarks, which the table of a
	// projection lacks. It is nil for other kernels, and in a model of version 1.
	Gram *mat.Dense

	self     []float64 // the landmarks' kernels with themselves
	centring kernels.Centring
	factor   *mat.Dense
	buffer   linalg.Buffer
}

// NewNovelty picks at most count landmarks among the training samples by farthest
// point sampling.
func NewNovelty(count int, t Training, kernel kernels.Kernel, lambda float64, seed uint64) *Novelty {
	n := t.Samples.Len()
	candidates := t.Samples
	if n > noveltyCandidates {
		candidates = t.Samples.Subset(selection.Random(n, noveltyCandidates, seed))
	}
	if n > count || candidates.Rows() > noveltyRows {
		picked := kernel.Pick(candidates.Pool(candidates.X), kernels.FPS, count, seed)
		candidates = candidates.Subset(candidates.Within(picked, noveltyRows, 2))
	}
	return newNovelty(&Embedding{Scaling: t.Scaling, Kernel: kernel}, candidates, lambda)
}

func newNovelty(like *Embedding, landmarks *kernels.Samples, lambda float64) *Novelty {
	return &Novelty{
		Embedding: &Embedding{Scaling: like.Scaling, Kernel: like.Kernel, Landmarks: landmarks},
		Lambda:    max(lambda, 1e-10*float64(landmarks.Len())),
	}
}

// NoveltyOfGram is NewNovelty for a full fit, prepared from its Gram matrix.
func NoveltyOfGram(t Training, kernel kernels.Kernel, gram *mat.Dense, lambda float64) (*Novelty, error) {
	picked := upTo(height(gram))
	if len(picked) > NoveltyLandmarks || t.Samples.Rows() > noveltyRows {
		picked = t.Samples.Within(selection.FPSGram(gram, NoveltyLandmarks), noveltyRows, 2)
	}
	n := newNovelty(&Embedding{Scaling: t.Scaling, Kernel: kernel}, t.Samples.Subset(picked), lambda)
	n.Shared = picked
	return n, n.factorise(mat.DenseCopyOf(n.sharedColumns(gram, picked, nil)))
}

// NoveltyOfActive takes the first count of a sparse fit's active samples as its
// landmarks. Pivoting has put the most distinct ones first.
func NoveltyOfActive(active *Embedding, count int, lambda float64) *Novelty {
	picked := upTo(min(count, active.Landmarks.Len()))
	n := newNovelty(active, active.Landmarks.Subset(picked), lambda)
	n.Shared = picked
	return n
}

func upTo(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// Prepare factorises the landmarks' kernel, which is quicker than storing the
// factor. The methods below need it. If that kernel is not to be had, novelty is NaN.
func (n *Novelty) Prepare() error {
	if n.factor != nil {
		return nil
	}
	switch kernel := n.Embedding.Kernel; {
	case n.Gram != nil:
		return n.factorise(mat.DenseCopyOf(n.Gram))
	case kernel.Type == kernels.Precomputed && !isOfFit(kernel.Table):
		return nil
	default:
		return n.factorise(kernel.Gram(n.Embedding.Landmarks))
	}
}

// isOfFit reports whether a table's rows are the same samples as its columns.
func isOfFit(table *kernels.Table) bool {
	return height(table.Values) == width(table.Values) && slices.Equal(table.Self, diagonalOf(table.Values))
}

func diagonalOf(a *mat.Dense) []float64 {
	diagonal := make([]float64, height(a))
	for j := range diagonal {
		diagonal[j] = a.At(j, j)
	}
	return diagonal
}

func (n *Novelty) factorise(gram *mat.Dense) error {
	if n.Embedding.Kernel.Type == kernels.Precomputed {
		n.Gram = mat.DenseCopyOf(gram)
	}
	n.self = diagonalOf(gram)
	n.centring = kernels.NewCentring(gram)
	n.centring.CentreLower(gram, gram)
	addToDiagonal(gram, n.Lambda)
	if !linalg.Cholesky(gram) {
		return errNotPositive(n.Lambda)
	}
	n.factor = gram
	return nil
}

// OfScaled returns the novelty of samples that are scaled, and leaves them as they are.
func (n *Novelty) OfScaled(s *kernels.Samples) []float64 {
	return n.posterior(n.Embedding.Rows(s), n.Embedding.Kernel.Self(s))
}

// OfRows is OfScaled given the samples' kernels with the model's landmarks, less
// mean, which may be nil.
func (n *Novelty) OfRows(s *kernels.Samples, rows *mat.Dense, mean []float64) []float64 {
	return n.ofShared(rows, mean, n.Embedding.Kernel.Self(s))
}

// ofShared turns self into the novelty.
func (n *Novelty) ofShared(rows *mat.Dense, mean, self []float64) []float64 {
	const rowsAtOnce = 2048
	first := 0
	for some := range slices.Chunk(upTo(len(self)), rowsAtOnce) {
		n.posterior(n.sharedColumns(rows, some, mean), self[first:first+len(some)])
		first += len(some)
	}
	return self
}

// sharedColumns returns the kernels of some rows with the landmarks.
func (n *Novelty) sharedColumns(rows *mat.Dense, some []int, mean []float64) *mat.Dense {
	offsets := make([]float64, len(n.Shared))
	if mean != nil {
		for j, column := range n.Shared {
			offsets[j] = mean[column]
		}
	}
	own := n.buffer.Shaped(len(some), len(n.Shared))
	kernels.EachRow(own, func(i int, row []float64) {
		source := rows.RawRowView(some[i])
		for j, column := range n.Shared {
			row[j] = source[column] + offsets[j]
		}
	})
	return own
}

// posterior turns samples' kernels with themselves into their novelty, and their
// kernels k with the landmarks into L⁻¹k, centred.
func (n *Novelty) posterior(rows *mat.Dense, self []float64) []float64 {
	if n.factor == nil {
		floats.Scale(math.NaN(), self)
		return self
	}
	means := n.centring.Apply(rows)
	whiten(rows, n.factor)
	for i, explained := range kernels.SquaredNorms(rows) {
		self[i] = max(0, n.centring.Self(self[i], means[i])-explained) / n.unit()
	}
	return self
}

// unit is the variance that a novelty of 1 stands for.
func (n *Novelty) unit() float64 {
	if n.Embedding.Kernel.Type == kernels.Linear {
		return n.Lambda
	}
	return 1
}

// Spread returns √(posterior variance + λ), to which the error of a prediction
// is taken to be proportional.
func (n *Novelty) Spread(novelty float64) float64 { return math.Sqrt(novelty*n.unit() + n.Lambda) }
