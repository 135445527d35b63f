package html

import (
	"slices"

	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/style"
)

// chart is a section's Plot: either one of the payload's, or bars, which are text.
type chart struct {
	Plot  int
	Label string
	Keys  []key
	Bars  []bar
}

type key struct {
	Name, Colour string
	Mark         report.Mark
}

// bar runs from Start for Length, in percent of the room.
type bar struct {
	Label, Value, Colour string
	Start, Length        float64
}

// plot is a report.Plot that the script draws.
type plot struct {
	X      ruler    `json:"x"`
	Y      ruler    `json:"y"`
	Series []series `json:"series"`
}

type series struct {
	Name   string      `json:"name"`
	Mark   report.Mark `json:"mark"`
	Colour string      `json:"colour"`
	X      array       `json:"x"`
	Y      array       `json:"y"`
	Points array       `json:"points"` // empty, or a point or none for each
}

func seriesColour(i int) string { return colors.Hex(colors.Categories[i%len(colors.Categories)]) }

func (b *builder) chart(p *report.Plot) *chart {
	if p == nil || len(p.Series) == 0 {
		return nil
	}
	c := &chart{Plot: none, Label: style.Label(p.X.Label, p.X.Unit)}
	for i, s := range p.Series {
		if s.Name != "" && len(p.Series) > 1 {
			c.Keys = append(c.Keys, key{s.Name, seriesColour(i), s.Mark})
		}
	}
	if p.Series[0].Mark == report.Bars {
		c.Bars = bars(p.Series)
		return c
	}
	c.Plot, c.Label = len(b.payload.Plots), p.Y.Label+" against "+p.X.Label
	b.payload.Plots = append(b.payload.Plots, b.plot(p))
	return c
}

func (b *builder) plot(p *report.Plot) plot {
	along := func(axis report.PlotAxis, of func(report.Series) []float64) ruler {
		return newRuler(style.Label(axis.Label, axis.Unit), style.Spanning(axis.Log, mapped(p.Series, of)...))
	}
	sent := plot{X: along(p.X, func(s report.Series) []float64 { return s.X }), Y: along(p.Y, func(s report.Series) []float64 { return s.Y })}
	for i, s := range p.Series {
		sent.Series = append(sent.Series, series{s.Name, s.Mark, seriesColour(i), b.exact(s.X), b.exact(s.Y), b.whole(mapped(s.Rows, b.points.Point))})
	}
	return sent
}

// bars puts those of one label together, and names the first.
func bars(all []report.Series) []bar {
	low, high := style.Extent(append(mapped(all, func(s report.Series) []float64 { return s.X }), []float64{0})...)
	scale := style.Between(low, high, false)
	var labels []string
	for _, s := range all {
		for _, label := range s.Labels {
			if !slices.Contains(labels, label) {
				labels = append(labels, label)
			}
		}
	}
	var list []bar
	for _, label := range labels {
		shown := label
		for i, s := range all {
			if at := slices.Index(s.Labels, label); at >= 0 && style.IsFinite(s.X[at]) {
				from, to := 100*scale.Fraction(min(0, s.X[at])), 100*scale.Fraction(max(0, s.X[at]))
				list, shown = append(list, bar{shown, style.Typeset(style.Rounded(s.X[at])), seriesColour(i), from, to - from}), ""
			}
		}
	}
	return list
}
