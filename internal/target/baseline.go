package target

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
)

// Baseline takes off Σ_e x_e b_e, where x_e is the fraction of element e among a
// sample's centres. The values b are the least-squares fit, and of least norm
// where the fractions are tied, as in a set of TiO₂ alone.
type Baseline struct {
	Elements []atoms.Element // those of the training samples, ascending
	Values   []float64

	mean float64     // stands in for any other element
	ties [][]float64 // orthonormal directions in which no training composition has a part
}

// Fit finds the values.
func (b *Baseline) Fit(training Data) { b.fitWeighted(training, func(int) float64 { return 1 }) }

func (b *Baseline) fitWeighted(training Data, weight func(i int) float64) {
	const size = int(atoms.LastElement) + 1
	products, moments, total := mat.NewDense(size, size, nil), make([]float64, size), 0.0
	for i := range training.Len {
		y, of := training.At(i)
		n, w := float64(of.Centres()), weight(i)
		for _, count := range of {
			x, row := w*float64(count.N)/n, products.RawRowView(int(count.Element))
			moments[count.Element] += x * y
			for _, other := range of {
				row[other.Element] += x * float64(other.N) / n
			}
		}
		total += w
	}
	*b = Baseline{mean: floats.Sum(moments) / total}
	for element := range size {
		if products.At(element, element) > 0 {
			b.Elements = append(b.Elements, atoms.Element(element))
		}
	}
	if n := len(b.Elements); n > 0 {
		normal, right := mat.NewSymDense(n, nil), make([]float64, n)
		for i, element := range b.Elements {
			right[i] = moments[element]
			for j, other := range b.Elements {
				normal.SetSym(i, j, products.At(int(element), int(other)))
			}
		}
		b.solve(normal, right)
	}
}

func (b *Baseline) solve(normal *mat.SymDense, right []float64) {
	const rankCut = 1e-11
	var eigen mat.EigenSym
	var vectors mat.Dense
	eigen.Factorize(normal, true) // cannot fail: the entries are sums of fractions
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	b.Values = make([]float64, len(values))
	for k, value := range values {
		if v := mat.Col(nil, k, &vectors); value > rankCut*floats.Max(values) {
			floats.AddScaled(b.Values, floats.Dot(v, right)/value, v)
		} else {
			b.ties = append(b.ties, v)
		}
	}
}

// Rank returns the number of values that the training compositions determine.
func (b *Baseline) Rank() int { return len(b.Elements) - len(b.ties) }

// Of returns the baseline of a composition, per centre.
func (b *Baseline) Of(of Composition) float64 {
	sum := 0.0
	for _, count := range of {
		value := b.mean
		if i, known := slices.BinarySearch(b.Elements, count.Element); known {
			value = b.Values[i]
		}
		sum += float64(count.N) * value
	}
	return sum / float64(of.Centres())
}

// Spans reports whether a composition is a combination of the training ones. The
// baseline of any other is arbitrary.
func (b *Baseline) Spans(of Composition) bool {
	places := make([]int, len(of))
	for k, count := range of {
		var known bool
		if places[k], known = slices.BinarySearch(b.Elements, count.Element); !known {
			return false
		}
	}
	return !slices.ContainsFunc(b.ties, func(tie []float64) bool {
		part := 0.0
		for k, count := range of {
			part += float64(count.N) * tie[places[k]]
		}
		return math.Abs(part) > 1e-5*float64(of.Centres())
	})
}

// Forward takes the baseline off.
func (b *Baseline) Forward(y float64, of Composition) float64 { return y - b.Of(of) }

// Inverse puts it back.
func (b *Baseline) Inverse(y float64, of Composition) float64 { return y + b.Of(of) }

// State holds the mean, the values, and then each tie.
func (b *Baseline) State() State {
	return State{Kind: baselineKind, Elements: b.Elements, Numbers: slices.Concat([]float64{b.mean}, b.Values, slices.Concat(b.ties...))}
}

func restoreBaseline(state State) (Step, error) {
	n := len(state.Elements)
	if n == 0 || len(state.Numbers) <= n || (len(state.Numbers)-1)%n != 0 || !slices.IsSorted(state.Elements) {
		return nil, errors.New("the baseline does not fit its elements")
	}
	rows := slices.Collect(slices.Chunk(state.Numbers[1:], n))
	return &Baseline{Elements: state.Elements, Values: rows[0], mean: state.Numbers[0], ties: rows[1:]}, nil
}
