// Package accuracy says how far a fit can be trusted: its metrics, the sections
// that show them, and warnings of what a chemist should know first.
package accuracy

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/findings"
	"soapmap/internal/fit"
	"soapmap/internal/kpcovr"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

// Assessment is the judgement of a run.
type Assessment struct {
	Metrics report.Metrics

	result *fit.Result
	// own are the targets of the fitted table. Those on a local-from-global map are
	// contributions, or ofAtoms if the atoms came with values.
	own, contributions, ofAtoms []*judged
}

// Assess measures the errors of a run's held-out samples.
func Assess(r *fit.Result) *Assessment {
	a := &Assessment{result: r, Metrics: settings(r), own: judgeAll(r.Fitted(), r)}
	m, losses := &a.Metrics, r.Map.Losses
	if losses == nil {
		return a
	}
	onMap := a.own
	if r.Structures != nil {
		onMap, m.StructureTargets = judgeAll(r.Map, r), map[string]report.TargetErrors{}
		for j, t := range onMap {
			if slices.Contains(r.Data.Partitioned, j) {
				a.contributions = append(a.contributions, t)
			} else {
				a.ofAtoms = append(a.ofAtoms, t)
			}
		}
		for _, t := range a.own {
			errors := t.errors()
			errors.LossRegr = t.scaledLoss
			m.StructureTargets[t.Name] = errors
		}
	}
	for j, t := range onMap {
		errors := t.errors()
		errors.LossRegr = losses.Regr[j]
		m.Targets[t.Name] = errors
	}
	m.Losses, m.LossGram = a.losses(losses.Losses), style.OrNull(losses.Gram)
	if r.Map.Model.Components() > 0 && losses.Variance > 0 {
		m.VarianceKept = new(losses.VarianceKept())
	}
	for i, point := range losses.ByAlpha {
		m.AlphaSweep = append(m.AlphaSweep, report.AlphaLoss{Alpha: kpcovr.AlphaGrid()[i], Losses: a.losses(point)})
	}
	for i, point := range losses.ByComponents {
		m.ComponentSweep = append(m.ComponentSweep, report.ComponentLoss{Components: i + 1, Losses: a.losses(point)})
	}
	return a
}

// settings returns the metrics that say what was fitted.
func settings(r *fit.Result) report.Metrics {
	table, solution := r.Map.Table, r.Map.Solution.Map
	m := report.Metrics{
		Method: r.Config.Model.Method, NTrain: table.Count(sample.Train), NTest: table.Count(sample.Test),
		NUnlabelled: table.Count(sample.Unlabelled), NExcluded: table.Count(sample.Excluded), Folds: table.Folds(),
		NFeatures: r.Features, Targets: map[string]report.TargetErrors{},
	}
	if m.Folds > 0 {
		m.NTest = m.NTrain
	}
	embedding := solution.Model.Embedding
	if embedding.Landmarks != nil && solution.Centring == nil {
		m.NActive = embedding.Landmarks.Len()
	}
	if solution.Settings.Components > 0 {
		m.Alpha = new(solution.Settings.Alpha)
	}
	if embedding.Kernel.HasGamma() {
		m.Gamma = new(embedding.Kernel.Gamma)
	}
	if !solution.Settings.Unmixed {
		m.Regularization = new(solution.Settings.Lambda)
	}
	return m
}

func (a *Assessment) losses(losses kpcovr.Losses) (converted report.Losses) {
	model := a.result.Map.Model
	if model.Components() > 0 {
		converted.Proj = &losses.Proj
	}
	if len(losses.Regr) > 0 {
		converted.Regr, converted.TargetRegr = new(floats.Sum(losses.Regr)), map[string]float64{}
		for j, t := range model.Targets {
			converted.TargetRegr[t.Name] = losses.Regr[j]
		}
	}
	return converted
}

// Excluded says why samples were kept out of the fit.
func (a *Assessment) Excluded() (remarks []findings.Remark) {
	reasons := map[int]string{}
	for _, remark := range a.result.Data.Excluded {
		reasons[remark.Structure] = remark.Text
	}
	for row, s := range a.result.Map.Table.Samples {
		if s.Split == sample.Excluded {
			remarks = append(remarks, findings.Remark{Row: row, Reason: cmp.Or(reasons[s.Structure], "marked as excluded by split.property")})
		}
	}
	return remarks
}
