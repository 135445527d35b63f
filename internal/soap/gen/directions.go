package main

// The layout of soap's fade.
const (
	fadeStart, fadeSlope, fadeOne, fadeRate, fadePerScale, fadeSine = 0, word, 2 * word, 3 * word, 4 * word, 5 * word
	sineTerms                                                       = 10
)

func directions(m machine) {
	m.begin("directions"+m.name(), "r []float64, weight []float64, x []float64, y []float64, z []float64, fade *[15]float64, exponent int")
	offset, fade := m.constant(0), m.argument("fade")
	element := func(slice string) address { return address{base: m.argument(slice + "_base"), index: offset, scale: 1} }
	lengths, coordinates := element("r"), []address{element("x"), element("y"), element("z")}
	r, weight, one, t, axes := m.newVector(), m.newVector(), m.newVector(), m.newVector(), vectors(m, 3)
	m.splat(one, at(fade, fadeOne))
	repeat(m, "next", m.argument("r_len"), m.lanes(), func() {
		m.zero(r)
		for i, axis := range axes {
			m.load(axis, coordinates[i])
			m.compute(r, axis, multiplyAdd, axis)
		}
		m.root(r, r)
		m.store(lengths, r)
		m.compute(t, one, divide, r)
		for i, axis := range axes {
			m.compute(axis, axis, multiply, t)
			m.store(coordinates[i], axis)
		}
		m.increase(offset, m.lanes()*word)
	})
	// A loop of its own keeps each chain short enough for several to overlap.
	offset = m.constant(0)
	lengths, weights := element("r"), element("weight")
	repeat(m, "weigh", m.argument("r_len"), m.lanes(), func() {
		m.load(r, lengths)
		m.scope(func() { cutoffFunction(m, weight, r, one, fade) })
		m.scope(func() { radialScaling(m, weight, r, fade) })
		m.store(weights, weight)
		m.increase(offset, m.lanes()*word)
	})
	m.end()
}

// cutoffFunction sets weight to sin²(πx/2), for x = 1 - slope·max(r - start, 0).
func cutoffFunction(m machine, weight, r, one vector, fade integer) {
	x, square, fourth, odd, t := m.newVector(), m.newVector(), m.newVector(), m.newVector(), m.newVector()
	m.splat(t, at(fade, fadeStart))
	m.compute(x, r, subtract, t)
	m.zero(t)
	m.compute(x, x, maximum, t)
	m.splat(t, at(fade, fadeSlope))
	m.compute(x, x, multiply, t)
	m.compute(x, one, subtract, x)
	m.compute(square, x, multiply, x)
	m.compute(fourth, square, multiply, square)
	// The series in x² is summed as two in x⁴, side by side.
	for k := range sineTerms {
		sum := []vector{odd, weight}[k%2]
		m.splat(t, at(fade, fadeSine+k*word))
		if k >= 2 {
			m.compute(t, sum, multiplyAdd, fourth)
		}
		m.move(sum, t)
	}
	m.compute(weight, odd, multiplyAdd, square)
	m.compute(weight, weight, multiply, x)
	m.compute(weight, weight, multiply, weight)
}

// radialScaling multiplies weight by rate / (rate + (r / scale)^exponent), unless
// the exponent is 0.
func radialScaling(m machine, weight, r vector, fade integer) {
	exponent, power, t := m.argument("exponent"), m.newVector(), m.newVector()
	m.jumpIf(exponent, less, 1, "scaled")
	m.splat(t, at(fade, fadePerScale))
	m.compute(t, t, multiply, r)
	m.splat(power, at(fade, fadeOne))
	repeat(m, "power", exponent, 1, func() { m.compute(power, power, multiply, t) })
	m.splat(t, at(fade, fadeRate))
	m.compute(power, power, add, t)
	m.compute(t, t, divide, power)
	m.compute(weight, weight, multiply, t)
	m.label("scaled")
}
