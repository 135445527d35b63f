package estimator

import (
	"encoding/json"
	"slices"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/npy"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

// A Step reads the arrays that Python wrote, and writes those that it gets back.
type Step func(results *npy.ArchiveWriter, arrays *npy.Archive, memoryLimit int64) error

var errMisfit = fault.Input("these are not the arrays that soapmap.KernelPCovR writes")

// FitStep fits x and y under settings, which are JSON, and gives the model's arrays.
func FitStep(results *npy.ArchiveWriter, arrays *npy.Archive, memoryLimit int64) error {
	x, y, text := arrays.Matrix("x", npy.Any, npy.Any), arrays.Matrix("y", npy.Any, npy.Any), arrays.Text("settings")
	if err := arrays.Err(); err != nil {
		return err
	}
	var settings Settings
	if x == nil || y == nil || x.RawMatrix().Rows != y.RawMatrix().Rows || json.Unmarshal([]byte(text), &settings) != nil || settings.Components < 1 {
		return errMisfit
	}
	fitted, err := Fit(x, y, settings, memoryLimit)
	if err == nil {
		fitted.write(results)
	}
	return err
}

// ApplyStep applies a model's arrays to x, and gives outputs.
func ApplyStep(results *npy.ArchiveWriter, arrays *npy.Archive, _ int64) error {
	model, x := readModel(arrays), arrays.Matrix("x", npy.Any, npy.Any)
	if err := arrays.Err(); err != nil {
		return err
	}
	if x == nil || model.Weights == nil || model.Embedding.Scaling.Mean != nil && !slices.Equal(arrays.Shape("scaling.mean"), arrays.Shape("x")[1:]) {
		return errMisfit
	}
	outputs, err := Apply(model, x)
	results.Matrix("outputs", outputs)
	return err
}

// write adds the arrays that a Python estimator keeps, and so pickles. Later
// versions must go on reading these names.
func (f *Fitted) write(a *npy.ArchiveWriter) {
	m := f.Model
	a.Float("gamma", f.Gamma)
	a.Float("regularization", f.Lambda)
	a.Float("alpha", f.Alpha)

	e := m.Embedding
	a.Floats("scaling.mean", e.Scaling.Mean)
	a.Float("scaling.factor", e.Scaling.Factor)
	a.Text("kernel.type", string(e.Kernel.Type))
	a.Float("kernel.gamma", e.Kernel.Gamma)
	a.Float("kernel.offset", e.Kernel.Offset)
	a.Int("kernel.degree", e.Kernel.Degree)
	if e.Landmarks != nil {
		a.Matrix("landmarks", e.Landmarks.X)
	}
	a.Floats("mean", e.Mean)
	a.Matrix("weights", m.Weights)
	a.Int("components", m.Components)
	a.Floats("targets.mean", m.Targets.Mean)
	a.Floats("targets.unit", m.Targets.Unit)
}

func readModel(a *npy.Archive) *kpcovr.Model {
	optional := func(name string) []float64 {
		if values := a.Floats(name); len(values) > 0 {
			return values
		}
		return nil
	}
	e := &kpcovr.Embedding{
		Scaling: kpcovr.Scaling{Mean: optional("scaling.mean"), Factor: a.Float("scaling.factor")},
		Kernel: kernels.Kernel{
			Type: kernels.Type(a.Text("kernel.type")), Gamma: a.Float("kernel.gamma"), Offset: a.Float("kernel.offset"), Degree: a.Int("kernel.degree"),
		},
		Mean: optional("mean"),
	}
	if a.Has("landmarks") {
		e.Landmarks = &kernels.Samples{X: a.Matrix("landmarks", npy.Any, npy.Any)}
	}
	return &kpcovr.Model{
		Embedding: e, Weights: a.Matrix("weights", npy.Any, npy.Any), Components: a.Int("components"),
		Targets: kpcovr.TargetScaling{Mean: a.Floats("targets.mean"), Unit: a.Floats("targets.unit")},
	}
}
