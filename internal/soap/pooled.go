package soap

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/parallel"
	"soapmap/internal/neighbors"
)

// Pooled overwrites dst with a compact row for each structure: the sum or the
// mean of the rows of its centres.
func (c *Calculator) Pooled(dst *mat.Dense, structures []*atoms.Structure, mean bool) error {
	c.checkShape(dst, len(structures))
	err := c.each(len(structures), func(w *workspace, i int) error {
		s := structures[i]
		if s.Len() > LargeStructure {
			return nil
		}
		if err := c.prepare(&w.list, s); err != nil {
			return err
		}
		w.order = w.list.SpatialOrder(w.order[:0])
		if err := w.pool(&w.sum, s, &w.list, w.order); err != nil {
			return err
		}
		return c.writeSum(dst.RawRowView(i), &w.sum, s, mean)
	})
	if err != nil {
		return err
	}
	var list neighbors.List
	var partials []sum
	for i, s := range structures {
		if s.Len() <= LargeStructure {
			continue
		}
		if partials == nil {
			partials = make([]sum, 16*parallel.Workers())
		}
		total, err := c.poolLarge(s, &list, partials)
		if err != nil {
			return err
		}
		if err := c.writeSum(dst.RawRowView(i), total, s, mean); err != nil {
			return err
		}
	}
	return nil
}

// poolLarge sums as many chunks at a time as there are partials, and adds those
// up in order, so that the result does not depend on their number.
func (c *Calculator) poolLarge(s *atoms.Structure, list *neighbors.List, partials []sum) (*sum, error) {
	if err := c.prepare(list, s); err != nil {
		return nil, err
	}
	var total sum
	order := list.SpatialOrder(make([]int32, 0, s.Len()))
	for first := 0; first < s.Len(); first += chunk * len(partials) {
		n := min(len(partials), (s.Len()-first+chunk-1)/chunk)
		err := c.each(n, func(w *workspace, i int) error {
			return w.pool(&partials[i], s, list, order[first+i*chunk:min(first+(i+1)*chunk, s.Len())])
		})
		if err != nil {
			return nil, err
		}
		for i := range partials[:n] {
			total.add(c, partials[i].parts, partials[i].padded, 1)
			total.centers += partials[i].centers
		}
	}
	return &total, nil
}

// pool overwrites dst with the sum over the centres among some atoms.
func (w *workspace) pool(dst *sum, s *atoms.Structure, list *neighbors.List, among []int32) error {
	dst.reset()
	for _, atom := range among {
		if !w.isCenter[s.Elements[atom]] {
			continue
		}
		scale, err := w.powerSpectrum(s, list, int(atom))
		if err != nil {
			return err
		}
		dst.add(w.Calculator, w.parts, w.spectrum, scale)
		dst.centers++
	}
	return nil
}

func (c *Calculator) writeSum(row []float64, total *sum, s *atoms.Structure, mean bool) error {
	if total.centers == 0 {
		return fault.Input("%s: no atom is of soap.centers (%s); add one of its elements, or leave the structure out", s.Where(), atoms.Symbols(c.centers))
	}
	scale := 1.0
	if mean {
		scale /= float64(total.centers)
	}
	c.writeRow(row, total.parts, total.padded, scale)
	return nil
}

// sum adds up power spectra. It has room only for the blocks that it has met.
type sum struct {
	centers int
	parts   []part
	padded  []float64
	used    int   // of padded
	ends    []int // of each block's array in padded, or 0
}

func (s *sum) reset() {
	for _, p := range s.parts {
		s.ends[p.block] = 0
	}
	clear(s.padded[:s.used])
	s.centers, s.parts, s.used = 0, s.parts[:0], 0
}

func (s *sum) add(c *Calculator, parts []part, padded []float64, scale float64) {
	if s.ends == nil {
		s.ends = make([]int, len(c.blocks))
	}
	for _, p := range parts {
		size := c.blocks[p.block].plan.size
		if s.ends[p.block] == 0 {
			s.parts = append(s.parts, part{p.block, s.used})
			s.used += size
			s.ends[p.block] = s.used
			reserve(&s.padded, s.used)
		}
		c.kernels.addScaled(s.padded[s.ends[p.block]-size:], padded[p.start:][:size], scale)
	}
}
