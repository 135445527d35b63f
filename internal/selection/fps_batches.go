package selection

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/parallel"
	"soapmap/internal/linalg"
)

// A sampler does farthest point sampling in batches. Updating all distances after
// each pick would read all of x each time. But distances only shrink, so picks can
// be made among the few farthest rows for as long as they beat the next farthest,
// and the others updated by one matrix product. For the same reason a near row
// can sleep, until the distance that it last had is among the farthest again. The
// picks are the same.
type sampler struct {
	cloud
	x      *mat.Dense
	batch  int   // the most rows that are candidates at once
	picked []int // so far
	seen   []int // the number of picks that each row's distance accounts for
	awake  []int // the rows that are kept up to date

	rows, picks, dots linalg.Buffer // scratch: some rows of x, and their products
}

// tileRows is the number of rows whose distances are updated at once.
const tileRows = 1024

const (
	// awakeBatches is the number of rows that stay awake, in batches.
	awakeBatches = 8
	// leastSleepingWidth is the width from which updating a row costs more than ranking it.
	leastSleepingWidth = 128
)

func newSampler(x *mat.Dense, batch int) *sampler {
	n, width := x.Dims()
	s := &sampler{cloud: newCloud(n), x: x, batch: min(n, batch), seen: make([]int, n), awake: upTo(n)}
	// Buffers that grew step by step would leave several times their size as garbage.
	tile := min(n, tileRows)
	s.rows.Shaped(tile, width)
	s.picks.Shaped(tile, width)
	s.dots.Shaped(tile, tile)
	parallel.Ranges(n, tileRows, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			s.squares[i] = floats.Dot(x.RawRowView(i), x.RawRowView(i))
		}
	})
	return s
}

// farthestRows goes on from the rows that are picked already.
func farthestRows(x *mat.Dense, picked []int, count int) []int {
	n, width := x.Dims()
	if len(picked) >= min(n, count) {
		return picked
	}
	s, fresh := newSampler(x, max(32, min(n/48, count, 1024))), picked
	if len(fresh) == 0 {
		fresh = []int{0}
	}
	for len(s.picked)+len(fresh) < count {
		s.update(fresh)
		candidates, runnerUp := s.farthest(s.batch)
		stale := slices.ContainsFunc(candidates, func(i int) bool { return s.seen[i] < len(s.picked) })
		if stale || len(s.awake) > awakeBatches*s.batch && width >= leastSleepingWidth {
			s.awake, _ = s.farthest(awakeBatches * s.batch)
		}
		if stale {
			fresh = nil
		} else if fresh = s.nextBatch(candidates, runnerUp, count-len(s.picked)); len(fresh) == 0 {
			break
		}
	}
	return append(s.picked, fresh...)
}

// gather returns the listed rows of x, in buffer unless they follow each other.
func (s *sampler) gather(buffer *linalg.Buffer, indices []int) *mat.Dense {
	if first := indices[0]; indices[len(indices)-1] == first+len(indices)-1 && slices.IsSorted(indices) {
		return rowRange(s.x, first, first+len(indices))
	}
	rows := buffer.Shaped(len(indices), s.x.RawMatrix().Cols)
	parallel.Ranges(len(indices), 64, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			rows.SetRow(i, s.x.RawRowView(indices[i]))
		}
	})
	return rows
}

// products returns the dot products of the rows of a with those of b.
func (s *sampler) products(a, b *mat.Dense) *mat.Dense {
	dots := s.dots.Shaped(a.RawMatrix().Rows, b.RawMatrix().Rows)
	linalg.Gemm(blas.NoTrans, blas.Trans, 1, a, b, 0, dots)
	return dots
}

// update adds some picks, and brings the distances of the rows that are awake up to date.
func (s *sampler) update(fresh []int) {
	s.picked = append(s.picked, fresh...)
	slices.SortStableFunc(s.awake, func(i, j int) int { return s.seen[i] - s.seen[j] })
	for left := s.awake; len(left) > 0 && s.seen[left[0]] < len(s.picked); {
		// Rows that missed about as many picks go together: a pick that is seen twice changes nothing.
		missed, count := s.picked[s.seen[left[0]]:], 1
		for count < min(len(left), tileRows) && 4*(len(s.picked)-s.seen[left[count]]) > 3*len(missed) {
			count++
		}
		s.catchUp(left[:count], missed)
		left = left[count:]
	}
}

// catchUp takes note of the last picks in the distances of some rows.
func (s *sampler) catchUp(indices, missed []int) {
	rows := s.gather(&s.rows, indices)
	for picks := range slices.Chunk(missed, tileRows) {
		dots := s.products(rows, s.gather(&s.picks, picks))
		parallel.Ranges(len(indices), 256, func(_, lo, hi int) {
			for r := lo; r < hi; r++ {
				for j, dot := range dots.RawRowView(r) {
					s.approach(indices[r], s.squares[picks[j]], dot)
				}
			}
		})
	}
	for _, i := range indices {
		s.seen[i] = len(s.picked)
	}
	for _, pick := range missed {
		s.distances[pick] = 0
	}
}

// nextBatch returns up to limit further picks; none if no distinct row is left.
func (s *sampler) nextBatch(candidates []int, runnerUp float64, limit int) (picks []int) {
	few, rows := newCloud(len(candidates)), s.gather(&s.rows, candidates)
	for i, row := range candidates {
		few.squares[i], few.distances[i] = s.squares[row], s.distances[row]
	}
	gram := s.products(rows, rows)
	for len(picks) < limit {
		next := floats.MaxIdx(few.distances)
		if few.distances[next] == 0 || len(picks) > 0 && few.distances[next] <= runnerUp {
			break
		}
		picks = append(picks, candidates[next])
		few.pick(gram, next)
	}
	return picks
}

// farthest returns the count farthest rows, ascending, and the distance of the next one.
func (s *sampler) farthest(count int) (rows []int, runnerUp float64) {
	// Keeps the best count+1 so far, and sorts only when as many again have beaten them.
	trim := func() {
		slices.SortFunc(rows, func(i, j int) int { return cmp.Or(cmp.Compare(s.distances[j], s.distances[i]), i-j) })
		if len(rows) > count {
			rows, runnerUp = rows[:count+1], s.distances[rows[count]]
		}
	}
	for i, distance := range s.distances {
		if len(rows) < count || distance > runnerUp {
			if rows = append(rows, i); len(rows) > 2*count {
				trim()
			}
		}
	}
	trim()
	rows = rows[:count]
	slices.Sort(rows)
	return rows, runnerUp
}

func rowRange(a *mat.Dense, lo, hi int) *mat.Dense {
	return a.Slice(lo, hi, 0, a.RawMatrix().Cols).(*mat.Dense)
}
