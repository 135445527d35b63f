package fit

import "soapmap/internal/dataset"

// Folds is the cross-validation of a sharded fit. Each fold's fit takes a round
// before that of all samples, and the round after it also places the fold.
type Folds struct {
	Counts []int // for each route; nil without folds
	// LeftOut is the fold that this round's fit leaves out, or 0.
	LeftOut int
	// Previous is the fit of the round before, if that left out a fold.
	Previous *Solution
	Judged   [2]OutOfFold // so far, for each route
}

func newFolds(data *dataset.Dataset) (f Folds) {
	if data.Table.Folds() > 0 {
		if f.Counts = []int{data.Table.Folds()}; data.Structures != nil {
			f.Counts = append(f.Counts, data.Structures.Folds())
		}
	}
	return f
}

func (f *Folds) count(route int) int {
	if f.Counts == nil {
		return 0
	}
	return f.Counts[route]
}

// roundsLeft counts those of a route's fits, this one included.
func (f *Folds) roundsLeft(route int) int {
	if f.LeftOut == 0 {
		return 1
	}
	return f.count(route) - f.LeftOut + 2
}

// previousProblem returns the problem that Folds.Previous solved, and readies that solution.
func (j *Job) previousProblem(s *Sharded) (*problem, error) {
	fold, model := s.Folds.LeftOut-1, s.Folds.Previous.Model
	if fold < 0 {
		fold = s.Folds.count(s.route())
	}
	return j.shardedProblem(s, fold, model.Targets), model.Bind(j.Extractor)
}

// placeFold returns a shard's places in the fold of the round before, if there was one.
func (j *Job) placeFold(s *Sharded, lo, hi int) ([]*Placement, error) {
	if s.Folds.Previous == nil {
		return nil, nil
	}
	p, err := j.previousProblem(s)
	if err != nil {
		return nil, err
	}
	placement, err := p.placeTests(s.Folds.Previous, lo, hi)
	return []*Placement{placement}, err
}

// judgeFold takes in what placeFold gave for all shards.
func (j *Job) judgeFold(s *Sharded, parts []*Placement) error {
	solution := s.Folds.Previous
	if solution == nil {
		return nil
	}
	p, err := j.previousProblem(s)
	if s.Folds.Previous = nil; err != nil {
		return err
	}
	placement := newUnshownPlacement(solution, 0, len(p.Table.Samples))
	for _, part := range parts {
		placement.merge(part)
	}
	return s.Folds.Judged[s.route()].add(p, solution, placement, s.route() == ofMap)
}
