package main

import "fmt"

const (
	// order is the number of coefficients of a piece of soap's table.
	order = 6
	// The layout of soap's term.
	termHarmonics, termPiece, termArgument, termSize = 0, word, 2 * word, 3 * word
	// batch is the number of terms added in one pass over the coefficients.
	batch = 4
)

// expand writes the kernel for a strip of so many lanes. Its loops depend on
// lMax alone, so the processor predicts them however many neighbours there are.
func expand(m machine, lanes int) {
	m.begin(fmt.Sprintf("expand%sx%d", m.name(), lanes), "dst []float64, src []float64, terms []struct{harmonics int; piece int; argument float64}, "+
		"harmonics []float64, table []float64, lMax int")
	m.label("next")
	for size := batch; size > 0; size-- {
		m.scope(func() {
			m.jumpIf(m.argument("terms_len"), less, size, fmt.Sprint("below", size))
			addTerms(m, size, lanes)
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

// addTerms takes n terms off the list, and leaves src pointing at dst.
func addTerms(m machine, n, lanes int) {
	size, parts := lanes*word, lanes/m.lanes()
	arguments, sums, radial := vectors(m, n), vectors(m, parts), make([][]vector, n)
	for j := range radial {
		radial[j] = vectors(m, parts)
	}
	harmonics, pieces := make([]integer, n), make([]integer, n)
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
		harmonics[j] = element("harmonics", at(terms, j*termSize+termHarmonics))
		pieces[j] = element("table", at(terms, j*termSize+termPiece))
		m.splat(arguments[j], at(terms, j*termSize+termArgument))
	}
	m.increase(terms, n*termSize)
	m.setArgument("terms_base", terms)

	dst, src, offset, orders := m.argument("dst_base"), m.argument("src_base"), m.constant(0), m.constant(1)
	m.setArgument("src_base", dst)
	degrees := m.argument("lMax")
	m.increase(degrees, 1)
	repeat(m, fmt.Sprint("degree", n), degrees, 1, func() {
		for k := range order {
			for j, piece := range pieces {
				for p, value := range radial[j] {
					if coefficient := at(piece, k*size+p*m.lanes()*word); k == 0 {
						m.load(value, coefficient)
					} else {
						m.horner(value, arguments[j], coefficient)
					}
				}
			}
		}
		for _, piece := range pieces {
			m.increase(piece, order*size)
		}
		repeat(m, fmt.Sprint("order", n), m.clone(orders), 1, func() {
			for p, sum := range sums {
				m.load(sum, address{src, offset, 1, p * m.lanes() * word})
			}
			for j := range n {
				m.multiplyAddSplat(sums, radial[j], address{base: harmonics[j], index: offset, scale: wide / lanes})
			}
			for p, sum := range sums {
				m.store(address{dst, offset, 1, p * m.lanes() * word}, sum)
			}
			m.increase(offset, size)
		})
		m.increase(orders, 2)
	})
}
