package html

import (
	"math"
	"slices"

	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

// sweep holds the fits that the α slider runs through.
type sweep struct {
	Alpha  *float64   `json:"alpha"`  // the chosen one
	Moving []int      `json:"moving"` // the columns that change
	Fits   []sweepFit `json:"fits"`
	Losses *plot      `json:"losses,omitempty"`
}

type sweepFit struct {
	Alpha   float64 `json:"alpha"`
	Columns []array `json:"columns"` // one for each of Moving
}

// otherFits leaves out the fit at the chosen α, which the columns hold exactly.
func (b *builder) otherFits() []report.SweepFit {
	var fits []report.SweepFit
	for _, fit := range b.frame.Sweep {
		if chosen := b.frame.Metrics.Alpha; chosen != nil && math.Abs(fit.Alpha-*chosen) > 1e-9 {
			fits = append(fits, fit)
		}
	}
	return fits
}

func (b *builder) sweep() sweep {
	s, fits := sweep{Alpha: b.frame.Metrics.Alpha, Moving: []int{}, Fits: []sweepFit{}}, b.otherFits()
	if len(fits) == 0 {
		return s
	}
	for i, c := range b.columns {
		if c.Role != report.Error && b.points.AtAlpha(fits[0], c) != nil {
			s.Moving = append(s.Moving, i)
		}
	}
	for _, fit := range fits {
		s.Fits = append(s.Fits, sweepFit{fit.Alpha, []array{}})
	}
	for _, i := range s.Moving {
		for k, list := range b.swept(b.columns[i], b.payload.Columns[i].Values, fits) {
			s.Fits[k].Columns = append(s.Fits[k].Columns, list)
		}
	}
	if losses := b.frame.Metrics.AlphaSweep; len(losses) > 0 {
		s.Losses = new(b.lossPlot(losses))
	}
	return s
}

// swept stores a column at each fit, going from the chosen α to either end.
func (b *builder) swept(c report.Column, chosen array, fits []report.SweepFit) []array {
	if c.Log { // even steps would lose the small values
		return mapped(fits, func(fit report.SweepFit) array { return b.single(b.points.AtAlpha(fit, c)) })
	}
	// The sweep is most of a large page, whose points are a pixel or two wide.
	const many = 10_000
	numbers, steps := b.points.Numbers(c), 1<<16
	if len(numbers) > many {
		steps = 1 << 12
	}
	low, high := style.Extent(numbers)
	up := track{chosen, numbers, float64(steps) / (high - low)}
	down, lists := up, make([]array, len(fits))
	for k, fit := range fits {
		if fit.Alpha > *b.frame.Metrics.Alpha {
			lists[k] = b.follow(&up, b.points.AtAlpha(fit, c))
		}
	}
	for k, fit := range slices.Backward(fits) {
		if fit.Alpha < *b.frame.Metrics.Alpha {
			lists[k] = b.follow(&down, b.points.AtAlpha(fit, c))
		}
	}
	return lists
}

func (b *builder) lossPlot(losses []report.AlphaLoss) plot {
	orNaN := func(x *float64) float64 {
		if x == nil {
			return math.NaN()
		}
		return *x
	}
	line := func(name string, of func(report.AlphaLoss) float64) report.Series {
		alphas := mapped(losses, func(l report.AlphaLoss) float64 { return l.Alpha })
		return report.Series{Name: name, Mark: report.Line, X: alphas, Y: mapped(losses, of)}
	}
	p := b.plot(&report.Plot{Series: []report.Series{
		line("regression", func(l report.AlphaLoss) float64 { return orNaN(l.Regr) }),
		line("projection", func(l report.AlphaLoss) float64 { return orNaN(l.Proj) }),
		line("sum", func(l report.AlphaLoss) float64 { return orNaN(l.Regr) + orNaN(l.Proj) }),
	}})
	p.X, p.Y = newRuler("mixing α", style.Between(0, 1, false)), newRuler("test loss", style.Between(0, p.Y.High, false))
	return p
}
