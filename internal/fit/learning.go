package fit

import (
	"errors"
	"math"
	"slices"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/fit/plan"
	"soapmap/internal/kpcovr"
	"soapmap/internal/localglobal"
	"soapmap/internal/selection"
	"soapmap/internal/target"
)

// The learning curve is measured on at most so many training samples for each
// predictor, and so many sites of an additive kernel.
const curveSamples, curveSites = 800, 5000

// CurvePoint is the held-out error of each target with some number of training samples.
type CurvePoint struct {
	Samples int
	Scores  []*target.Score
}

// LearningCurve returns the ridge's errors with an eighth, a quarter, a half and
// all of a subset of the training samples. Each point is judged on the whole
// subset, which is cut into as many separate fits as it takes.
func (j *Job) LearningCurve(r *Result) ([]CurvePoint, error) {
	o, c := r.Fitted(), r.Config
	p := j.mapProblem(c, localglobal.Regression{Table: o.Table, Source: j.Source()}, plan.Route{ByElement: len(o.Model.Predictors) > 1})
	if r.Structures != nil {
		p = j.structureProblem(c, o.Table, plan.Route{})
	}
	if p.Targets, p.progress = o.Model.Targets, nil; len(p.Targets) == 0 || p.request.settings.Unmixed {
		return nil, nil
	}
	defer j.Progress.Stage("learning", 0).Done()
	train, most := o.Table.In(sample.Train), curveSamples*min(len(o.Model.Predictors), 3)
	var indices []int
	for rows, positions := 0, selection.Random(len(train), most, p.seed()); rows < curveSites && len(positions) > 0; positions = positions[1:] {
		indices, rows = append(indices, train[positions[0]]), rows+p.Source.Rows(train[positions[0]:positions[0]+1])
	}
	slices.Sort(indices)

	cuts := []int{8, 4, 2, 1}
	curve := make([]CurvePoint, len(cuts))
	for k, cut := range cuts {
		curve[k].Samples = len(indices) / cut
		for _, t := range p.Targets {
			curve[k].Scores = append(curve[k].Scores, target.NewScore(t, nil))
		}
	}
	_, err := p.eachPart(indices, func(part *part, t kpcovr.Training, own []int) error {
		if part.element != 0 || !p.route.ByElement {
			p.scoreCuts(part, t, own, cuts, curve)
		}
		return nil
	})
	if errors.Is(err, kpcovr.ErrSameSamples) {
		return nil, nil
	}
	return slices.DeleteFunc(curve, func(point CurvePoint) bool { return point.Scores[0].N < len(indices)/2+1 }), err
}

func (p *problem) scoreCuts(of *part, t kpcovr.Training, indices, cuts []int, curve []CurvePoint) {
	set, gram := p.validation(of, t.Samples, t.Y, indices).Set, of.kernel.Gram(t.Samples)
	truth, columns := p.Targets.Forward(p.Table.Data(indices)), make([]float64, p.Targets.Width())
	for k, cut := range cuts {
		residuals := set.ResidualsOfCuts(gram, of.settings.Lambda, cut, p.seed())
		for i, row := range indices {
			for column := range columns {
				columns[column] = truth.At(i, column) - residuals.At(i, column)*t.Targets.Unit[column]
			}
			for j, each := range p.Targets {
				if composition := p.Table.Composition(row); !math.IsNaN(columns[0]) {
					curve[k].Scores[j].Add(p.Table.Y.At(row, j), composition, each.Estimate(p.Targets.Of(j, columns), composition, math.NaN(), math.NaN()))
				}
			}
		}
	}
}
