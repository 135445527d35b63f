package curate

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/dataset"
	"soapmap/internal/fit"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/linalg"
	"soapmap/internal/selection"
)

const (
	// A candidate costs the square of the number of samples that are given. Besides
	// its landmarks, a predictor gets up to this many rows of its other training
	// samples, and as many of the known ones.
	furtherRows = 2000
	// lowering bounds the picked samples that lower the novelty of the others.
	lowering = 4096
	// shortlistRows is enough to make the picks a small part of the work.
	shortlistRows = 12_000
)

// A part is the samples that one predictor is for.
type part struct {
	fit.Predictor
	known     digest
	posterior *posterior
	list      shortlist
	buffer    linalg.Buffer
}

// search is the state of Novel.
type search struct {
	*Pool
	parts        []*part
	count, sites int
	room         int       // for rows, in all shortlists together
	bar          float64   // a sample whose novelty is no higher cannot be picked any more
	novelty      []float64 // of each structure
}

// Novel picks up to count structures, each the one that the model knows least, given
// the known ones and the earlier picks. On a map of atoms, a structure is picked for
// its most novel one.
func (p *Pool) Novel(count int) ([]Pick, error) {
	s := &search{Pool: p, count: min(count, len(p.Catalogue.Entries)), sites: p.sitesPerPick(count), bar: -1}
	s.novelty = make([]float64, len(p.Catalogue.Entries))
	predictors := p.Model.Model.Predictors
	for _, predictor := range predictors {
		s.parts = append(s.parts, &part{Predictor: predictor, known: digest{most: s.further(len(predictors))}})
	}
	err := p.sift(count, func(batch *kernels.Samples, elements []atoms.Element) error {
		return s.share(batch, elements, func(part *part, own *kernels.Samples, _ []int) error {
			for i := range own.Len() {
				part.known.take(own, i)
			}
			return nil
		})
	})
	if err == nil {
		err = s.prepare()
	}
	if err == nil {
		err = p.each("select", s.add)
	}
	if err != nil {
		return nil, err
	}
	var picks []Pick
	best, _ := s.pick(s.count)
	for _, pick := range best {
		novelty := s.novelty[pick.Owner]
		picks = append(picks, Pick{pick.Owner, novelty, min(novelty, pick.Score)})
	}
	return picks, nil
}

// further returns the most rows of each kind that a part is given. Its factor and
// its digest each stay within a share of an eighth of the memory.
func (s *search) further(parts int) int {
	values, most := s.Memory/8/8/int64(parts), furtherRows
	if s.Shape.Atoms { // of which there are many more to judge
		most /= 2
	}
	return max(1, min(most, (int(math.Sqrt(float64(values)))-kpcovr.NoveltyLandmarks)/2, int(values/4)/s.Width()))
}

// share hands each part its samples of a batch, scaled, and their positions.
func (s *search) share(batch *kernels.Samples, elements []atoms.Element, visit func(*part, *kernels.Samples, []int) error) error {
	positions := make([][]int, len(s.parts))
	for i, element := range elements {
		k := max(0, slices.IndexFunc(s.parts, func(p *part) bool { return p.Element == element }))
		positions[k] = append(positions[k], i)
	}
	for k, part := range s.parts {
		if positions[k] == nil {
			continue
		}
		own := batch
		if len(positions[k]) < batch.Len() {
			own = batch.Subset(positions[k])
		}
		part.Embedding.Scaling.Apply(own.X)
		if err := visit(part, own, positions[k]); err != nil {
			return err
		}
	}
	return nil
}

// prepare makes the posteriors, and finds how many rows fit beside them.
func (s *search) prepare() (err error) {
	given := 0
	for _, part := range s.parts {
		further := part.otherTraining()
		if part.known.thin(); part.known.rows() > 0 {
			further = append(further, part.known.samples())
		}
		if part.posterior, err = newPosterior(part.Novelty, further...); err != nil {
			return err
		}
		given = max(given, len(part.posterior.centring.Means))
	}
	kept := withSpares(s.count) * s.sites
	rowBytes := 8 * int64(2*s.Width()+2*given+min(kept, lowering))
	all, candidates := s.Rows(s.candidates()), len(s.candidates())
	least := min(all, 2*kept*len(s.parts)*all/max(1, candidates))
	if needed := 2 * int64(least) * rowBytes; needed > s.Memory {
		return errMemory(s.count, needed, s.Memory)
	}
	s.room = max(least, min(shortlistRows, int(s.Memory/2/rowBytes)))
	return nil
}

// otherTraining returns some of the training samples that the model holds, but does
// not measure novelty from. It returns no set if there are none.
func (p *part) otherTraining() []*kernels.Samples {
	held, shared := p.Embedding.Landmarks, p.Novelty.Shared
	if held == nil || p.Embedding.Kernel.Type == kernels.Precomputed || held.Len() <= p.Novelty.Embedding.Landmarks.Len() {
		return nil
	}
	// Sampling goes on from the landmarks, which a model of version 1 does not place.
	order := slices.Concat(shared, slices.DeleteFunc(dataset.Range(0, held.Len()), func(i int) bool { return slices.Contains(shared, i) }))
	x := kernels.SelectRows(held.Pool(held.X), order)
	var picked []int
	for _, row := range selection.FPSAfter(x, len(shared), p.known.most) {
		picked = append(picked, order[row])
	}
	if picked = held.Within(picked, p.known.most, 1); len(picked) == 0 {
		return nil
	}
	return []*kernels.Samples{held.Subset(picked)}
}

// add shortlists the samples of a batch that may still be picked.
func (s *search) add(batch *kernels.Samples, owners []int, elements []atoms.Element) error {
	return s.share(batch, elements, func(part *part, own *kernels.Samples, positions []int) error {
		for i, novelty := range part.Novelty.OfScaled(own) {
			if math.IsNaN(novelty) || math.IsInf(novelty, 0) {
				return s.errNovelty(owners[positions[i]])
			}
			owner := owners[positions[i]]
			if s.novelty[owner] = max(s.novelty[owner], novelty); novelty <= s.bar {
				continue
			}
			if s.rows() >= s.room {
				s.thin()
			}
			part.list.add(own, i, owner)
		}
		return nil
	})
}

func (s *search) errNovelty(structure int) error {
	if !s.Extractor.HasVectors() {
		return fault.Input("kernel.file: novelty needs a last column with each row's kernel with itself")
	}
	return fault.Input("%s: its kernel overflows; check the size of its features", s.Catalogue.Where(structure))
}

func (s *search) rows() (rows int) {
	for _, part := range s.parts {
		rows += part.list.rows()
	}
	return rows
}

func (s *search) thin() {
	picks, parts := s.pick(withSpares(s.count))
	for k, part := range parts {
		part.list.keep(taken(picks, k))
	}
	if len(picks) >= s.count {
		s.bar = picks[s.count-1].Score
	}
	s.room = max(s.room, s.rows()*3/2) // where the picks are structures of many sites
}

// pick also returns the part of each field.
func (s *search) pick(count int) ([]selection.OwnerPick, []*part) {
	parts := slices.DeleteFunc(slices.Clone(s.parts), func(p *part) bool { return p.list.rows() == 0 })
	fields := make([]selection.Owned, len(parts))
	for k, part := range parts {
		fields[k] = selection.Owned{Field: part.posterior.field(&part.list, &part.buffer, min(count*s.sites, lowering)), Owners: part.list.owners}
	}
	return selection.ByOwner(fields, count, s.sites), parts
}
