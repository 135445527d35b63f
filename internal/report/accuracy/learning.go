package accuracy

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/fit"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
	"soapmap/internal/target"
)

// leastFall is the share of the error that twice the data must take off to be
// worth computing. Kernel models that still learn lose 15 to 30%.
const leastFall = 0.07

// miss returns the one figure that a target's verdict and learning curve show, and the blind model's.
func (t *judged) miss(s *target.Score) (own, blind float64) {
	if t.Classes != nil {
		own, blind = s.Accuracy()
		return 100 * (1 - own), 100 * (1 - blind)
	}
	blind, blindPerAtom := s.BlindMAE()
	if own, _ = s.PerAtom(); t.IsTotal() {
		return own, blindPerAtom
	}
	return s.MAE(), blind
}

func (t *judged) unitOfMiss() string {
	switch {
	case t.Classes != nil:
		return "%"
	case t.IsTotal():
		return PerAtom(t.unit)
	}
	return t.unit
}

// learning shows whether more data would help target j. The curve ends in the
// model's own error, if that had clearly more samples.
func (a *Assessment) learning(t *judged, j int, curve []fit.CurvePoint) []report.Section {
	series := report.Series{Name: "held-out error", Mark: report.Line}
	add := func(samples int, score *target.Score) {
		if own, _ := t.miss(score); own > 0 {
			series.X, series.Y = append(series.X, float64(samples)), append(series.Y, own)
		}
	}
	for _, point := range curve {
		add(point.Samples, point.Scores[j])
	}
	train := a.result.Fitted().Table.Count(sample.Train)
	if folds := a.Metrics.Folds; folds > 0 {
		train -= train / folds
	}
	isRidge := a.result.Config.Model.Predictor == config.Ridge || a.result.Structures != nil
	if len(curve) > 0 && isRidge && train > curve[len(curve)-1].Samples*4/3 {
		add(train, t.All)
	}
	n := len(series.X)
	if n < 3 || len(a.result.Fitted().Table.Strays) > 0 { // which would rule the curve
		return nil
	}
	_, blind := t.miss(t.All)
	axis := report.PlotAxis{Label: "MAE of " + t.Name, Unit: t.unitOfMiss(), Log: true}
	if t.Classes != nil {
		axis.Label = "Mistakes in " + t.Name
	}
	plot := &report.Plot{X: report.PlotAxis{Label: "Training samples", Log: true}, Y: axis, Series: []report.Series{series}}
	if blind > 0 {
		plot.Series = append(plot.Series, report.Series{
			Name: "without geometry", Mark: report.Dashed, X: report.Floats{series.X[0], series.X[n-1]}, Y: report.Floats{blind, blind},
		})
	}
	return []report.Section{{
		ID: "learning-curve-" + t.Name, Topic: report.Accuracy, Title: "Learning curve of " + t.Name, Plot: plot,
		Sentences: []report.Sentence{{Text: trend(t.Name, series.X[n-3:], series.Y[n-3:], a.Metrics.NActive > 0), Brief: len(a.own) == 1}},
	}}
}

// trend fits a power law to the end of the curve.
func trend(name string, samples, errors []float64, isSparse bool) string {
	var x, y []float64
	for i := range samples {
		x, y = append(x, math.Log2(samples[i])), append(y, math.Log2(errors[i]))
	}
	_, slope := stat.LinearRegression(x, y, nil, false)
	span := fmt.Sprintf("from %s to %s training samples", style.Count(int(samples[0])), style.Count(int(samples[len(samples)-1])))
	if fall := 1 - math.Exp2(slope); fall >= leastFall {
		return fmt.Sprintf("More data should help: %s, the error of %s fell by %s with each doubling.", span, name, percent(fall))
	}
	if isSparse { // whose own error ends a curve of full kernels
		return fmt.Sprintf("The error of %s hardly fell %s. In this sparse fit, a larger model.active may help more than more data.", name, span)
	}
	return fmt.Sprintf("More data of this kind would help little: %s, the error of %s hardly fell.", span, name)
}
