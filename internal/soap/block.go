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
	product     productKernel
	left, right int  // where the strips start in an element's coefficients
	leftLanes   int  // the left strip gives the rows, the right one the lanes
	swapped     bool // the left strip is of the second element
	start       int  // in the padded array
	twice       bool // its squares count twice in the norm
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
	degrees := o.LMax + 1
	places := make([]int, degrees*o.NMax*o.NMax)
	for i, first := range strips {
		for j, second := range strips {
			if p.symmetric && j < i {
				continue
			}
			// The shorter strip gives the rows, which wastes fewer lanes.
			left, right, swapped := first, second, second.count < first.count
			if swapped {
				left, right = second, first
			}
			rows := left.count + left.count%2
			p.tiles = append(p.tiles, tile{
				product: kernels.product[shape{rows, right.lanes}],
				left:    left.first * degrees * degrees, right: right.first * degrees * degrees,
				leftLanes: left.lanes, swapped: swapped, start: p.size,
				twice: kind == twoElements || p.symmetric && i != j,
			})
			for l := range degrees {
				for row := range left.count {
					for lane := range right.count {
						n1, n2 := left.first+row, right.first+lane
						if swapped {
							n1, n2 = n2, n1
						}
						places[(l*o.NMax+n1)*o.NMax+n2] = p.size + (l*rows+row)*right.lanes + lane
					}
				}
			}
			p.size += degrees * rows * right.lanes
		}
	}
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
