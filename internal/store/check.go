package store

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/annotate/duplicates"
	"soapmap/internal/fit"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

// checker keeps the first of some requirements that failed. Checksums catch
// damage by chance; these catch a file that was edited or pieced together.
type checker struct{ err error }

func (c *checker) require(holds bool, otherwise string) bool {
	if !holds && c.err == nil {
		c.err = errors.New(otherwise)
	}
	return c.err == nil
}

func (m *Map) check() error {
	var c checker
	c.require(m.Config != "", "it has no config")
	c.require((m.Recipe.SOAP == nil) != (m.Recipe.File == nil), "it does not say what its features are")
	c.require(m.Model.Predictors[0].Novelty != nil, "it has no landmarks for novelty")
	_, err := duplicates.FromWords(m.Seen.Signatures)
	c.require(err == nil, "the signatures of its structures do not add up")
	if !c.predictors(m.Model) {
		return c.err
	}
	components, targets, r := m.Model.Components(), len(m.Model.Targets), m.Reference
	rows, _ := dims(r.Outputs)
	c.require(rows > 0 && hasShape(r.Outputs, rows, components+targets) && hasShape(r.Y, rows, targets) &&
		(r.Excess == nil || hasShape(r.Excess, rows, 2*targets)), "the reference samples do not fit the model")
	for j, t := range m.Model.Targets {
		for i := 0; t.Classes != nil && i < rows && c.err == nil; i++ {
			c.require(!(max(r.Y.At(i, j), r.Outputs.At(i, components+j)) >= float64(t.Width())), "a reference sample has an unknown class")
		}
	}
	points := len(m.Regions.X)
	c.require(len(m.Regions.Y) == points && len(m.Regions.Element) == points && len(m.Regions.Group) == points && finite(m.Regions.X, m.Regions.Y),
		"the groups' regions do not add up")
	if m.Partition != nil && c.predictors(m.Partition) {
		inRange := !slices.ContainsFunc(m.Partitioned, func(j int) bool { return j < 0 || j >= targets })
		c.require(inRange && len(m.Partitioned) == len(m.Partition.Targets) && m.Partition.Components() == 0 &&
			inputWidth(m.Partition.Predictors[0].Embedding) == inputWidth(m.Model.Predictors[0].Embedding), "the structure model does not fit the map")
	}
	return c.err
}

func (c *checker) predictors(m *fit.Model) bool {
	for _, p := range m.Predictors {
		if !c.model(p.Model) {
			return false
		}
		c.require(inputWidth(p.Embedding) == inputWidth(m.Predictors[0].Embedding), "a predictor does not fit the map")
		c.require(len(p.Targets.Mean) == m.Targets.Width(), "the targets do not fit the model")
		c.require((p.Calibration == nil) == (m.Predictors[0].Calibration == nil) && (p.Calibration == nil || len(p.Calibration) == len(m.Targets)),
			"the intervals do not fit the targets")
		c.require(p.Novelty != nil || p.Calibration == nil && len(m.Predictors) == 1, "it has no landmarks for novelty")
	}
	return c.err == nil
}

func (c *checker) model(m *kpcovr.Model) bool {
	if !c.require(m.Weights != nil, "it has no weights") || !c.embedding(m.Embedding) {
		return false
	}
	rows, targets := rowWidth(m.Embedding), len(m.Targets.Mean)
	c.require(m.Embedding.Landmarks == nil || m.Embedding.Mean != nil, "it has no mean kernel")
	c.require(m.Components >= 0 && hasShape(m.Weights, rows, m.Components+targets), "the weights have the wrong shape")
	c.require(m.Embedding.Mean == nil || len(m.Embedding.Mean) == rows, "the mean has the wrong length")
	c.require(len(m.Targets.Unit) == targets, "the targets' scaling has the wrong length")
	if n := m.Novelty; n != nil && c.embedding(n.Embedding) {
		isOutside := func(column int) bool { return column < 0 || column >= rows }
		c.require(n.Lambda > 0 && n.Embedding.Landmarks != nil && inputWidth(n.Embedding) == inputWidth(m.Embedding) &&
			(n.Gram == nil || hasShape(n.Gram, rowWidth(n.Embedding), rowWidth(n.Embedding))) &&
			(n.Shared == nil || len(n.Shared) == rowWidth(n.Embedding) && !slices.ContainsFunc(n.Shared, isOutside)),
			"the landmarks for novelty do not fit the model")
	}
	return c.require(finite(m.Weights.RawMatrix().Data, m.Targets.Mean, m.Targets.Unit), "a weight is not a number")
}

func (c *checker) embedding(e *kpcovr.Embedding) bool {
	if !c.require(e != nil, "it has no kernel") {
		return false
	}
	known := []kernels.Type{kernels.Linear, kernels.RBF, kernels.Polynomial, kernels.Precomputed}
	c.require(slices.Contains(known, e.Kernel.Type), "its kernel is unknown")
	c.require((e.Scaling.Mean == nil) == (e.Kernel.Type == kernels.Precomputed), "it has no scaling")
	c.require(finite(e.Mean, e.Scaling.Mean), "a mean is not a number")
	landmarks := e.Landmarks
	if landmarks == nil {
		return c.require(e.Kernel.Type == kernels.Linear, "it has no landmarks")
	}
	if !c.require(landmarks.X != nil, "it has no landmarks") {
		return false
	}
	c.require(landmarks.Width() == inputWidth(e), "the landmarks have the wrong width")
	if starts := landmarks.Starts; starts != nil {
		rising := len(starts) > 1 && slices.IsSorted(starts) && len(slices.Compact(slices.Clone(starts))) == len(starts)
		c.require(rising && starts[0] == 0 && starts[len(starts)-1] == landmarks.Rows() && len(landmarks.Weights) == landmarks.Rows(),
			"the landmarks' sites do not add up")
	}
	return c.require(finite(landmarks.X.RawMatrix().Data, landmarks.Weights), "a landmark is not a number")
}

// inputWidth returns the length of the feature vectors that e takes.
func inputWidth(e *kpcovr.Embedding) int {
	if e.Kernel.Type == kernels.Precomputed {
		return 1
	}
	return len(e.Scaling.Mean)
}

// rowWidth returns the length of the rows that e gives.
func rowWidth(e *kpcovr.Embedding) int {
	if e.Landmarks != nil {
		return e.Landmarks.Len()
	}
	return inputWidth(e)
}

func dims(a *mat.Dense) (rows, columns int) {
	if a == nil {
		return 0, 0
	}
	return a.Dims()
}

// hasShape takes nil for a matrix with no rows or no columns.
func hasShape(a *mat.Dense, rows, columns int) bool {
	r, c := dims(a)
	return r == rows && c == columns || a == nil && rows*columns == 0
}

func finite(arrays ...[]float64) bool {
	for _, values := range arrays {
		if slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x - x) }) {
			return false
		}
	}
	return true
}
