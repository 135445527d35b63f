package fit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"soapmap/internal/config"
	"soapmap/internal/kpcovr"
	"soapmap/internal/target"
)

// TestLosses are the paper's, through the components, on the held-out samples.
// Regr has an entry for each target.
type TestLosses struct {
	kpcovr.Losses
	ByAlpha      []kpcovr.Losses // at each α of kpcovr.AlphaGrid, or none
	ByComponents []kpcovr.Losses // with 1, 2, … components
	Variance     float64         // of the samples in the kernel's feature space
	Gram         float64         // of MDS; else NaN
	Count        int             // of the samples
}

// VarianceKept returns the share of Variance that the map reproduces.
func (l *TestLosses) VarianceKept() float64 { return 1 - l.Proj/l.Variance }

func (p *problem) testLosses(solution *Solution, placement *Placement) (l *TestLosses, err error) {
	moments, fits, k := placement.Test, solution.Map.Fits, solution.Model.Components()
	if moments.Count == 0 {
		return nil, nil
	}
	l = &TestLosses{
		Losses: byTarget(p.Targets, solution.Map.Losses(moments)), Variance: moments.Variance / float64(moments.Count),
		Gram: math.NaN(), Count: moments.Count,
	}
	if k == 0 {
		return l, nil
	}
	for i := 1; i < len(fits); i++ {
		l.ByAlpha = append(l.ByAlpha, byTarget(p.Targets, moments.Losses(&fits[i], k)))
	}
	for components := 1; components <= fits[0].Rank; components++ {
		l.ByComponents = append(l.ByComponents, byTarget(p.Targets, moments.Losses(&fits[0], components)))
	}
	if p.config.Model.Method == config.MDS {
		l.Gram, err = p.gramLoss(solution.Map, placement)
	}
	return l, err
}

// byTarget adds up the columns of each class target.
func byTarget(targets target.Set, byColumn kpcovr.Losses) kpcovr.Losses {
	losses := kpcovr.Losses{Regr: make([]float64, len(targets)), Proj: byColumn.Proj}
	for j := range targets {
		losses.Regr[j] = floats.Sum(targets.Of(j, byColumn.Regr))
	}
	return losses
}

// joined returns the losses over the samples of both. l may be nil.
func (l *TestLosses) joined(other *TestLosses) *TestLosses {
	if l == nil {
		return other
	}
	share := float64(other.Count) / float64(l.Count+other.Count)
	mix := func(a, b float64) float64 { return a + share*(b-a) }
	mixAll := func(a, b []kpcovr.Losses) []kpcovr.Losses {
		a = a[:min(len(a), len(b))]
		for i := range a {
			a[i].Proj = mix(a[i].Proj, b[i].Proj)
			for j := range a[i].Regr {
				a[i].Regr[j] = mix(a[i].Regr[j], b[i].Regr[j])
			}
		}
		return a
	}
	return &TestLosses{
		Losses:  mixAll([]kpcovr.Losses{l.Losses}, []kpcovr.Losses{other.Losses})[0],
		ByAlpha: mixAll(l.ByAlpha, other.ByAlpha), ByComponents: mixAll(l.ByComponents, other.ByComponents),
		Variance: mix(l.Variance, other.Variance), Gram: mix(l.Gram, other.Gram), Count: l.Count + other.Count,
	}
}
