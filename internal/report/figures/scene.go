package figures

import (
	"math/rand/v2"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/view"
)

// maxPoints bounds the dots of a figure, and with them the size of its vector files.
const maxPoints = 30_000

// contributionTo precedes a target's name on a local-from-global map.
const contributionTo = "contribution to "

// scene is what the figures of one Result share.
type scene struct {
	*view.View
	// order is shuffled, so that a sorted input does not hide its start under its end.
	order []int
	// byTarget colours by each target's values, or by its predictions if it has none.
	byTarget []gradient
	// previous joins the samples into paths; see View.Previous.
	previous []int
}

func newScene(r *report.Result) *scene {
	s := &scene{View: view.New(r, maxPoints)}
	s.order = shuffled(len(s.Samples))
	for t, target := range r.Targets {
		c := s.Values[t]
		if view.Known(c.Numbers) == 0 {
			c = s.Predicted[t]
		} else if r.LocalFromGlobal {
			c.Name = contributionTo + c.Name
		}
		s.byTarget = append(s.byTarget, newGradient(c, target.Log))
	}
	return s
}

func shuffled(n int) []int { return rand.New(rand.NewPCG(0, 0)).Perm(n) }

// usualColours are those of the first target.
func (s *scene) usualColours() colouring {
	if len(s.byTarget) == 0 {
		return plain(colors.Categories[0])
	}
	return s.byTarget[0]
}

// hasSweep reports whether there are maps in a plane for other values of α.
func (s *scene) hasSweep() bool { return len(s.Result.Sweep) > 1 && len(s.Components) > 1 }

func (s *scene) sweepPlane(fit report.SweepFit) (xs, ys []float64) {
	return s.SweepColumn(fit.Map, 0), s.SweepColumn(fit.Map, 1)
}

// judged returns the rows that a parity plot shows, and what they are: the test
// samples, or without any all that have a value.
func judged(order []int, splitOf func(row int) sample.Split, values []float64) (rows []int, kind string) {
	var test, known []int
	for _, row := range order {
		if view.IsFinite(values[row]) {
			known = append(known, row)
			if splitOf(row) == sample.Test {
				test = append(test, row)
			}
		}
	}
	if len(test) > 0 {
		return test, "test"
	}
	return known, "all"
}

func (s *scene) splitOf(row int) sample.Split { return s.Samples[row].Split }
