package fit

import (
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/target"
)

// OutOfFold is what the fits that each left out one fold give for that fold.
type OutOfFold struct {
	Estimates []target.Estimate // by row, and then by target
	Losses    *TestLosses       // nil for a structure model
}

// crossValidate makes an outcome's predictions and losses out of fold, if its
// table has folds. ofFold gives the problem on a table that holds one of them
// out, under the settings that the outcome chose.
func crossValidate(o *Outcome, ofFold func(*dataset.Table) *problem) error {
	var judged OutOfFold
	for fold := 1; fold <= o.Table.Folds(); fold++ {
		p := ofFold(o.Table.HoldingOut(fold))
		if p.Table.Count(sample.Test) == 0 { // samples.limit has left this fold's structures no atom
			continue
		}
		solution, _, _, err := p.solve()
		if err != nil {
			return err
		}
		placement, err := p.placeTests(solution, 0, len(p.Table.Samples))
		if err == nil {
			err = judged.add(p, solution, placement, o.Solution != nil)
		}
		if err != nil {
			return err
		}
	}
	judged.replace(o)
	return nil
}

// placeTests places the test samples among those from lo to hi.
func (p *problem) placeTests(solution *Solution, lo, hi int) (*Placement, error) {
	placement := newUnshownPlacement(solution, lo, hi)
	return placement, p.place(solution, p.Table.Within(lo, hi, sample.Test), placement)
}

// add takes in one fold, which is the test samples of p.
func (f *OutOfFold) add(p *problem, solution *Solution, placement *Placement, withLosses bool) error {
	targets := len(solution.Model.Targets)
	if f.Estimates == nil {
		f.Estimates = make([]target.Estimate, len(p.Table.Samples)*targets)
	}
	predictions := Predictions{solution.Model, placement.Outputs, placement.Novelty, p.Table.Composition}
	for _, row := range p.Table.In(sample.Test) {
		for j := range targets {
			f.Estimates[row*targets+j] = predictions.At(row, j)
		}
	}
	if !withLosses {
		return nil
	}
	losses, err := p.testLosses(solution, placement)
	if losses != nil {
		f.Losses = f.Losses.joined(losses)
	}
	return err
}

// replace gives an outcome these predictions and losses, if any fold was added.
func (f *OutOfFold) replace(o *Outcome) {
	if f.Estimates == nil {
		return
	}
	o.Losses = f.Losses
	o.Estimate = func(row, j int) target.Estimate {
		if o.Table.Samples[row].Fold == 0 {
			return o.At(row, j)
		}
		return f.Estimates[row*len(o.Model.Targets)+j]
	}
}
