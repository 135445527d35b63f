package kpcovr

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
)

func TestScalingCountsAMergedSiteOnceForEachCentre(t *testing.T) {
	centres, starts := kernels.SelectRows(newData(3, 0, 700).x, []int{0, 0, 0, 1, 2}), []int{0, 4, 5}
	must(NewScaling(kernels.Structures(mat.DenseCopyOf(centres), starts, true, true))).Apply(centres)
	wantClose(t, "mean squared length", row(floats.Sum(kernels.SquaredNorms(centres))/5), row(1), 1e-13)
	if off := floats.Norm(columnMeans(centres), 2); off > 1e-12 {
		t.Errorf("the mean lies %g from the origin", off)
	}
}
