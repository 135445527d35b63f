package kpcovr

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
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
	Embedding *Embedding `json:"embedding"`
	Lambda    float64    `json:"regularization"`
	// Shared gives the landmarks' places among those of the model, whose kernel
	// rows then serve here too. It is nil if they are not among them.
	Shared []int `json:"-"`

	centring kernels.Centring
	factor   *mat.Dense
	buffer   linalg.Buffer
}

// NewNovelty picks landmarks among the training samples by farthest point sampling.
func NewNovelty(t Training, kernel kernels.Kernel, lambda float64, seed uint64) *Novelty {
	n := t.Samples.Len()
	candidates := t.Samples
	if n > noveltyCandidates {
		candidates = t.Samples.Subset(selection.Random(n, noveltyCandidates, seed))
	}
	if n > NoveltyLandmarks || candidates.Rows() > noveltyRows {
		picked := kernel.Pick(candidates.Pool(candidates.X), kernels.FPS, NoveltyLandmarks, seed)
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
	return n, n.factorise(mat.DenseCopyOf(n.sharedColumns(kernels.SelectRows(gram, picked), nil)))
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
// factor. The methods below need it.
func (n *Novelty) Prepare() error {
	if n.factor != nil {
		return nil
	}
	return n.factorise(n.Embedding.Kernel.Gram(n.Embedding.Landmarks))
}

func (n *Novelty) factorise(gram *mat.Dense) error {
	n.centring = kernels.NewCentring(gram)
	n.centring.CentreLower(gram, gram)
	addToDiagonal(gram, n.Lambda)
	if !linalg.Cholesky(gram) {
		return errNotPositive(n.Lambda)
	}
	n.factor = gram
	return nil
}

// Of returns the novelty of each sample, and leaves s as it is.
func (n *Novelty) Of(s *kernels.Samples) ([]float64, error) {
	if err := n.Prepare(); err != nil {
		return nil, err
	}
	scaled := *s
	scaled.X = mat.DenseCopyOf(s.X)
	n.Embedding.Scaling.Apply(scaled.X)
	return n.OfScaled(&scaled), nil
}

// OfScaled is Of for samples that are scaled.
func (n *Novelty) OfScaled(s *kernels.Samples) []float64 {
	return n.posterior(n.Embedding.Rows(s), n.Embedding.Kernel.Self(s))
}

// OfRows is OfScaled given the samples' kernels with the model's landmarks, less
// mean, which may be nil.
func (n *Novelty) OfRows(s *kernels.Samples, rows *mat.Dense, mean []float64) []float64 {
	const rowsAtOnce = 2048
	self := n.Embedding.Kernel.Self(s)
	for lo := 0; lo < len(self); lo += rowsAtOnce {
		hi := min(lo+rowsAtOnce, len(self))
		n.posterior(n.sharedColumns(kernels.RowRange(rows, lo, hi), mean), self[lo:hi])
	}
	return self
}

func (n *Novelty) sharedColumns(rows *mat.Dense, mean []float64) *mat.Dense {
	offsets := make([]float64, len(n.Shared))
	if mean != nil {
		for j, column := range n.Shared {
			offsets[j] = mean[column]
		}
	}
	own := n.buffer.Shaped(height(rows), len(n.Shared))
	kernels.EachRow(own, func(i int, row []float64) {
		source := rows.RawRowView(i)
		for j, column := range n.Shared {
			row[j] = source[column] + offsets[j]
		}
	})
	return own
}

// posterior turns samples' kernels with themselves into their novelty, and their
// kernels k with the landmarks into L⁻¹k, centred.
func (n *Novelty) posterior(rows *mat.Dense, self []float64) []float64 {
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

// HeldOut returns the novelty that groups of training samples would have, were
// none of their own members a landmark. rows are the kernels of each member of
// each group in turn with the landmarks, and self those with themselves; both
// are overwritten. With the group's landmarks G, and w = 1/m + (K + λI)⁻¹k,
//
//	the variance grows by w_Gᵀ (M_GG)⁻¹ w_G, for the M of RidgeHeldOut.
func (n *Novelty) HeldOut(rows *mat.Dense, self []float64, groups [][]int) []float64 {
	own := n.landmarksOf(rows, self, groups)
	novelty, m := n.posterior(rows, self), width(rows)
	// Row j of v is L⁻¹ P e_j, so M = v vᵀ.
	v := linalg.NewMatrix(m, m)
	kernels.EachRow(v, func(j int, row []float64) {
		floats.AddConst(-1/float64(m), row)
		row[j]++
	})
	whiten(v, n.factor)
	first := 0
	for g, group := range groups {
		if first += len(group); len(own[g]) == 0 {
			continue
		}
		vOwn := kernels.SelectRows(v, own[g])
		w, block := rowProducts(kernels.RowRange(rows, first-len(group), first), vOwn), rowProducts(vOwn, vOwn)
		floats.AddConst(1/float64(m), w.RawMatrix().Data)
		if len(own[g]) == m || !linalg.Cholesky(block) {
			floats.Scale(math.NaN(), novelty[first-len(group):first])
			continue
		}
		whiten(w, block)
		floats.AddScaled(novelty[first-len(group):first], 1/n.unit(), kernels.SquaredNorms(w))
	}
	return novelty
}

// rowProducts returns a bᵀ. One dot product needs none of Gemm's packing.
func rowProducts(a, b *mat.Dense) *mat.Dense {
	if height(a)*height(b) == 1 {
		return mat.NewDense(1, 1, []float64{floats.Dot(a.RawRowView(0), b.RawRowView(0))})
	}
	return product(blas.NoTrans, blas.Trans, a, b)
}

// landmarksOf lists, for each group, the landmarks at no distance from a member.
func (n *Novelty) landmarksOf(rows *mat.Dense, self []float64, groups [][]int) [][]int {
	landmarkSelf, own := n.Embedding.Kernel.Self(n.Embedding.Landmarks), make([][]int, len(groups))
	member := 0
	for g, group := range groups {
		for range group {
			for j, k := range rows.RawRowView(member) {
				if n.centring.Scale*(self[member]+landmarkSelf[j]-2*k) < 1e-11 && !slices.Contains(own[g], j) {
					own[g] = append(own[g], j)
				}
			}
			member++
		}
	}
	return own
}
