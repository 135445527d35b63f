package main

// groupSize is the bytes of one harmonic of a group.
const groupSize = wide * word

// harmonicsState holds the registers that pass from one m to the next. A group
// takes one vector or two.
type harmonicsState struct {
	machine
	z        []vector
	cos, sin []vector // the weight times (x + iy)^m
	offset   integer  // of the group among the directions
	next     integer  // the recurrence's next constant
	diagonal integer  // where the cosine of l = m goes
	step     integer  // the bytes from there to l = m + 1
	above    integer  // lMax - m
}

func harmonics(m machine) {
	m.begin("harmonics"+m.name(), "dst []float64, weight []float64, x []float64, y []float64, z []float64, recurrence []float64, lMax int")
	parts := wide / m.lanes()
	h := harmonicsState{machine: m, z: vectors(m, parts), cos: vectors(m, parts), sin: vectors(m, parts)}
	h.diagonal, h.offset = m.argument("dst_base"), m.constant(0)
	repeat(m, "group", m.argument("weight_len"), wide, func() {
		for p := range parts {
			h.loadPart(h.z[p], "z", p)
			h.loadPart(h.cos[p], "weight", p)
			m.zero(h.sin[p])
		}
		h.next, h.step, h.above = m.argument("recurrence_base"), m.constant(groupSize), m.argument("lMax")
		m.scope(func() { h.column("zonal", false) })
		m.jumpIf(h.above, less, 1, "nextGroup")
		m.label("order")
		m.scope(h.raiseOrder)
		m.scope(func() { h.column("degree", true) })
		m.jumpIf(h.above, greater, 0, "order")
		m.label("nextGroup")
		m.increase(h.diagonal, groupSize)
		m.increase(h.offset, groupSize)
	})
	m.end()
}

func (h *harmonicsState) loadPart(dst vector, slice string, part int) {
	h.scope(func() { h.load(dst, address{h.argument(slice + "_base"), h.offset, 1, part * h.lanes() * word}) })
}

// raiseOrder goes from m to m + 1.
func (h *harmonicsState) raiseOrder() {
	x, y, sinY := h.newVector(), h.newVector(), h.newVector()
	for p, cos := range h.cos {
		sin := h.sin[p]
		h.loadPart(x, "x", p)
		h.loadPart(y, "y", p)
		h.compute(sinY, sin, multiply, y)
		h.compute(sin, sin, multiply, x)
		h.compute(sin, cos, multiplyAdd, y)
		h.compute(cos, cos, multiply, x)
		h.compute(cos, cos, subtract, sinY)
	}
	h.increase(h.step, 2*groupSize)
	h.addInteger(h.diagonal, h.step)
	h.increase(h.above, -1)
}

// column stores the harmonics of one m, for l from m up.
func (h *harmonicsState) column(label string, withSine bool) {
	q, below := vectors(h, len(h.z)), vectors(h, len(h.z))
	a, b, t := h.newVector(), h.newVector(), h.newVector()
	out, step, count := h.clone(h.diagonal), h.clone(h.step), h.clone(h.above)
	store := func() {
		for p := range q {
			h.compute(t, q[p], multiply, h.cos[p])
			h.store(at(out, p*h.lanes()*word), t)
		}
		for p := 0; withSine && p < len(q); p++ {
			h.compute(t, q[p], multiply, h.sin[p])
			h.store(at(out, p*h.lanes()*word-groupSize), t)
		}
	}
	for p := range q {
		h.splat(q[p], at(h.next, 0))
		h.zero(below[p])
	}
	h.increase(h.next, word)
	store()
	h.label(label)
	for range 2 { // after two steps, q and below are back in their registers
		h.jumpIf(count, less, 1, label+"Done")
		h.increase(count, -1)
		h.splat(a, at(h.next, 0))
		h.splat(b, at(h.next, word))
		h.increase(h.next, 2*word)
		for p := range q {
			h.compute(t, a, multiply, h.z[p])
			h.compute(below[p], below[p], multiply, b)
			h.compute(below[p], t, multiplyAdd, q[p])
		}
		q, below = below, q
		h.addInteger(out, step)
		h.increase(step, 2*groupSize)
		store()
	}
	h.jump(label)
	h.label(label + "Done")
}
