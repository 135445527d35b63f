package figures

import (
	"math/rand/v2"

	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/view"
)

// maxPoints bounds the dots of a figure, and with them the size of its vector files.
const maxPoints = 30_000

// scene is what the figures of one Frame share. Its lists have an entry per point.
type scene struct {
	*view.Points
	axes, targets report.Columns
	coordinates   [][]float64 // of each axis
	// order is shuffled, so that a sorted input does not hide its start under its end.
	order []int
	// previous joins the samples into paths; see Points.Previous.
	previous []int
}

func newScene(f *report.Frame) *scene {
	s := &scene{Points: view.Select(f, maxPoints)}
	s.axes, s.targets = s.Columns.Of(report.Axis), s.Columns.Of(report.Value)
	s.order = rand.New(rand.NewPCG(0, 0)).Perm(len(s.Rows))
	for _, c := range s.axes {
		s.coordinates = append(s.coordinates, s.Numbers(c))
	}
	return s
}

// colourBy gives the points the colours of a column.
func (s *scene) colourBy(c report.Column) colouring {
	shades := shading{s.Colouring(c), s.Numbers(c), s.Caption(c)}
	if shades.Classes != nil {
		return categories{shades}
	}
	return gradient{shades}
}

// usualColours are those that the page opens with.
func (s *scene) usualColours() colouring {
	if c := s.FirstColour(); c != nil {
		return s.colourBy(*c)
	}
	return plain(colors.Categories[0])
}

// hasSweep reports whether there are maps in a plane for other values of α.
func (s *scene) hasSweep() bool { return len(s.Frame.Sweep) > 1 && len(s.axes) > 1 }

func (s *scene) sweepPlane(fit report.SweepFit) (xs, ys []float64) {
	return s.AtAlpha(fit, s.axes[0]), s.AtAlpha(fit, s.axes[1])
}
