package config

import (
	"cmp"
	"slices"
)

// The values of the keys that offer a choice.
const (
	Automatic = "auto" // samples.level, soap.compression, split.group

	Runs     = "runs" // input.folders
	Version1 = "version1"

	Skip = "skip" // input.on_error
	Log  = "log"  // a target's transform

	Number   = "number" // a target's type
	Class    = "class"
	Elements = "elements" // a target's baseline

	Copies    = "copies" // split.group
	Stretches = "stretches"
	File      = "file"
	Exclude   = "exclude" // split.isolated_atoms

	ThroughMap = "map" // model.predictor, beside Ridge

	None     = "none" // soap.compression, split.group, a target's baseline
	OneSided = "one_sided"

	Structure = "structure" // samples.level, split.by
	Atom      = "atom"
	Sample    = "sample"

	Mean = "mean" // samples.pooling
	Sum  = "sum"

	RBF         = "rbf" // kernel.type
	Linear      = "linear"
	Polynomial  = "polynomial"
	Precomputed = "precomputed"

	KPCovR = "kpcovr" // model.method
	PCovR  = "pcovr"
	KPCA   = "kpca"
	PCA    = "pca"
	MDS    = "mds"
	KRR    = "krr"
	Ridge  = "ridge"

	FPS    = "fps" // model.selection, soap.select.method
	CUR    = "cur"
	Random = "random"
)

// Auto is a value, or "auto" for one that the run chooses. The zero value is
// auto.
type Auto[T int | float64 | bool] struct {
	Value T
	IsSet bool
}

// Fixed returns an Auto that holds value.
func Fixed[T int | float64 | bool](value T) Auto[T] { return Auto[T]{value, true} }

// IsAuto reports whether the number is still to be chosen.
func (a Auto[T]) IsAuto() bool { return !a.IsSet }

// Or returns the value, or otherwise if it is auto.
func (a Auto[T]) Or(otherwise T) T {
	if a.IsSet {
		return a.Value
	}
	return otherwise
}

// AutoScaling is the radial scaling that is still to be chosen.
var AutoScaling = RadialScaling{Rate: -1, Scale: -1, Exponent: -1}

// Active is the size of a sparse model's active set if it is positive.
type Active int

// The values of Active that are not a size.
const (
	ActiveAuto Active = 0
	ActiveNone Active = -1
)

// UsesKernel reports whether the method works on a kernel, not on features.
func (m Model) UsesKernel() bool {
	return m.Method == KPCovR || m.Method == KPCA || m.Method == KRR
}

// MakesMap reports whether the method gives coordinates, not just predictions.
func (m Model) MakesMap() bool { return m.Method != KRR && m.Method != Ridge }

// Mixes reports whether the method trades regression against structure by α.
func (m Model) Mixes() bool { return m.Method == KPCovR || m.Method == PCovR }

// IsLinear reports whether the model is linear in the features.
func (c *Config) IsLinear() bool { return !c.Model.UsesKernel() || c.Kernel.Type == Linear }

// FeatureFile returns the file that stands in for SOAP, or "".
func (c *Config) FeatureFile() string { return cmp.Or(c.Kernel.File, c.Input.Features) }

// IsDivided reports whether the target of this name is reported per atom.
func (c *Config) IsDivided(name string) bool {
	return slices.ContainsFunc(c.Targets, func(t Target) bool { return t.Name == name && t.PerAtom })
}
