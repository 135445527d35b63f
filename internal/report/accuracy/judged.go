package accuracy

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"soapmap/internal/config"
	"soapmap/internal/fit"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
	"soapmap/internal/target"
)

// judged is a target with the errors of its held-out or projected samples.
type judged struct {
	*target.Target
	*target.Tally
	unit       string
	hidesBlind bool
	which      string // a word for the samples, such as "held-out"
	fold       map[uint8]*target.Score
	scaledLoss float64 // the mean squared error in the units of loss_regr
}

func (t *judged) showsBlind() bool { return t.HasBlind() && !t.hidesBlind }

func judgeAll(o *fit.Outcome, r *fit.Result) (all []*judged) {
	held := o.Table.HeldOut()
	if len(held) == 0 {
		return nil
	}
	for j, blind := range r.Blinds(o) {
		all = append(all, judge(o, j, held, blind))
		all[j].unit = Unit(all[j].Target, r.Config)
	}
	return all
}

// Unit returns the unit to show beside a target's values.
func Unit(t *target.Target, c *config.Config) string {
	if t.Unit == "" && c.IsDivided(t.Name) {
		return "per atom"
	}
	return t.Unit
}

// PerAtom returns the unit of a total divided by the number of atoms.
func PerAtom(unit string) string {
	if unit == "" {
		return "per atom"
	}
	return unit + "/atom"
}

func judge(o *fit.Outcome, j int, held []int, blind *target.Blind) *judged {
	t, table := o.Model.Targets[j], o.Table
	own := &judged{Target: t, Tally: target.NewTally(t, blind), which: "held-out", fold: map[uint8]*target.Score{}}
	truth, predicted := make([]float64, t.Width()), make([]float64, t.Width())
	unit := o.Model.Targets.Of(j, o.Model.Predictors[0].Targets.Unit)[0]
	for _, row := range held {
		s, value, of, estimate := table.Samples[row], table.Y.At(row, j), o.Of(row), o.Estimate(row, j)
		own.Add(value, of, estimate, s.Element, table.Catalogue.LabelOf(s.Structure))
		if s.Fold > 0 {
			if own.fold[s.Fold] == nil {
				own.fold[s.Fold] = target.NewScore(t, nil)
			}
			own.fold[s.Fold].Add(value, of, estimate)
		}
		t.Forward(truth, value, of)
		t.Forward(predicted, estimate.Value, of)
		for column := range truth {
			miss := (truth[column] - predicted[column]) / unit
			own.scaledLoss += miss * miss / float64(len(held))
		}
	}
	return own
}

func (t *judged) errors() report.TargetErrors {
	e := Errors(t.Target, t.All)
	if t.HasExcess() {
		e.R2OfExcess = style.OrNull(t.Excess.R2())
	}
	if len(t.fold) > 1 && t.Classes == nil {
		var errors []float64
		for _, score := range t.fold {
			errors = append(errors, score.MAE())
		}
		slices.Sort(errors)
		e.MAESpread = new(stat.StdDev(errors, nil))
	}
	e.ByElement, e.ByLabel = t.errorsOfParts(t.ByElement), t.errorsOfParts(t.ByLabel)
	return e
}

func (t *judged) errorsOfParts(parts map[string]*target.Score) map[string]report.TargetErrors {
	if len(parts) < 2 {
		return nil
	}
	all := map[string]report.TargetErrors{}
	for name, score := range parts {
		errors := Errors(t.Target, score)
		errors.Classes, errors.Confusion = nil, nil
		all[name] = errors
	}
	return all
}

// Errors returns the figures of a score, which does not know loss_regr.
func Errors(t *target.Target, s *target.Score) report.TargetErrors {
	if t.Classes != nil {
		own, blind := s.Accuracy()
		return report.TargetErrors{N: s.N, LossRegr: math.NaN(), Classification: report.Classification{
			Accuracy: &own, BaselineAccuracy: style.OrNull(blind), Classes: t.Classes.Names, Confusion: s.Confusion,
		}}
	}
	blind, _ := s.BlindMAE()
	e := report.TargetErrors{
		RMSE: s.RMSE(), MAE: s.MAE(), R2: style.OrNull(s.R2()), Spread: s.Spread(), N: s.N, BaselineMAE: style.OrNull(blind), Coverage: style.OrNull(s.Coverage()),
		LossRegr: math.NaN(),
	}
	if mae, rmse := s.PerAtom(); t.IsTotal() {
		e.MAEPerAtom, e.RMSEPerAtom = &mae, &rmse
	}
	return e
}

// r2 is that of what the map shows. That of a total mostly tells that large
// structures have more of it.
func (t *judged) r2() float64 {
	if t.HasExcess() {
		return t.Excess.R2()
	}
	return t.All.R2()
}
