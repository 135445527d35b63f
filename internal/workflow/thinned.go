package workflow

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/fit"
	"soapmap/internal/kernels"
)

// The pictures of a projection draw every nth structure, with n large enough
// for these bounds, so that a trajectory of any length takes the same memory.
const (
	drawnSamples = 50_000
	drawnAtoms   = 1_000_000
)

// thinned keeps every nth structure of a stream, and doubles n when it is full.
type thinned struct {
	every          int
	parts          []*projected // of one structure each; a large one has several
	samples, atoms int
}

func (t *thinned) add(batch *projected) {
	hi := 0
	for i, s := range batch.structures {
		lo := hi
		for hi < len(batch.samples) && batch.samples[hi].Structure == i {
			hi++
		}
		if (batch.first+i)%t.every != 0 {
			continue
		}
		rows := fit.Range(lo, hi)
		part := &projected{
			structures: []*atoms.Structure{s}, first: batch.first + i, samples: slices.Clone(batch.samples[lo:hi]),
			outputs: kernels.SelectRows(batch.outputs, rows), novelty: slices.Clone(batch.novelty[lo:hi]),
		}
		if batch.y != nil {
			part.y = kernels.SelectRows(batch.y, rows)
		}
		t.keep(part)
	}
	for (t.samples > drawnSamples || t.atoms > drawnAtoms) && t.parts[len(t.parts)-1].first > 0 {
		parts := t.parts
		*t = thinned{every: 2 * t.every}
		for _, part := range parts {
			if part.first%t.every == 0 {
				t.keep(part)
			}
		}
	}
}

func (t *thinned) keep(part *projected) {
	if len(t.parts) == 0 || t.parts[len(t.parts)-1].first != part.first {
		t.atoms += part.structures[0].Len()
	}
	t.parts, t.samples = append(t.parts, part), t.samples+len(part.samples)
}

func (t *thinned) joined() *projected {
	all := &projected{}
	var outputs, y []float64
	for i, part := range t.parts {
		if i == 0 || t.parts[i-1].first != part.first {
			all.structures = append(all.structures, part.structures[0])
		}
		for _, s := range part.samples {
			s.Structure = len(all.structures) - 1
			all.samples = append(all.samples, s)
		}
		all.novelty, outputs = append(all.novelty, part.novelty...), append(outputs, part.outputs.RawMatrix().Data...)
		if part.y != nil {
			y = append(y, part.y.RawMatrix().Data...)
		}
	}
	all.outputs = mat.NewDense(t.samples, len(outputs)/t.samples, outputs)
	if y != nil {
		all.y = mat.NewDense(t.samples, len(y)/t.samples, y)
	}
	return all
}
