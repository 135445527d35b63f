package curate

import (
	"slices"

	"soapmap/internal/dataset"
	"soapmap/internal/fit"
	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
	"soapmap/internal/selection"
)

// A part is the samples that one predictor is for.
type part struct {
	fit.Predictor
	known     digest
	posterior *posterior
	// screen is given the first picks so far, and so tells cheaply that most samples
	// are no longer novel. It is nil until the shortlist has been full.
	screen *posterior
	list   shortlist
	buffer linalg.Buffer
}

// otherTraining returns some of the training samples that the model holds, but does
// not measure novelty from. It returns no set if there are none.
func (p *part) otherTraining() []*kernels.Samples {
	held, shared := p.Embedding.Landmarks, p.Novelty.Shared
	if held == nil || p.Embedding.Kernel.Type == kernels.Precomputed || held.Len() <= p.Novelty.Embedding.Landmarks.Len() {
		return nil
	}
	// Sampling goes on from the landmarks, which a model of version 1 does not place.
	order := slices.Concat(shared, slices.DeleteFunc(dataset.Range(0, held.Len()), func(i int) bool { return slices.Contains(shared, i) }))
	x := kernels.SelectRows(held.Pool(held.X), order)
	var picked []int
	for _, row := range selection.FPSAfter(x, len(shared), p.known.most) {
		picked = append(picked, order[row])
	}
	if picked = held.Within(picked, p.known.most, 1); len(picked) == 0 {
		return nil
	}
	return []*kernels.Samples{held.Subset(picked)}
}

// keep leaves the samples that some picks took in the shortlist.
func (p *part) keep(taken []int) (err error) {
	const screenRows = 384
	if all := p.list.samples(); len(taken) > 0 && p.Embedding.Kernel.Type != kernels.Precomputed {
		p.screen, err = newPosterior(p.Novelty, all.Subset(all.Within(taken, screenRows, 1)))
	}
	p.list.keep(taken)
	return err
}

// above returns the samples that may have more novelty left than bar, given the model's.
func (p *part) above(bar float64, s *kernels.Samples, novelty []float64) []int {
	above := slices.DeleteFunc(dataset.Range(0, s.Len()), func(i int) bool { return novelty[i] <= bar })
	if p.screen == nil || len(above) == 0 {
		return above
	}
	left, _, _ := p.screen.variances(s.Subset(above), &p.buffer)
	var still []int
	for k, i := range above {
		if left[k] > bar {
			still = append(still, i)
		}
	}
	return still
}
