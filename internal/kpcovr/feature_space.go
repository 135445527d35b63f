package kpcovr

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
)

// FeatureSpace gives samples explicit features Φ, in which a fit needs only
// sums over batches: their own for a linear model, or Nyström features.
type FeatureSpace struct {
	// Embedding's mean is an estimate, which keeps the sums from losing digits.
	Embedding *Embedding
	// Whitening is L, with K_mm = L Lᵀ and Φ = K_nm L⁻ᵀ; nil for a linear model.
	Whitening *mat.Dense
}

// LinearSpace is that of the scaled features themselves.
func LinearSpace(scaling Scaling) *FeatureSpace {
	return &FeatureSpace{Embedding: &Embedding{Scaling: scaling, Kernel: kernels.Kernel{Type: kernels.Linear}}}
}

// SparseSpace is the span of the active rows, which are scaled, in the kernel's
// feature space. It leaves out those that lie in the span of the others.
//
//	Φ = K_nm L⁻ᵀ,  K_mm = L Lᵀ,  so that ΦΦᵀ = K_nm K_mm⁻¹ K_mn.
func SparseSpace(scaling Scaling, kernel kernels.Kernel, active *mat.Dense) (*FeatureSpace, error) {
	gram := kernel.Gram(&kernels.Samples{X: active})
	kernels.EachRow(gram, func(_ int, row []float64) { floats.AddConst(kernel.Shift(), row) })
	if err := checkFinite(gram.Trace() * gram.Trace()); err != nil {
		return nil, err
	}
	if gram.Trace() <= 0 {
		return nil, ErrSameSamples
	}
	factor, pivots := linalg.PivotedCholesky(gram, rankCut)
	rank := width(factor)
	landmarks := &kernels.Samples{X: kernels.SelectRows(active, pivots[:rank])}
	return &FeatureSpace{
		Embedding: &Embedding{Scaling: scaling, Kernel: kernel, Landmarks: landmarks},
		Whitening: kernels.RowRange(factor, 0, rank),
	}, nil
}

// CentreOn estimates the mean row from some scaled samples.
func (f *FeatureSpace) CentreOn(s *kernels.Samples) {
	f.Embedding.Mean = nil
	f.Embedding.Mean = columnMeans(f.Embedding.Rows(s))
}

// Gram returns Φ Φᵀ for scaled samples.
func (f *FeatureSpace) Gram(s *kernels.Samples) *mat.Dense {
	f.CentreOn(s)
	return kernels.Kernel{Type: kernels.Linear}.Gram(&kernels.Samples{X: f.features(s)})
}

// features returns Φ for scaled samples, under the terms of Embedding.Rows.
func (f *FeatureSpace) features(s *kernels.Samples) *mat.Dense {
	rows := f.Embedding.Rows(s)
	whiten(rows, f.Whitening)
	return rows
}

func whiten(rows, whitening *mat.Dense) {
	if whitening != nil {
		linalg.Trsm(blas.Right, blas.Trans, whitening, rows)
	}
}

// HeldSamples are whole groups of scaled training samples, with their scaled targets.
type HeldSamples struct {
	Samples *kernels.Samples
	Y       *mat.Dense
	Groups  [][]int // runs that cover the samples in order
}

// Solve fits the samples that sums are over, and overwrites sums. With Φ centred
// and scaled, it gives the fit of SolveFull for K = ΦΦᵀ, from
//
//	C = ΦᵀΦ,  Ŷ = Φ (C + λI)⁻¹ ΦᵀY.
func (f *FeatureSpace) Solve(sums *Sums, targets TargetScaling, settings Settings) (*Solution, error) {
	return f.SolveHoldingOut(sums, targets, settings, nil)
}

// SolveHoldingOut is Solve, and prepares Solution.HeldOut for held, which may be nil.
func (f *FeatureSpace) SolveHoldingOut(sums *Sums, targets TargetScaling, settings Settings, held *HeldSamples) (*Solution, error) {
	mean, scale, err := sums.standardise()
	if err != nil {
		return nil, err
	}
	solution := &Solution{Settings: settings, Whitening: f.Whitening, Scale: scale}
	var weights, axes *mat.Dense
	if sums.Cross != nil && !settings.Unmixed {
		lambda := leastLambda(settings.Lambda, sums.Count)
		factor := mat.DenseCopyOf(sums.Scatter)
		if weights, err = solveRidge(factor, sums.Cross, lambda); err != nil {
			return nil, err
		}
		if held != nil {
			phi := f.features(held.Samples.Subset(slices.Concat(held.Groups...)))
			subtractFromRows(phi, mean)
			phi.Scale(scale, phi)
			solution.ridgeResiduals = featureResiduals(phi, held, factor, weights, sums.Count)
		}
	}
	if settings.Components > 0 {
		if axes, solution.Fits, err = solveScatter(sums, weights, settings); err != nil {
			return nil, err
		}
	}
	solution.ToBasis = sideBySide(axes, weights)
	solution.ToBasis.Scale(scale, solution.ToBasis)

	if f.Whitening != nil { // from Φ back to the embedding's rows
		linalg.Trsm(blas.Left, blas.Trans, f.Whitening, solution.ToBasis)
		mean = times(f.Whitening, mat.NewDense(len(mean), 1, mean)).RawMatrix().Data
	}
	embedding := *f.Embedding
	if embedding.Mean != nil {
		floats.Add(mean, embedding.Mean)
	}
	embedding.Mean = mean
	solution.finish(&embedding, targets)
	return solution, nil
}

// solveScatter returns Φᵀ Q and the projectors. With ΦᵀΦ = L Lᵀ, the columns of
// Φ L⁺ᵀ are an orthonormal basis in which K is LᵀL, Ŷ is Lᵀ w and Y is L⁺ ΦᵀY.
func solveScatter(sums *Sums, weights *mat.Dense, settings Settings) (*mat.Dense, []Projectors, error) {
	factor, pivots := linalg.PivotedCholesky(sums.Scatter, rankCut)
	rank := width(factor)
	kTilde := modifiedKernel{order: rank, timesK: func(dst, x *mat.Dense) {
		linalg.Gemm(blas.Trans, blas.NoTrans, 1, factor, times(factor, x), 0, dst)
	}}
	if weights != nil {
		kTilde.yHat = inner(factor, kernels.SelectRows(weights, pivots))
	}
	if sums.Cross != nil {
		kTilde.y = kernels.SelectRows(sums.Cross, pivots[:rank])
		linalg.Trsm(blas.Left, blas.NoTrans, kernels.RowRange(factor, 0, rank), kTilde.y)
	}
	q, fits, err := kTilde.fit(settings)
	if err != nil {
		return nil, nil, err
	}
	pivoted := times(factor, q)
	axes := linalg.NewMatrix(len(pivots), width(q))
	for i, row := range pivots {
		axes.SetRow(row, pivoted.RawRowView(i))
	}
	return axes, fits, nil
}
