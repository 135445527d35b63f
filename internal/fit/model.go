package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/features"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/target"
)

// Predictor is a fitted model with the size of its errors.
type Predictor struct {
	Element atoms.Element // whose atoms it predicts; 0 for all that have no other
	*kpcovr.Model
	// Calibration is what each target's Estimate needs; nil if it is not known.
	Calibration []float64
}

// Model places samples on a map, and predicts their targets.
type Model struct {
	Targets target.Set
	// Predictors has that of the map first, and then those of single elements.
	Predictors []Predictor
}

// Components returns the number of the map's axes.
func (m *Model) Components() int { return m.Predictors[0].Components }

// Bind readies a stored model for the samples of an extractor.
func (m *Model) Bind(extractor *features.Extractor) error {
	for _, p := range m.Predictors {
		extractor.Bind(&p.Embedding.Kernel)
		if err := bindNovelty(p.Novelty, extractor); err != nil {
			return err
		}
	}
	return nil
}

func bindNovelty(novelty *kpcovr.Novelty, extractor *features.Extractor) error {
	if novelty == nil {
		return nil
	}
	extractor.Bind(&novelty.Embedding.Kernel)
	return novelty.Prepare()
}

func (m *Model) predictorOf(element atoms.Element) int {
	return max(0, slices.IndexFunc(m.Predictors, func(p Predictor) bool { return p.Element == element }))
}

// Place puts a batch on the map, and overwrites it. element gives that of an atom.
func (m *Model) Place(batch *kernels.Samples, element func(i int) atoms.Element) kpcovr.Placed {
	return m.place(batch, element, func(model *kpcovr.Model) kpcovr.Placed { return model.Place(batch) })
}

// place takes the predictions and the novelty of each atom from its element's
// predictor, if there are such, and all else from onMap.
func (m *Model) place(batch *kernels.Samples, element func(i int) atoms.Element, onMap func(*kpcovr.Model) kpcovr.Placed) kpcovr.Placed {
	if len(m.Predictors) == 1 {
		return onMap(m.Predictors[0].Model)
	}
	positions, own := make([][]int, len(m.Predictors)), make([]kpcovr.Placed, len(m.Predictors))
	for i := range batch.Len() {
		k := m.predictorOf(element(i))
		positions[k] = append(positions[k], i)
	}
	for k, p := range m.Predictors {
		if positions[k] != nil {
			own[k] = p.Place(batch.Subset(positions[k]))
		}
	}
	plain := *m.Predictors[0].Model
	plain.Novelty = nil
	placed := onMap(&plain)
	placed.Novelty = make([]float64, batch.Len())
	for k := range own {
		m.override(placed, own[k], positions[k])
	}
	return placed
}

// override puts the predictions and novelty of own into some rows of placed.
func (m *Model) override(placed, own kpcovr.Placed, rows []int) {
	for i, row := range rows {
		outputs := own.Outputs.RawRowView(i)
		copy(placed.Outputs.RawRowView(row)[m.Components():], outputs[len(outputs)-m.Targets.Width():])
		placed.Novelty[row] = own.Novelty[i]
	}
}

// Predictions are a model's for some samples. They are kept as the model gives
// them, which takes the least memory, and leave in the user's units.
type Predictions struct {
	Model   *Model
	Outputs *mat.Dense // the components, and then the targets' columns
	Novelty []float64  // nil if it is not known
	Of      func(row int) target.Composition
}

// Coordinates returns the map, or nil if the model makes none.
func (p Predictions) Coordinates() *mat.Dense {
	coordinates, _ := p.Model.Predictors[0].Split(p.Outputs)
	return coordinates
}

// Calibrated reports whether the predictions have intervals and probabilities.
func (p Predictions) Calibrated() bool {
	return p.Novelty != nil && p.Model.Predictors[0].Calibration != nil
}

// At returns the prediction of target j for a row.
func (p Predictions) At(row, j int) target.Estimate {
	m, of := p.Model, p.Of(row)
	predictor, spread, calibration := m.Predictors[0], math.NaN(), math.NaN()
	if len(m.Predictors) > 1 {
		predictor = m.Predictors[m.predictorOf(of[0].Element)]
	}
	if p.Calibrated() {
		spread, calibration = predictor.Novelty.Spread(p.Novelty[row]), predictor.Calibration[j]
	}
	return m.Targets[j].Estimate(m.Targets.Of(j, p.Outputs.RawRowView(row)[m.Components():]), of, spread, calibration)
}
