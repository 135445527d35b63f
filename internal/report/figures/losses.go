package figures

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/style"
)

// lossTrend is the test losses against one setting.
type lossTrend struct {
	settings []float64
	losses   []report.Losses
}

func trendOf[T any](points []T, split func(T) (float64, report.Losses)) lossTrend {
	var trend lossTrend
	for _, p := range points {
		setting, losses := split(p)
		trend.settings, trend.losses = append(trend.settings, setting), append(trend.losses, losses)
	}
	return trend
}

func alphaTrend(m *report.Metrics) lossTrend {
	return trendOf(m.AlphaSweep, func(p report.AlphaLoss) (float64, report.Losses) { return p.Alpha, p.Losses })
}

func componentTrend(m *report.Metrics) lossTrend {
	return trendOf(m.ComponentSweep, func(p report.ComponentLoss) (float64, report.Losses) { return float64(p.Components), p.Losses })
}

// terms returns the curves of the regression loss, the projection loss and their sum.
func (t lossTrend) terms() []curve {
	regr, proj, sum := curve{name: "regression"}, curve{name: "projection"}, curve{name: "sum"}
	for i, l := range t.losses {
		regr.add(t.settings[i], l.Regr)
		proj.add(t.settings[i], l.Proj)
		if l.Regr != nil && l.Proj != nil {
			sum.add(t.settings[i], new(*l.Regr+*l.Proj))
		}
	}
	return []curve{regr, proj, sum}
}

// byTarget charts the regression loss of each target, if there are several.
func (t lossTrend) byTarget(x axis, targets report.Columns) curves {
	if len(targets) < 2 {
		return curves{}
	}
	lines := make([]curve, len(targets))
	for j, target := range targets {
		lines[j].name = target.Name
		for i, l := range t.losses {
			if loss, ok := l.TargetRegr[target.Name]; ok {
				lines[j].add(t.settings[i], &loss)
			}
		}
	}
	return newCurves(x, "test regression loss", lines...).logarithmic()
}

func alphaAxis() axis { return axis{Scale: style.Between(-0.03, 1.03, false), label: "mixing α"} }

func alphaLabel(alpha float64) string { return "α = " + strconv.FormatFloat(alpha, 'g', 3, 64) }

func (s *scene) losses() []figure {
	m := &s.Frame.Metrics
	byAlpha, byComponents := alphaTrend(m), componentTrend(m)
	components := countAxis("components", byComponents.settings)
	return slices.Concat(
		s.alphaFigure(newCurves(alphaAxis(), "test loss", byAlpha.terms()...)),
		curveFigure("losses-components", newCurves(components, "test loss", byComponents.terms()...)),
		curveFigure("losses-by-target", byAlpha.byTarget(alphaAxis(), s.targets), byComponents.byTarget(components, s.targets)),
	)
}

// alphaFigure draws the losses against α, under thumbnails of the maps.
func (s *scene) alphaFigure(losses curves) []figure {
	const width, height, side vg.Length = 340, 185, 54
	if len(losses.lines) == 0 {
		return nil
	}
	size := point(width+losses.legendWidth(), height)
	thumbnails, colours := s.thumbnailFits(), s.usualColours()
	if len(thumbnails) > 0 {
		size.Y += side + 24
	}
	return []figure{{"losses-alpha", size, func(p page) {
		chart := losses.draw(p, rectangle(0, 0, width, height))
		losses.legend(p, chart.box)
		if alpha := s.Frame.Metrics.Alpha; alpha != nil {
			across := chart.x.Fraction(*alpha)
			p.dashed(chart.inBox(across, 0), chart.inBox(across, 1))
			at := point(chart.box.Max.X+legendGap, chart.box.Max.Y-5-lineHeight*vg.Length(len(losses.lines)))
			p.dashed(at, at.Add(point(13, 0)))
			p.text(alphaLabel(*alpha), smallSize, text.XLeft, at.Add(point(17, 0)))
		}
		for i, fit := range thumbnails {
			left := chart.box.Min.X + (chart.box.Size().X-side)*vg.Length(i)/vg.Length(len(thumbnails)-1)
			xs, ys := s.sweepPlane(fit)
			small := p.thumbnail(rectangle(left, chart.box.Max.Y+14, side, side), xs, ys)
			small.scatter(xs, ys, s.order, colours)
			p.text(alphaLabel(fit.Alpha), smallSize, text.XCenter, small.inBox(0.5, 1).Add(point(0, 7)))
			p.line(colors.Missing, hairline, small.inBox(0.5, 0), chart.inBox(chart.x.Fraction(fit.Alpha), 1))
		}
	}}}
}

// thumbnailFits returns five fits from α = 0 to 1, with the chosen one among them.
func (s *scene) thumbnailFits() []report.SweepFit {
	if !s.hasSweep() {
		return nil
	}
	alphas := []float64{0, 0.25, 0.5, 0.75, 1}
	if chosen := s.Frame.Metrics.Alpha; chosen != nil && *chosen > 0 && *chosen < 1 {
		alphas[min(max(int(math.Round(4**chosen)), 1), 3)] = *chosen
	}
	fits := make([]report.SweepFit, len(alphas))
	for i, alpha := range alphas {
		fits[i] = s.Frame.Sweep[int(math.Round(alpha*float64(len(s.Frame.Sweep)-1)))]
	}
	return fits
}
