package linalg

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
)

// A krylov space has the vectors that K has been applied to, and then the next block.
type krylov struct {
	EigenProblem
	basis      *Basis
	h          view      // QᵀKQ of the applied vectors
	update     view      // QᵀV of the first block; it is zero for the others
	coupling   view      // (next block)ᵀ K (last applied block)
	largest    float64   // the longest Kq so far
	in, output []float64 // for Apply
}

func newKrylov(p EigenProblem, random int) (*krylov, error) {
	s := &krylov{EigenProblem: p, basis: NewBasis(p.N)}
	targets := newView(0, p.N)
	if p.Update != nil {
		targets = viewOf(p.Update).t().clone()
	}
	for i := range targets.rows {
		length := norm(targets.row(i))
		if !finite(length * length) {
			return nil, errNotFinite
		}
		s.basis.extend(targets.rowRange(i, i+1), eigenNoise*length)
	}
	// Memory limits a product with few vectors, so those that fill the SIMD lanes are free.
	width := min(p.N, roundUp(s.basis.Len()+random, 8))
	rng := rand.New(rand.NewPCG(0, 0))
	for s.basis.Len() < width {
		start := newView(width-s.basis.Len(), p.N)
		for i := range start.data {
			start.data[i] = rng.Float64() - 0.5
		}
		s.basis.extend(start, 1e-8)
	}
	s.update = times(s.basis.rows(0, width), targets.t())
	s.in, s.output = NewSlice(p.N*width), NewSlice(p.N*width)
	return s, nil
}

// grow applies K to the next block, and makes what is new in the result the next one.
func (s *krylov) grow() error {
	lo, hi := s.h.rows, s.basis.Len()
	in, output := rowMajor(s.in, s.N, hi-lo, hi-lo), rowMajor(s.output, s.N, hi-lo, hi-lo)
	copyView(in, s.basis.rows(lo, hi).t())
	s.Apply(output.dense(), in.dense())
	images := rowMajor(s.in, hi-lo, s.N, s.N)
	copyView(images, output.t())
	for i := range images.rows {
		if s.largest = max(s.largest, norm(images.row(i))); !finite(s.largest) {
			return errNotFinite
		}
	}
	s.basis.extend(images, eigenNoise*s.largest)

	column, h := times(s.basis.rows(0, s.basis.Len()), output), newView(hi, hi)
	copyView(h, s.h)
	copyView(h.rowRange(lo, hi), column.rowRange(0, hi).t())
	s.h, s.coupling = h, column.rowRange(hi, column.rows)
	return nil
}

// invariant reports whether K maps the space into itself, so that all pairs are exact.
func (s *krylov) invariant() bool { return s.coupling.rows == 0 }

// ritzPairs are the best approximations in a space to the eigenpairs of one mixing.
type ritzPairs struct {
	values  []float64
	vectors view    // rows
	excess  float64 // the largest ratio of a residual to its tolerance
}

func (s *krylov) ritz(m Mixing) ritzPairs {
	size, k := s.h.rows, s.Count
	mixed := newView(size, size)
	floats.ScaleTo(mixed.data, m.Matrix, s.h.data)
	multiply(blas.Lower, m.Update, s.update, s.update.t(), 1, mixed.block(0, s.update.rows, 0, s.update.rows))

	// If V holds eigenvectors, up to p pairs converge at once, while larger ones are
	// still unseen. So p further pairs have to converge roughly.
	const roughly = 1e-4
	values, vectors := denseEigen(mixed, min(size, k+s.update.cols))
	pairs := ritzPairs{values: values[:k], vectors: vectors.rowRange(0, k)}
	residuals := times(vectors.colRange(size-s.coupling.cols, size), s.coupling.t())
	for j, value := range values {
		tolerance := eigenTolerance * value
		if j >= k {
			tolerance = roughly * values[k-1]
		}
		tolerance = max(tolerance, eigenNoise*max(values[0], m.Matrix*s.largest))
		if residual := m.Matrix * norm(residuals.row(j)); residual > 0 {
			pairs.excess = max(pairs.excess, residual/tolerance)
		}
	}
	return pairs
}

func (s *krylov) result(answers []ritzPairs) *Subspace {
	mirror(s.h)
	result := &Subspace{Q: s.basis.rows(0, s.h.rows).t().clone().dense(), H: s.h.dense()}
	for _, answer := range answers {
		result.Values = append(result.Values, answer.values)
		result.Vectors = append(result.Vectors, answer.vectors.t().clone().dense())
	}
	return result
}
