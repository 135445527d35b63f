package main

// The layout of soap's fade.
const (
	fadeStart, fadeSlope, fadeOne, fadeSine = 0, word, 2 * word, 3 * word
	sineTerms                               = 10
)

// harmonicsState holds the registers that pass from one m to the next.
type harmonicsState struct {
	machine
	x, y, z  vector  // the direction
	cos, sin vector  // the weight times (x + iy)^m
	next     integer // the recurrence's next constant
	diagonal integer // where the cosine of l = m goes
	step     integer // the bytes from there to l = m + 1
	above    integer // lMax - m
}

func harmonics(m machine) {
	m.begin("harmonics"+m.name(), "dst []float64, r []float64, x []float64, y []float64, z []float64, "+
		"weight []float64, fade *[13]float64, recurrence []float64, lMax int")
	size := m.lanes() * word
	h := harmonicsState{machine: m, x: m.newVector(), y: m.newVector(), z: m.newVector(), cos: m.newVector(), sin: m.newVector()}
	h.diagonal = m.argument("dst_base")
	offset := m.constant(0)
	repeat(m, "group", m.argument("r_len"), m.lanes(), func() {
		m.scope(func() { h.start(offset) })
		h.next, h.step, h.above = m.argument("recurrence_base"), m.constant(size), m.argument("lMax")
		m.scope(func() { h.column("zonal", false) })
		m.jumpIf(h.above, less, 1, "nextGroup")
		m.label("order")
		m.scope(h.raiseOrder)
		m.scope(func() { h.column("degree", true) })
		m.jumpIf(h.above, greater, 0, "order")
		m.label("nextGroup")
		m.increase(h.diagonal, size)
		m.increase(offset, size)
	})
	m.end()
}

// start stores the lengths of a group, and sets its directions and weights.
func (h *harmonicsState) start(offset integer) {
	element := func(slice string) address { return address{base: h.argument(slice + "_base"), index: offset, scale: 1} }
	r, one, t, u := h.newVector(), h.newVector(), h.newVector(), h.newVector()
	fade, axes := h.argument("fade"), []vector{h.x, h.y, h.z}
	h.zero(r)
	for i, name := range []string{"x", "y", "z"} {
		h.load(axes[i], element(name))
		h.compute(r, axes[i], multiplyAdd, axes[i])
	}
	h.root(r, r)
	h.store(element("r"), r)
	h.splat(one, at(fade, fadeOne))
	h.compute(t, one, divide, r)
	for _, axis := range axes {
		h.compute(axis, axis, multiply, t)
	}

	h.zero(h.sin)
	h.splat(t, at(fade, fadeStart))
	h.compute(r, r, subtract, t)
	h.compute(r, r, maximum, h.sin)
	h.splat(t, at(fade, fadeSlope))
	h.compute(r, r, multiply, t)
	h.compute(r, one, subtract, r)
	h.compute(u, r, multiply, r)
	h.splat(h.cos, at(fade, fadeSine))
	for k := 1; k < sineTerms; k++ {
		h.splat(t, at(fade, fadeSine+k*word))
		h.compute(t, h.cos, multiplyAdd, u)
		h.move(h.cos, t)
	}
	h.compute(h.cos, h.cos, multiply, h.cos)
	h.load(t, element("weight"))
	h.compute(t, t, multiply, u)
	h.compute(h.cos, h.cos, multiply, t)
}

// raiseOrder goes from m to m + 1.
func (h *harmonicsState) raiseOrder() {
	sinY, cosY := h.newVector(), h.newVector()
	h.compute(sinY, h.sin, multiply, h.y)
	h.compute(cosY, h.cos, multiply, h.y)
	h.compute(h.cos, h.cos, multiply, h.x)
	h.compute(h.cos, h.cos, subtract, sinY)
	h.compute(cosY, h.sin, multiplyAdd, h.x)
	h.move(h.sin, cosY)
	h.increase(h.step, 2*h.lanes()*word)
	h.addInteger(h.diagonal, h.step)
	h.increase(h.above, -1)
}

// column stores the harmonics of one m, for l from m up.
func (h *harmonicsState) column(label string, withSine bool) {
	size := h.lanes() * word
	q, below, t, u := h.newVector(), h.newVector(), h.newVector(), h.newVector()
	out, step, count := h.clone(h.diagonal), h.clone(h.step), h.clone(h.above)
	store := func() {
		h.compute(t, q, multiply, h.cos)
		h.store(at(out, 0), t)
		if withSine {
			h.compute(t, q, multiply, h.sin)
			h.store(at(out, -size), t)
		}
	}
	h.splat(q, at(h.next, 0))
	h.increase(h.next, word)
	h.zero(below)
	store()
	h.jumpIf(count, less, 1, label+"Done")
	repeat(h, label, count, 1, func() {
		h.splat(t, at(h.next, 0))
		h.splat(u, at(h.next, word))
		h.increase(h.next, 2*word)
		h.compute(t, t, multiply, h.z)
		h.compute(u, u, multiply, below)
		h.compute(u, t, multiplyAdd, q)
		h.move(below, q)
		h.move(q, u)
		h.addInteger(out, step)
		h.increase(step, 2*size)
		store()
	})
	h.label(label + "Done")
}
