package linalg

// task computes rows [i0, i1) and columns [j0, j1) of a stage.
func (s *stage) task(i0, i1, j0, j1 int) {
	j0, j1 = s.columnsOf(i0, i1, j0, j1)
	if j0 >= j1 {
		return
	}
	buffer := workerScratch.get(maxTile + (i1-i0+2*padding)*(s.depth+2*padding))
	defer workerScratch.put(buffer)
	edge, space := buffer.data[:maxTile], buffer.data[maxTile:]

	// Against a narrow B, memory sets the pace: stream through whole rows of A in place.
	rows, inPlace := i1-i0, s.a.colStep == 1 && s.c.cols <= 2*kernels.width()
	if inPlace {
		rows = min(rows, max(1, blockDepth/s.a.cols)*kernels.rows)
	}
	for i := i0; i < i1; i += rows {
		beta := s.beta
		for p := 0; p < s.a.cols; p += s.depth {
			a := s.a.block(i, min(i+rows, i1), p, p+s.depth)
			end := i + a.rows
			if !inPlace || a.rows%kernels.rows != 0 {
				a = compact(space, a)
			}
			for j := j0; j < j1; j += kernels.width() {
				s.column(a, s.panel(p, j), beta, i, end, j, edge)
			}
			beta = 1
		}
	}
}

// columnsOf narrows [j0, j1) to the panels that are wanted of rows [i0, i1).
func (s *stage) columnsOf(i0, i1, j0, j1 int) (lo, hi int) {
	lo, _ = s.span(i0, j0, j1)
	_, hi = s.span(i1-1, j0, j1)
	return lo - lo%kernels.width(), hi
}

// padding is a cache line of numbers.
const padding = 8

// oddLines returns a stride of at least n that is an odd number of cache lines,
// so that successive rows fall into different cache sets.
func oddLines(n int) int { return (ceilDiv(n, padding) | 1) * padding }

// compact copies a into space without turning it, and adds rows of zeros up to whole tiles.
func compact(space []float64, a view) view {
	rows := roundUp(a.rows, kernels.rows)
	c := view{space, rows, a.cols, oddLines(a.cols), 1}
	if a.colStep != 1 {
		c.rowStep, c.colStep = 1, oddLines(rows)
	}
	copyView(c, a)
	for i := a.rows; i < rows; i++ {
		for p := range a.cols {
			space[i*c.rowStep+p*c.colStep] = 0
		}
	}
	return c
}

// column multiplies a, which holds rows [i0, i1), by the panel b of column j.
func (s *stage) column(a, b view, beta float64, i0, i1, j int, edge []float64) {
	kernel, height := kernels.tile[b.cols/kernels.lanes-1], kernels.rows
	end := min(j+b.cols, s.c.cols)
	whole := func(i int) bool {
		_, hi := s.span(i, j, end)
		lo, _ := s.span(i+height-1, j, end)
		return i+height <= i1 && hi-lo == b.cols
	}
	for i := i0; i < i1; {
		tiles := 0
		for whole(i + tiles*height) {
			tiles++
		}
		if tiles > 0 {
			kernel(tiles, b.rows, s.alpha, a.from(i-i0, 0), a.rowStep, a.colStep, b.data, beta, s.c.from(i, j), s.c.rowStep)
			i += tiles * height
			continue
		}
		// A tile that the border or the diagonal cuts takes the same kernel, on a copy.
		last := min(i+height, i1)
		if lo, hi := s.columnsOf(i, last, j, end); lo < hi {
			tile := view{edge, last - i, end - j, b.cols, 1}
			if beta != 0 {
				clear(edge[:height*b.cols])
				s.exchange(tile, i, j, false)
			}
			kernel(1, b.rows, s.alpha, a.from(i-i0, 0), a.rowStep, a.colStep, b.data, beta, edge, b.cols)
			s.exchange(tile, i, j, true)
		}
		i = last
	}
}

// exchange copies the wanted elements of C, from (i, j) on, to tile or back.
func (s *stage) exchange(tile view, i, j int, back bool) {
	for r := range tile.rows {
		lo, hi := s.span(i+r, j, j+tile.cols)
		dst, src := tile.data[r*tile.rowStep+lo-j:], s.c.data[(i+r)*s.c.rowStep:][lo:hi]
		if back {
			dst, src = src, dst
		}
		copy(dst, src)
	}
}
