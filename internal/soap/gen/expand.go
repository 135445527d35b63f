package main

import "fmt"

const (
	// order is the number of coefficients of a piece of soap's table.
	order = 6
	// The layout of soap's term.
	termHarmonics, termPiece, termArgument, termSize = 0, word, 2 * word, 3 * word
	// batch is the number of terms added in one pass over the coefficients.
	batch = 4
	// folded is the side of a strip whose table is folded, as soap's strip explains.
	folded = 6
)

// expand writes the kernel for a strip of so many radial functions. Its loops depend on
// lMax alone, so the processor predicts them however many neighbours there are.
func expand(m machine, side int) {
	m.begin(fmt.Sprintf("expand%sx%d", m.name(), side), "dst []float64, src []float64, terms []struct{harmonics int; piece int; argument float64}, "+
		"harmonics []float64, table []float64, lMax int")
	m.label("next")
	for size := batch; size > 0; size-- {
		m.scope(func() {
			m.jumpIf(m.argument("terms_len"), less, size, fmt.Sprint("below", size))
			addTerms(m, size, side)
			if size == batch {
				m.jump("next")
			} else {
				m.jump("below1")
			}
			m.label(fmt.Sprint("below", size))
		})
	}
	m.end()
}

// expansion holds the registers of one batch of terms.
type expansion struct {
	machine
	stride            int // the lanes of a row of coefficients
	arguments, sums   []vector
	radial            [][]vector // by term
	harmonics, pieces []integer
	dst, src, offset  integer
	orders            integer // 2l + 1
}

// addTerms takes n terms off the list, and leaves src pointing at dst.
func addTerms(m machine, n, side int) {
	e := expansion{machine: m, stride: (side + narrow - 1) / narrow * narrow, arguments: vectors(m, n)}
	parts := e.stride / m.lanes()
	e.sums = vectors(m, parts)
	terms, count := m.argument("terms_base"), m.argument("terms_len")
	m.increase(count, -n)
	m.setArgument("terms_len", count)
	element := func(slice string, index address) integer {
		pointer := m.loadInteger(index)
		m.wordsToBytes(pointer)
		m.scope(func() { m.addInteger(pointer, m.argument(slice+"_base")) })
		return pointer
	}
	for j := range n {
		e.radial = append(e.radial, vectors(m, parts))
		e.harmonics = append(e.harmonics, element("harmonics", at(terms, j*termSize+termHarmonics)))
		e.pieces = append(e.pieces, element("table", at(terms, j*termSize+termPiece)))
		m.splat(e.arguments[j], at(terms, j*termSize+termArgument))
	}
	m.increase(terms, n*termSize)
	m.setArgument("terms_base", terms)

	e.dst, e.src, e.offset, e.orders = m.argument("dst_base"), m.argument("src_base"), m.constant(0), m.constant(1)
	m.setArgument("src_base", e.dst)
	degrees, done := m.argument("lMax"), fmt.Sprint("done", n)
	m.increase(degrees, 1)
	repeat(m, fmt.Sprint("degree", n), degrees, 1, func() {
		e.evaluate(parts)
		e.accumulate(fmt.Sprint("order", n))
		if side == folded {
			m.increase(degrees, -1)
			m.jumpIf(degrees, less, 1, done)
			for _, radial := range e.radial {
				m.swapHalves(radial[1])
			}
			e.evaluate(1)
			e.accumulate(fmt.Sprint("oddOrder", n))
		}
	})
	if side == folded {
		m.label(done)
	}
}

// evaluate sets the first vectors of each term's radial integrals from the next
// polynomials of its piece.
func (e *expansion) evaluate(parts int) {
	size := e.lanes() * word
	for k := range order {
		for j, piece := range e.pieces {
			for p, value := range e.radial[j][:parts] {
				if coefficient := at(piece, (k*parts+p)*size); k == 0 {
					e.load(value, coefficient)
				} else {
					e.horner(value, e.arguments[j], coefficient)
				}
			}
		}
	}
	for _, piece := range e.pieces {
		e.increase(piece, order*parts*size)
	}
}

// accumulate adds the terms to the coefficients of one degree.
func (e *expansion) accumulate(label string) {
	size := e.lanes() * word
	repeat(e, label, e.clone(e.orders), 1, func() {
		for p, sum := range e.sums {
			e.load(sum, address{e.src, e.offset, 1, p * size})
		}
		for j, radial := range e.radial {
			e.multiplyAddSplat(e.sums, radial, address{base: e.harmonics[j], index: e.offset, scale: wide / e.stride})
		}
		for p, sum := range e.sums {
			e.store(address{e.dst, e.offset, 1, p * size}, sum)
		}
		e.increase(e.offset, e.stride*word)
	})
	e.increase(e.orders, 2)
}
