package kpcovr

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/parallel"
	"soapmap/internal/kernels"
)

// Solution is a finished fit: the model, and what it takes to judge it on other
// samples and at other α.
type Solution struct {
	Settings Settings
	Model    *Model
	// Fits are the projectors at Settings.Alpha, then those of the sweep. Ridge
	// regression has none: its basis coordinates are its predictions.
	Fits    []Projectors
	ToBasis *mat.Dense // from a row of the embedding to z

	// A sample's centred kernel with itself comes from Centring in a full kernel
	// model. Otherwise it is the squared length of its whitened row, times Scale².
	Centring  *kernels.Centring
	Whitening *mat.Dense
	Scale     float64

	ridgeResiduals *mat.Dense // of the groups that were held out
}

// finish gives the solution its model.
func (s *Solution) finish(embedding *Embedding, targets TargetScaling) {
	k := s.Settings.Components
	s.Model = &Model{Embedding: embedding, Weights: s.ToBasis, Components: k, Targets: targets}
	if k > 0 {
		s.Model.Weights = times(s.ToBasis, sideBySide(s.Fits[0].ToMap(k), s.toPredictions()))
	}
}

// toPredictions returns the matrix that takes z to the model's scaled
// predictions, or nil without targets.
func (s *Solution) toPredictions() *mat.Dense {
	k, b, p := s.Settings.Components, width(s.ToBasis), len(s.Model.Targets.Mean)
	if p == 0 || k > 0 && !s.Settings.Ridge {
		return s.Fits[0].ToTargets(k)
	}
	ridge := mat.NewDense(b, p, nil) // Ŷ is the end of z
	addToDiagonal(kernels.RowRange(ridge, b-p, b), 1)
	return ridge
}

// Placed holds a row per sample of a batch.
type Placed struct {
	Outputs *mat.Dense // as Model.Apply gives them
	Z       *mat.Dense // basis coordinates
	Self    []float64  // the judged samples' centred kernels with themselves
	Novelty []float64  // nil if the model has none
}

// Place puts samples on the map, and overwrites them. Those at the positions in
// judged also get their kernels with themselves, which the losses need.
func (s *Solution) Place(batch *kernels.Samples, judged []int) Placed {
	embedding := s.Model.Embedding
	rows, novelty := s.Model.embed(batch)
	placed := s.placeRows(rows)
	placed.Novelty = novelty
	if len(judged) == 0 {
		return placed
	}
	for i, position := range judged {
		if i != position {
			rows.SetRow(i, rows.RawRowView(position))
		}
	}
	rows = kernels.RowRange(rows, 0, len(judged))
	if s.Centring != nil {
		self := embedding.Kernel.Self(batch)
		for _, position := range judged {
			placed.Self = append(placed.Self, self[position])
		}
		centreSelf(placed.Self, rows, s.Centring)
		return placed
	}
	whiten(rows, s.Whitening)
	placed.Self = kernels.SquaredNorms(rows)
	floats.Scale(s.Scale*s.Scale, placed.Self)
	return placed
}

// placeRows reads the rows once for both the outputs and z.
func (s *Solution) placeRows(rows *mat.Dense) Placed {
	n := width(s.Model.Weights)
	both := times(rows, sideBySide(s.Model.Weights, s.ToBasis))
	placed := Placed{Outputs: columnRange(both, 0, n), Z: columnRange(both, n, width(both))}
	if _, predicted := s.Model.Split(placed.Outputs); predicted != nil {
		s.Model.Targets.Undo(predicted)
	}
	return placed
}

// centreSelf centres samples' kernels with themselves, given their kernels with
// the training samples less c.Means.
func centreSelf(self []float64, rows *mat.Dense, c *kernels.Centring) {
	kernels.EachRow(rows, func(i int, row []float64) {
		self[i] = c.Self(self[i], c.Overall+floats.Sum(row)/float64(len(row)))
	})
}

// Losses returns those of the model itself on the samples that m sums over.
func (s *Solution) Losses(m Moments) Losses {
	if s.Settings.Components > 0 {
		return m.Losses(&s.Fits[0], s.Settings.Components)
	}
	return Losses{Regr: m.regression(eye(width(s.ToBasis)))}
}

// Orient turns each axis so that its training coordinate of largest magnitude
// is positive, in the model and in outputs, whose listed rows are the training
// samples'. Of coordinates that are equal but for rounding, the first counts.
func (s *Solution) Orient(outputs *mat.Dense, train []int) {
	for j := range s.Settings.Components {
		largest := 0.0
		for _, i := range train {
			if value := outputs.At(i, j); math.Abs(value) > math.Abs(largest)*(1+1e-9) {
				largest = value
			}
		}
		if largest < 0 {
			negateColumn(outputs, j)
			negateColumn(s.Model.Weights, j)
		}
	}
}

func negateColumn(a *mat.Dense, j int) {
	for i := range height(a) {
		a.RawRowView(i)[j] *= -1
	}
}

// SweepMaps returns the map and the predictions at each α of the sweep, for
// samples with basis coordinates z. The axes of the map nearest to the model's
// α are turned like those of chosen, and each other map's like its neighbour's.
func (s *Solution) SweepMaps(z, chosen *mat.Dense) (maps, predictions []*mat.Dense) {
	k, sweep := s.Settings.Components, s.Fits[1:]
	maps, predictions = make([]*mat.Dense, len(sweep)), make([]*mat.Dense, len(sweep))
	parallel.For(len(sweep), func(_, i int) {
		maps[i], predictions[i] = times(z, sweep[i].ToMap(k)), times(z, sweep[i].ToTargets(k))
		s.Model.Targets.Undo(predictions[i])
	})
	nearest := int(math.Round(s.Settings.Alpha * float64(len(sweep)-1)))
	align(maps[nearest], chosen)
	for i := nearest + 1; i < len(maps); i++ {
		align(maps[i], maps[i-1])
	}
	for i := nearest - 1; i >= 0; i-- {
		align(maps[i], maps[i+1])
	}
	return maps, predictions
}

func align(coordinates, like *mat.Dense) {
	overlap := inner(coordinates, like)
	for j := range width(coordinates) {
		if overlap.At(j, j) < 0 {
			negateColumn(coordinates, j)
		}
	}
}
