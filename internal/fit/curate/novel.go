package curate

import (
	"cmp"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/selection"
)

const (
	// A candidate costs the square of the number of samples that are given. Besides
	// its landmarks, a predictor gets up to this many rows of its other training
	// samples, and as many of the known ones.
	furtherRows = 2000
	// mostLowering bounds the picks that lower the novelty of the others, as time
	// grows with their square.
	mostLowering = 2000
	// shortlistRows is enough to make the picks a small part of the work.
	shortlistRows = 12_000
)

// search is the state of Novel.
type search struct {
	*Pool
	parts        []*part
	count, sites int
	room         int       // for rows, in all shortlists together
	bar          float64   // a sample with no more novelty left is not shortlisted
	novelty      []float64 // of each structure
}

// Novel picks up to count structures, each the one that the model knows least, given
// the known ones and the earlier picks. On a map of atoms, a structure is picked for
// its most novel one.
func (p *Pool) Novel(count int) ([]Pick, error) {
	s := &search{Pool: p, count: min(count, mostLowering, len(p.Catalogue.Entries)), sites: p.sitesPerPick(count), bar: -1}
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
	if len(picks) == s.count && len(picks) < count {
		picks = s.fillUp(picks, count)
	}
	return picks, nil
}

// fillUp adds the structures that the model alone finds most novel.
func (s *search) fillUp(picks []Pick, count int) []Pick {
	for _, pick := range picks {
		s.out[pick.Structure] = true
	}
	rest, left := s.Structures(s.candidates()), picks[len(picks)-1].Left
	if len(rest) > 0 {
		s.Warn("only the first %d picks lower the novelty of their like, and later ones may resemble each other; pick in rounds, with --known", len(picks))
	}
	slices.SortStableFunc(rest, func(a, b int) int { return cmp.Compare(s.novelty[b], s.novelty[a]) })
	for _, structure := range rest[:min(len(rest), count-len(picks))] {
		picks = append(picks, Pick{structure, s.novelty[structure], min(s.novelty[structure], left)})
	}
	return picks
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

// prepare makes the posteriors, and finds how many rows and picks fit beside them.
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
	all, candidates := s.Rows(s.candidates()), len(s.candidates())
	for ; ; s.count /= 2 {
		kept := withSpares(s.count) * s.sites
		rowBytes := 8 * int64(2*s.Width()+2*given+kept)
		least := min(all, 2*kept*len(s.parts)*all/max(1, candidates))
		if s.room = min(max(least, shortlistRows), int(s.Memory/2/rowBytes)); s.room >= least {
			return nil
		}
		if s.count == 1 {
			return errMemory(2*int64(least)*rowBytes, s.Memory, "raise --max-memory")
		}
	}
}

// add shortlists the samples of a batch that may still be picked.
func (s *search) add(batch *kernels.Samples, owners []int, elements []atoms.Element) error {
	return s.share(batch, elements, func(part *part, own *kernels.Samples, positions []int) error {
		novelties := part.Novelty.OfScaled(own)
		for i, novelty := range novelties {
			owner := owners[positions[i]]
			if s.novelty[owner] = max(s.novelty[owner], novelty); math.IsNaN(novelty) || math.IsInf(novelty, 0) {
				return s.errNovelty(owner)
			}
		}
		for _, i := range part.above(s.bar, own, novelties) {
			if s.rows() >= s.room {
				if err := s.thin(); err != nil {
					return err
				}
			}
			part.list.add(own, i, owners[positions[i]])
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

func (s *search) thin() error {
	picks, parts := s.pick(withSpares(s.count))
	for k, part := range parts {
		if err := part.keep(taken(picks, k)); err != nil {
			return err
		}
	}
	if len(picks) > s.count {
		s.bar = picks[len(picks)-1].Score
	}
	s.room = max(s.room, s.rows()*3/2) // where the picks are structures of many sites
	return nil
}

// pick also returns the part of each field.
func (s *search) pick(count int) ([]selection.OwnerPick, []*part) {
	parts := slices.DeleteFunc(slices.Clone(s.parts), func(p *part) bool { return p.list.rows() == 0 })
	fields := make([]selection.Owned, len(parts))
	for k, part := range parts {
		fields[k] = selection.Owned{Field: part.posterior.field(&part.list, &part.buffer, count*s.sites), Owners: part.list.owners}
	}
	return selection.ByOwner(fields, count, s.sites), parts
}
