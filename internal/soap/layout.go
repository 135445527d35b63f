package soap

import (
	"fmt"
	"math"

	"soapmap/internal/atoms"
)

// omitted marks a block that compact rows leave out.
const omitted = -1

// block is the part of a row that belongs to two elements, or to one of them if
// the spectrum is one-sided.
type block struct {
	plan                  *blockPlan
	column                int // its first compact column, or omitted
	center, first, second atoms.Element
}

// layOut lists the blocks in the order of the exported columns.
func (c *Calculator) layOut() {
	var plans [oneSided + 1]*blockPlan
	for kind := range plans {
		plans[kind] = newBlockPlan(blockKind(kind), &c.options, c.strips, &c.kernels)
	}
	together := cooccurrence(c.options.Pairs)
	add := func(kind blockKind, center, first, second atoms.Element) {
		b := block{plans[kind], omitted, center, first, second}
		if together(first, second) && together(center, first) && together(center, second) {
			b.column = c.width
			c.width += len(b.plan.picks)
		} else {
			c.omits = true
		}
		c.blocks = append(c.blocks, b)
	}
	centers := []atoms.Element{anyElement}
	if c.options.ByElement {
		centers = c.centers
	}
	for _, center := range centers {
		c.firstBlock[center] = len(c.blocks)
		for i, first := range c.species {
			if c.options.OneSided {
				add(oneSided, center, first, anyElement)
				continue
			}
			add(sameElement, center, first, first)
			for _, second := range c.species[i+1:] {
				add(twoElements, center, first, second)
			}
		}
	}
	if c.omits {
		c.width++
	}
}

// anyElement stands for all elements at once.
const anyElement atoms.Element = 0

func cooccurrence(pairs [][2]atoms.Element) func(a, b atoms.Element) bool {
	var listed [atoms.LastElement + 1][atoms.LastElement + 1]bool
	for _, pair := range pairs {
		listed[pair[0]][pair[1]], listed[pair[1]][pair[0]] = true, true
	}
	return func(a, b atoms.Element) bool {
		return pairs == nil || a == b || a == anyElement || b == anyElement || listed[a][b]
	}
}

// pairBlock counts the blocks of a centre that come before that of species a ≤ b.
func (c *Calculator) pairBlock(a, b int) int { return a*len(c.species) - a*(a+1)/2 + b }

// Width returns the number of columns of a compact row, which is what Atoms and
// Pooled write. Compact rows have the same dot products as exported ones.
func (c *Calculator) Width() int { return c.width }

// Omits reports whether the last compact column is the length of the blocks that
// Pairs leaves out.
func (c *Calculator) Omits() bool { return c.omits }

// ExportedWidth returns the number of columns of the whole power spectrum.
func (c *Calculator) ExportedWidth() int {
	return len(c.blocks) * (c.options.LMax + 1) * c.options.NMax * c.options.NMax
}

// Column is an exported column, whose value is Factor times compact column Index.
type Column struct {
	Label  string
	Index  int // -1 for a column that is left out, since it is zero without further Pairs
	Factor float64
}

// Columns lists the exported columns: by centre element if ByElement is set,
// then elements a ≤ b, l, n and n', the last fastest.
func (c *Calculator) Columns() []Column {
	columns := make([]Column, 0, c.ExportedWidth())
	size := c.options.NMax
	suffixes := make([]string, (c.options.LMax+1)*size*size)
	for i := range suffixes {
		suffixes[i] = fmt.Sprintf("_l%d_n%d_n%d", i/(size*size), i/size%size, i%size)
	}
	for _, b := range c.blocks {
		name, next := b.name(), b.column
		for l := range c.options.LMax + 1 {
			sign, start := float64(1-l%2*2), len(columns)
			for i := range size * size {
				n1, n2 := i/size, i%size
				column := Column{name + suffixes[l*size*size+i], next, sign}
				if b.plan.symmetric && n1 != n2 {
					column.Factor /= math.Sqrt2
				}
				if b.plan.symmetric && n1 > n2 {
					column.Index = columns[start+n2*size+n1].Index
				} else if b.column != omitted {
					next++
				}
				columns = append(columns, column)
			}
		}
	}
	return columns
}

func (b *block) name() string {
	name := b.first.String() + "-all"
	if b.second != anyElement {
		name = b.first.String() + "-" + b.second.String()
	}
	if b.center != anyElement {
		name = b.center.String() + ":" + name
	}
	return name
}
