package fit

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/linalg"
)

// gramLoss returns |K − T Tᵀ|² / v on the v test samples of a linear model. It
// is |K|² − 2|XᵀT|² + |TᵀT|², and |K|² is that of the smaller of XXᵀ and XᵀX.
func (p *problem) gramLoss(solution *kpcovr.Solution, placement *Placement) (float64, error) {
	test := p.Table.In(sample.Test)
	model, width := solution.Model, p.Source.Width()
	coordinates, _ := model.Split(placement.Outputs)
	latent := kernels.SelectRows(coordinates, test)

	order := min(len(test), width)
	square, overlap := linalg.NewMatrix(order, order), linalg.NewMatrix(width, model.Components)
	add := func(first int, batch *kernels.Samples, side blas.Transpose) {
		x := scaledFeatures(solution, batch)
		linalg.Syrk(side, 1, x, 1, square)
		linalg.Gemm(blas.Trans, blas.NoTrans, 1, x, kernels.RowRange(latent, first, first+batch.Len()), 1, overlap)
	}
	if len(test) <= width {
		all, err := p.Source.Gather(test, func(int) {})
		if err != nil {
			return 0, err
		}
		add(0, all, blas.NoTrans)
	} else if err := p.Source.Each(test, func(first int, batch *kernels.Samples) error {
		add(first, batch, blas.Trans)
		return nil
	}); err != nil {
		return 0, err
	}
	linalg.MirrorLower(square)

	var latentSquare mat.Dense
	latentSquare.Mul(latent.T(), latent)
	total := func(a *mat.Dense) float64 { return floats.Sum(kernels.SquaredNorms(a)) }
	return max(0, total(square)-2*total(overlap)+total(&latentSquare)) / float64(len(test)), nil
}

func scaledFeatures(solution *kpcovr.Solution, batch *kernels.Samples) *mat.Dense {
	embedding := solution.Model.Embedding
	embedding.Scaling.Apply(batch.X)
	x := embedding.Rows(batch)
	x.Scale(solution.Scale, x)
	return x
}
