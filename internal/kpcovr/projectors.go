package kpcovr

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/parallel"
	"soapmap/internal/linalg"
)

const (
	// rankCut is the share of the largest eigenvalue or pivot below which one is zero.
	rankCut = 1e-12
	// sweptComponents is how far the curve over the number of components goes, at least.
	sweptComponents = 8
	// sweepTolerance is how exactly the basis holds the axes of the other α.
	sweepTolerance = 1e-8
)

// Settings are the numbers that define a fit.
type Settings struct {
	Alpha      float64 `json:"alpha"`
	Lambda     float64 `json:"regularization"`
	Components int     `json:"components"` // 0 for ridge regression, which makes no map
	Sweep      bool    `json:"sweep"`      // also solve for more components, and at each α of AlphaGrid
	// Unmixed is for PCA and KPCA, whose α is always 1: targets are only regressed on the map.
	Unmixed bool `json:"unmixed"`
	// Ridge makes the model predict with K W, and not with T P_TY.
	Ridge bool `json:"ridge,omitempty"`
	// AlphaOnly makes the sweep leave out the further components.
	AlphaOnly bool `json:"-"`

	alphaOnly bool
}

// AlphaGrid returns α = 0, 0.05, … 1.
func AlphaGrid() []float64 {
	const steps = 20
	grid := make([]float64, steps+1)
	for i := range grid {
		grid[i] = float64(i) / steps
	}
	return grid
}

// Projectors are the fit at one α. They act on a sample's basis coordinates z,
// which are its centred kernel with the training samples times [Q W]: Q spans
// the eigenvectors U of every α, and W holds the ridge weights. The training
// map's axes are orthogonal, so a map of fewer components is the first columns.
type Projectors struct {
	Alpha float64 `json:"alpha"`
	Rank  int     `json:"rank"` // the components from here on are zero

	KernelToLatent  *mat.Dense `json:"-" npz:"kernel_to_latent"`  // P_KT: z to t
	LatentToTargets *mat.Dense `json:"-" npz:"latent_to_targets"` // P_TY; nil without targets
	KernelToOverlap *mat.Dense `json:"-" npz:"kernel_to_overlap"` // z to a row of K_VN Gᵀ
	LatentGram      *mat.Dense `json:"-" npz:"latent_gram"`       // G K_NN Gᵀ
}

// ToMap returns the matrix that takes z to the first k components.
func (p *Projectors) ToMap(k int) *mat.Dense { return columnRange(p.KernelToLatent, 0, k) }

// ToTargets returns P_KT P_TY for k components, or nil without targets.
func (p *Projectors) ToTargets(k int) *mat.Dense {
	if p.LatentToTargets == nil {
		return nil
	}
	return times(p.ToMap(k), p.LatentToTargets.Slice(0, k, 0, width(p.LatentToTargets)).(*mat.Dense))
}

// eigenproblem is a fit in any orthonormal basis of sample space.
type eigenproblem struct {
	order   int
	apply   func(dst, x *mat.Dense) // K x
	targets *mat.Dense              // Y; nil if there is none
	fitted  *mat.Dense              // Ŷ; nil if it is not mixed in
}

// solve returns Q, and the projectors at s.Alpha followed by those of the sweep.
func (e eigenproblem) solve(s Settings) (*mat.Dense, []Projectors, error) {
	mixings, count := []float64{s.Alpha}, s.Components
	if s.Sweep && !s.alphaOnly && !s.AlphaOnly {
		count = max(count, sweptComponents)
	}
	if s.Sweep && e.fitted != nil {
		mixings = append(mixings, AlphaGrid()...)
	}
	space, err := linalg.TopEigen(linalg.EigenProblem{
		N: e.order, Apply: e.apply, Count: min(count, e.order), Update: e.fitted, Mixings: mixings,
	})
	if err != nil {
		return nil, nil, err
	}
	axes := make([]*mat.Dense, len(mixings))
	fits := make([]Projectors, len(mixings))
	for i, alpha := range mixings {
		fits[i].Alpha = alpha
		axes[i], fits[i].Rank = scaledAxes(space.Values[i], space.Vectors[i], count)
	}
	if fits[0].Rank == 0 {
		return nil, nil, ErrSameSamples
	}

	basis := spanOf(space.Vectors, fits)
	var targets, fitted *mat.Dense
	if e.targets != nil {
		targets = inner(space.Q, e.targets)
	}
	if e.fitted != nil {
		fitted = inner(space.Q, e.fitted)
	}
	parallel.For(len(fits), func(_, i int) { fits[i].fill(axes[i], basis, space.H, targets, fitted) })
	return times(space.Q, basis), fits, nil
}

// scaledAxes returns U Λ^(-1/2) with count columns, of which rank are not zero.
func scaledAxes(values []float64, vectors *mat.Dense, count int) (axes *mat.Dense, rank int) {
	axes = mat.NewDense(height(vectors), count, nil)
	for rank < min(count, len(values)) && values[rank] > rankCut*values[0] && values[rank] > 0 {
		for i := range height(vectors) {
			axes.Set(i, rank, vectors.At(i, rank)/math.Sqrt(values[rank]))
		}
		rank++
	}
	return axes, rank
}

// fill sets the matrices from the axes U Λ^(-1/2), the kernel, Y and Ŷ, all in
// the solver's coordinates, and the smaller basis that z refers to.
func (p *Projectors) fill(axes, basis, kernel, targets, fitted *mat.Dense) {
	b, count := width(basis), width(axes)
	inBasis := inner(basis, axes)
	p.LatentGram = inner(axes, times(kernel, axes))
	p.KernelToOverlap = mat.NewDense(b+width(fitted), count, nil)
	p.KernelToOverlap.Copy(inBasis)

	// P_KT = (αI + (1−α) W Ŷᵀ) U Λ^(-1/2)
	p.KernelToLatent = mat.NewDense(b+width(fitted), count, nil)
	p.KernelToLatent.Scale(p.Alpha, p.KernelToOverlap)
	if fitted != nil {
		p.KernelToLatent.Slice(b, b+width(fitted), 0, count).(*mat.Dense).Scale(1-p.Alpha, inner(fitted, axes))
	}
	if targets != nil {
		p.LatentToTargets = inner(axes, targets)
	}
}

// spanOf returns orthonormal columns that span every fit's eigenvectors. They
// are far fewer than the solver needed, and each costs a product with K.
func spanOf(vectors []*mat.Dense, fits []Projectors) *mat.Dense {
	var basis [][]float64
	for i, fit := range fits {
		for j := range fit.Rank {
			v := mat.Col(nil, j, vectors[i])
			for range 2 { // the second pass restores orthogonality
				for _, u := range basis {
					floats.AddScaled(v, -floats.Dot(u, v), u)
				}
			}
			if norm := floats.Norm(v, 2); norm > sweepTolerance {
				floats.Scale(1/norm, v)
				basis = append(basis, v)
			}
		}
	}
	return mat.DenseCopyOf(mat.NewDense(len(basis), len(basis[0]), slices.Concat(basis...)).T())
}
