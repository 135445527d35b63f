package kpcovr

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
)

// Embedding gives each sample the row of numbers that a model is linear in: its
// kernel with some landmarks, or else its scaled features, less a mean.
type Embedding struct {
	Scaling   Scaling          `json:"scaling"`
	Kernel    kernels.Kernel   `json:"kernel"`
	Landmarks *kernels.Samples `json:"landmarks"` // scaled; nil for a linear model
	Mean      []float64        `json:"-" npz:"mean"`

	prepared *kernels.Landmarks
	buffer   linalg.Buffer
}

// Rows returns the rows of samples that are already scaled. The result is
// valid until the next call; for a linear model it overwrites s.
func (e *Embedding) Rows(s *kernels.Samples) *mat.Dense {
	var rows *mat.Dense
	if e.Landmarks == nil {
		rows = s.Pool(s.X)
	} else {
		if e.prepared == nil {
			e.prepared = kernels.NewLandmarks(e.Landmarks)
		}
		rows = e.buffer.Shaped(s.Len(), e.Landmarks.Len())
		e.Kernel.Between(rows, s, e.prepared)
	}
	if e.Mean != nil {
		subtractFromRows(rows, e.Mean)
	}
	return rows
}

// Model places samples on a map and predicts their targets. Centring, whitening
// and the projectors are all folded into its weights.
type Model struct {
	Embedding  *Embedding    `json:"embedding"`
	Weights    *mat.Dense    `json:"-" npz:"weights"` // a column per component, then one per scaled target
	Components int           `json:"components"`
	Targets    TargetScaling `json:"targets"`
	Novelty    *Novelty      `json:"-"` // may be nil
}

// Apply returns, for each sample, its components and then its predictions. It
// overwrites s.
func (m *Model) Apply(s *kernels.Samples) *mat.Dense {
	m.Embedding.Scaling.Apply(s.X)
	return m.outputs(m.Embedding.Rows(s))
}

// Place is Apply with each sample's novelty.
func (m *Model) Place(s *kernels.Samples) Placed {
	rows, novelty := m.embed(s)
	return Placed{Outputs: m.outputs(rows), Novelty: novelty}
}

// embed scales s, and returns its rows and, if the model has one, its novelty.
func (m *Model) embed(s *kernels.Samples) (rows *mat.Dense, novelty []float64) {
	m.Embedding.Scaling.Apply(s.X)
	if m.Novelty != nil && m.Novelty.Shared == nil { // first, as a linear model's rows overwrite s
		novelty = m.Novelty.OfScaled(s)
	}
	rows = m.Embedding.Rows(s)
	if m.Novelty != nil && m.Novelty.Shared != nil {
		novelty = m.Novelty.OfRows(s, rows, m.Embedding.Mean)
	}
	return rows, novelty
}

func (m *Model) outputs(rows *mat.Dense) *mat.Dense {
	outputs := times(rows, m.Weights)
	if _, predicted := m.Split(outputs); predicted != nil {
		m.Targets.Undo(predicted)
	}
	return outputs
}

// CheckFinite refuses outputs or kernel values that have overflowed.
func CheckFinite(values *mat.Dense) error {
	return checkFinite(floats.Sum(kernels.SquaredNorms(values)))
}

func checkFinite(sum float64) error {
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return fault.Input("the kernel overflows; lower kernel.degree or kernel.gamma, or check the size of the features")
	}
	return nil
}

// Split returns views of the map and the predictions among outputs. Either is
// nil if the model has none.
func (m *Model) Split(outputs *mat.Dense) (coordinates, predicted *mat.Dense) {
	if m.Components > 0 {
		coordinates = columnRange(outputs, 0, m.Components)
	}
	if width(outputs) > m.Components {
		predicted = columnRange(outputs, m.Components, width(outputs))
	}
	return coordinates, predicted
}
