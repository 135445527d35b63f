package search

import (
	"math"
	"slices"

	"soapmap/internal/config"
)

// organicSpacing is the distance between nearest neighbours, in Å, up to which
// the lengths below hold as they are. They grow in proportion beyond it.
const organicSpacing = 1.5

// The values that are tried.
var (
	cutoffs = []float64{3, 3.5, 4, 5, 6}
	sigmas  = []float64{0.15, 0.2, 0.3, 0.4, 0.55}
	scales  = []float64{1.5, 2, 3, 0} // of the radial scaling; 0 is none
)

const (
	usualCutoff, usualSigma, usualScale = 4, 0.3, 2
	// longestCutoff bounds the cost, which grows with its cube.
	longestCutoff   = 8
	scalingExponent = 6
	// A step along one setting must gain this share of the error, and a standard
	// error. All of them together must gain clearly, and so must by_element, for its cost.
	stepGain, clearGain, byElementGain = 0.01, 0.03, 0.08
	// At this weight the variety hardly moves the map and seldom does harm. It is
	// left out, for its cost, only where it clearly does not gain this share.
	usualVariety, varietyGain = 0.1, 0.02
)

// Lengths gives the lengths that suit a distance between nearest neighbours.
type Lengths struct {
	Spacing float64
	// Fading is for features that must predict: most properties are ruled by the
	// nearest neighbours, and weighting these more often halves the error.
	Fading bool
}

func (l Lengths) scaled(length, steps float64) float64 {
	return math.Round(length*max(1, l.Spacing/organicSpacing)*steps) / steps
}

func (l Lengths) cutoff(length float64) float64 { return min(l.scaled(length, 2), longestCutoff) }
func (l Lengths) sigma(length float64) float64  { return l.scaled(length, 20) }

func (l Lengths) scaling(scale float64) config.RadialScaling {
	if scale == 0 {
		return config.RadialScaling{}
	}
	return config.RadialScaling{Rate: 1, Scale: l.scaled(scale, 10), Exponent: scalingExponent}
}

// Usual fills in what is auto, without a search.
func (l Lengths) Usual(f config.Features) config.Features {
	if f.Cutoff == 0 {
		f.Cutoff = l.cutoff(usualCutoff)
	}
	if f.Sigma == 0 {
		f.Sigma = l.sigma(usualSigma)
	}
	if f.RadialScaling == config.AutoScaling {
		if f.RadialScaling = l.scaling(0); l.Fading {
			f.RadialScaling = l.scaling(usualScale)
		}
	}
	f.ByElement, f.Variety = config.Fixed(f.ByElement.Value), config.Fixed(f.Variety.Value)
	return f
}

// Features chooses the features that are auto, one setting after another.
type Features struct {
	Lengths
	Given config.Features
	// Problems returns the fits that some features give: one, or one for each
	// element. They hold the same samples whatever the features. There are none
	// for features that cannot be had, or cost too much.
	Problems func(config.Features) ([]Kernel, error)
}

// Found is the result of a search for features.
type Found struct {
	Features config.Features
	Tried    int
	// Share is its error as a share of that with the usual features.
	Share float64
}

// GainsLittle reports whether the error is not clearly below that with the usual features.
func (f Found) GainsLittle() bool { return f.Share > 1-clearGain }

type featureSearch struct {
	Features
	scratch Scratch
	gammas  []float64 // of each problem, from the usual features
	steps   []int     // and the λ of each with the best features so far
	best    config.Features
	least   Loss
	tried   []config.Features
}

// Choose starts from usual, the problems of the usual features.
func (f Features) Choose(usual []Kernel) (Found, error) {
	s := &featureSearch{Features: f, best: f.Usual(f.Given)}
	for _, problem := range usual {
		t := problem.newTuner(&s.scratch)
		best, err := t.roughGamma()
		if err != nil {
			return Found{}, err
		}
		s.gammas, s.steps, s.least = append(s.gammas, t.gammas[best]), append(s.steps, t.trials[best].step), s.least.joined(t.trials[best].Loss)
	}
	start, startLoss := s.best, s.least
	s.tried = []config.Features{start}
	for _, axis := range s.axes() {
		if err := s.walk(axis); err != nil {
			return Found{}, err
		}
	}
	if !s.least.clearlyBeats(startLoss, clearGain) {
		s.best, s.least = start, startLoss
	}
	if err := s.widen(); err != nil {
		return Found{}, err
	}
	return Found{Features: s.best, Tried: len(s.tried), Share: s.least.Mean() / startLoss.Mean()}, nil
}

// widen tries the two ways to tell a structure's centres apart, the cheaper one first.
func (s *featureSearch) widen() (err error) {
	varied, byElement := s.best, s.best
	if s.Given.Variety.IsAuto() {
		varied.Variety = config.Fixed(usualVariety)
		_, err = s.try(varied, func(l Loss) bool { return l.mayBeat(s.least, varietyGain) })
	}
	if err == nil && s.Given.ByElement.IsAuto() {
		byElement.ByElement = config.Fixed(true)
		_, err = s.try(byElement, func(l Loss) bool { return l.clearlyBeats(s.least, byElementGain) })
	}
	return err
}

// axis is one setting: its values in order, the usual one, and how to set it.
type axis struct {
	values []float64
	usual  float64
	set    func(f *config.Features, value float64)
}

// axes puts the scaling first, since it decides how much a long cutoff can help.
func (s *featureSearch) axes() (axes []axis) {
	if s.Given.RadialScaling == config.AutoScaling {
		axes = append(axes, axis{scales, usualScale, func(f *config.Features, x float64) { f.RadialScaling = s.scaling(x) }})
	}
	if s.Given.Cutoff == 0 {
		axes = append(axes, axis{cutoffs, usualCutoff, func(f *config.Features, x float64) { f.Cutoff = s.cutoff(x) }})
	}
	if s.Given.Sigma == 0 {
		axes = append(axes, axis{sigmas, usualSigma, func(f *config.Features, x float64) { f.Sigma = s.sigma(x) }})
	}
	return axes
}

// walk goes up an axis while that gains, or else down.
func (s *featureSearch) walk(a axis) error {
	from, start := s.best, slices.Index(a.values, a.usual)
	for _, direction := range []int{1, -1} {
		for i := start + direction; i >= 0 && i < len(a.values); i += direction {
			next := from
			a.set(&next, a.values[i])
			gained, err := s.try(next, func(l Loss) bool { return l.beats(s.least, stepGain, 1) })
			if err != nil {
				return err
			}
			if !gained {
				break
			}
		}
		if s.best != from {
			break
		}
	}
	return nil
}

// try makes f the best features if their loss is good enough.
func (s *featureSearch) try(f config.Features, isBetter func(Loss) bool) (bool, error) {
	if slices.Contains(s.tried, f) {
		return false, nil
	}
	problems, err := s.Problems(f)
	if err != nil || len(problems) != len(s.steps) {
		return false, err
	}
	s.tried = append(s.tried, f)
	var loss Loss
	var steps []int
	for i, problem := range problems {
		problem.Kernel.Gamma, problem.AutoGamma = s.gammas[i], false
		t := problem.newTuner(&s.scratch)
		if err := t.load(0); err != nil {
			return false, err
		}
		best := t.walk(s.steps[i], s.steps[i]-decade)
		if best.byGroup == nil {
			return false, nil
		}
		loss, steps = loss.joined(best.Loss), append(steps, best.step)
	}
	if !isBetter(loss) {
		return false, nil
	}
	s.best, s.least, s.steps = f, loss, steps
	return true, nil
}
