package store

import (
	"errors"

	"soapmap/internal/atoms"
	"soapmap/internal/config"
	"soapmap/internal/features"
	"soapmap/internal/fit"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/soap"
	"soapmap/internal/target"
)

// Each pack function makes a stored struct, and its unpack method goes back.
// Both take nil for nil, and leave the checking of sizes to others.

func packRecipe(r features.Recipe) recipe1 {
	packed := recipe1{File: (*fileLayout1)(r.File), Selected: r.Selected}
	if o := r.SOAP; o != nil {
		packed.SOAP = &soap1{
			Cutoff: o.Cutoff, Sigma: o.Sigma, Smoothing: o.Smoothing, CenterWeight: o.CenterWeight, NMax: o.NMax, LMax: o.LMax,
			RadialScaling: (*radialScaling1)(o.RadialScaling), Species: o.Species, Centers: o.Centers,
			Normalize: o.Normalize, OneSided: o.OneSided, ByElement: o.ByElement, Pairs: o.Pairs,
		}
	}
	return packed
}

func (r recipe1) unpack(variety *variety2) features.Recipe {
	recipe := features.Recipe{File: (*features.FileLayout)(r.File), Variety: (*features.Variety)(variety), Selected: r.Selected}
	if o := r.SOAP; o != nil {
		recipe.SOAP = &soap.Options{
			Cutoff: o.Cutoff, Sigma: o.Sigma, Smoothing: o.Smoothing, CenterWeight: o.CenterWeight, NMax: o.NMax, LMax: o.LMax,
			RadialScaling: (*soap.RadialScaling)(o.RadialScaling), Species: o.Species, Centers: o.Centers,
			Normalize: o.Normalize, OneSided: o.OneSided, ByElement: o.ByElement, Pairs: o.Pairs,
		}
	}
	return recipe
}

func packSamples(s *kernels.Samples) *samples1 {
	if s == nil {
		return nil
	}
	return &samples1{X: s.X, Starts: s.Starts, Weights: s.Weights, Copies: s.Copies}
}

func (s *samples1) unpack() *kernels.Samples {
	if s == nil {
		return nil
	}
	return &kernels.Samples{X: s.X, Starts: s.Starts, Weights: s.Weights, Copies: s.Copies}
}

func packEmbedding(e *kpcovr.Embedding) *embedding1 {
	k := e.Kernel
	return &embedding1{scaling1(e.Scaling), kernel1{string(k.Type), k.Gamma, k.Offset, k.Degree}, packSamples(e.Landmarks), e.Mean}
}

func (e *embedding1) unpack() *kpcovr.Embedding {
	if e == nil {
		return nil
	}
	kernel := kernels.Kernel{Type: kernels.Type(e.Kernel.Type), Gamma: e.Kernel.Gamma, Offset: e.Kernel.Offset, Degree: e.Kernel.Degree}
	return &kpcovr.Embedding{Scaling: kpcovr.Scaling(e.Scaling), Kernel: kernel, Landmarks: e.Landmarks.unpack(), Mean: e.Mean}
}

func packNovelty(n *kpcovr.Novelty) (packed *novelty1, shared []int) {
	if n == nil {
		return nil, nil
	}
	return &novelty1{packEmbedding(n.Embedding), n.Lambda}, n.Shared
}

func (n *novelty1) unpack(shared []int) *kpcovr.Novelty {
	if n == nil {
		return nil
	}
	return &kpcovr.Novelty{Embedding: n.Embedding.unpack(), Lambda: n.Lambda, Shared: shared}
}

func packTargets(targets target.Set) (packed []target2) {
	for _, t := range targets {
		next := target2{Name: t.Name, Unit: t.Unit, OnlySize: t.OnlySize}
		if t.Classes != nil {
			next.Classes = t.Classes.Names
		}
		for _, step := range t.Steps {
			next.Steps = append(next.Steps, step2(step.State()))
		}
		packed = append(packed, next)
	}
	return packed
}

func unpackTargets(packed []target2) (targets target.Set, err error) {
	for _, t := range packed {
		next := &target.Target{Name: t.Name, Unit: t.Unit, OnlySize: t.OnlySize}
		if len(t.Classes) > 0 {
			next.Classes = &target.Classes{Names: t.Classes}
		}
		for _, state := range t.Steps {
			step, err := target.Restore(target.State(state))
			if err != nil || !finite(state.Numbers) {
				return nil, errors.Join(err, errors.New("a target cannot be restored"))
			}
			next.Steps = append(next.Steps, step)
		}
		targets = append(targets, next)
	}
	return targets, nil
}

func packBlinds(blinds []*target.Blind) (packed []blind2) {
	for _, blind := range blinds {
		if blind == nil {
			return nil
		}
		packed = append(packed, blind2{packTargets(blind.Parts)})
	}
	return packed
}

// unpackBlinds returns one for each target: nil, if none were stored.
func unpackBlinds(packed []blind2, targets target.Set) ([]*target.Blind, error) {
	blinds := make([]*target.Blind, len(targets))
	for j, blind := range packed {
		parts, err := unpackTargets(blind.Parts)
		if err != nil || len(packed) != len(targets) || len(parts) != targets[j].Width() {
			return nil, errors.Join(err, errors.New("the models without geometry do not fit the targets"))
		}
		blinds[j] = &target.Blind{Parts: parts, IsClass: targets[j].Classes != nil}
	}
	return blinds, nil
}

// targetsOfVersion1 returns those of a stored config. Their only step is the
// logarithm, and only the config tells of it.
func targetsOfVersion1(storedConfig string) (targets []target2, err error) {
	c, err := config.Parse([]byte(storedConfig), nil)
	if err != nil {
		return nil, err
	}
	for _, t := range c.Targets {
		next := target2{Name: t.Name, Unit: t.Unit}
		if t.Transform == config.Log {
			next.Steps = []step2{step2(target.Log{}.State())}
		}
		targets = append(targets, next)
	}
	return targets, nil
}

func packModel(m *fit.Model) *prediction2 {
	if m == nil {
		return nil
	}
	packed := &prediction2{Targets: packTargets(m.Targets)}
	for _, p := range m.Predictors {
		next := predictor2{Element: uint8(p.Element), Calibration: p.Calibration}
		next.Model = &model1{packEmbedding(p.Embedding), p.Weights, p.Components, targetScaling1(p.Targets)}
		if next.Novelty, next.Shared = packNovelty(p.Novelty); p.Novelty != nil {
			next.NoveltyGram = p.Novelty.Gram
		}
		packed.Predictors = append(packed.Predictors, next)
	}
	return packed
}

// take moves a value to the place that version 1 has for it.
func take[T any](from **T) (taken *T) {
	taken, *from = *from, nil
	return taken
}

// unpack gives the first predictor a model and a novelty that stand elsewhere,
// unless they are nil.
func (p *prediction2) unpack(first *model1, firstNovelty *novelty1) (*fit.Model, error) {
	if p == nil {
		return nil, nil
	}
	targets, err := unpackTargets(p.Targets)
	model := &fit.Model{Targets: targets}
	for k, stored := range p.Predictors {
		if k == 0 && first != nil {
			stored.Model = first
		}
		if k == 0 && firstNovelty != nil {
			stored.Novelty = firstNovelty
		}
		m := stored.Model
		if m == nil {
			return nil, errors.New("it has no weights")
		}
		novelty := stored.Novelty.unpack(stored.Shared)
		if novelty != nil {
			novelty.Gram = stored.NoveltyGram
		}
		model.Predictors = append(model.Predictors, fit.Predictor{
			Element: atoms.Element(stored.Element), Calibration: stored.Calibration,
			Model: &kpcovr.Model{
				Embedding: m.Embedding.unpack(), Weights: m.Weights, Components: m.Components, Targets: kpcovr.TargetScaling(m.Targets),
				Novelty: novelty,
			},
		})
	}
	if err == nil && len(model.Predictors) == 0 {
		err = errors.New("it has no predictor")
	}
	return model, err
}
