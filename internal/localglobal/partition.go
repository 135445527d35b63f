// Package localglobal shares a property of whole structures out among their
// atoms. A model with a linear or an additive kernel predicts a structure as the
// mean of what it predicts for each centre alone, and that is the centre's
// contribution.
package localglobal

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

// Shares holds a structure model's predictions for a batch of structures.
type Shares struct {
	Structures *mat.Dense // a row per structure: the mean of its centres' contributions

	sites   *mat.Dense
	rowOf   []int
	offsets []int // of each structure's centres among those of the batch
}

// Partition applies a structure model to each centre of a batch of additive
// samples with mean weights. It overwrites the batch.
func Partition(model *kpcovr.Model, batch *kernels.Samples) *Shares {
	shares := &Shares{sites: model.Apply(batch.Sites()), rowOf: batch.RowOf, offsets: []int{0}}
	shares.Structures = batch.Pool(shares.sites)
	for i := range batch.Len() {
		lo, hi := batch.Span(i)
		shares.offsets = append(shares.offsets, shares.offsets[i]+int(floats.Sum(batch.Copies[lo:hi])))
	}
	return shares
}

// Of returns the contributions of one centre of a structure, by target.
func (s *Shares) Of(structure, centre int) []float64 {
	return s.sites.RawRowView(s.rowOf[s.offsets[structure]+centre])
}
