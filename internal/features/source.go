package features

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
)

// Source gives the features of the samples of a table. Its methods take
// ascending indices into Samples.
type Source struct {
	Extractor *Extractor
	Shape     Shape
	Catalogue *dataset.Catalogue
	Samples   []sample.Sample
	// Held, if set, has a row per sample, which spares computing it again.
	Held *mat.Dense
}

// Width returns the length of a vector.
func (s *Source) Width() int { return s.Extractor.Width() }

// Rows returns the most rows that the samples can have.
func (s *Source) Rows(indices []int) int {
	if !s.Shape.Additive {
		return len(indices)
	}
	rows := 0
	for _, i := range indices {
		rows += s.Catalogue.Entries[s.Samples[i].Structure].Centres
	}
	return rows
}

// Each visits the samples in batches, which it may overwrite. A batch starts at
// indices[first].
func (s *Source) Each(indices []int, visit func(first int, batch *kernels.Samples) error) error {
	return s.each(len(indices), func(k int) int { return indices[k] }, visit)
}

// EachWithin is Each for the samples from lo to hi, which spares a list of them.
// A batch starts at sample lo + first.
func (s *Source) EachWithin(lo, hi int, visit func(first int, batch *kernels.Samples) error) error {
	return s.each(hi-lo, func(k int) int { return lo + k }, visit)
}

func (s *Source) each(count int, at func(k int) int, visit func(first int, batch *kernels.Samples) error) error {
	if count == 0 {
		return nil
	}
	if s.Held != nil {
		return s.eachHeld(count, at, visit)
	}
	done := 0
	batcher := Batcher{Extractor: s.Extractor, Shape: s.Shape, Visit: func(batch *kernels.Samples, _ []Item) error {
		done += batch.Len()
		return visit(done-batch.Len(), batch)
	}}
	next, place := 0, Place{}
	lo, hi := s.Samples[at(0)].Structure, s.Samples[at(count-1)].Structure+1
	err := s.Catalogue.Each(lo, hi, func(index int, structure *atoms.Structure) error {
		for place.Structures < index {
			entry := s.Catalogue.Entries[place.Structures]
			place = place.After(entry.Atoms, entry.Centres)
		}
		item := Item{Structure: structure, Place: place}
		for ; next < count && s.Samples[at(next)].Structure == index; next++ {
			item.Atoms = append(item.Atoms, int(s.Samples[at(next)].Atom))
		}
		if item.Atoms == nil {
			return nil
		}
		if !s.Shape.Atoms {
			item.Atoms = dataset.Centres(structure, s.Extractor.Centers)
		}
		return batcher.Add(item)
	})
	if err != nil {
		return err
	}
	return batcher.Flush()
}

func (s *Source) eachHeld(count int, at func(k int) int, visit func(first int, batch *kernels.Samples) error) error {
	for first, rows := 0, s.Extractor.BatchRows(); first < count; first += rows {
		x := s.Extractor.full.Shaped(min(rows, count-first), s.Width())
		kernels.EachRow(x, func(i int, row []float64) { copy(row, s.Held.RawRowView(at(first+i))) })
		if err := visit(first, &kernels.Samples{X: x}); err != nil {
			return err
		}
	}
	return nil
}

// Gather returns the samples all at once, and tells done of each batch's size.
func (s *Source) Gather(indices []int, done func(samples int)) (*kernels.Samples, error) {
	if s.Held != nil {
		done(len(indices))
		return &kernels.Samples{X: kernels.SelectRows(s.Held, indices)}, nil
	}
	all := &kernels.Samples{X: linalg.NewMatrix(s.Rows(indices), s.Width())}
	if s.Shape.Additive {
		all.Starts = []int{0}
	}
	rows := 0
	err := s.Each(indices, func(_ int, batch *kernels.Samples) error {
		kernels.EachRow(batch.X, func(i int, row []float64) { copy(all.X.RawRowView(rows+i), row) })
		if batch.Additive() {
			for _, start := range batch.Starts[1:] {
				all.Starts = append(all.Starts, rows+start)
			}
			all.Weights, all.Copies = append(all.Weights, batch.Weights...), append(all.Copies, batch.Copies...)
		}
		rows += batch.Rows()
		done(batch.Len())
		return nil
	})
	if err != nil {
		return nil, err
	}
	all.X = kernels.RowRange(all.X, 0, rows)
	return all, nil
}

// MostCentres returns the most centres that a row of the samples is a mean of.
func (s *Source) MostCentres(indices []int) int {
	most := 1
	if s.Shape.Pooled() {
		for _, i := range indices {
			most = max(most, s.Catalogue.Entries[s.Samples[i].Structure].Centres)
		}
	}
	return most
}

// Structures returns those that the samples belong to, in ascending order.
func (s *Source) Structures(indices []int) []int {
	structures := make([]int, len(indices))
	for k, i := range indices {
		structures[k] = s.Samples[i].Structure
	}
	return slices.Compact(structures)
}
