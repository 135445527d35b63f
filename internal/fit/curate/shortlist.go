package curate

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/memory"
	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
	"soapmap/internal/selection"
)

// A shortlist holds samples of a stream. When it is full, its user picks among
// them and keeps only those picks, so a pool of any size takes one pass.
type shortlist struct {
	width   int
	values  []float64
	starts  []int // the end of each additive sample's rows
	weights []float64
	copies  []float64
	owners  []int // of each sample, ascending
}

func (l *shortlist) rows() int { return len(l.values) / max(1, l.width) }

// reserve makes room for some rows, which spares growing to them.
func (l *shortlist) reserve(rows, width int) {
	l.width, l.values = width, append(linalg.NewSlice(max(len(l.values), rows*width))[:0], l.values...)
}

// add copies sample i of s.
func (l *shortlist) add(s *kernels.Samples, i, owner int) {
	lo, hi := s.Span(i)
	l.width, l.owners = s.Width(), append(l.owners, owner)
	for row := lo; row < hi; row++ {
		l.values = append(l.values, s.X.RawRowView(row)...)
	}
	if s.Additive() {
		l.starts, l.weights, l.copies = append(l.starts, l.rows()), append(l.weights, s.Weights[lo:hi]...), append(l.copies, s.Copies[lo:hi]...)
	}
}

// view returns the samples from lo to hi, which hold until the list changes.
func (l *shortlist) view(lo, hi int) *kernels.Samples {
	s := &kernels.Samples{}
	if l.starts != nil {
		first := 0
		if lo > 0 {
			first = l.starts[lo-1]
		}
		s.Starts = []int{0}
		for _, end := range l.starts[lo:hi] {
			s.Starts = append(s.Starts, end-first)
		}
		lo, hi = first, l.starts[hi-1]
		s.Weights, s.Copies = l.weights[lo:hi], l.copies[lo:hi]
	}
	s.X = mat.NewDense(hi-lo, l.width, l.values[lo*l.width:hi*l.width])
	return s
}

func (l *shortlist) samples() *kernels.Samples { return l.view(0, len(l.owners)) }

// keep drops all but some samples.
func (l *shortlist) keep(indices []int) {
	if len(l.owners) == 0 {
		return
	}
	all, owners := l.samples(), l.owners
	*l = shortlist{width: l.width, values: l.values[:0], weights: l.weights[:0], copies: l.copies[:0], owners: owners[:0]}
	for _, i := range slices.Sorted(slices.Values(indices)) {
		l.add(all, i, owners[i])
	}
}

// taken lists the points that some picks took in one field.
func taken(picks []selection.OwnerPick, field int) (points []int) {
	for _, pick := range picks {
		points = append(points, pick.Taken[field]...)
	}
	return points
}

// withSpares returns how many picks a full shortlist keeps. The spare ones stand
// in for those that later samples displace.
func withSpares(count int) int { return count + min(count, 64) }

// A digest stands for a stream of samples by a bounded number of them, the
// farthest apart.
type digest struct {
	shortlist
	most int // rows
}

func (d *digest) take(s *kernels.Samples, i int) {
	if d.add(s, i, nobody); d.rows() >= 3*d.most {
		d.thin()
	}
}

// nobody owns the known samples.
const nobody = -1

func (d *digest) thin() {
	if d.rows() > d.most {
		s := d.samples()
		d.keep(s.Within(selection.FPS(s.Pool(s.X), min(s.Len(), d.most)), d.most, 1))
	}
}

func errMemory(needed, limit int64, advice string) error {
	return fault.Input("this selection needs about %s of memory, and the limit is %s; %s", memory.Format(needed), memory.Format(limit), advice)
}
