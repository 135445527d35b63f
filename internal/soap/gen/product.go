package main

import (
	"fmt"
	"slices"
)

const productParameters = "dst []float64, a []float64, aLanes int, b []float64, bLanes int, lMax int, squares *[8]float64"

// tile is the shape of a product. A triangle is the upper half of a strip's
// product with itself.
type tile struct {
	rows, columns int
	triangle      bool
}

var tiles = []tile{{4, 4, false}, {4, 6, false}, {4, 8, false}, {6, 6, false}, {4, 4, true}, {6, 6, true}, {8, 8, true}}

// product writes a kernel in which a vector holds a cell of two rows and two
// columns, so that no lane is idle for any even number of radial functions.
func product(m machine, t tile) {
	name := fmt.Sprintf("product%sx%dx%d", m.name(), t.rows, t.columns)
	if t.triangle {
		name = fmt.Sprintf("triangle%sx%d", m.name(), t.rows)
	}
	m.begin(name, productParameters)
	var all, mirrored []vector
	cells := make([][]vector, t.columns/2) // by column, then row
	for j := range cells {
		if t.triangle {
			cells[j] = vectors(m, j+1)
			mirrored = append(mirrored, cells[j][:j]...)
		} else {
			cells[j] = vectors(m, t.rows/2)
		}
		all = append(all, cells[j]...)
	}
	sumOverOrders(m, all, mirrored, func(a, b integer, op operation) {
		rows, column := vectors(m, t.rows/2), m.newVector()
		for i, row := range rows {
			m.splatPair(row, at(a, 2*i*word))
		}
		for j := range cells {
			if t.triangle {
				m.spread(column, rows[j])
			} else {
				m.splatPair(column, at(b, 2*j*word))
				m.spread(column, column)
			}
			for i, cell := range cells[j] {
				m.compute(cell, rows[i], op, column)
			}
		}
	})
}

// productByColumns writes the kernel for two full strips in which a vector holds
// a whole column.
func productByColumns(m machine) {
	m.begin(fmt.Sprintf("product%sx%dx%d", m.name(), wide, wide), productParameters)
	columns := vectors(m, wide)
	sumOverOrders(m, columns, nil, func(a, b integer, op operation) {
		rows := vectors(m, 1)
		m.load(rows[0], at(a, 0))
		for j, column := range columns {
			if op == multiply {
				m.zero(column)
			}
			m.multiplyAddSplat(columns[j:j+1], rows, at(b, j*word))
		}
	})
}

// sumOverOrders finishes a product kernel. For each l it runs term for every m,
// stores the sums and adds up their squares, twice for the mirrored ones.
func sumOverOrders(m machine, sums, mirrored []vector, term func(a, b integer, op operation)) {
	size := m.lanes() * word
	dst, total, degrees, l := m.argument("dst_base"), m.argument("squares"), m.argument("lMax"), m.constant(0)
	a, aStep, b, bStep := m.argument("a_base"), m.argument("aLanes"), m.argument("b_base"), m.argument("bLanes")
	m.wordsToBytes(aStep)
	m.wordsToBytes(bStep)
	step := func(op operation) {
		m.scope(func() { term(a, b, op) })
		m.addInteger(a, aStep)
		m.addInteger(b, bStep)
	}
	m.increase(degrees, 1)
	repeat(m, "degree", degrees, 1, func() {
		step(multiply)
		m.jumpIf(l, less, 1, "summed")
		repeat(m, "orders", m.clone(l), 1, func() {
			step(multiplyAdd)
			step(multiplyAdd)
		})
		m.label("summed")
		for i, sum := range sums {
			m.store(at(dst, i*size), sum)
		}
		squares := vectors(m, 2) // two chains, so that neither waits
		for i, sum := range slices.Concat(sums, mirrored) {
			op := multiplyAdd
			if i < len(squares) {
				op = multiply
			}
			m.compute(squares[i%2], sum, op, sum)
		}
		m.compute(squares[0], squares[0], add, squares[1])
		m.load(squares[1], at(total, 0))
		m.compute(squares[0], squares[0], add, squares[1])
		m.store(at(total, 0), squares[0])
		m.increase(dst, len(sums)*size)
		m.increase(l, 1)
	})
	m.end()
}

func addScaled(m machine) {
	m.begin("addScaled"+m.name(), "dst []float64, src []float64, factor float64")
	factor, x := m.newVector(), m.newVector()
	m.splatArgument(factor, "factor")
	dst, src := m.argument("dst_base"), m.argument("src_base")
	repeat(m, "next", m.argument("src_len"), wide, func() {
		for offset := 0; offset < wide*word; offset += m.lanes() * word {
			m.load(x, at(src, offset))
			m.horner(x, factor, at(dst, offset))
			m.store(at(dst, offset), x)
		}
		m.increase(dst, wide*word)
		m.increase(src, wide*word)
	})
	m.end()
}
