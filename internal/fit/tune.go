package fit

import (
	"runtime"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

const (
	// Additive samples are tuned on this many sites, but on no fewer structures.
	tuningSites, tuningStructures = 12_000, 50
	// Where each element is tuned by itself, each fit gets at most this many samples.
	tuningOfElement = 1000
)

// tune chooses a part's settings that are auto, on a subset of its training
// samples, whose rows in the table are indices. active are those of a sparse fit.
func (p *problem) tune(of *part, t kpcovr.Training, indices []int, active *mat.Dense) (err error) {
	if !of.tunes() {
		return nil
	}
	defer p.progress.Stage("tune", 0).Done()
	count := p.route.Tuning
	if p.route.ByElement {
		count = min(count, tuningOfElement)
	}
	subset := t.Samples.Within(p.Table.Draw(indices, count, p.seed()), tuningSites, tuningStructures)
	slices.Sort(subset)
	tuning := p.validation(of, t.Samples.Subset(subset), kernels.SelectRows(t.Y, subset), pick(indices, subset))
	// An active set that outnumbers these samples spans nearly all of their kernel.
	if active != nil && active.RawMatrix().Rows < tuning.Samples.Rows() {
		tuning.Gram = func(kernel kernels.Kernel) (*mat.Dense, error) {
			space, err := kpcovr.SparseSpace(t.Scaling, kernel, active)
			if err != nil {
				return nil, err
			}
			return space.Gram(tuning.Samples), nil
		}
	}
	of.kernel.Gamma, of.settings, err = tuning.Choose()
	runtime.GC() // so that the kernel reuses the search's pages
	return err
}

// pick returns the values at some positions.
func pick[T any](values []T, positions []int) []T {
	picked := make([]T, len(positions))
	for k, position := range positions {
		picked[k] = values[position]
	}
	return picked
}
