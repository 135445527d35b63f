package fit

import (
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/target"
)

// crossValidate makes an outcome's predictions and losses out of fold, if its
// table has folds. ofFold gives the problem on a table that holds one of them
// out, under the settings that the outcome chose.
func crossValidate(o *Outcome, ofFold func(*dataset.Table) *problem) error {
	folds, targets := o.Table.Folds(), len(o.Model.Targets)
	if folds == 0 {
		return nil
	}
	estimates := make([]target.Estimate, len(o.Table.Samples)*targets)
	for fold := 1; fold <= folds; fold++ {
		p := ofFold(o.Table.HoldingOut(fold))
		held := p.Table.In(sample.Test)
		if len(held) == 0 { // samples.limit has left this fold's structures no atom
			continue
		}
		solution, _, _, err := p.solve()
		if err != nil {
			return err
		}
		placement := p.newPlacement(solution, 0, len(p.Table.Samples))
		if err := p.place(solution, held, placement); err != nil {
			return err
		}
		predictions := Predictions{solution.Model, placement.Outputs, placement.Novelty, p.Table.Composition}
		for _, row := range held {
			for j := range targets {
				estimates[row*targets+j] = predictions.At(row, j)
			}
		}
		if o.Solution != nil {
			losses, err := p.testLosses(solution, placement)
			if err != nil {
				return err
			}
			o.Losses = o.Losses.joined(losses)
		}
	}
	o.Estimate = func(row, j int) target.Estimate {
		if o.Table.Samples[row].Fold == 0 {
			return o.At(row, j)
		}
		return estimates[row*targets+j]
	}
	return nil
}
