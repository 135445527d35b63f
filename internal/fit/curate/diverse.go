package curate

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/selection"
)

// Time follows the number of known samples that distances are measured from, and
// a longer shortlist of atoms picks no faster.
const (
	knownStructures = 10_000
	knownAtoms      = 2000
	shortlistAtoms  = 50_000
)

// diversity is the state of Diverse. The known samples head its shortlist.
type diversity struct {
	*Pool
	shortlist
	how                       kernels.Selection
	known, count, sites, room int
	scaling                   *kpcovr.Scaling // of the first full list; later rows get it as they come
	// A row within bar, a squared distance, of the first covering rows cannot be picked any more.
	bar      float64
	covering int
}

// Diverse picks up to count structures that differ most from each other and from
// the known ones, by FPS or CUR. If the samples are atoms, a structure is picked
// for its most unusual one.
func (p *Pool) Diverse(how kernels.Selection, count int) ([]Pick, error) {
	// CUR takes as much again, and the features of a batch need their share.
	room := int(p.Memory / 3 / 8 / int64(p.Width()))
	known := digest{most: max(1, min(knownStructures, room/4))}
	if p.Shape.Atoms {
		known.most = min(known.most, knownAtoms)
	}
	if err := p.sift(count, func(batch *kernels.Samples, _ []atoms.Element) error {
		for i := range batch.Len() {
			known.take(batch, i)
		}
		return nil
	}); err != nil {
		return nil, err
	}
	known.thin()
	d := &diversity{Pool: p, shortlist: known.shortlist, how: how, known: known.rows(), sites: p.sitesPerPick(count)}
	count = min(count, len(p.Catalogue.Entries))
	all, least := d.known+len(p.candidates()), d.known+2*withSpares(count)*d.sites
	if least = min(least, all); least > room {
		return nil, errMemory(3*8*int64(least)*int64(p.Width()), p.Memory, "lower --count, or raise --max-memory")
	}
	if p.Shape.Atoms {
		room = min(room, max(least, shortlistAtoms))
	}
	if !p.Extractor.HasVectors() { // whose rows are numbers, and whose kernel is in memory already
		room = all
	}
	d.reserve(min(room, all), p.Width())
	d.count, d.room = count, room
	if err := p.each("select", d.take); err != nil || d.rows() == d.known {
		return nil, err
	}
	var picks []Pick
	for _, pick := range d.pick(count) {
		picks = append(picks, Pick{Structure: pick.Owner})
	}
	return picks, nil
}

// take shortlists the samples of a batch that may still be picked.
func (d *diversity) take(batch *kernels.Samples, owners []int, _ []atoms.Element) error {
	rows := dataset.Range(0, len(owners))
	if d.scaling != nil {
		d.scaling.Apply(batch.X)
	}
	if d.bar > 0 {
		rows = selection.Beyond(batch.X, d.view(0, d.covering).X, d.bar)
	}
	for _, i := range rows {
		if d.rows() >= d.room {
			isFirst := d.scaling == nil
			if d.thin(); isFirst {
				d.scaling.Apply(batch.X)
			}
		}
		d.add(batch, i, owners[i])
	}
	return nil
}

func (d *diversity) thin() {
	picks := d.pick(withSpares(d.count))
	d.keep(append(dataset.Range(0, d.known), taken(picks, 0)...))
	if d.covering = d.rows(); len(picks) > d.count {
		d.bar = picks[len(picks)-1].Score
	}
}

func (d *diversity) pick(count int) []selection.OwnerPick {
	if d.scaling == nil {
		scaling, err := d.Extractor.Standardise(d.samples(), 1)
		if err != nil { // samples that are all alike cannot be scaled, and any one stands for them
			scaling = kpcovr.Scaling{}
		}
		d.scaling = &scaling
	}
	x := d.samples().X
	if d.Shape.Atoms && d.how == kernels.FPS && d.Extractor.HasVectors() {
		return selection.ByOwner([]selection.Owned{{Field: selection.NewDistances(x, d.known), Owners: d.owners}}, count, d.sites)
	}
	// Several of the best rows may be atoms of one structure.
	for wanted := count; ; wanted *= 2 {
		rows := d.bestRows(x, wanted)
		var picks []selection.OwnerPick
		places := map[int]int{}
		for _, row := range rows {
			owner := d.owners[row]
			if place, isPicked := places[owner]; !isPicked && len(picks) < count {
				places[owner], picks = len(picks), append(picks, selection.OwnerPick{Owner: owner, Taken: [][]int{{row}}})
			} else if isPicked && len(picks[place].Taken[0]) < d.sites {
				picks[place].Taken[0] = append(picks[place].Taken[0], row)
			}
		}
		if len(rows) < wanted || len(picks) >= min(count, len(slices.Compact(slices.Clone(d.owners[d.known:])))) {
			return picks
		}
	}
}

func (d *diversity) bestRows(x *mat.Dense, count int) []int {
	count = min(count, d.rows()-d.known)
	switch {
	case !d.Extractor.HasVectors():
		kernel := kernels.Kernel{Type: kernels.Precomputed}
		d.Extractor.Bind(&kernel)
		return kernel.Pick(x, d.how, count, 0)
	case d.how == kernels.CUR:
		return selection.CURAfter(x, d.known, count)
	}
	return selection.FPSAfter(x, d.known, count)
}
