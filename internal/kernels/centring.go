package kernels

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Centring moves a kernel's origin to the mean of the training samples, and
// scales it so that their centred kernel has trace n.
type Centring struct {
	Means   []float64 // of each training sample's kernel with all of them
	Overall float64   // the mean of Means
	Scale   float64   // 0 if the kernel does not tell the samples apart
}

// Centre overwrites the training samples' Gram matrix with its centred and
// scaled form.
func Centre(gram *mat.Dense) Centring {
	n, _ := gram.Dims()
	c := Centring{Means: make([]float64, n)}
	EachRow(gram, func(i int, row []float64) { c.Means[i] = floats.Sum(row) / float64(n) })
	c.Overall = floats.Sum(c.Means) / float64(n)
	if variance := gram.Trace()/float64(n) - c.Overall; variance > 1e-14*math.Abs(c.Overall) {
		c.Scale = 1 / variance
	}
	EachRow(gram, func(i int, row []float64) { c.centreRow(row, c.Means[i]) })
	return c
}

// Apply centres and scales, in place, other samples' kernels with the training
// samples (a row each) and with themselves.
func (c Centring) Apply(rows *mat.Dense, self []float64) {
	EachRow(rows, func(i int, row []float64) {
		mean := floats.Sum(row) / float64(len(row))
		c.centreRow(row, mean)
		self[i] = c.Self(self[i], mean)
	})
}

// Self centres and scales a sample's kernel with itself, given its mean kernel
// with the training samples.
func (c Centring) Self(self, mean float64) float64 {
	return c.Scale * (self - 2*mean + c.Overall)
}

func (c Centring) centreRow(row []float64, mean float64) {
	for j, otherMean := range c.Means[:len(row)] {
		row[j] = c.Scale * (row[j] - (mean + otherMean) + c.Overall)
	}
}
