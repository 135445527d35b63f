package fit

import (
	"slices"

	"soapmap/internal/base/fault"
	"soapmap/internal/dataset"
	"soapmap/internal/fit/plan"
	"soapmap/internal/localglobal"
)

// Sharded is a fit between its steps. Each round is a pass over all shards, whose
// pieces are then merged. A map takes one: the sums. A local-from-global map takes
// three: the sums of its structure model, the contributions, and the map's sums.
type Sharded struct {
	Routes []plan.Route
	Bounds []int  // shard i has the map's samples from Bounds[i] to Bounds[i+1]
	Pilot  *Pilot // of the fit that is being summed; nil in the round of contributions

	Structures *Model              // once it is solved
	Shares     *localglobal.Shares // once they are known
}

// Piece is what one shard gives in a round: either of the two.
type Piece struct {
	Sums   Sums
	Shares localglobal.Shares
}

// Add takes in the piece of the next shard.
func (p *Piece) Add(next *Piece) {
	p.Sums.Add(next.Sums)
	p.Shares.Append(next.Shares)
}

// Shards returns their number.
func (s *Sharded) Shards() int { return len(s.Bounds) - 1 }

// Rounds returns the number of rounds that are left, this one included.
func (s *Sharded) Rounds() int {
	switch {
	case len(s.Routes) < 2 || s.Shares != nil:
		return 1
	case s.Structures != nil:
		return 2
	}
	return 3
}

func (s *Sharded) check(shard int) error {
	if shard < 0 || shard >= s.Shards() {
		return fault.Input("there is no shard %d; the plan has the shards 0 to %d", shard, s.Shards()-1)
	}
	return nil
}

// CheckShardable refuses a job whose passes cannot be made by other processes.
func (j *Job) CheckShardable() error {
	if j.Data.Table.Folds() > 0 {
		return fault.Input("a cross-validated fit cannot be split into shards; drop split.folds, as one split of so many samples is exact enough")
	}
	if !j.Data.Repeatable() {
		return fault.Input("shards read the input again, so it must be files, not a pipe")
	}
	return nil
}

// PrepareShards fixes all that the shards of the first round share.
func (j *Job) PrepareShards(routes *plan.Plan, shards int) (*Sharded, error) {
	s := &Sharded{Routes: routes.Routes, Bounds: Bounds(j.Data.Table, shards)}
	j.settle(routeChoices(routes.Routes[0]))
	return s, j.preparePilot(s)
}

func (j *Job) preparePilot(s *Sharded) error {
	pilot, choices, err := j.shardedProblem(s).prepare()
	s.Pilot = pilot
	j.settle(choices)
	return err
}

// Bounds cuts a table into runs with about equal numbers of centres.
func Bounds(table *dataset.Table, shards int) []int {
	bounds := make([]int, shards+1)
	if table.OfAtoms() {
		for i := range bounds {
			bounds[i] = len(table.Samples) * i / shards
		}
		return bounds
	}
	work := make([]int, len(table.Samples)+1)
	for i, s := range table.Samples {
		work[i+1] = work[i] + table.Catalogue.Entries[s.Structure].Centres
	}
	for i := range bounds {
		bounds[i], _ = slices.BinarySearch(work, work[len(work)-1]*i/shards)
	}
	return bounds
}

func (j *Job) shardedPartition(s *Sharded) *partition {
	if s.Shares == nil {
		return nil
	}
	return j.newPartition(s.Structures, s.Shares)
}

// shardedProblem returns the fit that the round sums for.
func (j *Job) shardedProblem(s *Sharded) *problem {
	if s.Rounds() > 1 {
		return j.structureProblem(j.Config, j.Data.Structures, s.Routes[1])
	}
	regression := localglobal.Regression{Table: j.Data.Table, Source: j.Source()}
	if s.Pilot == nil || s.Shares != nil {
		regression = j.regression(j.shardedPartition(s))
	}
	if s.Pilot != nil {
		regression.Targets = s.Pilot.Targets
	}
	return j.mapProblem(j.Config, regression, s.Routes[0])
}

// Accumulate does one shard's part of a round.
func (j *Job) Accumulate(s *Sharded, shard int) (piece *Piece, err error) {
	if err := s.check(shard); err != nil {
		return nil, err
	}
	piece, bounds := &Piece{}, s.Bounds
	if s.Rounds() > 1 {
		bounds = Bounds(j.Data.Structures, s.Shards())
	}
	if s.Pilot != nil {
		for _, part := range s.Pilot.Parts {
			j.Extractor.Bind(&part.Space.Embedding.Kernel)
		}
		piece.Sums, err = j.shardedProblem(s).accumulate(s.Pilot, bounds[shard], bounds[shard+1])
		return piece, err
	}
	if err := s.Structures.Bind(j.Extractor); err != nil {
		return nil, err
	}
	shares, err := j.share(s.Structures, bounds[shard], bounds[shard+1])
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
		return nil, j.preparePilot(s)
	}
	if err := s.Pilot.bind(j.Extractor); err != nil {
		return nil, err
	}
	solution, err := s.Pilot.solve(total.Sums)
	if err != nil || s.Rounds() == 1 {
		for k := range s.Pilot.Parts {
			s.Pilot.Parts[k].Held = nil // which have served
		}
		return solution, err
	}
	s.Pilot, s.Structures = nil, solution.Model
	return nil, nil
}

// PlaceShard returns the places of one shard's samples.
func (j *Job) PlaceShard(s *Sharded, solution *Solution, shard int) (*Placement, error) {
	if err := s.check(shard); err != nil {
		return nil, err
	}
	if err := solution.Model.Bind(j.Extractor); err != nil {
		return nil, err
	}
	p, lo, hi := j.shardedProblem(s), s.Bounds[shard], s.Bounds[shard+1]
	placement := p.newPlacement(solution, lo, hi)
	return placement, p.placeAll(solution, placement)
}

// Gather joins the places of all shards, which each visits, into the result of a run.
func (j *Job) Gather(s *Sharded, solution *Solution, each func(visit func(*Placement)) error) (*Result, error) {
	p := j.shardedProblem(s)
	placement := p.newPlacement(solution, 0, len(p.Table.Samples))
	if err := each(placement.merge); err != nil {
		return nil, err
	}
	j.Data.RecallCompositions(j.Config.SOAP.Centers)
	outcome, err := p.finish(solution, placement)
	return j.result(j.Config, outcome, j.shardedPartition(s)), err
}
