package linalg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// An IterativeSolve asks for X with AX = B, where A is large and positive definite.
type IterativeSolve struct {
	A, B *mat.Dense // only the lower triangle of A is read, and nothing is written
	// Tolerance is the length that a column of B − AX may keep, as a share of B's.
	Tolerance float64
	// HeldOut lists at most half of the rows, and may be empty. The system is also
	// solved without these rows and columns, to HeldOutTolerance, in the same passes.
	HeldOut          []int
	HeldOutTolerance float64
	// Passes is the most passes over A that are worth making.
	Passes int
	// Ridge is the λ of an A = K + λI. If it is given, Solve does not start where
	// it is too small for the passes.
	Ridge float64
}

// CholeskyPasses returns about how many of IterativeSolve's passes with this
// many columns take as long as a Cholesky factor of order n. The figures are
// fixed, so that no result depends on the machine's load or its threads.
func CholeskyPasses(n, columns int) int {
	// A pass takes as long as this many times n²/3 operations of a product.
	const reading, perColumn = 18, 13
	return n / (reading + perColumn*columns)
}

// Solve runs preconditioned conjugate gradients. residuals has a row of B − AX′
// for each row that is held out, where X′ is the solution without them. Solve
// gives up, and returns nil, once it sees that the passes will not suffice.
func (s IterativeSolve) Solve() (x, residuals *mat.Dense) {
	a, b := squareView(s.A), viewOf(s.B).t().clone()
	if b.cols != a.rows || 2*len(s.HeldOut) > a.rows || a.rows < 2*landmarkShare {
		panic(mat.ErrShape)
	}
	marked := make([]bool, a.rows)
	for _, i := range s.HeldOut {
		marked[i] = true
	}
	var systems []*system
	for j := range b.rows {
		systems = append(systems, newSystem(b.row(j), nil, s.Tolerance))
	}
	for j := 0; j < b.rows && len(s.HeldOut) > 0; j++ {
		systems = append(systems, newSystem(b.row(j), s.HeldOut, s.HeldOutTolerance))
	}
	product, p := &symmetricProduct{a: a}, newPreconditioner(a, marked, s.mostLeft())
	if p == nil || !iterate(product, p, systems, s.Passes) {
		return nil, nil
	}

	// The residuals that the steps carry along drift from the true ones if A is nearly singular.
	product.apply(vectorsOf(systems, (*system).image), vectorsOf(systems, func(c *system) []float64 { return c.x }))
	x = NewMatrix(a.rows, b.rows)
	if len(s.HeldOut) > 0 {
		residuals = NewMatrix(len(s.HeldOut), b.rows)
	}
	for j, c := range systems {
		floats.SubTo(c.r, b.row(j%b.rows), c.q)
		if j < b.rows {
			x.SetCol(j, c.x)
		}
		for row, i := range c.without {
			residuals.Set(row, j-b.rows, c.r[i])
		}
		c.leaveOut(c.r)
		if left := norm(c.r); left > 2*c.goal || !finite(left) {
			return nil, nil
		}
	}
	return x, residuals
}

// mostLeft returns how much of A's diagonal the preconditioner's landmarks may leave.
// That over λ is about the condition number κ, and SOAP kernels take up to
// √κ ln(2/tolerance) steps.
func (s IterativeSolve) mostLeft() float64 {
	if s.Ridge == 0 {
		return math.Inf(1)
	}
	root := float64(s.Passes) / math.Log(2/s.Tolerance)
	return s.Ridge * root * root
}

// A system is the state of conjugate gradients for one right-hand side.
type system struct {
	x, r, p []float64 // the solution, its residual and the direction of search
	q       []float64 // the preconditioned residual z, and then Ap
	rz      float64
	without []int
	goal    float64
	least   []float64 // the shortest residual so far, at the start and after each step
}

func newSystem(b []float64, without []int, tolerance float64) *system {
	n := len(b)
	c := &system{x: make([]float64, n), r: slices.Clone(b), p: make([]float64, n), q: make([]float64, n), rz: 1, without: without}
	c.leaveOut(c.r)
	c.least = []float64{norm(c.r)}
	c.goal = tolerance * c.least[0]
	return c
}

func (c *system) image() []float64 { return c.q }

func (c *system) leaveOut(v []float64) {
	for _, i := range c.without {
		v[i] = 0
	}
}

func (c *system) solved() bool { return c.least[len(c.least)-1] <= c.goal }

// stepsLeft extends the rate of the later half of the steps, once there are enough to tell.
func (c *system) stepsLeft() float64 {
	const enough = 20
	steps := len(c.least) - 1
	if steps < enough {
		return 1
	}
	rate := math.Log(c.least[steps/2]/c.least[steps]) / float64(steps-steps/2)
	return max(1, math.Log(c.least[steps]/c.goal)/rate)
}

func vectorsOf(systems []*system, vector func(*system) []float64) [][]float64 {
	vectors := make([][]float64, len(systems))
	for i, c := range systems {
		vectors[i] = vector(c)
	}
	return vectors
}

// iterate steps all systems in the same passes, and reports whether all were solved.
func iterate(a *symmetricProduct, p *preconditioner, systems []*system, passes int) bool {
	open := slices.DeleteFunc(slices.Clone(systems), (*system).solved)
	for pass := 0; len(open) > 0; pass++ {
		leaveOut := make([]bool, len(open))
		for i, c := range open {
			leaveOut[i] = c.without != nil
			if float64(pass)+c.stepsLeft() > float64(passes) {
				return false
			}
		}
		images := vectorsOf(open, (*system).image)
		p.apply(images, vectorsOf(open, func(c *system) []float64 { return c.r }), leaveOut)
		for _, c := range open {
			rz := floats.Dot(c.r, c.q)
			floats.AddScaledTo(c.p, c.q, rz/c.rz, c.p)
			c.rz = rz
		}
		a.apply(images, vectorsOf(open, func(c *system) []float64 { return c.p }))
		for _, c := range open {
			c.leaveOut(c.q)
			step := c.rz / floats.Dot(c.p, c.q)
			if step <= 0 || !finite(step) { // A is not positive definite
				return false
			}
			floats.AddScaled(c.x, step, c.p)
			floats.AddScaled(c.r, -step, c.q)
			c.least = append(c.least, min(c.least[pass], norm(c.r)))
		}
		open = slices.DeleteFunc(open, (*system).solved)
	}
	return true
}
