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
	list      shortlist
	buffer    linalg.Buffer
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
