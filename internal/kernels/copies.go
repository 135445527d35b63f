package kernels

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/parallel"
)

// copyTolerance is the distance between two centres' vectors, relative to
// their length, below which they are symmetry copies.
const copyTolerance = 1e-5

// Structures makes additive samples from the vectors of centres: structure i
// has the rows of x from starts[i] to starts[i+1]. Each centre weighs 1, or
// with mean an equal share. With merge, the symmetry copies within a structure
// become one row, their mean.
//
// x is overwritten.
func Structures(x *mat.Dense, starts []int, mean, merge bool) *Samples {
	n := len(starts) - 1
	leaders := make([]int, starts[n]) // the first copy of each centre
	for row := range leaders {
		leaders[row] = row
	}
	if merge {
		direction := randomDirection(x.RawMatrix().Cols)
		parallel.For(n, func(_, i int) { findCopies(leaders, x, starts[i], starts[i+1], direction) })
	}

	siteOf := make([]int, len(leaders))
	s := &Samples{Starts: []int{0}, RowOf: siteOf}
	for i := range n {
		for row := starts[i]; row < starts[i+1]; row++ {
			if leaders[row] == row {
				siteOf[row] = len(s.Copies)
				s.Copies = append(s.Copies, 1)
				copy(x.RawRowView(siteOf[row]), x.RawRowView(row))
				continue
			}
			siteOf[row] = siteOf[leaders[row]]
			s.Copies[siteOf[row]]++
			floats.Add(x.RawRowView(siteOf[row]), x.RawRowView(row))
		}
		share := 1.0
		if mean {
			share /= float64(starts[i+1] - starts[i])
		}
		for site := s.Starts[i]; site < len(s.Copies); site++ {
			if s.Copies[site] > 1 {
				floats.Scale(1/s.Copies[site], x.RawRowView(site))
			}
			s.Weights = append(s.Weights, share*s.Copies[site])
		}
		s.Starts = append(s.Starts, len(s.Copies))
	}
	s.X = RowRange(x, 0, len(s.Copies))
	return s
}

// findCopies sets leaders[row], for the rows from lo to hi, to the lowest row
// of its group of copies. Copies are as close along any direction, so after a
// sort along one, only near neighbours need comparing.
func findCopies(leaders []int, x *mat.Dense, lo, hi int, direction []float64) {
	type centre struct {
		row   int
		along float64
	}
	centres := make([]centre, hi-lo)
	for i := range centres {
		centres[i] = centre{lo + i, floats.Dot(direction, x.RawRowView(lo+i))}
	}
	slices.SortStableFunc(centres, func(a, b centre) int { return cmp.Compare(a.along, b.along) })

	var distinct []centre
	lowest := make(map[int]int) // by the row that a group was found by
	for _, c := range centres {
		vector := x.RawRowView(c.row)
		reach := copyTolerance * math.Sqrt(floats.Dot(vector, vector))
		for d := len(distinct) - 1; d >= 0 && c.along-distinct[d].along <= reach; d-- {
			if isWithin(vector, x.RawRowView(distinct[d].row), reach) {
				leaders[c.row] = distinct[d].row
				break
			}
		}
		if leaders[c.row] == c.row {
			distinct = append(distinct, c)
			lowest[c.row] = c.row
		}
		lowest[leaders[c.row]] = min(lowest[leaders[c.row]], c.row)
	}
	for row := lo; row < hi; row++ {
		leaders[row] = lowest[leaders[row]]
	}
}

func isWithin(a, b []float64, distance float64) bool {
	left := distance * distance
	for i, value := range a {
		if left -= (value - b[i]) * (value - b[i]); left < 0 {
			return false
		}
	}
	return true
}

func randomDirection(width int) []float64 {
	random := rand.New(rand.NewPCG(0, 0))
	direction := make([]float64, width)
	for i := range direction {
		direction[i] = random.Float64() - 0.5
	}
	floats.Scale(1/floats.Norm(direction, 2), direction)
	return direction
}
