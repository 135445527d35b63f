package fit

import (
	"errors"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/fit/plan"
	"soapmap/internal/localglobal"
	"soapmap/internal/target"
)

// CheckShardable refuses a job whose passes cannot be made by other processes.
func (j *Job) CheckShardable() error {
	if !j.Data.Repeatable() {
		return fault.Input("shards read the input again, so it must be files, not a pipe")
	}
	return nil
}

// PrepareShards fixes all that the shards of the first round share.
func (j *Job) PrepareShards(routes *plan.Plan, shards int) (*Sharded, error) {
	s := &Sharded{Routes: routes.Routes, Bounds: Bounds(j.Data.Table, shards), Folds: newFolds(j.Data)}
	j.settle(routeChoices(routes.Routes[ofMap]))
	return s, j.startRoute(s)
}

// startRoute chooses the settings of a fit on all samples, and readies its first round.
func (j *Job) startRoute(s *Sharded) error {
	choices, err := j.preparePilot(s)
	if j.settle(choices); err == nil && s.Folds.count(s.route()) > 0 {
		s.Folds.LeftOut = 1
		_, err = j.preparePilot(s)
	}
	return err
}

func (j *Job) preparePilot(s *Sharded) (choices config.Choices, err error) {
	s.Pilot, choices, err = j.shardedProblem(s, s.Folds.LeftOut, nil).prepare()
	return choices, err
}

func (j *Job) shardedPartition(s *Sharded) *partition {
	if s.Shares == nil {
		return nil
	}
	shared := j.newPartition(s.Structures, s.Shares)
	s.Folds.Judged[ofStructures].replace(shared.Outcome)
	return shared
}

// shardedProblem returns the round's fit without a fold, or of all samples for 0.
// Its targets are fitted unless they are given.
func (j *Job) shardedProblem(s *Sharded, fold int, targets target.Set) *problem {
	var p *problem
	switch {
	case s.route() == ofStructures:
		p = j.structureProblem(j.Config, j.Data.Structures.HoldingOut(fold), s.Routes[ofStructures])
	case s.Shares != nil:
		p = j.mapProblem(j.Config, j.regression(j.shardedPartition(s)), s.Routes[ofMap])
		p.Table = p.Table.HoldingOut(fold)
	case targets == nil:
		p = j.mapProblem(j.Config, j.directRegression(j.Data.Table.HoldingOut(fold)), s.Routes[ofMap])
	default:
		p = j.mapProblem(j.Config, localglobal.Regression{Table: j.Data.Table.HoldingOut(fold), Source: j.Source()}, s.Routes[ofMap])
	}
	if targets != nil {
		p.Targets = targets
	}
	return p
}

// Accumulate does one shard's part of a round.
func (j *Job) Accumulate(s *Sharded, shard int) (piece *Piece, err error) {
	if err := s.check(shard); err != nil {
		return nil, err
	}
	lo, hi := s.Span(j.Data, shard)
	if piece = (&Piece{}); s.Pilot != nil {
		for _, part := range s.Pilot.Parts {
			j.Extractor.Bind(&part.Space.Embedding.Kernel)
		}
		if piece.Sums, err = j.shardedProblem(s, s.Folds.LeftOut, s.Pilot.Targets).accumulate(s.Pilot, lo, hi); err == nil {
			piece.Folds, err = j.placeFold(s, lo, hi)
		}
		return piece, err
	}
	if err := s.Structures.Bind(j.Extractor); err != nil {
		return nil, err
	}
	shares, err := j.share(s.Structures, lo, hi)
	if err != nil {
		return nil, err
	}
	return &Piece{Shares: *shares}, nil
}

// Merge ends a round, given the total of its pieces. After the last it returns
// the solution; after any other, s is ready for the next.
func (j *Job) Merge(s *Sharded, total *Piece) (*Solution, error) {
	if s.Pilot == nil {
		s.Shares = &total.Shares
		return nil, j.startRoute(s)
	}
	if err := errors.Join(s.Pilot.bind(j.Extractor), j.judgeFold(s, total.Folds)); err != nil {
		return nil, err
	}
	solution, err := s.Pilot.solve(total.Sums)
	switch {
	case err != nil:
		return nil, err
	case s.Folds.LeftOut > 0:
		s.Folds.Previous, s.Folds.LeftOut = solution, (s.Folds.LeftOut+1)%(s.Folds.count(s.route())+1)
		_, err = j.preparePilot(s)
		return nil, err
	case s.route() == ofStructures:
		s.Pilot, s.Structures = nil, solution.Model
		return nil, nil
	}
	for k := range s.Pilot.Parts {
		s.Pilot.Parts[k].Held = nil // which have served
	}
	return solution, nil
}

// PlaceShard returns the places of one shard's samples.
func (j *Job) PlaceShard(s *Sharded, solution *Solution, shard int) (*Placement, error) {
	if err := s.check(shard); err != nil {
		return nil, err
	}
	if err := solution.Model.Bind(j.Extractor); err != nil {
		return nil, err
	}
	p, lo, hi := j.shardedProblem(s, 0, solution.Model.Targets), s.Bounds[shard], s.Bounds[shard+1]
	placement := p.newPlacement(solution, lo, hi)
	return placement, p.placeAll(solution, placement)
}

// Gather joins the places of all shards, which each visits, into the result of a run.
func (j *Job) Gather(s *Sharded, solution *Solution, each func(visit func(*Placement)) error) (*Result, error) {
	p := j.shardedProblem(s, 0, solution.Model.Targets)
	placement := p.newPlacement(solution, 0, len(p.Table.Samples))
	if err := each(placement.merge); err != nil {
		return nil, err
	}
	j.Data.RecallCompositions(j.Config.SOAP.Centers)
	outcome, err := p.finish(solution, placement)
	if err != nil {
		return nil, err
	}
	s.Folds.Judged[ofMap].replace(outcome)
	return j.result(j.Config, outcome, j.shardedPartition(s)), nil
}
