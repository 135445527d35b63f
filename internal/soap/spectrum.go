package soap

import (
	"math"

	"soapmap/internal/atoms"
	"soapmap/internal/neighbors"
)

// part is a block that is not zero, and where its padded array starts.
type part struct{ block, start int }

// powerSpectrum computes the parts of an atom's power spectrum, for the elements
// around it alone, and returns the factor that normalises them.
func (w *workspace) powerSpectrum(s *atoms.Structure, list *neighbors.List, atom int) (scale float64, err error) {
	if err := w.expand(s, list, atom); err != nil {
		return 0, err
	}
	once, twice := (*[wide]float64)(w.squares), (*[wide]float64)(w.squares[wide:])
	w.parts, *once, *twice = w.parts[:0], [wide]float64{}, [wide]float64{}
	present, first, end := w.sorted.present, w.firstBlock[s.Elements[atom]], 0
	if w.options.OneSided {
		total := w.expansion(len(present))
		clear(total)
		for i := range present {
			w.kernels.addScaled(total, w.expansion(i), 1)
		}
		for i, a := range present {
			end = w.multiply(part{first + a, end}, w.expansion(i), total)
		}
	} else {
		for i, a := range present {
			for j := i; j < len(present); j++ {
				end = w.multiply(part{first + w.pairBlock(a, present[j]), end}, w.expansion(i), w.expansion(j))
			}
		}
	}

	var squaredNorm float64
	for lane := range wide {
		squaredNorm += once[lane] + 2*twice[lane]
	}
	if !w.options.Normalize || squaredNorm == 0 {
		return 1, nil
	}
	return 1 / math.Sqrt(squaredNorm), nil
}

// multiply computes a part from two expansions, and returns where it ends.
func (w *workspace) multiply(p part, first, second []float64) int {
	plan := w.blocks[p.block].plan
	reserve(&w.spectrum, p.start+plan.size)
	for i := range plan.tiles {
		t := &plan.tiles[i]
		left, right, squares := first, second, w.squares
		if t.swapped {
			left, right = second, first
		}
		if t.twice {
			squares = w.squares[wide:]
		}
		t.product(w.spectrum[p.start+t.start:], left[t.left:], t.leftLanes, right[t.right:], t.rightLanes, w.options.LMax, (*[wide]float64)(squares))
	}
	w.parts = append(w.parts, p)
	return p.start + plan.size
}

// writeRow overwrites a compact row with scale times the parts.
func (c *Calculator) writeRow(row []float64, parts []part, padded []float64, scale float64) {
	clear(row)
	var leftOut float64
	for _, p := range parts {
		if b := &c.blocks[p.block]; b.column == omitted {
			leftOut += b.plan.squaredNorm(padded[p.start:])
		} else {
			b.plan.compact(row[b.column:], padded[p.start:], scale)
		}
	}
	if c.omits {
		row[len(row)-1] = scale * math.Sqrt(leftOut)
	}
}
