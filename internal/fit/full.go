package fit

import (
	"runtime"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

// fullPart is a part that was solved with its whole kernel in memory.
type fullPart struct {
	solution    *kpcovr.Solution
	calibration []float64
	trained     kpcovr.Placed // its training samples
	unseen      kpcovr.Placed // those that were held out, as if they were new
	held        []int         // their rows in the table
}

// solveFull also returns the training samples' places, which come with the solution.
func (p *problem) solveFull() (*Solution, kpcovr.Placed, config.Choices, error) {
	train, solved := p.Table.In(sample.Train), map[*part]fullPart{}
	parts, err := p.eachPart(train, func(part *part, t kpcovr.Training, indices []int) (err error) {
		if err = p.tune(part, t, indices, nil); err == nil {
			solved[part], err = p.solveFullPart(part, t)
		}
		runtime.GC() // so that what follows reuses the kernel's pages
		return err
	})
	if err != nil {
		return nil, kpcovr.Placed{}, config.Choices{}, err
	}
	whole := solved[parts[0]]
	solution := &Solution{Model: &Model{Targets: p.Targets}, Map: whole.solution, unseen: map[int]unseen{}}
	for _, part := range parts {
		own := solved[part]
		solution.Model.Predictors = append(solution.Model.Predictors, Predictor{part.element, own.solution.Model, own.calibration})
	}
	for k, part := range parts {
		own := solved[part]
		if k > 0 {
			positions, _ := p.among(train, part.element)
			solution.Model.override(whole.trained, own.trained, positions)
		}
		for i, row := range own.held {
			if solution.Model.predictorOf(p.Table.Samples[row].Element) == k {
				solution.unseen[row] = unseen{own.unseen.Outputs.RawRowView(i), own.unseen.Novelty[i]}
			}
		}
	}
	return solution, whole.trained, p.choices(p.config, parts), nil
}

func (p *problem) solveFullPart(of *part, t kpcovr.Training) (solved fullPart, err error) {
	stage := p.progress.Stage("kernel", 0)
	gram := of.kernel.Gram(t.Samples)
	stage.Done()
	if err := kpcovr.CheckGram(gram); err != nil {
		return solved, err
	}
	if t.Y != nil {
		t.HeldOut = heldOutGroups(p.Table, of.train, allOfFull, min(enoughHeld*3/2, len(of.train)/10), p.seed())
	}

	stage = p.progress.Stage("landmarks", 0)
	novelty, err := kpcovr.NoveltyOfGram(t, of.kernel, gram, of.settings.Lambda)
	if err != nil {
		return solved, err
	}
	trainedNovelty, heldNovelty := novelty.OfGram(gram, t.HeldOut)
	if of.kernel.Type == kernels.Linear { // whose model has no landmarks to share
		novelty.Shared = nil
	}
	stage.Done()

	defer p.progress.Stage("fit", 0).Done()
	if solved.solution, solved.trained, err = kpcovr.SolveFull(t, of.kernel, gram, of.settings); err != nil {
		return solved, err
	}
	solved.solution.Model.Novelty, solved.trained.Novelty = novelty, trainedNovelty
	if members := slices.Concat(t.HeldOut...); members != nil {
		var predicted *mat.Dense
		z, y := kernels.SelectRows(solved.trained.Z, members), kernels.SelectRows(t.Y, members)
		solved.calibration, predicted = calibrate(p.Targets, solved.solution, z, y, heldNovelty, t.HeldOut)
		solved.held, solved.unseen = pick(of.train, members), kpcovr.Placed{Outputs: predicted, Novelty: heldNovelty}
	}
	return solved, nil
}
