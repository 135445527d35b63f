package kernels

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/parallel"
	"soapmap/internal/linalg"
)

// tileSize bounds the part of the atom-by-atom matrix that is held.
const tileSize = 1024

// additive overwrites dst[g] with Σ w w' series[g](x, x'), summed over the rows
// of each sample of a and each of b. The kernels differ in γ alone. If a is b,
// only the lower half is computed.
func additive(series []Kernel, dst []*mat.Dense, a *Samples, b *Landmarks) {
	sum := tileSum{
		series: series, dst: dst, a: a, b: b, symmetric: a == b.Samples,
		aSquares: b.pattern.Squares(a.X), aOwners: a.owners(), bOwners: b.owners(),
		values: make([][]float64, parallel.Workers()),
	}
	sum.startWithShift()
	buffer := linalg.NewMatrix(min(tileSize, a.Rows()), min(tileSize, b.Rows()))
	for aLo := 0; aLo < a.Rows(); aLo += tileSize {
		aHi, bEnd := min(aLo+tileSize, a.Rows()), b.Rows()
		if sum.symmetric {
			_, bEnd = b.Span(sum.aOwners[aHi-1])
		}
		for bLo := 0; bLo < bEnd; bLo += tileSize {
			bHi := min(bLo+tileSize, bEnd)
			dots := buffer.Slice(0, aHi-aLo, 0, bHi-bLo).(*mat.Dense)
			series[0].products(dots, RowRange(a.X, aLo, aHi), RowRange(b.X, bLo, bHi), b.pattern)
			sum.add(dots, aLo, bLo)
		}
	}
	if sum.symmetric {
		for _, gram := range dst {
			linalg.MirrorLower(gram)
		}
	}
}

// tileSum adds tiles of the atom-by-atom matrix up by sample.
type tileSum struct {
	series           []Kernel
	dst              []*mat.Dense
	a                *Samples
	b                *Landmarks
	symmetric        bool
	aSquares         []float64
	aOwners, bOwners []int
	values           [][]float64 // scratch, by worker
}

// startWithShift enters the shift that the pairs of rows will lack, less the
// one that the result must lack.
func (t *tileSum) startWithShift() {
	aTotals, bTotals := t.a.totalWeights(), t.b.totalWeights()
	for g, matrix := range t.dst {
		shift := t.series[g].Shift()
		EachRow(matrix, func(i int, row []float64) {
			for j := range row {
				row[j] = shift * (aTotals[i]*bTotals[j] - 1)
			}
		})
	}
}

// add takes the dot products of the rows from aLo with those from bLo. A task
// is a sample of a, so that no two write to one row of the result.
func (t *tileSum) add(dots *mat.Dense, aLo, bLo int) {
	rows, columns := dots.Dims()
	first, last := t.aOwners[aLo], t.aOwners[aLo+rows-1]
	parallel.For(last-first+1, func(worker, offset int) {
		if len(t.values[worker]) < columns {
			t.values[worker] = make([]float64, columns)
		}
		values := t.values[worker][:columns]
		owner := first + offset
		lo, hi := t.a.Span(owner)
		for row := max(lo, aLo); row < min(hi, aLo+rows); row++ {
			arguments := dots.RawRowView(row - aLo)
			t.series[0].toArguments(arguments, t.aSquares[row], t.b.squares[bLo:])
			for g, kernel := range t.series {
				copy(values, arguments)
				kernel.toValues(values)
				t.addRow(t.dst[g].RawRowView(owner), t.a.weight(row), values, bLo)
			}
		}
	})
}

func (t *tileSum) addRow(dst []float64, weight float64, values []float64, bLo int) {
	bHi := bLo + len(values)
	if !t.b.Additive() {
		floats.AddScaled(dst[bLo:bHi], weight, values)
		return
	}
	for j := t.bOwners[bLo]; j <= t.bOwners[bHi-1]; j++ {
		sum := 0.0
		for row := max(t.b.Starts[j], bLo); row < min(t.b.Starts[j+1], bHi); row++ {
			sum += t.b.Weights[row] * values[row-bLo]
		}
		dst[j] += weight * sum
	}
}
