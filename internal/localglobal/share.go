package localglobal

import (
	"sort"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
	"soapmap/internal/features"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/target"
)

// Shares are what the structure model gives for a run of structures.
type Shares struct {
	Outputs       *mat.Dense // the model's, a row per structure
	Novelty       []float64  // of each structure; nil if the model has none
	Contributions *mat.Dense // a row per centre, in the user's units
}

// Partition applies a structure model to each centre of a batch of additive
// samples with mean weights, which it overwrites. element gives each centre's.
// A contribution includes its element's baseline, so those of a structure add
// up to a total, and average to any other number.
func Partition(model *kpcovr.Model, targets target.Set, batch *kernels.Samples, element func(centre int) atoms.Element) Shares {
	sites, structures := model.PlaceSites(batch)
	contributions := mat.NewDense(len(batch.RowOf), len(targets), nil)
	for centre, row := range batch.RowOf {
		for j, t := range targets {
			contributions.Set(centre, j, t.Inverse(targets.Of(j, sites.RawRowView(row)), target.OfAtom(element(centre))))
		}
	}
	return Shares{Outputs: structures.Outputs, Novelty: structures.Novelty, Contributions: contributions}
}

// Share is step 2, for the structures from lo to hi. It tells done of each batch's size.
func (p Problem) Share(model *kpcovr.Model, targets target.Set, lo, hi int, done func(structures int)) (*Shares, error) {
	centres := p.Data.Centres
	centres = centres[sort.Search(len(centres), func(i int) bool { return centres[i].Structure >= lo }):]
	source, all := p.source(p.Data.Structures, features.Shape{Additive: true, Merge: Shape(p.Config).Merge}), &Shares{}
	return all, source.Each(dataset.Range(lo, hi), func(_ int, batch *kernels.Samples) error {
		all.Append(Partition(model, targets, batch, func(centre int) atoms.Element { return centres[centre].Element }))
		centres = centres[len(batch.RowOf):]
		done(batch.Len())
		return nil
	})
}

// Append takes in the shares of the structures that follow.
func (s *Shares) Append(next Shares) {
	s.Outputs, s.Contributions = below(s.Outputs, next.Outputs), below(s.Contributions, next.Contributions)
	s.Novelty = append(s.Novelty, next.Novelty...)
}

// below returns a with the rows of b after its own. Either may be nil.
func below(a, b *mat.Dense) *mat.Dense {
	if b == nil {
		return a
	}
	var data []float64
	if a != nil {
		data = a.RawMatrix().Data
	}
	rows, columns := b.Dims()
	for i := range rows {
		data = append(data, b.RawRowView(i)...)
	}
	return mat.NewDense(len(data)/columns, columns, data)
}
