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
// and the others updated by one matrix product. The picks are the same.
type sampler struct {
	cloud
	x          *mat.Dense
	batch      int        // the most rows that are candidates at once
	rows, dots *mat.Dense // scratch: some rows of x, and their products with others
}

// tileRows is the number of rows whose distances are updated at once.
const tileRows = 4096

func newSampler(x *mat.Dense, batch int) *sampler {
	n, width := x.Dims()
	s := &sampler{cloud: newCloud(n), x: x, batch: min(n, batch)}
	s.rows, s.dots = linalg.NewMatrix(s.batch, width), linalg.NewMatrix(min(n, tileRows), s.batch)
	parallel.Ranges(n, tileRows, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			s.squares[i] = floats.Dot(x.RawRowView(i), x.RawRowView(i))
		}
	})
	return s
}

// farthestRows goes on from the rows that are picked already.
func farthestRows(x *mat.Dense, picked []int, count int) []int {
	n, _ := x.Dims()
	if len(picked) >= min(n, count) {
		return picked
	}
	s := newSampler(x, max(32, min(n/48, count, 1024)))
	if len(picked) == 0 {
		picked = []int{0}
	}
	for fresh := picked; len(fresh) > 0 && len(picked) < count; picked = append(picked, fresh...) {
		for chunk := range slices.Chunk(fresh, s.batch) {
			s.update(chunk)
		}
		fresh = s.nextBatch(count - len(picked))
	}
	return picked
}

func (s *sampler) gather(indices []int) *mat.Dense {
	for i, index := range indices {
		s.rows.SetRow(i, s.x.RawRowView(index))
	}
	return rowRange(s.rows, 0, len(indices))
}

// products returns the dot products of the rows of a with those of b.
func (s *sampler) products(a, b *mat.Dense) *mat.Dense {
	r, c := a.RawMatrix().Rows, b.RawMatrix().Rows
	dots := mat.NewDense(r, c, s.dots.RawMatrix().Data[:r*c])
	linalg.Gemm(blas.NoTrans, blas.Trans, 1, a, b, 0, dots)
	return dots
}

// update brings all distances up to date with new picks.
func (s *sampler) update(picks []int) {
	rows := s.gather(picks)
	for start := 0; start < len(s.squares); start += tileRows {
		end := min(start+tileRows, len(s.squares))
		dots := s.products(rowRange(s.x, start, end), rows)
		parallel.Ranges(end-start, 512, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				for j, dot := range dots.RawRowView(i) {
					s.approach(start+i, s.squares[picks[j]], dot)
				}
			}
		})
	}
	for _, pick := range picks {
		s.distances[pick] = 0
	}
}

// nextBatch returns up to limit further picks; none if no distinct row is left.
func (s *sampler) nextBatch(limit int) (picks []int) {
	candidates, runnerUp := s.farthest()
	few, rows := newCloud(len(candidates)), s.gather(candidates)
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

// farthest returns a batch of the farthest rows, ascending, and the distance of the next one.
func (s *sampler) farthest() (rows []int, runnerUp float64) {
	// Keeps the best batch+1 so far, and sorts only when as many again have beaten them.
	trim := func() {
		slices.SortFunc(rows, func(i, j int) int { return cmp.Or(cmp.Compare(s.distances[j], s.distances[i]), i-j) })
		if len(rows) > s.batch {
			rows, runnerUp = rows[:s.batch+1], s.distances[rows[s.batch]]
		}
	}
	for i, distance := range s.distances {
		if len(rows) < s.batch || distance > runnerUp {
			if rows = append(rows, i); len(rows) > 2*s.batch {
				trim()
			}
		}
	}
	trim()
	rows = rows[:s.batch]
	slices.Sort(rows)
	return rows, runnerUp
}

func rowRange(a *mat.Dense, lo, hi int) *mat.Dense {
	return a.Slice(lo, hi, 0, a.RawMatrix().Cols).(*mat.Dense)
}
