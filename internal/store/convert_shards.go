package store

import (
	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
	"soapmap/internal/fit"
	"soapmap/internal/fit/plan"
	"soapmap/internal/kpcovr"
	"soapmap/internal/localglobal"
)

func packSettings(s kpcovr.Settings) settings1 {
	return settings1{s.Alpha, s.Lambda, s.Components, s.Sweep, s.Unmixed}
}

func (s settings1) unpack(ridge bool) kpcovr.Settings {
	return kpcovr.Settings{Alpha: s.Alpha, Lambda: s.Lambda, Components: s.Components, Sweep: s.Sweep, Unmixed: s.Unmixed, Ridge: ridge}
}

func (p *Plan) pack() *plan2 {
	file := &plan2{plan1: plan1{ID: p.ID, Config: p.Config, Warnings: p.Warnings, Recipe: packRecipe(p.Recipe), Bounds: p.Bounds}}
	file.Variety = (*variety2)(p.Recipe.Variety)
	file.Catalogue, file.Table, file.Data = packData(p.Data, p.Reasons)
	file.Round = round2{Structures: packModel(p.Structures), Shares: (*shares2)(p.Shares), Folds: packFolds(p.Folds)}
	for _, route := range p.Routes {
		file.Round.Routes = append(file.Round.Routes, route2(route))
	}
	if p.Pilot == nil {
		return file
	}
	for _, part := range p.Pilot.Parts {
		file.Round.Parts = append(file.Round.Parts, packPilot(part))
	}
	file.Round.Targets, file.Pilot = packTargets(p.Pilot.Targets), take(&file.Round.Parts[0].Pilot)
	return file
}

func packPilot(part fit.PilotPart) pilot2 {
	packed := pilot2{Element: uint8(part.Element), Ridge: part.Settings.Ridge, Pilot: &pilot1{
		Space: &space1{packEmbedding(part.Space.Embedding), part.Space.Whitening}, Targets: targetScaling1(part.Targets), Settings: packSettings(part.Settings),
	}}
	if packed.Pilot.Novelty, packed.Shared = packNovelty(part.Novelty); part.Held != nil {
		packed.Held = &held2{Samples: packSamples(part.Held.Samples), Y: part.Held.Y}
		for _, group := range part.Held.Groups {
			packed.Held.Sizes = append(packed.Held.Sizes, len(group))
		}
	}
	return packed
}

// upgrade completes a plan of version 1, whose fit has one round and no intervals.
func (p *plan2) upgrade() (err error) {
	p.Round = round2{Routes: []route2{{Streamed: true}}, Parts: make([]pilot2, 1)}
	p.Round.Targets, err = targetsOfVersion1(p.Config)
	return err
}

func (p *plan2) unpack() (_ *Plan, err error) {
	unpacked := &Plan{
		ID: p.ID, Config: p.Config, Warnings: p.Warnings, Reasons: p.Data.Reasons, Data: p.Data.unpack(p.Catalogue, p.Table), Recipe: p.Recipe.unpack(p.Variety),
		Sharded: &fit.Sharded{Bounds: p.Bounds, Shares: (*localglobal.Shares)(p.Round.Shares)},
	}
	for _, route := range p.Round.Routes {
		unpacked.Routes = append(unpacked.Routes, plan.Route(route))
	}
	if unpacked.Folds, err = p.Round.Folds.unpack(); err != nil {
		return nil, err
	}
	if unpacked.Structures, err = p.Round.Structures.unpack(nil, nil); err != nil || p.Pilot == nil {
		return unpacked, err
	}
	unpacked.Pilot = &fit.Pilot{}
	for k, part := range p.Round.Parts {
		if k == 0 {
			part.Pilot = p.Pilot
		}
		unpacked.Pilot.Parts = append(unpacked.Pilot.Parts, part.unpack())
	}
	unpacked.Pilot.Targets, err = unpackTargets(p.Round.Targets)
	return unpacked, err
}

func (p pilot2) unpack() fit.PilotPart {
	part := fit.PilotPart{
		Element: atoms.Element(p.Element), Space: &kpcovr.FeatureSpace{Embedding: p.Pilot.Space.Embedding.unpack(), Whitening: p.Pilot.Space.Whitening},
		Targets: kpcovr.TargetScaling(p.Pilot.Targets), Settings: p.Pilot.Settings.unpack(p.Ridge), Novelty: p.Pilot.Novelty.unpack(p.Shared),
	}
	if p.Held != nil {
		part.Held = &kpcovr.HeldSamples{Samples: p.Held.Samples.unpack(), Y: p.Held.Y}
		first := 0
		for _, size := range p.Held.Sizes {
			part.Held.Groups, first = append(part.Held.Groups, dataset.Range(first, first+size)), first+size
		}
	}
	return part
}

func packSolution(s *fit.Solution) *solution2 {
	whole := s.Map
	packed := &solution2{Prediction: *packModel(s.Model), Ridge: whole.Settings.Ridge}
	packed.Solution = &solution1{
		Settings: packSettings(whole.Settings), Model: take(&packed.Prediction.Predictors[0].Model),
		ToBasis: whole.ToBasis, Whitening: whole.Whitening, Scale: whole.Scale,
	}
	for _, p := range whole.Fits {
		packed.Solution.Fits = append(packed.Solution.Fits, projectors1{p.Alpha, p.Rank, p.PKT, p.PTY, p.KernelToOverlap, p.LatentGram})
	}
	return packed
}

// unpack takes the first predictor's novelty if that stands elsewhere.
func (s *solution2) unpack(novelty *novelty1) (*fit.Solution, error) {
	stored := s.Solution
	model, err := s.Prediction.unpack(stored.Model, novelty)
	if err != nil {
		return nil, err
	}
	whole := &kpcovr.Solution{
		Settings: stored.Settings.unpack(s.Ridge), Model: model.Predictors[0].Model,
		ToBasis: stored.ToBasis, Whitening: stored.Whitening, Scale: stored.Scale,
	}
	for _, p := range stored.Fits {
		whole.Fits = append(whole.Fits, kpcovr.Projectors{
			Alpha: p.Alpha, Rank: p.Rank,
			PKT: p.KernelToLatent, PTY: p.LatentToTargets, KernelToOverlap: p.KernelToOverlap, LatentGram: p.LatentGram,
		})
	}
	return &fit.Solution{Model: model, Map: whole}, nil
}

func (s *Solved) pack() *solved2 {
	prepared, solution := s.Plan.pack(), packSolution(s.Solution)
	solution.Prediction.Predictors[0].Novelty = nil // which the pilot has
	return &solved2{
		solved1: solved1{Plan: &prepared.plan1, Solution: solution.Solution},
		Data:    prepared.Data, Round: prepared.Round, Prediction: solution.Prediction, Variety: prepared.Variety,
	}
}

func (s *solved2) upgrade() error {
	prepared := &plan2{plan1: *s.Plan}
	err := prepared.upgrade()
	s.Round, s.Prediction = prepared.Round, prediction2{prepared.Round.Targets, make([]predictor2, 1)}
	return err
}

func (s *solved2) unpack() (*Solved, error) {
	prepared, err := (&plan2{*s.Plan, s.Data, s.Round, s.Variety}).unpack()
	if err != nil {
		return nil, err
	}
	solution, err := (&solution2{s.Solution, s.Prediction, s.Round.Parts[0].Ridge}).unpack(s.Plan.Pilot.Novelty)
	return &Solved{ID: s.ID, Plan: prepared, Solution: solution}, err
}
