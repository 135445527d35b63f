package fit

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/linalg"
)

// MostShown is the number of samples that pictures draw, and that keep their
// place at every α.
const MostShown = 50_000

// Placement holds the places of a run of samples.
type Placement struct {
	First   int
	Outputs *mat.Dense // a row per sample, as Predictions has them
	Novelty []float64  // of each; nil if it is not known
	Shown   []int      // the samples that pictures draw, ascending
	Z       *mat.Dense // the basis coordinates of those
	// Test sums over the test samples.
	Test kpcovr.Moments
}

// newPlacement makes room for the samples from lo to hi.
func (p *problem) newPlacement(solution *Solution, lo, hi int) *Placement {
	placement := newUnshownPlacement(solution, lo, hi)
	placement.Shown = slices.DeleteFunc(dataset.Some(len(p.Table.Samples), MostShown, p.seed()), func(i int) bool { return i < lo || i >= hi })
	if len(placement.Shown) > 0 {
		placement.Z = linalg.NewMatrix(len(placement.Shown), solution.Map.ToBasis.RawMatrix().Cols)
	}
	return placement
}

// newUnshownPlacement is newPlacement for samples that no picture draws.
func newUnshownPlacement(solution *Solution, lo, hi int) *Placement {
	placement := &Placement{First: lo, Novelty: make([]float64, hi-lo)}
	if hi > lo {
		placement.Outputs = linalg.NewMatrix(hi-lo, solution.Map.Model.Weights.RawMatrix().Cols)
	}
	return placement
}

// place puts some samples on the map.
func (p *problem) place(solution *Solution, indices []int, into *Placement) error {
	stage := p.progress.Stage("project", len(indices))
	err := p.Source.Each(indices, func(first int, batch *kernels.Samples) error {
		p.placeBatch(solution, indices[first:first+batch.Len()], batch, into)
		stage.Add(batch.Len())
		return nil
	})
	if err == nil {
		stage.Done()
	}
	return err
}

// placeAll is place for all samples that a placement has room for.
func (p *problem) placeAll(solution *Solution, into *Placement) error {
	lo, count := into.First, len(into.Novelty)
	stage := p.progress.Stage("project", count)
	err := p.Source.EachWithin(lo, lo+count, func(first int, batch *kernels.Samples) error {
		p.placeBatch(solution, dataset.Range(lo+first, lo+first+batch.Len()), batch, into)
		stage.Add(batch.Len())
		return nil
	})
	if err == nil {
		stage.Done()
	}
	return err
}

// placeBatch lets only the test samples pay for what the losses need.
func (p *problem) placeBatch(solution *Solution, indices []int, batch *kernels.Samples, into *Placement) {
	var tests []int
	for i, index := range indices {
		if p.Table.Samples[index].Split == sample.Test {
			tests = append(tests, i)
		}
	}
	element := func(i int) atoms.Element { return p.Table.Samples[indices[i]].Element }
	placed := solution.Model.place(batch, element, func(model *kpcovr.Model) kpcovr.Placed {
		onMap := *solution.Map
		onMap.Model = model
		return onMap.Place(batch, tests)
	})
	into.store(indices, placed)
	if len(tests) > 0 {
		y := p.scaledY(pick(indices, tests), solution.Map.Model.Targets)
		into.Test.Add(kpcovr.NewMoments(kernels.SelectRows(placed.Z, tests), y, placed.Self))
	}
}

func (p *Placement) store(indices []int, placed kpcovr.Placed) {
	for i, index := range indices {
		p.Outputs.SetRow(index-p.First, placed.Outputs.RawRowView(i))
		p.Novelty[index-p.First] = placed.Novelty[i]
		if row, shown := slices.BinarySearch(p.Shown, index); shown {
			p.Z.SetRow(row, placed.Z.RawRowView(i))
		}
	}
}

// merge takes in a part of its samples that was placed elsewhere.
func (p *Placement) merge(part *Placement) {
	if part.Outputs == nil {
		return
	}
	kernels.EachRow(part.Outputs, func(i int, row []float64) { p.Outputs.SetRow(part.First+i-p.First, row) })
	if part.Novelty == nil {
		p.Novelty = nil
	} else if p.Novelty != nil {
		copy(p.Novelty[part.First-p.First:], part.Novelty)
	}
	for i, index := range part.Shown {
		row, _ := slices.BinarySearch(p.Shown, index)
		p.Z.SetRow(row, part.Z.RawRowView(i))
	}
	p.Test.Add(part.Test)
}
