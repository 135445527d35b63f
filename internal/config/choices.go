package config

import (
	"cmp"
	"slices"

	"soapmap/internal/atoms"
)

// Choices are what a stage of a run has settled. A zero field leaves its key as it is.
type Choices struct {
	Method, Level, SplitBy, Group, Compression, Predictor string

	Species, Centers []atoms.Element
	Features         *Features
	Targets          []Target
	Additive         Auto[bool]

	Alpha, Gamma, Regularization, PartitionRegularization Auto[float64]

	Active     Active
	Subsample  Auto[int]
	PerElement []ElementModel
}

// Features are the settings that the search for features chooses.
type Features struct {
	Cutoff, Sigma float64
	RadialScaling RadialScaling
	ByElement     Auto[bool]
	Variety       Auto[float64]
}

// Features returns those settings, any of which may be auto.
func (c *Config) Features() Features {
	return Features{c.SOAP.Cutoff, c.SOAP.Sigma, c.SOAP.RadialScaling, c.Samples.ByElement, c.Samples.Variety}
}

// With returns the config joined with choices, and leaves c as it is.
func (c *Config) With(choices Choices) *Config {
	r := c.Clone()
	r.Model.Method = cmp.Or(choices.Method, r.Model.Method)
	r.Samples.Level = cmp.Or(choices.Level, r.Samples.Level)
	r.Split.By = cmp.Or(choices.SplitBy, r.Split.By)
	r.Split.Group = cmp.Or(choices.Group, r.Split.Group)
	r.SOAP.Compression = cmp.Or(choices.Compression, r.SOAP.Compression)
	r.Model.Predictor = cmp.Or(choices.Predictor, r.Model.Predictor)
	r.SOAP.Species, r.SOAP.Centers = listOr(choices.Species, r.SOAP.Species), listOr(choices.Centers, r.SOAP.Centers)
	if f := choices.Features; f != nil {
		r.SOAP.Cutoff, r.SOAP.Sigma, r.SOAP.RadialScaling = f.Cutoff, f.Sigma, f.RadialScaling
		r.Samples.ByElement, r.Samples.Variety = f.ByElement, f.Variety
		r.leftOut = nil
	}
	r.Targets = listOr(choices.Targets, r.Targets)
	r.Kernel.Additive = choices.Additive.Or(r.Kernel.Additive)
	r.Model.Alpha = cmp.Or(choices.Alpha, r.Model.Alpha)
	r.Kernel.Gamma = cmp.Or(choices.Gamma, r.Kernel.Gamma)
	r.Model.Regularization = cmp.Or(choices.Regularization, r.Model.Regularization)
	r.Model.PartitionRegularization = cmp.Or(choices.PartitionRegularization, r.Model.PartitionRegularization)
	r.Model.Active = cmp.Or(choices.Active, r.Model.Active)
	r.Model.Subsample = cmp.Or(choices.Subsample, r.Model.Subsample)
	r.Model.PerElement = listOr(choices.PerElement, r.Model.PerElement)
	return r
}

func listOr[T any](chosen, otherwise []T) []T {
	if chosen == nil {
		return otherwise
	}
	return slices.Clone(chosen)
}
