package fit

import (
	"errors"
	"maps"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/progress"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/fit/plan"
	"soapmap/internal/fit/search"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/localglobal"
	"soapmap/internal/target"
)

// leastOfElement is the fewest training atoms that get a predictor of their own.
const leastOfElement = 20

// problem is the fit of one table: the map's, or that of its structure model.
type problem struct {
	localglobal.Regression
	config   *config.Config
	request  request
	route    plan.Route
	progress *progress.Reporter // nil within a search
	// choices says what the solved parts fix in the config.
	choices func(c *config.Config, parts []*part) config.Choices
}

// part is one model of a problem: that of all samples, which comes first and
// makes the map, or the ridge of one element.
type part struct {
	request
	element atoms.Element // 0 for all
	train   []int
	active  int // 0 unless it is sparse
}

func (j *Job) mapProblem(c *config.Config, regression localglobal.Regression, route plan.Route) *problem {
	return &problem{Regression: regression, config: c, request: mapRequest(c), route: route, progress: j.Progress, choices: mapChoices}
}

func (j *Job) structureProblem(c *config.Config, table *dataset.Table, route plan.Route) *problem {
	return &problem{
		Regression: j.local().Structures(table), config: c, request: structureRequest(c), route: route, progress: j.Progress, choices: structureChoices,
	}
}

// directRegression is that of a map whose targets belong to its own samples.
func (j *Job) directRegression(table *dataset.Table) localglobal.Regression {
	return localglobal.Regression{Table: table, Source: j.Source(), Targets: table.NewTargets(j.Config.Targets)}
}

func (p *problem) seed() uint64 { return p.config.Split.Seed }

// byElement sorts atoms by element, and leaves out the rare ones. It returns
// nothing for atoms of one element.
func byElement(table *dataset.Table, indices []int) map[atoms.Element][]int {
	all := map[atoms.Element][]int{}
	for _, i := range indices {
		all[table.Samples[i].Element] = append(all[table.Samples[i].Element], i)
	}
	if len(all) == 1 {
		return nil
	}
	maps.DeleteFunc(all, func(_ atoms.Element, own []int) bool { return len(own) < leastOfElement })
	return all
}

func (p *problem) parts() []*part {
	parts := []*part{{request: p.request, train: p.Table.In(sample.Train), active: p.route.Active}}
	if p.route.ByElement {
		trains := byElement(p.Table, parts[0].train)
		for _, element := range slices.Sorted(maps.Keys(trains)) {
			own := elementSettings(p.config, element)
			next := &part{request: ridgeRequest(p.config, own.Gamma, own.Regularization), element: element, train: trains[element]}
			if p.route.Active > 0 {
				next.active = own.Active.Or(p.route.ElementActive)
			}
			parts = append(parts, next)
		}
	}
	for _, part := range parts {
		p.Source.Extractor.Bind(&part.kernel)
	}
	return parts
}

// among returns the positions of the samples that a part of an element, or of
// all for 0, is responsible for, and those samples.
func (p *problem) among(indices []int, element atoms.Element) (positions, own []int) {
	for position, i := range indices {
		if element == 0 || p.Table.Samples[i].Element == element {
			positions, own = append(positions, position), append(own, i)
		}
	}
	return positions, own
}

// eachPart hands each part its share of some training samples, scaled by their
// own statistics. It returns the parts that could be fitted: an element whose
// atoms are all alike is left to the first.
func (p *problem) eachPart(indices []int, fit func(part *part, t kpcovr.Training, indices []int) error) ([]*part, error) {
	all, err := p.gather(indices)
	if err != nil {
		return nil, err
	}
	parts := p.parts()
	for k, part := range slices.Backward(parts) { // the first scales them in place
		samples, own := all, indices
		if k > 0 {
			var positions []int
			if positions, own = p.among(indices, part.element); len(own) < leastOfElement {
				parts[k] = nil
				continue
			}
			samples = all.Subset(positions)
		}
		training, err := p.training(samples, own, part)
		if err == nil {
			err = fit(part, training, own)
		}
		if k > 0 && errors.Is(err, kpcovr.ErrSameSamples) {
			parts[k] = nil
		} else if err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(parts, func(p *part) bool { return p == nil }), nil
}

func (p *problem) gather(indices []int) (*kernels.Samples, error) {
	if p.progress == nil || p.Source.Held != nil {
		return p.Source.Gather(indices, func(int) {})
	}
	stage := p.progress.Stage("featurize", len(indices))
	defer stage.Done()
	return p.Source.Gather(indices, stage.Add)
}

// training scales samples in place. Their targets are scaled by the statistics
// of all the part's training samples.
func (p *problem) training(samples *kernels.Samples, indices []int, of *part) (t kpcovr.Training, err error) {
	t.Samples = samples
	if t.Targets, err = p.targetScaling(of); err != nil {
		return t, err
	}
	t.Y = p.scaledY(indices, t.Targets)
	t.Scaling, err = p.Source.Extractor.Standardise(samples, p.Source.MostCentres(indices))
	return t, err
}

// targetScaling refuses a constant target, unless it is so only within an element.
func (p *problem) targetScaling(of *part) (s kpcovr.TargetScaling, err error) {
	s.Mean, s.Unit = p.Targets.Scaling(p.Table.Data(of.train))
	for j, t := range p.Targets {
		if unit := p.Targets.Of(j, s.Unit); unit[0] == 0 && of.element == 0 {
			return s, errConstant(t, p.Table.Y.At(of.train[0], j), len(of.train))
		} else if unit[0] == 0 {
			copy(unit, slices.Repeat([]float64{1}, len(unit)))
		}
	}
	return s, nil
}

func errConstant(t *target.Target, value float64, samples int) error {
	switch {
	case t.Classes != nil:
		return fault.Input("the target %q is constant (%s) over the %d training samples, so there is nothing to learn; "+
			"choose another target", t.Name, t.Classes.Names[int(value)], samples)
	case t.IsTotal() || t.Baseline() != nil && t.Baseline().Rank() > 1:
		return fault.Input("the target %q follows from the composition alone over the %d training samples, so there is nothing to learn from "+
			"their geometry; choose another target, or give it extensive: false and baseline: none", t.Name, samples)
	}
	return fault.Input("the target %q is constant (%g) over the %d training samples, so there is nothing to learn; "+
		"choose another target", t.Name, value, samples)
}

func (p *problem) scaledY(indices []int, scaling kpcovr.TargetScaling) *mat.Dense {
	if len(p.Targets) == 0 {
		return nil
	}
	y := p.Targets.Forward(p.Table.Data(indices))
	scaling.Apply(y)
	return y
}

// validation returns the search for a part's settings on some of its training samples.
func (p *problem) validation(of *part, samples *kernels.Samples, y *mat.Dense, indices []int) search.Kernel {
	widths := make([]int, len(p.Targets))
	for j, t := range p.Targets {
		widths[j] = t.Width()
	}
	return search.Kernel{
		Set: search.NewSet(samples, y, p.Table.Groups(indices), widths), Kernel: of.kernel, Settings: of.settings,
		AutoGamma: of.autoGamma, AutoLambda: of.autoLambda, AutoAlpha: of.autoAlpha, Seed: p.seed(),
	}
}
