// Package assemble lays the results of a fit or a projection out as the columns
// of a report.Frame. It copies none of them.
package assemble

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/fit"
	"soapmap/internal/report"
	"soapmap/internal/report/accuracy"
	"soapmap/internal/target"
)

// Samples returns the frame of a data set, with no columns yet.
func Samples(c *config.Config, data *dataset.Dataset) *report.Frame {
	return &report.Frame{
		Method: c.Model.Method, Config: string(c.YAML()), Cutoff: c.SOAP.Cutoff, Origins: data.Origins(), Samples: data.Table.Samples,
		EachStructure: func(visit func(int, *atoms.Structure) error) error { return data.Each(0, len(data.Entries), visit) },
	}
}

// Run returns the frame of a run.
func Run(r *fit.Result) *report.Frame {
	f, l := Samples(r.Config, r.Data), layout{r.Config}
	f.Shown, f.OutOfFold, f.Columns = r.Map.Placement.Shown, r.Map.Table.Folds() > 0, l.outcome(r.Map)
	if r.Structures == nil {
		return f
	}
	f.LocalFromGlobal = true
	f.Structures = &report.Frame{Samples: r.Data.Structures.Samples, Columns: l.outcome(r.Structures)}
	f.Centres = &report.Frame{Samples: r.Data.Centres}
	for column, t := range r.Structures.Model.Targets {
		value := l.column(report.Value, t, report.MatrixColumn(r.Contributions, column))
		f.Centres.Add(value)
		f.Centres.Add(excess(t.OfAtoms(), value, func(row int) target.Composition { return target.OfAtom(r.Data.Centres[row].Element) })...)
	}
	return f
}

// Sweep returns a run's fits over α.
func Sweep(r *fit.Result) (sweep []report.SweepFit) {
	for _, point := range r.Map.Sweep() {
		columns := report.Axes(point.Map)
		for j, t := range r.Map.Model.Targets {
			if point.Predicted != nil {
				columns = append(columns, layout{r.Config}.column(report.Prediction, t, report.MatrixColumn(point.Predicted, j)))
			}
		}
		sweep = append(sweep, report.SweepFit{Alpha: point.Alpha, Columns: columns})
	}
	return sweep
}

// Projection returns the frame of some samples on a saved map.
func Projection(p *fit.Projector, batch *fit.Projected) *report.Frame {
	f := &report.Frame{
		Method: p.Config.Model.Method, Cutoff: p.Config.SOAP.Cutoff, LocalFromGlobal: p.Partition != nil,
		Samples: batch.Samples, Shown: dataset.Some(len(batch.Samples), fit.MostShown, 0),
		Columns: layout{p.Config}.predictions(batch.Predictions, batch.At, batch.Y),
		EachStructure: func(visit func(int, *atoms.Structure) error) error {
			for i, s := range batch.Structures {
				if err := visit(i, s); err != nil {
					return err
				}
			}
			return nil
		},
	}
	for _, s := range batch.Structures {
		f.Origins = append(f.Origins, sample.Origin{File: s.File, Frame: s.Frame})
	}
	return f
}

// Reference returns the samples that a saved map keeps to draw new ones on.
func Reference(p *fit.Projector) *report.Reference {
	saved, k, l := p.Reference, p.Model.Components(), layout{p.Config}
	reference := &report.Reference{Rows: saved.Outputs.RawMatrix().Rows}
	if k > 0 {
		reference.Columns = report.Axes(saved.Outputs.Slice(0, reference.Rows, 0, k).(*mat.Dense))
	}
	for j, t := range p.Model.Targets {
		reference.Columns = append(reference.Columns,
			l.column(report.Value, t, report.MatrixColumn(saved.Y, j)), l.column(report.Prediction, t, report.MatrixColumn(saved.Outputs, k+j)))
		if t.HasExcess() && saved.Excess != nil {
			reference.Columns = append(reference.Columns,
				report.Column{Role: report.Excess, Name: t.Name, Values: report.MatrixColumn(saved.Excess, 2*j)},
				report.Column{Role: report.PredictedExcess, Name: t.Name, Values: report.MatrixColumn(saved.Excess, 2*j+1)})
		}
	}
	return reference
}

type layout struct{ config *config.Config }

func (l layout) outcome(o *fit.Outcome) report.Columns {
	return l.predictions(o.Predictions, o.Estimate, o.Table.Y)
}

// predictions returns the axes, the novelty, and the columns of each target.
func (l layout) predictions(p fit.Predictions, estimate func(row, j int) target.Estimate, y *mat.Dense) report.Columns {
	columns := report.Axes(p.Coordinates())
	if p.Novelty != nil {
		columns = append(columns, report.Column{Role: report.Novelty, Name: "novelty", Values: report.Numbers(p.Novelty)})
	}
	for j, t := range p.Model.Targets {
		add := func(role report.Role, part func(target.Estimate) float64) {
			columns = append(columns, l.column(role, t, report.Computed(func(row int) float64 { return part(estimate(row, j)) })))
		}
		value := l.column(report.Value, t, report.MatrixColumn(y, j))
		if l.config.IsDivided(t.Name) {
			value.Divisor = func(row int) float64 { return float64(p.Of(row).Centres()) }
		}
		columns = append(append(columns, value), excess(t, value, p.Of)...)
		add(report.Prediction, func(e target.Estimate) float64 { return e.Value })
		switch {
		case !p.Calibrated():
		case t.Classes != nil:
			add(report.Probability, func(e target.Estimate) float64 { return e.Probability })
		default:
			add(report.Low, func(e target.Estimate) float64 { return e.Low })
			add(report.High, func(e target.Estimate) float64 { return e.High })
		}
	}
	return columns
}

func (l layout) column(role report.Role, t *target.Target, values report.Values) report.Column {
	if role == report.Probability {
		return report.Column{Role: role, Name: t.Name, Values: values}
	}
	if t.Classes != nil {
		values = values.Labelled(t.Classes.Names)
	}
	return report.Column{Role: role, Name: t.Name, Unit: accuracy.Unit(t, l.config), Log: t.IsLog(), Values: values}
}

// excess returns the column of what the map shows, if that is not the value.
func excess(t *target.Target, value report.Column, of func(row int) target.Composition) report.Columns {
	if !t.HasExcess() {
		return nil
	}
	unit := value.Unit
	if t.IsLog() {
		unit = "logarithm"
	} else if t.IsTotal() {
		unit = accuracy.PerAtom(unit)
	}
	return report.Columns{report.ExcessOf(value, unit, func(row int, y float64) float64 { return t.Transform(y, of(row)) })}
}
