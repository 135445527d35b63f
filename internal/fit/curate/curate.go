// Package curate picks the structures that are worth a calculation: the most
// diverse of a pool, or those that a model knows least, and none that the user has.
// docs/selection.md states the methods.
package curate

import (
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
	"soapmap/internal/features"
	"soapmap/internal/fit"
	"soapmap/internal/kernels"
)

// Pick is a structure of the pool.
type Pick struct {
	Structure int
	// Novelty is the model's, and Left is what the known structures and the earlier
	// picks leave of it. Only Novel sets them.
	Novelty, Left float64
}

// Pool is the structures to pick from.
type Pool struct {
	*features.Source
	fit.Machine
	Known *dataset.Input // structures that the user has; may be nil
	// Model, if set, has its labelled structures passed over too. It must be bound to the extractor.
	Model  *fit.Saved
	Unique bool // leave only the first of each set of duplicates, even if too few remain

	// KnownCount and Duplicates count the structures that were passed over.
	KnownCount, Duplicates int
	out                    []bool
}

// All returns every structure that is not passed over, in the input's order.
func (p *Pool) All() (picks []Pick, err error) {
	if err := p.sift(0, nil); err != nil {
		return nil, err
	}
	for _, structure := range p.Structures(p.candidates()) {
		picks = append(picks, Pick{Structure: structure})
	}
	return picks, nil
}

// candidates returns the samples of the structures that are still in.
func (p *Pool) candidates() []int {
	return slices.DeleteFunc(dataset.Range(0, len(p.Samples)), func(i int) bool { return p.out[p.Samples[i].Structure] })
}

// each visits the samples that are still in, with the structure and the element of each.
func (p *Pool) each(name string, visit func(batch *kernels.Samples, owners []int, elements []atoms.Element) error) error {
	indices := p.candidates()
	stage := p.Progress.Stage(name, len(indices))
	defer stage.Done()
	return p.Each(indices, func(first int, batch *kernels.Samples) error {
		owners, elements := make([]int, batch.Len()), make([]atoms.Element, batch.Len())
		for k := range owners {
			s := p.Samples[indices[first+k]]
			owners[k], elements[k] = s.Structure, s.Element
		}
		defer stage.Add(len(owners))
		return visit(batch, owners, elements)
	})
}

// sitesPerPick returns how many of a picked structure's atoms, the most unusual
// first, stand for it in the picks that follow.
func (p *Pool) sitesPerPick(count int) int {
	const most, inAll = 16, 2048
	if !p.Shape.Atoms {
		return 1
	}
	return max(1, min(most, inAll/count))
}
