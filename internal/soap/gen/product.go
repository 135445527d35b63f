package main

import "fmt"

func product(m machine, rows int) {
	m.begin(fmt.Sprintf("product%sx%d", m.name(), rows),
		"dst []float64, a []float64, aLanes int, b []float64, lMax int, squares *[8]float64")
	size := m.lanes() * word
	sums, squares, factor := vectors(m, rows), vectors(m, 2), m.newVector()
	dst, a, aStep, b := m.argument("dst_base"), m.argument("a_base"), m.argument("aLanes"), m.argument("b_base")
	total, degrees, orders := m.argument("squares"), m.argument("lMax"), m.constant(1)
	m.wordsToBytes(aStep)
	m.increase(degrees, 1)
	m.zero(squares[0])
	m.zero(squares[1])
	repeat(m, "degree", degrees, 1, func() {
		for _, sum := range sums {
			m.zero(sum)
		}
		repeat(m, "order", m.clone(orders), 1, func() {
			m.load(factor, at(b, 0))
			for i, sum := range sums {
				m.multiplyAddSplat(sum, factor, at(a, i*word))
			}
			m.addInteger(a, aStep)
			m.increase(b, size)
		})
		for i, sum := range sums {
			m.store(at(dst, i*size), sum)
			m.compute(squares[i%2], sum, multiplyAdd, sum)
		}
		m.increase(dst, rows*size)
		m.increase(orders, 2)
	})
	m.load(factor, at(total, 0))
	for _, square := range squares {
		m.compute(factor, factor, add, square)
	}
	m.store(at(total, 0), factor)
	m.end()
}

func addScaled(m machine) {
	m.begin("addScaled"+m.name(), "dst []float64, src []float64, factor float64")
	factor, x, sum := m.newVector(), m.newVector(), m.newVector()
	m.splatArgument(factor, "factor")
	dst, src := m.argument("dst_base"), m.argument("src_base")
	repeat(m, "next", m.argument("src_len"), m.lanes(), func() {
		m.load(sum, at(dst, 0))
		m.load(x, at(src, 0))
		m.compute(sum, x, multiplyAdd, factor)
		m.store(at(dst, 0), sum)
		m.increase(dst, m.lanes()*word)
		m.increase(src, m.lanes()*word)
	})
	m.end()
}
