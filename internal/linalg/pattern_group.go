package linalg

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
)

// A groupProduct adds one group's share of a pattern's products to dst. It is
// gemm on listed rows: they are gathered straight into its packed forms.
type groupProduct struct {
	origin       []float64
	part         blas.Uplo
	a, b, dst    view
	aRows, bRows []int
	// inPlace is for the first group, which lists all rows and overwrites dst.
	// The others are summed apart, and then added at their places.
	inPlace bool

	stage  stage   // its b has a shape, but no data
	blocks []group // the stage's columns of a and b, by block
	first  int     // the place in bRows at which the stage starts
}

// stageBlocks is the number of blocks of terms in a stage.
const stageBlocks = 3

func (p *groupProduct) add(g group) {
	if len(p.aRows) == 0 || len(p.bRows) == 0 || g.width == 0 {
		return
	}
	depth := evenSize(g.width, blockDepth, 4)
	terms := min(g.width, stageBlocks*depth)
	cols := evenSize(len(p.bRows), min(stageCols, stageSize/terms), kernels.width())
	buffer := sharedScratch.get(cols * terms)
	defer sharedScratch.put(buffer)
	p.stage = stage{part: p.part, alpha: 1, depth: depth, packed: buffer.data}

	for _, some := range g.cut(terms) {
		p.blocks = some.cut(depth)
		for p.first = 0; p.first < len(p.bRows); p.first += cols {
			p.stage.b = view{rows: some.width, cols: min(cols, len(p.bRows)-p.first)}
			p.run()
		}
		if p.inPlace {
			p.stage.beta = 1
		}
	}
}

func (p *groupProduct) run() {
	s := &p.stage
	spread(ceilDiv(s.b.cols, packCols), 16*s.b.rows*s.b.cols, func(i int) { p.pack(i * packCols) })

	top := 0
	if p.part == blas.Lower {
		top = p.first
	}
	s.c = view{rows: len(p.aRows) - top, cols: s.b.cols}
	s.eachTask(func(i0, i1, j0, j1 int) { p.task(top+i0, top+i1, j0, j1) })
}

// pack fills the panels of packCols columns from j on.
func (p *groupProduct) pack(j int) {
	s := &p.stage
	buffer := workerScratch.get(kernels.width() * oddLines(s.depth))
	defer workerScratch.put(buffer)
	for rows := range slices.Chunk(p.bRows[p.first+j:p.first+min(j+packCols, s.b.cols)], kernels.width()) {
		for i, block := range p.blocks {
			panel := s.panel(i*s.depth, j)
			copyView(panel, p.gather(buffer.data, panel.cols, block, p.b, rows).t())
		}
		j += len(rows)
	}
}

// gather copies a block's columns of some rows to space, less the origin, and adds rows of zeros up to height.
func (p *groupProduct) gather(space []float64, height int, block group, x view, rows []int) view {
	tile := rowMajor(space, height, block.width, oddLines(block.width))
	for i, row := range rows {
		to, from := tile.row(i), x.row(row)
		for _, r := range block.runs {
			floats.SubTo(to[:r.hi-r.lo], from[r.lo:r.hi], p.origin[r.lo:r.hi])
			to = to[r.hi-r.lo:]
		}
	}
	for i := len(rows); i < height; i++ {
		clear(tile.row(i))
	}
	return tile
}

// task computes aRows[i0:i1] by the stage's columns [j0, j1).
func (p *groupProduct) task(i0, i1, j0, j1 int) {
	s, rows := p.stage, p.aRows[i0:i1]
	s.diagonal = p.first - i0
	if j0, j1 = s.columnsOf(0, len(rows), j0, j1); j0 >= j1 {
		return
	}
	height := roundUp(len(rows), kernels.rows)
	size := maxTile + height*oddLines(s.depth)
	buffer := workerScratch.get(size + len(rows)*oddLines(s.b.cols))
	defer workerScratch.put(buffer)
	edge, space := buffer.data[:maxTile], buffer.data[maxTile:size]
	if s.c = rowMajor(buffer.data[size:], len(rows), s.b.cols, oddLines(s.b.cols)); p.inPlace {
		s.c = p.dst.block(i0, i1, p.first, p.first+s.b.cols)
	}
	for i, block := range p.blocks {
		a := p.gather(space, height, block, p.a, rows)
		for j := j0; j < j1; j += kernels.width() {
			s.column(a, s.panel(i*s.depth, j), s.beta, 0, len(rows), j, edge)
		}
		s.beta = 1
	}
	if p.inPlace {
		return
	}
	for i, row := range rows {
		_, end := s.span(i, j0, j1)
		to, from := p.dst.row(row), s.c.row(i)[j0:end]
		for j, column := range p.bRows[p.first+j0:][:len(from)] {
			to[column] += from[j]
		}
	}
}
