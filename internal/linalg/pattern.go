package linalg

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A Pattern says which columns of a feature matrix many rows leave at rest. The
// SOAP blocks of an element are zero for all atoms that have none of it nearby,
// and centring only turns those zeros into a constant per column. Measured from
// that origin, two rows need multiplying only in the blocks that both have.
//
// A Pattern affects speed and rounding alone: it is right for any rows.
type Pattern struct {
	origin []float64
	groups []group // the first is taken as present in all rows
}

// A group is a set of columns that are present in, or absent from, the same rows.
type group struct {
	runs    []run
	width   int
	present uint64 // a bit for each sampled row
}

// A run is the columns from lo to hi.
type run struct{ lo, hi int }

const (
	sampledRows = 64
	allPresent  = 1<<sampledRows - 1
	// leastAtRest sampled rows must share a value. That also keeps the origin within
	// a few standard deviations of the mean, so that distances lose no digit.
	leastAtRest = 8
	// scatterCost is the cost of adding a group's products to the result, in columns.
	scatterCost = 40
	// leastRows is the number of rows from which the search for a pattern pays.
	leastRows = 256
)

// FindPattern looks at some rows of x. Where they promise no clear saving, the
// pattern's origin is zero and its products are those of Gemm.
func FindPattern(x *mat.Dense) *Pattern {
	v := viewOf(x)
	if v.rows < leastRows {
		return &Pattern{}
	}
	p := &Pattern{origin: make([]float64, v.cols)}
	presence := make([]uint64, v.cols)
	eachRow(v.cols, 16*sampledRows, func(j int) { p.origin[j], presence[j] = restingValue(v, j) })
	var blocks []group
	places := make(map[uint64]int)
	for j, present := range presence {
		i, known := places[present]
		if !known {
			i, blocks = len(blocks), append(blocks, group{present: present})
			places[present] = i
		}
		blocks[i].add(run{j, j + 1})
	}
	p.groups = merge(merge(blocks)) // groups that grew apart may have become alike
	cost := 0.0
	for _, g := range p.groups {
		cost += g.cost()
	}
	if cost > 0.85*float64(v.cols) {
		return &Pattern{}
	}
	return p
}

// restingValue returns the commonest value of column j among the sampled rows, and
// the rows that differ from it; or zero and all rows, if no value is common.
func restingValue(x view, j int) (value float64, present uint64) {
	var sample [sampledRows]float64
	for i := range sample {
		sample[i] = x.at(i*x.rows/sampledRows, j)
	}
	// A small hash table counts the values, faster than a sort would.
	var keys [256]uint64
	var counts [256]uint8
	most := uint8(0)
	for _, v := range sample {
		key := math.Float64bits(v)
		slot := uint8(key * 0x9e3779b97f4a7c15 >> 56)
		for counts[slot] > 0 && keys[slot] != key {
			slot++
		}
		keys[slot] = key
		if counts[slot]++; counts[slot] > most {
			value, most = v, counts[slot]
		}
	}
	if most < leastAtRest {
		return 0, allPresent
	}
	for i, v := range sample {
		if v != value {
			present |= 1 << i
		}
	}
	return value, present
}

func (g *group) add(r run) {
	g.width += r.hi - r.lo
	if last := len(g.runs) - 1; last >= 0 && g.runs[last].hi == r.lo {
		g.runs[last].hi = r.hi
		return
	}
	g.runs = append(g.runs, r)
}

// cut parts the group's columns into groups of the given width, and a narrower last one.
func (g *group) cut(width int) []group {
	parts := make([]group, ceilDiv(g.width, width))
	done := 0
	for _, r := range g.runs {
		for r.lo < r.hi {
			count := min(r.hi-r.lo, width-done%width)
			parts[done/width].add(run{r.lo, r.lo + count})
			r.lo, done = r.lo+count, done+count
		}
	}
	return parts
}

// cost is the mean work for a pair of rows, in columns.
func (g *group) cost() float64 {
	share := float64(bits.OnesCount64(g.present)+1) / (sampledRows + 1)
	return share * share * float64(g.width+scatterCost)
}

// merge adds each block, commonest first, to the group in which it costs least.
func merge(blocks []group) []group {
	slices.SortStableFunc(blocks, func(a, b group) int { return bits.OnesCount64(b.present) - bits.OnesCount64(a.present) })
	groups := []group{{present: allPresent}}
	for _, block := range blocks {
		best, least := len(groups), block.cost()
		for i, g := range groups {
			joined := group{width: g.width + block.width, present: g.present | block.present}
			if extra := joined.cost() - g.cost(); extra < least {
				best, least = i, extra
			}
		}
		if best == len(groups) {
			groups = append(groups, group{})
		}
		groups[best].present |= block.present
		for _, r := range block.runs {
			groups[best].add(r)
		}
	}
	return groups
}
