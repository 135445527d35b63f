package kernels

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Centring moves a kernel's origin to the mean of the training samples, and
// scales it so that their centred kernel has trace n (docs/method.md, Scaling):
//
//	k(x, x′) becomes Scale · (k(x, x′) − m(x) − m(x′) + Overall),
//
// where m(x) is the mean kernel of x with the training samples.
type Centring struct {
	Means   []float64 // of each training sample's kernel with all of them
	Overall float64   // the mean of Means
	Scale   float64   // 0 if the kernel does not tell the samples apart
}

// NewCentring measures the training samples' Gram matrix.
func NewCentring(gram *mat.Dense) Centring {
	n, _ := gram.Dims()
	c := Centring{Means: make([]float64, n)}
	EachRow(gram, func(i int, row []float64) { c.Means[i] = floats.Sum(row) / float64(n) })
	c.Overall = floats.Sum(c.Means) / float64(n)
	if variance := gram.Trace()/float64(n) - c.Overall; variance > 1e-14*math.Abs(c.Overall) {
		c.Scale = 1 / variance
	}
	return c
}

// CentreLower sets the lower triangle of dst to that of the centred and scaled
// Gram matrix. dst may be gram.
func (c Centring) CentreLower(dst, gram *mat.Dense) {
	EachRow(dst, func(i int, row []float64) { c.centreRow(row[:i+1], gram.RawRowView(i), c.Means[i]) })
}

// Apply centres and scales, in place, samples' kernels with the training
// samples, a row each. It returns each row's mean as it was.
func (c Centring) Apply(rows *mat.Dense) []float64 {
	means := make([]float64, rows.RawMatrix().Rows)
	EachRow(rows, func(i int, row []float64) {
		means[i] = floats.Sum(row) / float64(len(row))
		c.centreRow(row, row, means[i])
	})
	return means
}

// Self centres and scales a sample's kernel with itself, given its mean kernel
// with the training samples.
func (c Centring) Self(self, mean float64) float64 {
	return c.Scale * (self - 2*mean + c.Overall)
}

func (c Centring) centreRow(dst, row []float64, mean float64) {
	row = row[:len(dst)]
	for j, otherMean := range c.Means[:len(dst)] {
		dst[j] = c.Scale * (row[j] - (mean + otherMean) + c.Overall)
	}
}
