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
	Scaling   Scaling
	Kernel    kernels.Kernel
	Landmarks *kernels.Samples // scaled; nil for a linear model
	Mean      []float64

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
	Embedding  *Embedding
	Weights    *mat.Dense // a column per component, then one per scaled target
	Components int
	Targets    TargetScaling
	Novelty    *Novelty // may be nil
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

// PlaceSites is Place for additive samples with mean weights. It also returns
// the outputs of each of their sites alone, which average to the sample's.
func (m *Model) PlaceSites(s *kernels.Samples) (sites *mat.Dense, placed Placed) {
	m.Embedding.Scaling.Apply(s.X)
	placed.Novelty = m.ownNovelty(s)
	rows := m.Embedding.Rows(s.Sites())
	if m.sharesRows() {
		placed.Novelty = m.Novelty.OfRows(s, s.Pool(rows), m.Embedding.Mean)
	}
	sites = m.outputs(rows)
	placed.Outputs = s.Pool(sites)
	return sites, placed
}

// embed scales s, and returns its rows and, if the model has one, its novelty.
func (m *Model) embed(s *kernels.Samples) (rows *mat.Dense, novelty []float64) {
	m.Embedding.Scaling.Apply(s.X)
	novelty = m.ownNovelty(s) // first, as a linear model's rows overwrite s
	rows = m.Embedding.Rows(s)
	if m.sharesRows() {
		novelty = m.Novelty.OfRows(s, rows, m.Embedding.Mean)
	}
	return rows, novelty
}

func (m *Model) sharesRows() bool { return m.Novelty != nil && m.Novelty.Shared != nil }

// ownNovelty returns the novelty of scaled samples, unless the model's rows give it.
func (m *Model) ownNovelty(s *kernels.Samples) []float64 {
	if m.Novelty == nil || m.sharesRows() {
		return nil
	}
	if s.Additive() && m.Embedding.Landmarks == nil { // a linear model's samples are pooled
		s = &kernels.Samples{X: s.Pool(s.X)}
	}
	return m.Novelty.OfScaled(s)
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

// CheckGram refuses a kernel that has overflowed, or cannot tell its samples apart.
func CheckGram(gram *mat.Dense) error {
	if err := checkFinite(gram.Trace() * gram.Trace()); err != nil {
		return err
	}
	if kernels.NewCentring(gram).Scale == 0 {
		return ErrSameSamples
	}
	return nil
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
