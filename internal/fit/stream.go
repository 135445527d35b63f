package fit

import (
	"runtime"
	"runtime/debug"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/features"
	"soapmap/internal/fit/plan"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/selection"
	"soapmap/internal/target"
)

// meanSamples is the number of samples whose mean row is taken off before the
// sums. Any rough estimate keeps their digits.
const meanSamples = 256

// Pilot is what a streamed fit fixes on a subsample, and all its shards share.
type Pilot struct {
	Targets target.Set
	Parts   []PilotPart // in the order of Model.Predictors
}

// PilotPart is that for one predictor.
type PilotPart struct {
	Element  atoms.Element
	Space    *kpcovr.FeatureSpace
	Targets  kpcovr.TargetScaling
	Settings kpcovr.Settings
	Novelty  *kpcovr.Novelty
	Held     *kpcovr.HeldSamples // to calibrate on; may be nil
}

// Sums are those of each part of a pilot, over some training samples.
type Sums []*kpcovr.Sums

// Add takes in the sums over other samples.
func (s *Sums) Add(other Sums) {
	for k, sums := range other {
		if k == len(*s) {
			*s = append(*s, &kpcovr.Sums{})
		}
		(*s)[k].Add(sums)
	}
}

func (pilot *Pilot) bind(extractor *features.Extractor) error {
	for _, part := range pilot.Parts {
		extractor.Bind(&part.Space.Embedding.Kernel)
		if err := bindNovelty(part.Novelty, extractor); err != nil {
			return err
		}
	}
	return nil
}

// prepare fixes the scale of the features, the active sets and the auto settings.
func (p *problem) prepare() (*Pilot, config.Choices, error) {
	debug.FreeOSMemory() // the subsample needs its pages in one piece, so it cannot reuse those of reading
	prepared := map[*part]PilotPart{}
	parts, err := p.eachPart(p.subsample(), func(part *part, t kpcovr.Training, indices []int) (err error) {
		prepared[part], err = p.preparePart(part, t, indices)
		return err
	})
	if err != nil {
		return nil, config.Choices{}, err
	}
	pilot := &Pilot{Targets: p.Targets}
	for _, part := range parts {
		pilot.Parts = append(pilot.Parts, prepared[part])
	}
	if len(p.Targets) > 0 {
		runtime.GC() // so that these samples reuse the subsample's pages
		err = p.holdOut(pilot, parts)
	}
	return pilot, p.choices(p.config, parts), err
}

func (p *problem) preparePart(of *part, t kpcovr.Training, indices []int) (pilot PilotPart, err error) {
	var active *mat.Dense
	if of.active > 0 {
		stage := p.progress.Stage("active set", 0)
		active = kernels.SelectRows(t.Samples.X, of.kernel.Pick(t.Samples.X, kernels.Selection(p.config.Model.Selection), of.active, p.seed()))
		stage.Done()
	}
	if err = p.tune(of, t, indices, active); err != nil {
		return pilot, err
	}
	defer p.progress.Stage("landmarks", 0).Done()
	pilot = PilotPart{Element: of.element, Space: kpcovr.LinearSpace(t.Scaling), Targets: t.Targets, Settings: of.settings}
	if active != nil {
		if pilot.Space, err = kpcovr.SparseSpace(t.Scaling, of.kernel, active); err != nil {
			return pilot, err
		}
	}
	few := t.Samples.Within(selection.Random(len(indices), meanSamples, p.seed()), 8*meanSamples, 1)
	pilot.Space.CentreOn(t.Samples.Subset(few))

	landmarks := plan.Landmarks(len(p.Table.Samples))
	// Landmarks of their own for each element would outweigh a small sparse model,
	// and a sum is far from any one site.
	hasFew := of.active == 0 || of.active < plan.LeastLandmarks && !p.route.ByElement
	if hasFew || t.Samples.Additive() && p.Source.Shape.Sum {
		pilot.Novelty = kpcovr.NewNovelty(landmarks, t, of.kernel, of.settings.Lambda, p.seed())
	} else {
		pilot.Novelty = kpcovr.NoveltyOfActive(pilot.Space.Embedding, landmarks, of.settings.Lambda)
	}
	return pilot, pilot.Novelty.Prepare()
}

// subsample returns the training samples of the pilot, in ascending order.
func (p *problem) subsample() []int {
	train := p.Table.In(sample.Train)
	var indices []int
	rows := 0
	for _, position := range selection.Random(len(train), p.route.Subsample, p.seed()) {
		rows += p.Source.Rows(train[position : position+1])
		if rows > plan.CentresPerSample*p.route.Subsample && len(indices) >= plan.LeastSamples {
			break
		}
		indices = append(indices, train[position])
	}
	slices.Sort(indices)
	return indices
}

// holdOut gives each part of a pilot the samples that it is calibrated on.
func (p *problem) holdOut(pilot *Pilot, parts []*part) error {
	defer p.progress.Stage("calibrate", 0).Done()
	groups, members := make([][][]int, len(parts)), make([][]int, len(parts))
	for k, part := range parts {
		rows := 0
		for _, group := range heldOutGroups(p.Table, part.train, p.route.Calibrated(), p.route.Calibrated(), p.seed()) {
			if rows += p.Source.Rows(pick(part.train, group)); rows > tuningSites && len(groups[k]) >= enoughGroups {
				break
			}
			groups[k] = append(groups[k], dataset.Range(len(members[k]), len(members[k])+len(group)))
			members[k] = append(members[k], pick(part.train, group)...)
		}
	}
	wanted := slices.Compact(slices.Sorted(slices.Values(slices.Concat(members...))))
	all, err := p.Source.Gather(wanted, func(int) {})
	if err != nil {
		return err
	}
	for k := range parts {
		part, positions := &pilot.Parts[k], make([]int, len(members[k]))
		for m, i := range members[k] {
			positions[m], _ = slices.BinarySearch(wanted, i)
		}
		part.Held = &kpcovr.HeldSamples{Samples: all.Subset(positions), Y: p.scaledY(members[k], part.Targets), Groups: groups[k]}
		part.Space.Embedding.Scaling.Apply(part.Held.Samples.X)
	}
	return nil
}

// accumulate sums over the training samples from lo to hi.
func (p *problem) accumulate(pilot *Pilot, lo, hi int) (Sums, error) {
	indices := p.Table.Within(lo, hi, sample.Train)
	stage, sums := p.progress.Stage("accumulate", len(indices)), make(Sums, len(pilot.Parts))
	for k := range sums {
		sums[k] = &kpcovr.Sums{}
	}
	err := p.Source.Each(indices, func(first int, batch *kernels.Samples) error {
		inBatch := indices[first : first+batch.Len()]
		for k, part := range slices.Backward(pilot.Parts) { // the first overwrites the batch
			if positions, own := p.among(inBatch, part.Element); k == 0 {
				part.Space.Accumulate(sums[k], batch, p.scaledY(own, part.Targets))
			} else if own != nil {
				part.Space.Accumulate(sums[k], batch.Subset(positions), p.scaledY(own, part.Targets))
			}
		}
		stage.Add(batch.Len())
		return nil
	})
	if err != nil {
		return nil, err
	}
	stage.Done()
	return sums, nil
}

// solve fits from the sums over all training samples, and overwrites them.
func (pilot *Pilot) solve(sums Sums) (*Solution, error) {
	solved := &Solution{Model: &Model{Targets: pilot.Targets}}
	for k, part := range pilot.Parts {
		solution, err := part.Space.SolveHoldingOut(sums[k], part.Targets, part.Settings, part.Held)
		if err != nil {
			return nil, err
		}
		if solution.Model.Novelty = part.Novelty; k == 0 {
			solved.Map = solution
		}
		predictor := Predictor{Element: part.Element, Model: solution.Model}
		if held := part.Held; held != nil {
			samples := held.Samples.Subset(dataset.Range(0, held.Samples.Len())) // a linear model's rows overwrite them
			rows, novelty := solution.Model.HeldOutRows(samples, held.Groups)
			var z mat.Dense
			z.Mul(rows, solution.ToBasis)
			predictor.Calibration, _ = calibrate(pilot.Targets, solution, &z, held.Y, novelty, held.Groups)
		}
		solved.Model.Predictors = append(solved.Model.Predictors, predictor)
	}
	return solved, nil
}
