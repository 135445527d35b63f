// Package search chooses the settings that are auto, by the errors that
// training samples have when they are held out: the form of each target, the
// features, γ and λ, and α. The test samples play no part.
package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"soapmap/internal/base/parallel"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/linalg"
)

// Set is some scaled training samples to validate on.
type Set struct {
	Samples *kernels.Samples
	Y       *mat.Dense // scaled, and centred on these samples
	Groups  [][]int    // what is held out together
	Widths  []int      // the number of columns of each target; more than one is a class
}

// NewSet centres y in place. Too few groups are broken up, as they leave
// nothing to learn from. Without widths, each column is a number.
func NewSet(samples *kernels.Samples, y *mat.Dense, groups [][]int, widths []int) Set {
	if len(groups) < 3 {
		groups = make([][]int, y.RawMatrix().Rows)
		for i := range groups {
			groups[i] = []int{i}
		}
	}
	if widths == nil {
		widths = slices.Repeat([]int{1}, y.RawMatrix().Cols)
	}
	centre(y, y)
	return Set{samples, y, groups, widths}
}

// centre takes the column means of like off a.
func centre(a, like *mat.Dense) {
	means := make([]float64, like.RawMatrix().Cols)
	for j := range means {
		means[j] = stat.Mean(mat.Col(nil, j, like), nil)
	}
	kernels.EachRow(a, func(_ int, row []float64) { floats.Sub(row, means) })
}

// Residuals returns, for each λ, the samples' residuals under the ridge fitted
// without their group, in the samples' order. They are nil for a λ that is too
// small to factorise with.
func (s Set) Residuals(gram *mat.Dense, scratch *Scratch, lambdas ...float64) []*mat.Dense {
	all, n, members := make([]*mat.Dense, len(lambdas)), s.Y.RawMatrix().Rows, slices.Concat(s.Groups...)
	centring := kernels.NewCentring(gram)
	if !(centring.Scale > 0 && centring.Scale < math.Inf(1)) {
		return all
	}
	for first := 0; first < len(lambdas); first += len(scratch) {
		parallel.For(min(len(scratch), len(lambdas)-first), func(_, k int) {
			_, residuals, err := kpcovr.RidgeHeldOut(scratch[k].Shaped(n, n), gram, centring, s.Y, lambdas[first+k], s.Groups)
			if err != nil || math.IsNaN(mat.Sum(residuals)) {
				return
			}
			all[first+k] = mat.NewDense(n, s.Y.RawMatrix().Cols, nil)
			for row, i := range members {
				all[first+k].SetRow(i, residuals.RawRowView(row))
			}
		})
	}
	return all
}

// Scratch is room for the factors that are made side by side.
type Scratch [2]linalg.Buffer

// Loss is the mean error of each group of samples. Groups count alike, so that
// many copies of one structure do not decide. It is nil for a fit that failed.
type Loss struct{ byGroup []float64 }

// loss is absolute for a number, since one odd sample rules a squared one, and
// the Brier score for a class.
func (s Set) loss(residuals *mat.Dense) Loss {
	if residuals == nil {
		return Loss{}
	}
	return s.average(func(i int) (loss float64) {
		row := residuals.RawRowView(i)
		for _, width := range s.Widths {
			if width == 1 {
				loss += math.Abs(row[0])
			} else {
				loss += floats.Dot(row[:width], row[:width])
			}
			row = row[width:]
		}
		return loss
	})
}

func (s Set) average(of func(sample int) float64) Loss {
	l := Loss{make([]float64, len(s.Groups))}
	for g, group := range s.Groups {
		for _, i := range group {
			l.byGroup[g] += of(i) / float64(len(group))
		}
	}
	return l
}

// Mean returns the loss over the groups, which is infinite for a fit that failed.
func (l Loss) Mean() float64 {
	if l.byGroup == nil {
		return math.Inf(1)
	}
	return stat.Mean(l.byGroup, nil)
}

func (l Loss) joined(other Loss) Loss {
	return Loss{slices.Concat(l.byGroup, other.byGroup)}
}

// standardError returns that of the difference from another loss on the same samples.
func (l Loss) standardError(other Loss) float64 {
	if len(l.byGroup) != len(other.byGroup) || l.byGroup == nil {
		return 0
	}
	differences := floats.SubTo(make([]float64, len(l.byGroup)), l.byGroup, other.byGroup)
	return stat.PopStdDev(differences, nil) / math.Sqrt(float64(len(differences)))
}

// beats reports whether l is less than other by a share of it, and by some
// standard errors.
func (l Loss) beats(other Loss, share, standardErrors float64) bool {
	return l.Mean() < other.Mean()*(1-share) && other.Mean()-l.Mean() > standardErrors*l.standardError(other)
}

func (l Loss) clearlyBeats(other Loss, share float64) bool { return l.beats(other, share, 2) }

// mayBeat reports whether l does not clearly fail to be less than other by a share of it.
func (l Loss) mayBeat(other Loss, share float64) bool {
	return l.Mean() < other.Mean()*(1-share)+2*l.standardError(other)
}
