package store

import (
	"slices"

	"soapmap/internal/fit"
	"soapmap/internal/kpcovr"
	"soapmap/internal/target"
)

func packFolds(f fit.Folds) *folds2 {
	if f.Counts == nil {
		return nil
	}
	packed := &folds2{Counts: f.Counts, LeftOut: f.LeftOut}
	if f.Previous != nil {
		packed.Previous = packSolution(f.Previous)
	}
	for _, judged := range f.Judged {
		next := outOfFold2{Losses: packLosses(judged.Losses)}
		for _, e := range judged.Estimates {
			next.Estimates = append(next.Estimates, e.Value, e.Low, e.High, e.Probability)
		}
		packed.Judged = append(packed.Judged, next)
	}
	return packed
}

func (f *folds2) unpack() (folds fit.Folds, err error) {
	if f == nil {
		return folds, nil
	}
	if folds.Counts, folds.LeftOut = f.Counts, f.LeftOut; f.Previous != nil {
		folds.Previous, err = f.Previous.unpack(nil)
	}
	for route, stored := range f.Judged {
		judged := &folds.Judged[route]
		judged.Losses = stored.Losses.unpack()
		for e := range slices.Chunk(stored.Estimates, 4) {
			judged.Estimates = append(judged.Estimates, target.Estimate{Value: e[0], Low: e[1], High: e[2], Probability: e[3]})
		}
	}
	return folds, err
}

func packLosses(l *fit.TestLosses) *losses2 {
	if l == nil {
		return nil
	}
	packed := &losses2{Alphas: len(l.ByAlpha), Totals: []float64{l.Variance, l.Gram}, Count: l.Count}
	for _, losses := range slices.Concat([]kpcovr.Losses{l.Losses}, l.ByAlpha, l.ByComponents) {
		packed.Fits = append(packed.Fits, loss2(losses))
	}
	return packed
}

func (l *losses2) unpack() *fit.TestLosses {
	if l == nil {
		return nil
	}
	all := make([]kpcovr.Losses, len(l.Fits))
	for i, losses := range l.Fits {
		all[i] = kpcovr.Losses(losses)
	}
	return &fit.TestLosses{
		Losses: all[0], ByAlpha: all[1 : 1+l.Alphas], ByComponents: all[1+l.Alphas:], Variance: l.Totals[0], Gram: l.Totals[1], Count: l.Count,
	}
}
