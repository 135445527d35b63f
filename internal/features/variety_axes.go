package features

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/linalg"
	"soapmap/internal/selection"
)

const (
	// Of the pairs of so many axes, those of the largest variance get a column.
	// Twice the columns gain about 1% of the error.
	varietyAxes, varietyColumns = 64, 1000
	// A coordinate is divided by this power of its variance: the first few axes hold
	// nearly all of it, and their products would drown the others.
	varietyEvening = 0.2
	// The axes come from so many structures, but from fewer large ones.
	varietyStructures, varietyCentres, leastVarietyStructures = 400, 8000, 20
)

// WithVariety returns the source's extractor, which must be plain SOAP, with the
// columns of a Variety from some of the training samples. Among structures they
// vary weight times as much as the others. Where nothing varies it adds none.
func (s *Source) WithVariety(train []int, weight float64, seed uint64) (*Extractor, error) {
	if len(train) < 2 {
		return s.Extractor, nil
	}
	few, indices, err := s.few(train, seed)
	if err != nil {
		return nil, err
	}
	centres, err := few.someCentres(indices, seed)
	if err != nil {
		return nil, err
	}
	recipe := s.Extractor.Recipe
	if recipe.Variety = newVariety(centres); recipe.Variety == nil {
		return s.Extractor, nil
	}
	if few.Extractor, err = newSOAP(recipe); err != nil {
		return nil, err
	}
	pooled, err := few.Gather(indices, func(int) {})
	if err != nil {
		return nil, err
	}
	plain, added := spreadOf(pooled.X, 0, s.Width()), spreadOf(pooled.X, s.Width(), few.Width())
	if plain == 0 || added == 0 {
		return s.Extractor, nil
	}
	floats.Scale(math.Sqrt(weight*plain/added), recipe.Variety.Axes)
	return newSOAP(recipe)
}

// few returns some of the samples, and a source of their mean vectors.
func (s *Source) few(train []int, seed uint64) (few *Source, indices []int, err error) {
	centres := 0
	for _, position := range selection.Random(len(train), varietyStructures, seed) {
		if centres >= varietyCentres && len(indices) >= leastVarietyStructures {
			break
		}
		indices = append(indices, train[position])
		centres += s.Catalogue.Entries[s.Samples[train[position]].Structure].Centres
	}
	slices.Sort(indices)
	few = &Source{Extractor: s.Extractor, Samples: s.Samples}
	few.Catalogue, err = s.Catalogue.Keeping(s.Structures(indices))
	return few, indices, err
}

// someCentres returns about a batch of the samples' centres, equally many of each.
func (s *Source) someCentres(indices []int, seed uint64) (*mat.Dense, error) {
	var items []Item
	for _, index := range s.Structures(indices) {
		if err := s.Catalogue.Each(index, index+1, func(_ int, structure *atoms.Structure) error {
			all := dataset.Centres(structure, s.Extractor.Centers)
			items = append(items, Item{Structure: structure, Atoms: dataset.Subset(all, max(1, s.Extractor.BatchRows()/len(indices)), seed+uint64(index))})
			return nil
		}); err != nil {
			return nil, err
		}
	}
	batch, err := s.Extractor.Batch(items, Shape{Atoms: true})
	if err != nil {
		return nil, err
	}
	return batch.X, nil
}

// newVariety overwrites the vectors of some centres. It returns nil if they are all alike.
func newVariety(centres *mat.Dense) *Variety {
	scaling, err := kpcovr.NewScaling(&kernels.Samples{X: centres})
	if err != nil {
		return nil
	}
	scaling.Apply(centres)
	variances, axes := linalg.PrincipalAxes(centres, varietyAxes)
	v := &Variety{Mean: scaling.Mean, Partners: largestPairs(variances, varietyColumns)}
	for i, variance := range variances {
		floats.Scale(scaling.Factor*math.Pow(variance/variances[0], -varietyEvening), axes.RawRowView(i))
		v.Axes = append(v.Axes, axes.RawRowView(i)...)
	}
	return v
}

// largestPairs counts, for each i, the j ≥ i that are among the pairs with the
// largest product. The values descend, so these j follow each other.
func largestPairs(values []float64, count int) []int {
	var pairs [][2]int
	for i := range values {
		for j := i; j < len(values); j++ {
			pairs = append(pairs, [2]int{i, j})
		}
	}
	slices.SortStableFunc(pairs, func(a, b [2]int) int { return cmp.Compare(values[b[0]]*values[b[1]], values[a[0]]*values[a[1]]) })
	partners := make([]int, len(values))
	for _, pair := range pairs[:min(count, len(pairs))] {
		partners[pair[0]]++
	}
	return partners
}

// spreadOf returns the root mean square distance of the rows from their mean, in
// the columns from lo to hi. It is 0 if they are all alike.
func spreadOf(x *mat.Dense, lo, hi int) float64 {
	scaling, err := kpcovr.NewScaling(&kernels.Samples{X: x.Slice(0, x.RawMatrix().Rows, lo, hi).(*mat.Dense)})
	if err != nil {
		return 0
	}
	return 1 / scaling.Factor
}
