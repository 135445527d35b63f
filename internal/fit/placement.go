package fit

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/linalg"
)

// maxShown is the number of samples that pictures draw, and that keep their
// place at every α.
const maxShown = 50_000

// Placement holds the places of a run of samples.
type Placement struct {
	First   int        `json:"first"`
	Outputs *mat.Dense `json:"-" npz:"outputs"` // a row per sample, as kpcovr.Model gives it
	Shown   []int      `json:"-" npz:"shown"`   // the samples that pictures draw, ascending
	Z       *mat.Dense `json:"-" npz:"z"`       // the basis coordinates of those
	// Test sums over the test samples.
	Test kpcovr.Moments `json:"test"`
}

// Shown returns the samples that pictures draw, out of n.
func Shown(n int, seed uint64) []int {
	return dataset.Subset(Range(0, n), maxShown, seed)
}

// Range returns the integers from lo to hi.
func Range(lo, hi int) []int {
	indices := make([]int, hi-lo)
	for i := range indices {
		indices[i] = lo + i
	}
	return indices
}

// NewPlacement makes room for the samples from lo to hi.
func (p *Problem) NewPlacement(solution *kpcovr.Solution, lo, hi int) *Placement {
	placement := &Placement{First: lo}
	placement.Shown = slices.DeleteFunc(Shown(len(p.Table.Samples), p.Seed), func(i int) bool { return i < lo || i >= hi })
	if hi > lo {
		placement.Outputs = linalg.NewMatrix(hi-lo, solution.Model.Weights.RawMatrix().Cols)
	}
	if len(placement.Shown) > 0 {
		placement.Z = linalg.NewMatrix(len(placement.Shown), solution.ToBasis.RawMatrix().Cols)
	}
	return placement
}

// Place puts some samples on the map. They are fetched in one pass, but only
// the test samples pay for what the losses need.
func (p *Problem) Place(solution *kpcovr.Solution, indices []int, into *Placement) error {
	stage := p.Progress.Stage("project", len(indices))
	err := p.Source.Each(indices, func(first int, batch *kernels.Samples) error {
		inBatch := indices[first : first+batch.Len()]
		var tests, testSamples []int
		for i, index := range inBatch {
			if p.Table.Samples[index].Split == sample.Test {
				tests, testSamples = append(tests, i), append(testSamples, index)
			}
		}
		placed := solution.Place(batch, tests)
		into.store(inBatch, placed)
		if len(tests) > 0 {
			y := p.scaledY(testSamples, solution.Model.Targets)
			into.Test.Add(kpcovr.NewMoments(kernels.SelectRows(placed.Z, tests), y, placed.Self))
		}
		stage.Add(batch.Len())
		return nil
	})
	if err != nil {
		return err
	}
	stage.Done()
	return nil
}

func (p *Placement) store(indices []int, placed kpcovr.Placed) {
	for i, index := range indices {
		p.Outputs.SetRow(index-p.First, placed.Outputs.RawRowView(i))
		if row, shown := slices.BinarySearch(p.Shown, index); shown {
			p.Z.SetRow(row, placed.Z.RawRowView(i))
		}
	}
}

// Merge takes in a part of its samples that was placed elsewhere.
func (p *Placement) Merge(part *Placement) {
	if part.Outputs == nil {
		return
	}
	kernels.EachRow(part.Outputs, func(i int, row []float64) { p.Outputs.SetRow(part.First+i-p.First, row) })
	for i, index := range part.Shown {
		row, _ := slices.BinarySearch(p.Shown, index)
		p.Z.SetRow(row, part.Z.RawRowView(i))
	}
	p.Test.Add(part.Test)
}
