package workflow

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/config"
	"soapmap/internal/fit"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/report"
)

// result gathers what the writers need, but for annotations and the sweep's
// maps. It puts the predictions in the user's units, so it is called once.
func (f *fitted) result() (*report.Result, error) {
	c, placement := f.config, f.outcome.Placement
	if err := kpcovr.CheckFinite(placement.Outputs); err != nil {
		return nil, err
	}
	coordinates, predicted := f.outcome.Solution.Model.Split(placement.Outputs)
	fit.ToUserUnits(predicted, f.problem.Targets)
	r := f.baseResult(c)
	r.Map, r.Targets, r.Shown = coordinates, reportTargets(c.Targets, f.table.Y, predicted), placement.Shown
	if f.partition != nil {
		r.LocalFromGlobal = true
		r.Structures = &report.StructureFit{Targets: reportTargets(f.partition.targets, f.structures.Y, f.partition.predicted)}
		r.Structures.Centres, r.Structures.Contributions = f.survey.AllCentres(f.structures), f.partition.contributions
		for _, s := range f.structures.Samples {
			r.Structures.Splits = append(r.Structures.Splits, s.Split)
		}
	}
	var err error
	r.Metrics, err = f.metrics(r)
	return r, err
}

func (j *job) baseResult(c *config.Config) *report.Result {
	return &report.Result{
		Method: c.Model.Method, Version: j.Version, Config: string(c.YAML()), Cutoff: c.SOAP.Cutoff,
		Origins: j.catalogue.Origins(), Samples: j.table.Samples,
		EachStructure: func(visit func(int, *atoms.Structure) error) error {
			return j.catalogue.Each(0, len(j.catalogue.Entries), visit)
		},
	}
}

func reportTargets(targets []config.Target, values, predicted *mat.Dense) []report.Target {
	var columns []report.Target
	for j, target := range targets {
		if target.PerAtom && target.Unit == "" {
			target.Unit = "per atom"
		}
		columns = append(columns, report.Target{
			Name: target.Name, Unit: target.Unit, Log: target.Transform == config.Log,
			Values: mat.Col(nil, j, values), Predicted: mat.Col(nil, j, predicted),
		})
	}
	return columns
}

// sweep returns the fits over α for the samples that pictures draw.
func (f *fitted) sweep(r *report.Result) []report.SweepFit {
	solution := f.outcome.Solution
	if len(solution.Fits) < 2 {
		return nil
	}
	maps, predictions := solution.SweepMaps(f.outcome.Placement.Z, kernels.SelectRows(r.Map, r.Shown))
	fits := make([]report.SweepFit, len(maps))
	for i := range fits {
		fit.ToUserUnits(predictions[i], f.problem.Targets)
		fits[i] = report.SweepFit{Alpha: solution.Fits[1+i].Alpha, Map: maps[i], Predicted: predictions[i]}
	}
	return fits
}
