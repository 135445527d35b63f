package kpcovr

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
)

// Training is a set of scaled training samples.
type Training struct {
	Samples *kernels.Samples
	Scaling Scaling
	Y       *mat.Dense // scaled; nil without targets
	Targets TargetScaling
	// HeldOut lists groups of samples whose predictions SolveFull also makes
	// without them, for Solution.HeldOut.
	HeldOut [][]int
}

// SolveFull fits in sample space (docs/method.md, Models):
//
//	W = (K + λI)⁻¹ Y,  Ŷ = K W,  K̃ = αK + (1−α) ŶŶᵀ,  T = K P_KT.
//
// gram is the n×n kernel between the training samples before centring, and is
// overwritten. SolveFull also returns their places on the map.
func SolveFull(t Training, kernel kernels.Kernel, gram *mat.Dense, settings Settings) (*Solution, Placed, error) {
	solution, err := solveGram(gram, t.Y, settings, t.HeldOut)
	if err != nil {
		return nil, Placed{}, err
	}
	if kernel.Type == kernels.Linear {
		// The features are centred already, so the weights can act on them directly.
		solution.ToBasis = inner(t.Samples.X, solution.ToBasis)
		solution.Centring, solution.Scale = nil, 1
		solution.finish(&Embedding{Scaling: t.Scaling, Kernel: kernel}, t.Targets)
		return solution, solution.placeRows(t.Samples.X), nil
	}
	embedding := &Embedding{Scaling: t.Scaling, Kernel: kernel, Landmarks: t.Samples, Mean: solution.Centring.Means}
	solution.finish(embedding, t.Targets)
	subtractFromRows(gram, embedding.Mean)
	return solution, solution.placeRows(gram), nil
}

// SolveGram returns a solution without a model, and leaves gram as it was. Samples
// whose kernels with the training samples are rows have the basis coordinates
// (rows − Centring.Means) ToBasis. For rows that Centring.Apply has centred and
// scaled, that is rows ToBasis / Centring.Scale.
func SolveGram(gram, y *mat.Dense, settings Settings) (*Solution, error) {
	return solveGram(gram, y, settings, nil)
}

func solveGram(gram, y *mat.Dense, settings Settings, heldOut [][]int) (*Solution, error) {
	centring := kernels.NewCentring(gram)
	if err := checkFinite(gram.Trace() * gram.Trace()); err != nil {
		return nil, err
	}
	if centring.Scale == 0 {
		return nil, ErrSameSamples
	}
	solution := &Solution{Settings: settings, Centring: &centring}
	kTilde := modifiedKernel{order: height(gram), y: y}
	var weights, q *mat.Dense
	var err error
	if y != nil && !settings.Unmixed {
		lambda := leastLambda(settings.Lambda, height(gram))
		if weights, solution.ridgeResiduals, err = ridgeWeights(gram, centring, y, lambda, heldOut); err != nil {
			return nil, err
		}
		kTilde.yHat = mat.DenseCopyOf(weights) // Ŷ = K W = Y − λW
		kTilde.yHat.Scale(-lambda, weights)
		kTilde.yHat.Add(kTilde.yHat, y)
	}
	if settings.Components > 0 {
		kTilde.timesK = func(dst, x *mat.Dense) {
			centred := mat.DenseCopyOf(x)
			centreColumns(centred)
			linalg.Gemm(blas.NoTrans, blas.NoTrans, centring.Scale, gram, centred, 0, dst)
			centreColumns(dst)
		}
		if q, solution.Fits, err = kTilde.fit(settings); err != nil {
			return nil, err
		}
	}
	// With centred weights, a row of the kernel needs only centring.Means taken off.
	solution.ToBasis = sideBySide(q, weights)
	centreColumns(solution.ToBasis)
	solution.ToBasis.Scale(centring.Scale, solution.ToBasis)
	return solution, nil
}
