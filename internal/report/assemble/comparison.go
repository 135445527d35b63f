package assemble

import (
	"slices"

	"soapmap/internal/config"
	"soapmap/internal/fit"
	"soapmap/internal/report"
	"soapmap/internal/report/accuracy"
)

// Comparison collects the fits of every method. It is a fit.Comparer.
type Comparison struct {
	report.Comparison
	behind int // the fits at the end that stay there: a family's mixed method
}

// Add takes a method's fit.
func (c *Comparison) Add(r *fit.Result, isLast bool) {
	frame, assessment := Run(r), accuracy.Assess(r)
	frame.Metrics, frame.Structures, frame.Centres = assessment.Metrics, nil, nil
	name := frame.MethodName()
	if r.Config.Model.Method == config.Ridge {
		name = config.Ridge
	}
	if frame.Metrics.NActive > 0 {
		name = "sparse " + name
	}
	if c.Verdicts == nil && r.Config.Model.Method == config.KPCovR {
		for _, verdict := range assessment.Verdicts() {
			c.Verdicts = append(c.Verdicts, "By "+name+", "+verdict)
		}
	}
	if isLast {
		c.behind = 0
	}
	if c.Fits = slices.Insert(c.Fits, len(c.Fits)-c.behind, report.ComparedFit{Name: name, Frame: frame}); isLast {
		c.behind = 1
	}
}

// AddActiveSet takes a refit of the sparse map.
func (c *Comparison) AddActiveSet(size int, r *fit.Result) {
	c.ActiveSets = append(c.ActiveSets, report.ActiveSetLoss{Active: size, Losses: accuracy.Assess(r).Metrics.Losses})
}
