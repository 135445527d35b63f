package fit

import (
	"runtime"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/target"
)

// Solution is a solved fit: its model, and what it takes to judge the map on
// other samples and at other α.
type Solution struct {
	Model *Model
	Map   *kpcovr.Solution // of the first predictor

	unseen map[int]unseen // by row; only of a full fit
}

// unseen is what a model gives for a training sample that it is refitted without.
type unseen struct {
	columns []float64
	novelty float64
}

// Outcome is a finished fit of one table.
type Outcome struct {
	Table *dataset.Table
	Predictions
	// Estimate returns the prediction of target j for a row. Under
	// cross-validation, that of a labelled sample is out of fold.
	Estimate func(row, j int) target.Estimate
	Losses   *TestLosses // nil if no sample is held out, and for a structure model

	// The rest is nil for a structure model.
	Solution  *Solution
	Placement *Placement
}

// solve returns the training samples' places too, if they come with the solution.
func (p *problem) solve() (*Solution, kpcovr.Placed, config.Choices, error) {
	if !p.route.Streamed {
		return p.solveFull()
	}
	pilot, choices, err := p.prepare()
	if err != nil {
		return nil, kpcovr.Placed{}, choices, err
	}
	runtime.GC()
	sums, err := p.accumulate(pilot, 0, len(p.Table.Samples))
	if err != nil {
		return nil, kpcovr.Placed{}, choices, err
	}
	defer p.progress.Stage("fit", 0).Done()
	solution, err := pilot.solve(sums)
	return solution, kpcovr.Placed{}, choices, err
}

// run solves the problem, and places all samples.
func (p *problem) run() (*Outcome, config.Choices, error) {
	solution, trained, choices, err := p.solve()
	if err != nil {
		return nil, choices, err
	}
	runtime.GC()
	placement := p.newPlacement(solution, 0, len(p.Table.Samples))
	if trained.Outputs == nil {
		err = p.placeAll(solution, placement)
	} else {
		placement.store(p.Table.In(sample.Train), trained)
		left := slices.DeleteFunc(dataset.Range(0, len(p.Table.Samples)), func(i int) bool { return p.Table.Samples[i].Split == sample.Train })
		err = p.place(solution, left, placement)
	}
	if err != nil {
		return nil, choices, err
	}
	outcome, err := p.finish(solution, placement)
	return outcome, choices, err
}

// finish turns the axes, once every training sample has its place.
func (p *problem) finish(solution *Solution, placement *Placement) (*Outcome, error) {
	if err := kpcovr.CheckFinite(placement.Outputs); err != nil {
		return nil, err
	}
	solution.Map.Orient(placement.Outputs, p.Table.In(sample.Train))
	o := newOutcome(p.Table, solution.Model, placement.Outputs, placement.Novelty)
	o.Solution, o.Placement = solution, placement
	var err error
	o.Losses, err = p.testLosses(solution, placement)
	return o, err
}

func newOutcome(table *dataset.Table, model *Model, outputs *mat.Dense, novelty []float64) *Outcome {
	predictions := Predictions{Model: model, Outputs: outputs, Novelty: novelty, Of: table.Composition}
	return &Outcome{Table: table, Predictions: predictions, Estimate: predictions.At}
}

// Unseen is Estimate, but for a training sample that a full fit has held out it
// returns what the others predict.
func (o *Outcome) Unseen(row, j int) target.Estimate {
	if o.Solution == nil || o.Table.Samples[row].Fold > 0 {
		return o.Estimate(row, j)
	}
	own, isHeld := o.Solution.unseen[row]
	if !isHeld {
		return o.Estimate(row, j)
	}
	outputs := slices.Concat(make([]float64, o.Model.Components()), own.columns)
	of := func(int) target.Composition { return o.Of(row) }
	return Predictions{o.Model, mat.NewDense(1, len(outputs), outputs), []float64{own.novelty}, of}.At(0, j)
}

// SweepFit is the fit at one α, with a row for each sample that is shown.
type SweepFit struct {
	Alpha float64
	Map   *mat.Dense
	// Predicted has a column per target, in the user's units. It is nil where the
	// predictions do not go through the map.
	Predicted *mat.Dense
}

// Sweep returns the fits over α, or nothing if the config asked for none.
func (o *Outcome) Sweep() []SweepFit {
	solution, shown, targets := o.Solution.Map, o.Placement.Shown, o.Model.Targets
	if len(solution.Fits) < 2 {
		return nil
	}
	maps, columns := solution.SweepMaps(o.Placement.Z, kernels.SelectRows(o.Coordinates(), shown))
	fits := make([]SweepFit, len(maps))
	for k := range fits {
		if fits[k] = (SweepFit{Alpha: solution.Fits[1+k].Alpha, Map: maps[k]}); solution.Settings.Ridge || o.Table.Folds() > 0 {
			continue
		}
		fits[k].Predicted = mat.NewDense(len(shown), len(targets), nil)
		kernels.EachRow(fits[k].Predicted, func(i int, row []float64) {
			for j, t := range targets {
				row[j] = t.Inverse(targets.Of(j, columns[k].RawRowView(i)), o.Of(shown[i]))
			}
		})
	}
	return fits
}
