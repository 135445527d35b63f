package soap

import "math"

// blockPlan says how the block p[l,n,n'] of two elements is computed: as tiles,
// each the product of two strips, in a padded array from which the compact
// columns are then picked.
type blockPlan struct {
	symmetric bool // only n ≤ n' is kept
	tiles     []tile
	size      int    // of the padded array
	picks     []pick // by compact column: l, n, n', the last fastest
}

type tile struct {
	product               productKernel
	left, right           int  // where the rows and the columns start in an element's coefficients
	leftLanes, rightLanes int  // of their strips
	swapped               bool // the rows are of the second element
	start                 int  // in the padded array
	twice                 bool // its squares count twice in the norm
}

type pick struct {
	from   int
	factor float64
}

// blockKind tells the blocks of a power spectrum apart.
type blockKind int

const (
	sameElement blockKind = iota
	twoElements
	oneSided
)

func newBlockPlan(kind blockKind, o *Options, strips []strip, kernels *kernelSet) *blockPlan {
	p := &blockPlan{symmetric: kind == sameElement}
	places := make([]int, (o.LMax+1)*o.NMax*o.NMax)
	for i, first := range strips {
		for j, second := range strips {
			// The earlier strip is full, and so can be cut into narrow runs of rows.
			switch {
			case i == j:
				p.addTiles(places, o, kernels, first, second, tile{twice: kind == twoElements})
			case i < j:
				p.addTiles(places, o, kernels, first, second, tile{twice: kind != oneSided})
			case !p.symmetric:
				p.addTiles(places, o, kernels, second, first, tile{twice: kind != oneSided, swapped: true})
			}
		}
	}
	p.size = roundUp(p.size, wide)
	for i, place := range places {
		n1, n2 := i/o.NMax%o.NMax, i%o.NMax
		switch {
		case kind == twoElements, p.symmetric && n1 < n2:
			// √2 makes one column weigh as much as it and its mirror image.
			p.picks = append(p.picks, pick{place, math.Sqrt2})
		case kind == oneSided, n1 == n2:
			p.picks = append(p.picks, pick{place, 1})
		}
	}
	return p
}

// addTiles covers the product of two strips with tiles like t, and notes in places
// where each (l, n, n') lands.
func (p *blockPlan) addTiles(places []int, o *Options, kernels *kernelSet, left, right strip, t tile) {
	s := shape{left.side(), right.side(), p.symmetric && left.first == right.first}
	if kernels.product[s] == nil {
		s.rows = narrow
	}
	degrees := o.LMax + 1
	t.product, t.leftLanes, t.rightLanes = kernels.product[s], left.lanes, right.lanes
	for top := 0; top < left.count; top += s.rows {
		t.left, t.right, t.start = left.first*degrees*degrees+top, right.first*degrees*degrees, p.size
		p.tiles = append(p.tiles, t)
		for l := range degrees {
			for row := range min(s.rows, left.count-top) {
				for column := range right.count {
					n1, n2 := left.first+top+row, right.first+column
					if t.swapped {
						n1, n2 = n2, n1
					}
					places[(l*o.NMax+n1)*o.NMax+n2] = p.size + s.place(row, column)
				}
			}
			p.size += s.size()
		}
	}
}

// compact sets the block's columns in dst from its padded array.
func (p *blockPlan) compact(dst, padded []float64, scale float64) {
	dst = dst[:len(p.picks)]
	for i, pick := range p.picks {
		dst[i] = scale * pick.factor * padded[pick.from]
	}
}

// squaredNorm is that of the block's compact columns.
func (p *blockPlan) squaredNorm(padded []float64) (sum float64) {
	for _, pick := range p.picks {
		x := pick.factor * padded[pick.from]
		sum += x * x
	}
	return sum
}
