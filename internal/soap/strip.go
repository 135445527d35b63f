package soap

// strip is a run of radial functions that are expanded together. The coefficients
// of an element are stored by strip, then (l, m), then lane. Spare lanes are never
// picked, and those within the side are zero.
type strip struct {
	first, count, lanes int
	// In the table of a folded strip, the two spare lanes of each even l hold the
	// last two functions of l + 1, whose polynomials are then narrow.
	folded bool
	expand expandKernel
}

func (k *kernelSet) strips(nMax int) (strips []strip) {
	for first := 0; first < nMax; first += wide {
		s := strip{first: first, count: min(wide, nMax-first)}
		s.lanes = roundUp(s.count, narrow)
		s.expand = k.expand[s.lanes]
		if s.side() == folded && k.expand[folded] != nil {
			s.folded, s.expand = true, k.expand[folded]
		}
		strips = append(strips, s)
	}
	return strips
}

// side is the number of rows or columns that the strip takes in a product.
func (s *strip) side() int { return max(narrow, roundUp(s.count, 2)) }

// polynomial returns where the coefficients for a degree and a lane start in the
// strip's part of a piece of the table, and how far apart they lie.
func (s *strip) polynomial(l, lane int) (start, step int) {
	pair := l / 2 * (wide + narrow) * order
	switch {
	case !s.folded:
		return l*s.lanes*order + lane, s.lanes
	case l%2 == 0:
		return pair + lane, wide
	case lane < narrow:
		return pair + wide*order + lane, narrow
	default:
		return pair + (lane ^ 2), wide
	}
}

func paddedWidth(strips []strip) int {
	last := strips[len(strips)-1]
	return last.first + last.lanes
}
