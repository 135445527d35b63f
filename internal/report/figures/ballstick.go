package figures

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"soapmap/internal/atoms"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/figures/pose"
	"soapmap/internal/report/style"
)

// largestScale, in points per Å, keeps a small molecule from filling its picture.
const largestScale = 17

// model draws a posed structure as balls and sticks, from the back to the front.
type model struct {
	page
	*pose.Picture
	middle    atoms.Vec // of the picture
	origin    vg.Point  // where that is on the page
	scale     float64
	halfDepth float64
	strokes   []stroke
}

type stroke struct {
	depth float64
	paint func()
}

// structure draws a picture as large as fits in box.
func (p page) structure(picture *pose.Picture, box vg.Rectangle) {
	if len(picture.Balls) == 0 {
		return
	}
	m := &model{page: p, Picture: picture, origin: box.Min.Add(box.Max).Scale(0.5)}
	m.fit(box.Size())
	for _, ball := range m.Balls {
		if ball.Marked { // behind everything
			p.dot(colors.Mix(colors.Highlight, colors.Paper, m.haze(ball.At, false)), m.radius(ball)+vg.Length(max(0.3*m.scale, 1.6)), m.at(ball.At))
		}
		m.add(ball.At[2], func() { m.drawBall(ball) })
	}
	for _, stick := range m.Sticks {
		m.addStick(m.Balls[stick.From], m.Balls[stick.To], stick.HydrogenBond)
	}
	for _, edge := range m.Edges {
		m.addEdge(edge[0], edge[1])
	}
	slices.SortStableFunc(m.strokes, func(a, b stroke) int { return cmp.Compare(a.depth, b.depth) })
	for _, s := range m.strokes {
		s.paint()
	}
}

func (m *model) fit(size vg.Point) {
	const margin = 0.6 // Å, for the balls
	var low, high atoms.Vec
	for axis := range low {
		var values []float64
		for _, ball := range m.Balls {
			values = append(values, ball.At[axis])
		}
		for _, edge := range m.Edges {
			if axis < 2 {
				values = append(values, edge[0][axis], edge[1][axis])
			}
		}
		low[axis], high[axis] = style.Extent(values)
	}
	extent := high.Sub(low)
	m.middle, m.halfDepth = low.Add(high).Scale(0.5), max(extent[2]/2, 2)
	m.scale = min(largestScale, size.X.Points()/(extent[0]+2*margin), size.Y.Points()/(extent[1]+2*margin))
}

func (m *model) at(p atoms.Vec) vg.Point {
	offset := p.Sub(m.middle).Scale(m.scale)
	return m.origin.Add(point(vg.Length(offset[0]), vg.Length(offset[1])))
}

func (m *model) add(depth float64, paint func()) { m.strokes = append(m.strokes, stroke{depth, paint}) }

// haze says how far something fades to white: more towards the back.
func (m *model) haze(at atoms.Vec, faded bool) float64 {
	haze := 0.22 * min(max(1-(at[2]-m.middle[2])/m.halfDepth, 0), 2)
	if faded {
		return 0.5 + haze/2
	}
	return haze
}

func ballRadius(ball pose.Ball) float64 {
	if ball.Faded {
		return 0.75 * style.BallRadius(ball.Element)
	}
	return style.BallRadius(ball.Element)
}

func (m *model) radius(ball pose.Ball) vg.Length { return vg.Length(m.scale * ballRadius(ball)) }

// rim is the width of the dark outline of balls and sticks.
const rim = 0.25

func darker(c color.RGBA) color.RGBA { return colors.Mix(c, colors.Ink, 0.55) }

// drawBall shades with a few discs, which every format has.
func (m *model) drawBall(ball pose.Ball) {
	colour, radius, at, haze := colors.Element(ball.Element), m.radius(ball), m.at(ball.At), m.haze(ball.At, ball.Faded)
	m.dot(colors.Mix(darker(colour), colors.Paper, haze), radius+rim, at)
	steps := min(max(int(2*radius), 3), 8)
	for step := range steps {
		t := float64(step) / float64(steps)
		lit := colors.Mix(colors.Mix(colour, colors.Ink, 0.15), colors.Paper, 0.75*t*t+0.15*t)
		m.dot(colors.Mix(lit, colors.Paper, haze), radius*vg.Length(1-0.9*t), at.Add(point(-1, 1).Scale(0.36*radius*vg.Length(t))))
	}
}

// addStick gives each half of a bond its atom's colour.
func (m *model) addStick(a, b pose.Ball, isHydrogenBond bool) {
	if a.At == b.At {
		return
	}
	direction := b.At.Sub(a.At).Scale(1 / b.At.Sub(a.At).Norm())
	from, to := a.At.Add(direction.Scale(0.9*ballRadius(a))), b.At.Sub(direction.Scale(0.9*ballRadius(b)))
	middle, width := from.Add(to).Scale(0.5), vg.Length(max(style.BondWidth*m.scale, 0.6))
	haze := m.haze(middle, a.Faded || b.Faded)
	if isHydrogenBond {
		const dots = 5
		for i := range dots {
			at := from.Add(to.Sub(from).Scale((float64(i) + 0.5) / dots))
			m.add(at[2], func() { m.dot(colors.Marked, max(0.45*width, 0.45), m.at(at)) })
		}
		return
	}
	// Where the two lie in the plane of the picture, the balls cover the stick's ends.
	m.add(middle[2]-0.15, func() {
		first, second := colors.Element(a.Element), colors.Element(b.Element)
		m.surface.Stick(m.at(from), m.at(to), width+2*rim, colors.Mix(darker(colors.Mix(first, second, 0.5)), colors.Paper, haze))
		m.surface.Stick(m.at(from), m.at(to), width, colors.Mix(first, colors.Paper, haze+0.12))
		if first != second {
			m.surface.Stick(m.at(middle), m.at(to), width, colors.Mix(second, colors.Paper, haze+0.12))
		}
	})
}

// addEdge draws in pieces, so that atoms pass both behind it and in front.
func (m *model) addEdge(from, to atoms.Vec) {
	pieces := math.Ceil(to.Sub(from).Norm() / 1.5)
	step := to.Sub(from).Scale(1 / pieces)
	for i := 0.0; i < pieces; i++ {
		start := from.Add(step.Scale(i))
		m.add(start[2]+step[2]/2, func() {
			m.surface.Stick(m.at(start), m.at(start.Add(step)), 0.5, colors.Mix(colors.Cell, colors.Paper, 0.1+m.haze(start, false)))
		})
	}
}
