// Package estimator fits KPCovR on bare arrays, for soapmap.KernelPCovR in
// Python. Unlike in a run, γ and the kernel refer to the features as given, as
// they do in scikit-learn.
package estimator

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/memory"
	"soapmap/internal/fit/search"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/selection"
)

// batchRows bounds the kernel rows that are held at once.
const batchRows = 2048

// Settings define a fit. Of Gamma, Lambda and Alpha, those that are nil are
// chosen by cross-validation.
type Settings struct {
	Kernel     kernels.Type `json:"kernel"`
	Gamma      *float64     `json:"gamma"`
	Offset     float64      `json:"offset"`
	Degree     int          `json:"degree"`
	Lambda     *float64     `json:"regularization"`
	Alpha      *float64     `json:"alpha"`
	Components int          `json:"components"`
	Active     int          `json:"active"` // 0 for a full kernel
	Seed       uint64       `json:"seed"`
}

// Fitted is a model, and the settings that it was fitted with.
type Fitted struct {
	Model                *kpcovr.Model
	Gamma, Lambda, Alpha float64
}

// Fit maps the rows of x, or of the precomputed kernel x, and overwrites x and y.
func Fit(x, y *mat.Dense, settings Settings, memoryLimit int64) (*Fitted, error) {
	p, err := newProblem(x, y, settings)
	if err != nil {
		return nil, err
	}
	if n := int64(p.Samples.Len()); p.isFull() && 8*n*n > memoryLimit {
		return nil, fault.Input("the kernel of %d samples takes %s, and the limit is %s; set n_active, such as to 2000, for a sparse fit",
			n, memory.Format(8*n*n), memory.Format(memoryLimit))
	}
	if err := p.tune(settings); err != nil {
		return nil, err
	}
	solve := p.solveOnFeatures
	if p.isFull() {
		solve = p.solveFull
	}
	solution, outputs, err := solve()
	if errors.Is(err, kpcovr.ErrSameSamples) { // whose advice is for structures
		return nil, fault.Input("there is nothing to map: the kernel does not tell the samples apart, or mixing is 0 and y is constant")
	}
	if err != nil {
		return nil, err
	}
	solution.Orient(outputs, indices(p.Samples.Len()))
	return &Fitted{Model: solution.Model, Gamma: p.kernel.Gamma * p.gammaUnit(), Lambda: p.settings.Lambda, Alpha: p.settings.Alpha}, nil
}

// Apply returns the components and then the predictions of each row of x, which
// it overwrites. For a precomputed kernel, x has a column per training sample.
func Apply(model *kpcovr.Model, x *mat.Dense) (*mat.Dense, error) {
	if kernel := &model.Embedding.Kernel; kernel.Type == kernels.Precomputed {
		kernel.Table = &kernels.Table{Values: x}
		x = indexColumn(x.RawMatrix().Rows)
	}
	outputs := applyInBatches(model, x)
	return outputs, kpcovr.CheckFinite(outputs)
}

func applyInBatches(model *kpcovr.Model, x *mat.Dense) *mat.Dense {
	n := x.RawMatrix().Rows
	outputs := mat.NewDense(n, model.Weights.RawMatrix().Cols, nil)
	for lo := 0; lo < n; lo += batchRows {
		hi := min(n, lo+batchRows)
		kernels.RowRange(outputs, lo, hi).Copy(model.Apply(&kernels.Samples{X: kernels.RowRange(x, lo, hi)}))
	}
	return outputs
}

// problem holds scaled training samples, and a kernel on them.
type problem struct {
	kpcovr.Training
	kernel   kernels.Kernel
	settings kpcovr.Settings
	active   *mat.Dense // nil unless the fit is sparse
	raw      *mat.Dense // the features as given, if the fit is not full
}

func newProblem(x, y *mat.Dense, s Settings) (*problem, error) {
	p := &problem{
		kernel:   kernels.Kernel{Type: s.Kernel, Gamma: search.DefaultGamma, Offset: s.Offset, Degree: s.Degree},
		settings: kpcovr.Settings{Alpha: valueOr(s.Alpha, 0.5), Lambda: valueOr(s.Lambda, search.DefaultLambda), Components: s.Components},
	}
	n, width := x.Dims()
	if s.Kernel == kernels.Precomputed {
		if p.kernel.Table = kernels.NewTable(x, n); n != width || math.IsNaN(p.kernel.Table.Self[0]) {
			return nil, fault.Input("a precomputed kernel must be square and symmetric, and this %d×%d matrix is not", n, width)
		}
		x = indexColumn(n)
	} else {
		var err error
		if p.Scaling, err = kpcovr.NewScaling(&kernels.Samples{X: x}); err != nil {
			return nil, fault.Input("the rows of X are all the same, or too large, so there is nothing to map")
		}
		if s.Kernel == kernels.Polynomial { // the one kernel that centring would change
			clear(p.Scaling.Mean)
		}
	}
	sparse := s.Active > 0 && s.Kernel != kernels.Linear
	if sparse || s.Kernel == kernels.Linear && n > width {
		p.raw = mat.DenseCopyOf(x)
	}
	p.Scaling.Apply(x)
	p.Samples = &kernels.Samples{X: x}
	if sparse {
		p.active = kernels.SelectRows(x, p.kernel.Pick(x, kernels.FPS, s.Active, s.Seed))
	}
	if s.Gamma != nil {
		p.kernel.Gamma = *s.Gamma / p.gammaUnit()
	}

	p.Y, p.Targets = y, kpcovr.NewTargetScaling(y)
	for j, unit := range p.Targets.Unit {
		if unit == 0 { // a constant target, which is predicted as it is
			p.Targets.Unit[j] = 1
		}
	}
	p.Targets.Apply(y)
	return p, nil
}

func (p *problem) isFull() bool { return p.raw == nil }

// gammaUnit turns γ on the scaled features into γ on those that were given.
func (p *problem) gammaUnit() float64 {
	if p.Scaling.Mean == nil {
		return 1
	}
	return p.Scaling.Factor * p.Scaling.Factor
}

func (p *problem) solveFull() (*kpcovr.Solution, *mat.Dense, error) {
	solution, placed, err := kpcovr.SolveFull(p.Training, p.kernel, p.kernel.Gram(p.Samples), p.settings)
	return solution, placed.Outputs, err
}

func (p *problem) space(kernel kernels.Kernel) (*kpcovr.FeatureSpace, error) {
	if p.active == nil {
		return kpcovr.LinearSpace(p.Scaling), nil
	}
	return kpcovr.SparseSpace(p.Scaling, kernel, p.active)
}

func (p *problem) solveOnFeatures() (*kpcovr.Solution, *mat.Dense, error) {
	space, err := p.space(p.kernel)
	if err != nil {
		return nil, nil, err
	}
	n, sums := p.Samples.Len(), &kpcovr.Sums{}
	space.CentreOn(p.Samples.Subset(selection.Random(n, min(n, batchRows), 0)))
	for batch := range slices.Chunk(indices(n), batchRows) {
		space.Accumulate(sums, &kernels.Samples{X: kernels.SelectRows(p.raw, batch)}, kernels.SelectRows(p.Y, batch))
	}
	solution, err := space.Solve(sums, p.Targets, p.settings)
	if err != nil {
		return nil, nil, err
	}
	return solution, applyInBatches(solution.Model, p.raw), nil
}

func valueOr(value *float64, otherwise float64) float64 {
	if value == nil {
		return otherwise
	}
	return *value
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// indexColumn returns the samples of a precomputed kernel.
func indexColumn(n int) *mat.Dense {
	column := mat.NewDense(n, 1, nil)
	column.Apply(func(i, _ int, _ float64) float64 { return float64(i) }, column)
	return column
}
