package kpcovr

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
)

const (
	foldCount = 5
	// enoughValidation is the number of held-out samples past which a further
	// fold costs more than it tells.
	enoughValidation = 800
)

// fold is one division of the tuning samples, and its blocks of their kernel.
type fold struct {
	fit, held   []int
	fitY, heldY *mat.Dense // centred on the fitted samples

	centring kernels.Centring
	gram     *mat.Dense // among the fitted samples, as it comes
	rows     *mat.Dense // of the held samples with the fitted ones, centred
	self     []float64  // of the held samples, centred
}

// newFolds deals whole groups to the folds in a seeded order. Too few groups
// are broken up, as they leave nothing to hold out.
func newFolds(y *mat.Dense, groups []int, seed uint64) []*fold {
	numbers, count := make([]int, len(groups)), 0
	seen := make(map[int]int)
	for i, group := range groups {
		if _, ok := seen[group]; !ok {
			seen[group] = count
			count++
		}
		numbers[i] = seen[group]
	}
	if count < 3 {
		for i := range numbers {
			numbers[i] = i
		}
		count = len(numbers)
	}
	order := rand.New(rand.NewPCG(seed, 0xf01d)).Perm(count)

	var folds []*fold
	for f, held := 0, 0; f < min(foldCount, count) && held < enoughValidation; f++ {
		next := &fold{}
		for i, number := range numbers {
			if order[number]%foldCount == f {
				next.held = append(next.held, i)
			} else {
				next.fit = append(next.fit, i)
			}
		}
		next.fitY, next.heldY = kernels.SelectRows(y, next.fit), kernels.SelectRows(y, next.held)
		mean := columnMeans(next.fitY)
		subtractFromRows(next.fitY, mean)
		subtractFromRows(next.heldY, mean)
		folds, held = append(folds, next), held+len(next.held)
	}
	return folds
}

// load takes the fold's blocks from the kernel among all tuning samples.
func (f *fold) load(gram *mat.Dense) {
	f.gram, f.rows = block(f.gram, gram, f.fit, f.fit), block(f.rows, gram, f.held, f.fit)
	f.centring = kernels.NewCentring(f.gram)
	f.self = f.centring.Apply(f.rows)
	for i, sample := range f.held {
		f.self[i] = f.centring.Self(gram.At(sample, sample), f.self[i])
	}
}

// block returns some rows and columns of a, in dst if that is not nil.
func block(dst, a *mat.Dense, rows, columns []int) *mat.Dense {
	if dst == nil {
		dst = linalg.NewMatrix(len(rows), len(columns))
	}
	kernels.EachRow(dst, func(i int, row []float64) {
		source := a.RawRowView(rows[i])
		for j, column := range columns {
			row[j] = source[column]
		}
	})
	return dst
}

// ridgeErrors returns each held sample's squared error under ridge regression.
func (f *fold) ridgeErrors(lambda float64, scratch *linalg.Buffer) ([]float64, error) {
	factor := scratch.Shaped(len(f.fit), len(f.fit))
	f.centring.CentreLower(factor, f.gram)
	weights, err := solveRidge(factor, f.fitY, leastLambda(lambda, len(f.fit)))
	if err != nil {
		return nil, err
	}
	residuals := times(f.rows, weights)
	residuals.Sub(residuals, f.heldY)
	return kernels.SquaredNorms(residuals), nil
}

// addSweepLosses adds the held samples' summed losses at each α of the grid to totals.
func (f *fold) addSweepLosses(totals []float64, settings Settings) error {
	if f.centring.Scale == 0 { // the fitted samples are all alike, which favours no α
		return nil
	}
	settings.Alpha, settings.Sweep, settings.alphaOnly = 0.5, true, true
	solution, err := solveGram(f.gram, f.fitY, settings)
	if err != nil {
		return err
	}
	z := times(f.rows, solution.ToBasis)
	z.Scale(1/f.centring.Scale, z) // both factors carry the scale
	moments := NewMoments(z, f.heldY, f.self)
	losses := make([]float64, len(totals))
	for i := range losses {
		losses[i] = moments.Losses(&solution.Fits[1+i], settings.Components).Total()
	}
	floats.AddScaled(totals, float64(len(f.held)), losses)
	return nil
}
