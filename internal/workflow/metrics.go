package workflow

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/kpcovr"
	"soapmap/internal/report"
)

func (f *fitted) metrics(r *report.Result) (report.Metrics, error) {
	solution, test := f.outcome.Solution, f.table.In(sample.Test)
	settings, embedding := solution.Settings, solution.Model.Embedding
	m := report.Metrics{
		Method: r.Method, NTrain: len(f.table.In(sample.Train)), NTest: len(test),
		NFeatures: f.extractor.ExportedWidth(), Targets: map[string]report.TargetErrors{},
	}
	m.NUnlabelled = len(r.Samples) - m.NTrain - m.NTest
	if embedding.Landmarks != nil && solution.Centring == nil {
		m.NActive = embedding.Landmarks.Len()
	}
	if settings.Components > 0 {
		m.Alpha = &settings.Alpha
	}
	if embedding.Kernel.HasGamma() {
		m.Gamma = &embedding.Kernel.Gamma
	}
	if !settings.Unmixed {
		m.Regularization = &settings.Lambda
	}
	if len(test) == 0 {
		return m, nil
	}

	moments := f.outcome.Placement.Test
	losses := solution.Losses(moments)
	m.Losses = f.losses(losses)
	for j, target := range r.Targets {
		errors := targetErrors(target, test)
		errors.LossRegr = losses.Regr[j]
		m.Targets[target.Name] = errors
	}
	if r.Structures != nil {
		m.StructureTargets = f.structureErrors(r.Structures)
	}
	if settings.Components > 0 {
		f.addCurves(&m, moments)
	}
	if r.Method == config.MDS {
		loss, err := f.problem.GramLoss(f.outcome)
		if err != nil {
			return m, err
		}
		m.LossGram = &loss
	}
	return m, nil
}

func (f *fitted) losses(losses kpcovr.Losses) report.Losses {
	var converted report.Losses
	if f.outcome.Solution.Settings.Components > 0 {
		converted.Proj = &losses.Proj
	}
	if len(losses.Regr) > 0 {
		converted.Regr, converted.TargetRegr = new(floats.Sum(losses.Regr)), map[string]float64{}
		for j, target := range f.config.Targets {
			converted.TargetRegr[target.Name] = losses.Regr[j]
		}
	}
	return converted
}

// addCurves adds the losses against α and against the number of components.
func (f *fitted) addCurves(m *report.Metrics, moments kpcovr.Moments) {
	solution := f.outcome.Solution
	if moments.Variance > 0 {
		m.VarianceKept = new(1 - *m.Proj*float64(moments.Count)/moments.Variance)
	}
	for i := 1; i < len(solution.Fits); i++ {
		losses := moments.Losses(&solution.Fits[i], solution.Settings.Components)
		m.AlphaSweep = append(m.AlphaSweep, report.AlphaLoss{Alpha: solution.Fits[i].Alpha, Losses: f.losses(losses)})
	}
	for k := 1; k <= solution.Fits[0].Rank; k++ {
		m.ComponentSweep = append(m.ComponentSweep, report.ComponentLoss{Components: k, Losses: f.losses(moments.Losses(&solution.Fits[0], k))})
	}
}

func (f *fitted) structureErrors(structures *report.StructureFit) map[string]report.TargetErrors {
	test := f.structures.In(sample.Test)
	all := map[string]report.TargetErrors{}
	for j, target := range structures.Targets {
		errors := targetErrors(target, test)
		for _, i := range test {
			residual := target.Predicted[i] - target.Values[i]
			if target.Log {
				residual = math.Log(target.Predicted[i] / target.Values[i])
			} else if isTotal(f.config, f.partition.targets[j]) {
				residual /= float64(f.catalogue.Entries[i].Centres)
			}
			residual /= f.partition.model.Targets.Unit[j]
			errors.LossRegr += residual * residual / float64(len(test))
		}
		all[target.Name] = errors
	}
	return all
}

// targetErrors measures the predictions of some samples, in the user's units.
func targetErrors(target report.Target, samples []int) report.TargetErrors {
	values, residuals := make([]float64, len(samples)), make([]float64, len(samples))
	for i, index := range samples {
		values[i], residuals[i] = target.Values[index], target.Predicted[index]-target.Values[index]
	}
	n := float64(len(samples))
	errors := report.TargetErrors{RMSE: floats.Norm(residuals, 2) / math.Sqrt(n), MAE: floats.Norm(residuals, 1) / n}
	if floats.Min(values) < floats.Max(values) {
		errors.Spread = stat.PopStdDev(values, nil)
		share := errors.RMSE / errors.Spread
		errors.R2 = new(max(1-share*share, -math.MaxFloat64))
	}
	return errors
}
