package linalg

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/parallel"
)

// Gemm computes C = α op(A) op(B) + βC. If β is zero, C is not read. The bits of
// an element of C depend only on its own row of op(A) and column of op(B).
func Gemm(tA, tB blas.Transpose, alpha float64, a, b *mat.Dense, beta float64, c *mat.Dense) {
	gemm(alpha, viewOf(a).op(tA), viewOf(b).op(tB), beta, viewOf(c))
}

func gemm(alpha float64, a, b view, beta float64, c view) {
	if c.colStep != 1 {
		a, b, c = b.t(), a.t(), c.t()
	}
	multiply(blas.All, alpha, a, b, beta, c)
}

// times returns AB as a new matrix.
func times(a, b view) view {
	c := newView(a.rows, b.cols)
	gemm(1, a, b, 0, c)
	return c
}

// The product is blocked for the caches, in stages. A stage packs a part of B
// that the last cache can hold into panels as wide as a tile. Its tasks each
// bring a block of A into the second cache and run it past all panels.
var (
	blockDepth = 256     // terms that a kernel sums at once; it alone affects rounding
	blockRows  = 96      // rows in a block of A
	stageCols  = 4096    // columns of B in a stage
	stageSize  = 1 << 20 // elements of B in a stage
	packCols   = 96      // columns of B that are packed at once; a multiple of every tile width
)

// A stage adds the product of some columns of A and a part of B to some columns of C.
type stage struct {
	part        blas.Uplo // the triangle of C to compute, or all of it
	diagonal    int       // the row in which the diagonal meets the stage's first column
	alpha, beta float64
	a, b, c     view
	depth       int       // terms per block
	packed      []float64 // for each block of rows of b, its panels one after another
}

// multiply computes a part of the row-major C = αAB + βC.
func multiply(part blas.Uplo, alpha float64, a, b view, beta float64, c view) {
	if a.rows != c.rows || b.cols != c.cols || a.cols != b.rows {
		panic(mat.ErrShape)
	}
	if c.rows == 0 || c.cols == 0 {
		return
	}
	s := stage{part: part, alpha: alpha, beta: beta, c: c}
	if a.cols == 0 || alpha == 0 {
		s.scale()
		return
	}
	s.depth = evenSize(a.cols, blockDepth, 4)
	cols := evenSize(c.cols, stageCols, kernels.width())
	terms := max(1, stageSize/(cols*s.depth)) * s.depth
	buffer := sharedScratch.get(cols * min(terms, a.cols))
	defer sharedScratch.put(buffer)
	s.packed = buffer.data
	for j := 0; j < c.cols; j += cols {
		s.c, s.diagonal, s.beta = c.colRange(j, j+cols), j, beta
		for p := 0; p < a.cols; p += terms {
			s.a, s.b = a.colRange(p, p+terms), b.block(p, p+terms, j, j+cols)
			s.run()
			s.beta = 1
		}
	}
}

// span returns the columns, of those in [lo, hi), that are wanted of row i.
func (s *stage) span(i, lo, hi int) (from, to int) {
	switch s.part {
	case blas.Lower:
		return lo, max(lo, min(hi, i-s.diagonal+1))
	case blas.Upper:
		return min(hi, max(lo, i-s.diagonal)), hi
	default:
		return lo, hi
	}
}

// scale computes C = βC.
func (s *stage) scale() {
	for i := range s.c.rows {
		lo, hi := s.span(i, 0, s.c.cols)
		if s.beta == 0 {
			clear(s.c.row(i)[lo:hi])
		} else {
			floats.Scale(s.beta, s.c.row(i)[lo:hi])
		}
	}
}

func (s *stage) run() {
	// Packing an element takes about as long as this many multiplications.
	const packCost = 8
	groups := ceilDiv(s.b.cols, packCols)
	spread(groups*ceilDiv(s.b.rows, s.depth), packCost*s.b.rows*s.b.cols, func(i int) {
		s.pack(i/groups*s.depth, i%groups*packCols)
	})
	s.eachTask(s.task)
}

// eachTask cuts C into blocks of rows [i0, i1) and columns [j0, j1), and runs them.
func (s *stage) eachTask(task func(i0, i1, j0, j1 int)) {
	starts, cols := s.cut()
	down, across := len(starts)-1, ceilDiv(s.c.cols, cols)
	spread(down*across, s.c.rows*roundUp(s.c.cols, kernels.lanes)*s.b.rows, func(i int) {
		// Last rows first: in a lower triangle they are the longest.
		block, j := down-1-i/across, i%across*cols
		task(starts[block], starts[block+1], j, min(j+cols, s.c.cols))
	})
}

// cut returns the rows at which the tasks' blocks start and end, and their width.
func (s *stage) cut() (starts []int, cols int) {
	rows, cols := evenSize(s.c.rows, blockRows, kernels.rows), s.c.cols
	down, small := ceilDiv(s.c.rows, rows), 0
	if workers := parallel.Workers(); workers > 1 {
		// With few rows, the columns are cut too, so that every thread has several tasks.
		cols = max(packCols, roundUp(ceilDiv(cols, ceilDiv(2*workers, down)), kernels.width()))
		// The blocks that run last are quartered, so that the threads finish together.
		small = rows * max(1, workers/2/ceilDiv(s.c.cols, cols))
	}
	starts = make([]int, 0, down+8)
	for i := 0; i < s.c.rows; {
		starts = append(starts, i)
		if i < small {
			i = min(small, i+roundUp(ceilDiv(rows, 4), kernels.rows))
		} else {
			i += rows
		}
	}
	return append(starts, s.c.rows), cols
}

// panel returns the packed panel of b that starts at row p and column j. The
// last one of a row is padded to the width of a tile.
func (s *stage) panel(p, j int) view {
	rows, width := min(s.depth, s.b.rows-p), roundUp(min(kernels.width(), s.b.cols-j), kernels.lanes)
	return view{s.packed[p*roundUp(s.b.cols, kernels.lanes)+j*rows:][:rows*width], rows, width, width, 1}
}

// pack fills the panels of packCols columns from j on, for the block at row p.
func (s *stage) pack(p, j int) {
	for end := min(j+packCols, s.b.cols); j < end; j += kernels.width() {
		panel, source := s.panel(p, j), s.b.block(p, p+s.depth, j, j+kernels.width())
		if source.cols < panel.cols {
			clear(panel.data)
		}
		copyView(panel, source)
	}
}
