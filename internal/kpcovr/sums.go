package kpcovr

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
)

// Sums are all that a fit in feature space needs of its training samples. They
// add up over batches and over machines.
type Sums struct {
	Count   int
	Rows    []float64  // the column sums of Φ
	Scatter *mat.Dense // the lower triangle of ΦᵀΦ
	Cross   *mat.Dense // ΦᵀY; nil without targets
}

func (s *Sums) allocate(features, targets int) {
	if s.Count > 0 {
		return
	}
	s.Rows, s.Scatter = make([]float64, features), linalg.NewMatrix(features, features)
	if targets > 0 {
		s.Cross = linalg.NewMatrix(features, targets)
	}
}

// Accumulate adds a batch of training samples, which it overwrites, and their
// scaled targets to sums. Whitening comes first, since K_nmᵀ K_nm would square
// the condition number.
func (f *FeatureSpace) Accumulate(sums *Sums, batch *kernels.Samples, y *mat.Dense) {
	f.Embedding.Scaling.Apply(batch.X)
	phi := f.features(batch)
	sums.allocate(width(phi), width(y))
	sums.Count += height(phi)
	floats.Add(sums.Rows, columnSums(phi))
	linalg.Syrk(blas.Trans, 1, phi, 1, sums.Scatter)
	if y != nil {
		linalg.Gemm(blas.Trans, blas.NoTrans, 1, phi, y, 1, sums.Cross)
	}
}

// Add takes in the sums over other samples.
func (s *Sums) Add(other *Sums) {
	if other.Count == 0 {
		return
	}
	s.allocate(len(other.Rows), width(other.Cross))
	s.Count += other.Count
	floats.Add(s.Rows, other.Rows)
	s.Scatter.Add(s.Scatter, other.Scatter)
	if s.Cross != nil {
		s.Cross.Add(s.Cross, other.Cross)
	}
}

// standardise turns the sums into those of centred features whose mean squared
// length is 1. ΦᵀY needs no centring, as Y is centred.
func (s *Sums) standardise() (mean []float64, scale float64, err error) {
	n, uncentred := float64(s.Count), s.Scatter.Trace()
	mean = floats.ScaleTo(make([]float64, len(s.Rows)), 1/n, s.Rows)
	trace := uncentred - n*floats.Dot(mean, mean)
	if err := checkFinite(trace); err != nil {
		return nil, 0, err
	}
	if trace <= 1e-14*uncentred {
		return nil, 0, ErrSameSamples
	}
	scale = math.Sqrt(n / trace)
	kernels.EachRow(s.Scatter, func(i int, row []float64) {
		floats.AddScaled(row[:i+1], -s.Rows[i], mean[:i+1])
		floats.Scale(n/trace, row[:i+1])
	})
	linalg.MirrorLower(s.Scatter)
	if s.Cross != nil {
		s.Cross.Scale(scale, s.Cross)
	}
	return mean, scale, nil
}
