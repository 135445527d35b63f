package search

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/config"
	"soapmap/internal/kernels"
	"soapmap/internal/target"
)

const (
	// A number is taken for a total, or given a baseline, if that cuts its error by these shares.
	totalGain, baselineGain = 0.15, 0.03
	// formGamma is a kernel that is smooth enough for any target.
	formGamma = 0.03
	// A baseline that is auto needs this many more groups than it has values.
	leastSpare = 2
)

// Form is a way to fit a number.
type Form struct{ Total, Baseline bool }

// FormFound is the chosen form of a target, with the held-out mean absolute
// errors that decided it. They are NaN where nothing was compared.
type FormFound struct {
	Form
	Error, OtherwiseError float64 // the latter without Total, or if that is not chosen, without Baseline
}

// Forms chooses whether numbers are totals and have baselines.
type Forms struct {
	Kernel   Kernel                  // whose Y is not used
	Targets  []config.Target         // of which any may be auto
	Training func(j int) target.Data // all training samples, which the steps are fitted to
	Data     func(j int) target.Data // the samples of Kernel
}

// candidate is a form of one target, with its column among those that are fitted.
type candidate struct {
	*target.Target
	column int
	loss   Loss
}

// Choose returns the form of each target. One factor of the kernel serves them all.
func (f Forms) Choose() []FormFound {
	byTarget, columns := make([]map[Form]*candidate, len(f.Targets)), 0
	for j := range f.Targets {
		byTarget[j] = f.candidates(j)
		for _, form := range allForms {
			if c := byTarget[j][form]; c != nil && len(byTarget[j]) > 1 {
				c.column = columns
				columns++
			}
		}
	}
	if columns > 0 {
		f.validate(byTarget, columns)
	}
	found := make([]FormFound, len(f.Targets))
	for j, candidates := range byTarget {
		found[j] = choose(candidates)
	}
	return found
}

// allForms has the plainest first.
var allForms = []Form{{}, {Baseline: true}, {Total: true}, {Total: true, Baseline: true}}

// candidates lists the forms that the config allows and the data can tell apart.
// A total gets its baseline unless the config refuses it.
func (f Forms) candidates(j int) map[Form]*candidate {
	t, all := f.Targets[j], map[Form]*candidate{}
	if t.Type == config.Class {
		return map[Form]*candidate{{}: {}}
	}
	for _, form := range allForms {
		mayBeTotal := t.Extensive.Or(!t.PerAtom && t.Transform == "")
		if form.Total && !mayBeTotal || !form.Total && t.Extensive.Value ||
			form.Baseline && t.Baseline == config.None || !form.Baseline && (t.Baseline == config.Elements || form.Total && t.Baseline == "") {
			continue
		}
		fitted := target.New(target.Options{Total: form.Total, Log: t.Transform == config.Log, Baseline: form.Baseline}, f.Training(j))
		if form.Total && t.Extensive.IsAuto() && fitted.OnlySize > 0 ||
			form == (Form{Baseline: true}) && t.Baseline == "" && fitted.Baseline().Rank() == 1 {
			continue
		}
		// Nearly as many elements as structures would fit any values, and leave nothing to map.
		if form.Baseline && t.Baseline == "" && fitted.Baseline().Rank() > len(f.Kernel.Groups)-leastSpare {
			continue
		}
		all[form] = &candidate{Target: fitted}
	}
	return all
}

// validate gives each candidate its least error over λ, in the user's units.
func (f Forms) validate(byTarget []map[Form]*candidate, columns int) {
	k := f.Kernel
	each := func(visit func(c *candidate, data target.Data, training int)) {
		for j, candidates := range byTarget {
			for _, c := range candidates {
				if len(candidates) > 1 {
					visit(c, f.Data(j), f.Training(j).Len)
				}
			}
		}
	}
	y := mat.NewDense(k.Samples.Len(), columns, nil)
	each(func(c *candidate, data target.Data, _ int) {
		for i := range data.Len {
			y.Set(i, c.column, c.Transform(data.At(i)))
		}
	})
	set, lambdas := NewSet(k.Samples, y, k.Groups, nil), []float64{k.Settings.Lambda}
	if k.AutoLambda {
		lambdas = []float64{1, 1e-2, 1e-4, 1e-6}
	}
	for _, residuals := range set.Residuals(k.smoothKernel().Gram(k.Samples), &Scratch{}, lambdas...) {
		if residuals == nil {
			continue
		}
		each(func(c *candidate, data target.Data, training int) {
			// The baseline has seen the held-out sample, which flatters it by this much.
			kindness := 1.0
			if baseline := c.Baseline(); baseline != nil {
				kindness = max(1-float64(baseline.Rank()-1)/float64(training), 1e-3)
			}
			loss := set.average(func(i int) float64 {
				value, of := data.At(i)
				return math.Abs(c.Inverse([]float64{c.Transform(value, of) - residuals.At(i, c.column)}, of)-value) / kindness
			})
			if loss.Mean() < c.loss.Mean() {
				c.loss = loss
			}
		})
	}
}

func (k Kernel) smoothKernel() kernels.Kernel {
	kernel := k.Kernel
	if k.AutoGamma {
		kernel.Gamma = formGamma
	}
	return kernel
}

// choose departs from a plainer form only for a clear gain.
func choose(candidates map[Form]*candidate) FormFound {
	var best *candidate
	found := FormFound{Error: math.NaN(), OtherwiseError: math.NaN()}
	for _, form := range allForms {
		c, gain := candidates[form], baselineGain
		if form.Total && !found.Total {
			gain = totalGain
		}
		switch {
		case c == nil:
		case best == nil:
			best, found.Form = c, form
		case c.loss.clearlyBeats(best.loss, gain) || c.loss.Mean() < best.loss.Mean()/3: // too few samples for a standard error
			best, found = c, FormFound{form, c.loss.Mean(), best.loss.Mean()}
		}
	}
	return found
}
