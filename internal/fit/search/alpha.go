package search

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/parallel"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/linalg"
)

const (
	foldCount = 5
	// enoughValidation is the number of held-out samples past which a further
	// fold costs more than it tells.
	enoughValidation = 400
)

// fold is one division of the samples.
type fold struct{ fitted, held []int }

// folds deals whole groups out in a seeded order.
func (s Set) folds(seed uint64) []fold {
	order := rand.New(rand.NewPCG(seed, 0xf01d)).Perm(len(s.Groups))
	var folds []fold
	for f, held := 0, 0; f < min(foldCount, len(s.Groups)) && held < enoughValidation; f++ {
		var next fold
		for g, group := range s.Groups {
			if order[g]%foldCount == f {
				next.held = append(next.held, group...)
			} else {
				next.fitted = append(next.fitted, group...)
			}
		}
		folds, held = append(folds, next), held+len(next.held)
	}
	return folds
}

// chooseAlpha returns the α of least held-out loss_regr + loss_proj. It breaks
// near ties towards ½, which is the exact minimum on the training samples: the
// curve is flat around it, so noise would decide otherwise.
func (k Kernel) chooseAlpha(gram *mat.Dense, settings kpcovr.Settings) (float64, error) {
	const tie, atOnce, leastGroups = 0.01, 2, 10
	if len(k.Groups) < leastGroups { // whose curve is all noise
		return 0.5, nil
	}
	folds, grid := k.folds(k.Seed), kpcovr.AlphaGrid()
	byFold, totals := make([][]float64, len(folds)), make([]float64, len(grid))
	for first := 0; first < len(folds); first += atOnce {
		if err := parallel.Try(min(atOnce, len(folds)-first), func(_, f int) (err error) {
			byFold[first+f], err = k.sweepLosses(gram, folds[first+f], settings)
			return err
		}); err != nil {
			return 0, err
		}
	}
	for f, losses := range byFold {
		floats.AddScaled(totals, float64(len(folds[f].held)), losses)
	}
	least, best := floats.Min(totals), grid[floats.MinIdx(totals)]
	for i, alpha := range grid {
		if totals[i] <= least*(1+tie) && math.Abs(alpha-0.5) < math.Abs(best-0.5) {
			best = alpha
		}
	}
	return best, nil
}

// sweepLosses returns the held samples' losses at each α of the grid.
func (s Set) sweepLosses(gram *mat.Dense, f fold, settings kpcovr.Settings) ([]float64, error) {
	losses := make([]float64, len(kpcovr.AlphaGrid()))
	own, rows := block(gram, f.fitted, f.fitted), block(gram, f.held, f.fitted)
	centring := kernels.NewCentring(own)
	if centring.Scale == 0 { // the fitted samples are all alike, which favours no α
		return losses, nil
	}
	fittedY, heldY := kernels.SelectRows(s.Y, f.fitted), kernels.SelectRows(s.Y, f.held)
	centre(heldY, fittedY)
	centre(fittedY, fittedY)
	settings.Alpha, settings.Sweep, settings.AlphaOnly = 0.5, true, true
	solution, err := kpcovr.SolveGram(own, fittedY, settings)
	if err != nil {
		return nil, err
	}
	self := centring.Apply(rows)
	for i, sample := range f.held {
		self[i] = centring.Self(gram.At(sample, sample), self[i])
	}
	var z mat.Dense
	z.Mul(rows, solution.ToBasis)
	z.Scale(1/centring.Scale, &z) // both factors carry the scale
	moments := kpcovr.NewMoments(&z, heldY, self)
	for i := range losses {
		losses[i] = moments.Losses(&solution.Fits[1+i], settings.Components).Total()
	}
	return losses, nil
}

// block returns some rows and columns of a.
func block(a *mat.Dense, rows, columns []int) *mat.Dense {
	dst := linalg.NewMatrix(len(rows), len(columns))
	kernels.EachRow(dst, func(i int, row []float64) {
		source := a.RawRowView(rows[i])
		for j, column := range columns {
			row[j] = source[column]
		}
	})
	return dst
}
