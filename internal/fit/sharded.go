package fit

import (
	"slices"

	"soapmap/internal/base/fault"
	"soapmap/internal/dataset"
	"soapmap/internal/fit/plan"
	"soapmap/internal/localglobal"
)

// The places of a run's fits among its routes.
const (
	ofMap = iota
	ofStructures
)

// Sharded is a fit between its steps. Each round is a pass over all shards, whose
// pieces are then merged. A map takes one: the sums. A local-from-global map takes
// three: the sums of its structure model, the contributions, and the map's sums.
// Each fold adds one to each fit.
type Sharded struct {
	Routes []plan.Route
	Bounds []int  // shard i has the map's samples from Bounds[i] to Bounds[i+1]
	Pilot  *Pilot // of the fit that is being summed; nil in the round of contributions
	Folds  Folds

	Structures *Model              // once it is solved
	Shares     *localglobal.Shares // once they are known
}

// Piece is what one shard gives in a round: sums or shares.
type Piece struct {
	Sums   Sums
	Shares localglobal.Shares
	// Folds has, for each shard, its places in the fold that Folds.Previous left out.
	Folds []*Placement
}

// Add takes in the piece of the next shard.
func (p *Piece) Add(next *Piece) {
	p.Sums.Add(next.Sums)
	p.Shares.Append(next.Shares)
	p.Folds = append(p.Folds, next.Folds...)
}

// Shards returns their number.
func (s *Sharded) Shards() int { return len(s.Bounds) - 1 }

// route returns that of the table which this round passes over.
func (s *Sharded) route() int {
	if len(s.Routes) > ofStructures && s.Shares == nil {
		return ofStructures
	}
	return ofMap
}

// Rounds returns the number of rounds that are left, this one included.
func (s *Sharded) Rounds() int {
	if s.route() == ofMap {
		return s.Folds.roundsLeft(ofMap)
	}
	later := 2 + s.Folds.count(ofMap)
	if s.Structures != nil {
		return later
	}
	return s.Folds.roundsLeft(ofStructures) + later
}

// Span returns the samples that a shard passes over in this round.
func (s *Sharded) Span(data *dataset.Dataset, shard int) (lo, hi int) {
	bounds := s.Bounds
	if s.route() == ofStructures {
		bounds = Bounds(data.Structures, s.Shards())
	}
	return bounds[shard], bounds[shard+1]
}

func (s *Sharded) check(shard int) error {
	if shard < 0 || shard >= s.Shards() {
		return fault.Input("there is no shard %d; the plan has the shards 0 to %d", shard, s.Shards()-1)
	}
	return nil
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
