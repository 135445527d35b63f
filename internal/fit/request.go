package fit

import (
	"cmp"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/config"
	"soapmap/internal/fit/search"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

// request is what a config asks of one fit. What is auto has a value to start from.
type request struct {
	kernel                           kernels.Kernel
	settings                         kpcovr.Settings
	autoGamma, autoLambda, autoAlpha bool
}

func (r request) tunes() bool { return r.autoGamma || r.autoLambda || r.autoAlpha }

// predictorOf leaves the methods that ignore the targets with the prediction
// that shows what their map knows.
func predictorOf(c *config.Config) string {
	if c.Model.MakesMap() && !c.Model.Mixes() {
		return cmp.Or(c.Model.Predictor, config.ThroughMap)
	}
	return cmp.Or(c.Model.Predictor, config.Ridge)
}

// ridgeRequest is that of a regression which makes no map.
func ridgeRequest(c *config.Config, gamma, lambda config.Auto[float64]) request {
	r := request{kernel: kernels.Kernel{Type: kernels.Linear}, settings: kpcovr.Settings{Lambda: lambda.Or(search.DefaultLambda)}}
	if !c.IsLinear() {
		r.kernel = kernels.Kernel{Type: kernels.Type(c.Kernel.Type), Gamma: gamma.Or(search.DefaultGamma), Offset: c.Kernel.Offset, Degree: c.Kernel.Degree}
	}
	r.autoGamma = len(c.Targets) > 0 && r.kernel.HasGamma() && gamma.IsAuto()
	r.autoLambda = len(c.Targets) > 0 && lambda.IsAuto()
	return r
}

func mapRequest(c *config.Config) request {
	r := ridgeRequest(c, c.Kernel.Gamma, c.Model.Regularization)
	if r.settings.Alpha = c.Model.Alpha.Value; !c.Model.MakesMap() {
		return r
	}
	r.settings.Components, r.settings.Sweep = c.Model.Components, c.Model.Sweep
	r.settings.Ridge = len(c.Targets) > 0 && predictorOf(c) == config.Ridge
	switch {
	case c.Model.Mixes():
		r.autoAlpha = c.Model.Alpha.IsAuto()
	case r.settings.Ridge:
		r.settings.Alpha, r.settings.Sweep = 1, false
	default:
		r.settings.Alpha, r.settings.Unmixed = 1, true
		r.autoLambda = r.autoLambda && r.autoGamma
	}
	return r
}

// structureRequest is that of the structure model of a local-from-global map.
func structureRequest(c *config.Config) request {
	return ridgeRequest(c, c.Kernel.Gamma, c.Model.PartitionRegularization)
}

// elementSettings returns those of one element's predictor.
func elementSettings(c *config.Config, element atoms.Element) config.ElementModel {
	var own config.ElementModel
	if i := slices.IndexFunc(c.Model.PerElement, func(m config.ElementModel) bool { return m.Element == element }); i >= 0 {
		own = c.Model.PerElement[i]
	}
	own.Gamma, own.Regularization = cmp.Or(own.Gamma, c.Kernel.Gamma), cmp.Or(own.Regularization, c.Model.Regularization)
	return own
}

// mapChoices returns what the parts of a map's fit chose. The settings that its
// method does not use get numbers too, so that no auto is left.
func mapChoices(c *config.Config, parts []*part) config.Choices {
	gamma := func(p *part) config.Auto[float64] {
		if p.kernel.HasGamma() {
			return config.Fixed(p.kernel.Gamma)
		}
		return config.Fixed(c.Kernel.Gamma.Or(search.DefaultGamma))
	}
	whole := parts[0]
	choices := config.Choices{
		Alpha: config.Fixed(whole.settings.Alpha), Gamma: gamma(whole), Regularization: config.Fixed(whole.settings.Lambda),
		PartitionRegularization: config.Fixed(c.Model.PartitionRegularization.Or(whole.settings.Lambda)), Predictor: predictorOf(c),
	}
	for _, p := range parts[1:] {
		own := config.ElementModel{Element: p.element, Gamma: gamma(p), Regularization: config.Fixed(p.settings.Lambda)}
		if p.active > 0 {
			own.Active = config.Fixed(p.active)
		}
		choices.PerElement = append(choices.PerElement, own)
	}
	return choices
}

// structureChoices returns what the structure model chose. The map takes its γ.
func structureChoices(_ *config.Config, parts []*part) config.Choices {
	choices := config.Choices{PartitionRegularization: config.Fixed(parts[0].settings.Lambda), Additive: config.Fixed(true)}
	if parts[0].kernel.HasGamma() {
		choices.Gamma = config.Fixed(parts[0].kernel.Gamma)
	}
	return choices
}
