// Package localglobal shares a property of whole structures out among their
// atoms. A model with a linear or an additive kernel predicts a structure as the
// mean of what it predicts for each centre alone, and that is the centre's
// contribution.
package localglobal

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

// Partition applies a structure model to each centre of a batch of additive
// samples with mean weights, which it overwrites. It returns a row for each
// centre, and one for each structure: the mean of its centres'.
func Partition(model *kpcovr.Model, batch *kernels.Samples) (centres, structures *mat.Dense) {
	sites := model.Apply(batch.Sites())
	return kernels.SelectRows(sites, batch.RowOf), batch.Pool(sites)
}
