package curate

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/linalg"
	"soapmap/internal/selection"
)

// posterior is the Gaussian process behind a predictor's novelty, given further
// samples besides its landmarks. With Z all of these, its covariance is
//
//	k(x, x′) − k(x, Z) (k(Z, Z) + λI)⁻¹ k(Z, x′),
//
// for the kernel as the landmarks centre it.
type posterior struct {
	kernel   kernels.Kernel
	lambda   float64
	unit     float64              // the variance that a novelty of 1 stands for
	given    []*kernels.Landmarks // Z, the landmarks first
	centring kernels.Centring     // whose Means has one for each of Z
	factor   *mat.Dense
}

func newPosterior(novelty *kpcovr.Novelty, further ...*kernels.Samples) (*posterior, error) {
	e := novelty.Embedding
	p := &posterior{kernel: e.Kernel, lambda: novelty.Lambda, unit: 1, given: []*kernels.Landmarks{kernels.NewLandmarks(e.Landmarks)}}
	if e.Kernel.Type == kernels.Linear {
		p.unit = p.lambda
	}
	gram := novelty.Gram
	if e.Kernel.Type != kernels.Precomputed {
		gram = e.Kernel.Gram(e.Landmarks)
	} else if gram == nil {
		return nil, fault.Input("the model is from an earlier version, which did not keep what novelty needs of a precomputed kernel; fit it again")
	}
	p.centring = kernels.NewCentring(gram)
	size := e.Landmarks.Len()
	for _, s := range further {
		p.given, size = append(p.given, kernels.NewLandmarks(s)), size+s.Len()
	}
	p.factor = linalg.NewMatrix(size, size)
	p.factor.Copy(gram) // the factor reads only the lower triangle, so these rows need no more
	for _, z := range p.given[1:] {
		done := len(p.centring.Means)
		p.centring.Means = append(p.centring.Means, p.rows(kernels.RowRange(p.factor, done, done+z.Len()), z.Samples)...)
	}
	p.centre(p.factor, p.centring.Means, p.centring.Means)
	for i := range size {
		p.factor.Set(i, i, p.factor.At(i, i)+p.lambda)
	}
	if !linalg.Cholesky(p.factor) {
		return nil, fault.Input("the kernel of the known structures is not positive at the model's regularization of %g; fit with a larger one", p.lambda)
	}
	return p, nil
}

// rows overwrites dst with k(s, Z), not centred, and returns each sample's mean
// kernel with the landmarks.
func (p *posterior) rows(dst *mat.Dense, s *kernels.Samples) []float64 {
	column := 0
	for _, z := range p.given {
		p.kernel.Between(dst.Slice(0, s.Len(), column, column+z.Len()).(*mat.Dense), s, z)
		column += z.Len()
	}
	means, m := make([]float64, s.Len()), p.given[0].Len()
	kernels.EachRow(dst, func(i int, row []float64) { means[i] = floats.Sum(row[:m]) / float64(m) })
	return means
}

func (p *posterior) centre(k *mat.Dense, rowMeans, columnMeans []float64) {
	kernels.EachRow(k, func(i int, row []float64) {
		for j, mean := range columnMeans {
			row[j] = p.centring.Scale * (row[j] - (rowMeans[i] + mean) + p.centring.Overall)
		}
	})
}

// variances returns those of samples in units of novelty, their mean kernels with
// the landmarks, and a row L⁻¹k(Z, x) for each.
func (p *posterior) variances(s *kernels.Samples, buffer *linalg.Buffer) (variances, means []float64, explained *mat.Dense) {
	explained = buffer.Shaped(s.Len(), len(p.centring.Means))
	means = p.rows(explained, s)
	p.centre(explained, means, p.centring.Means)
	linalg.Trsm(blas.Right, blas.Trans, p.factor, explained)
	variances = p.kernel.Self(s)
	for i, square := range kernels.SquaredNorms(explained) {
		variances[i] = max(0, p.centring.Self(variances[i], means[i])-square) / p.unit
	}
	return variances, means, explained
}

// field returns the variances of a shortlist's samples, in units of novelty, of
// which up to most may be taken.
func (p *posterior) field(list *shortlist, buffer *linalg.Buffer, most int) selection.Field {
	s := list.samples()
	prior, means, explained := p.variances(s, buffer)
	if p.kernel.Type == kernels.Precomputed {
		return selection.NewVariances(prior, ofCopies(explained, prior), p.lambda, most)
	}
	all := kernels.NewLandmarks(s)
	return selection.NewVariances(prior, func(points []int, lo, hi int) *mat.Dense {
		others, pointMeans := all, make([]float64, len(points))
		if hi-lo < s.Len() {
			others = kernels.NewLandmarks(list.view(lo, hi))
		}
		for k, i := range points {
			pointMeans[k] = means[i]
		}
		k := linalg.NewMatrix(len(points), hi-lo)
		p.kernel.Between(k, s.Subset(points), others)
		p.centre(k, pointMeans, means[lo:hi])
		linalg.Gemm(blas.NoTrans, blas.Trans, -1/p.unit, kernels.SelectRows(explained, points), kernels.RowRange(explained, lo, hi), 1/p.unit, k)
		return k
	}, p.lambda/p.unit, most)
}

// ofCopies is all that is known of the covariance under a precomputed kernel,
// which has no values between new samples: those with the same row are one.
func ofCopies(explained *mat.Dense, prior []float64) selection.Covariance {
	const singlePrecision = 1e-6
	return func(points []int, lo, hi int) *mat.Dense {
		covariance := linalg.NewMatrix(len(points), hi-lo)
		covariance.Apply(func(k, j int, _ float64) float64 {
			a, b := points[k], lo+j
			if math.Abs(prior[a]-prior[b]) > singlePrecision || !floats.EqualApprox(explained.RawRowView(a), explained.RawRowView(b), singlePrecision) {
				return 0
			}
			return (prior[a] + prior[b]) / 2
		}, covariance)
		return covariance
	}
}
