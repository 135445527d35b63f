package soap

import (
	"math"
	"slices"

	"soapmap/internal/base/parallel"
)

const (
	// order is the number of coefficients of each piece of the table.
	order = 6
	// Pieces are made of equal steps, so that a distance finds its own at once.
	stepsPerSigma        = 16
	minSteps, maxSteps   = 128, 4096
	minPieces, maxPieces = 16, 1024
)

// table holds I_nl(d) / (2l+1)^¼ as polynomials on pieces of [0, cutoff]. The
// divisor gives each product of two coefficients the power spectrum's 1/√(2l+1).
type table struct {
	density      float64   // steps per Å
	steps        []piece   // the piece that each lies in; the last is for the cutoff itself
	coefficients []float64 // by piece and strip, then as strip.polynomial says
	center       []float64 // the value at d = 0 and l = 0, by n
}

// piece is a range of distances. Its polynomials take (d - origin)·perLength.
type piece struct {
	start             int // among the coefficients
	origin, perLength float64
}

func newTable(o *Options, strips []strip) (*table, error) {
	b, err := newBasis(o.Cutoff, o.NMax)
	if err != nil {
		return nil, err
	}
	t, size := &table{center: make([]float64, o.NMax)}, paddedWidth(strips)*(o.LMax+1)*order
	pieces := t.divide(o, b.widths[0], size)
	t.coefficients = aligned(len(pieces) * size)
	b.integrals(0, o.Sigma).at(t.center, 0)

	nodes, lagrange := interpolation()
	parallel.For(o.LMax+1, func(_, l int) {
		integrals, values, factor := b.integrals(l, o.Sigma), make([]float64, o.NMax), math.Pow(float64(2*l+1), -0.25)
		integrals.at(values, 0)
		for _, p := range pieces {
			for j, node := range nodes {
				if j > 0 { // the first node is the last of the piece before
					integrals.at(values, p.origin+node/p.perLength)
				}
				for _, s := range strips {
					for lane, value := range values[s.first:][:s.count] {
						start, step := s.polynomial(l, lane)
						polynomial := t.coefficients[p.start+s.first*(o.LMax+1)*order+start:]
						for k, weight := range &lagrange[j] {
							polynomial[k*step] += factor * weight * value
						}
					}
				}
			}
		}
	})
	return t, nil
}

// divide sets the steps, and returns the pieces, each of which has size
// coefficients. An integral is an orbital blurred by σ. It changes on the scale of
// σ near the centre, where the orbitals have a cusp, then on that of the distance,
// and far out on that of the narrowest blurred orbital. Long pieces there, where most
// neighbours are, keep the table in the cache. The factors hold features to 1e-9.
func (t *table) divide(o *Options, narrowest float64, size int) (pieces []piece) {
	steps := min(max(int(math.Ceil(stepsPerSigma*o.Cutoff/o.Sigma)), minSteps), maxSteps)
	t.density = float64(steps) / o.Cutoff
	for len(t.steps) < steps {
		origin := float64(len(t.steps)) / t.density
		length := min(max(o.Sigma*3/16, origin/24), math.Hypot(o.Sigma, narrowest)*3/16)
		count := max(min(int(length*t.density+0.5), steps/minPieces), (steps+maxPieces-1)/maxPieces)
		p := piece{len(pieces) * size, origin, t.density / float64(count)}
		pieces, t.steps = append(pieces, p), append(t.steps, slices.Repeat([]piece{p}, count)...)
	}
	t.steps = append(t.steps, pieces[len(pieces)-1])
	return pieces
}

// locate returns where the piece that holds distance d starts among the
// coefficients, and the argument of its polynomials.
func (t *table) locate(d float64) (start int, argument float64) {
	p := &t.steps[int(d*t.density)]
	return p.start, (d - p.origin) * p.perLength
}

// interpolation returns the Chebyshev points of [0, 1] and their Lagrange
// polynomials, by falling power. The points include both ends, so pieces meet.
func interpolation() (nodes [order]float64, lagrange [order][order]float64) {
	for i := range nodes {
		nodes[i] = (1 - math.Cos(math.Pi*float64(i)/(order-1))) / 2
	}
	for i := range nodes {
		p := &lagrange[i]
		p[order-1] = 1
		for j, root := range nodes {
			if j == i {
				continue
			}
			for k := range order - 1 {
				p[k] = (p[k+1] - root*p[k]) / (nodes[i] - root)
			}
			p[order-1] *= -root / (nodes[i] - root)
		}
	}
	return nodes, lagrange
}
