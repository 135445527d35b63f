package soap

import (
	"math"

	"soapmap/internal/base/parallel"
)

const (
	// order is the number of coefficients of each piece of the table.
	order = 6
	// The integrals are smooth on the scale of σ, so that sets the pieces' length.
	piecesPerSigma       = 4
	minPieces, maxPieces = 32, 1024
)

// table holds I_nl(d) / (2l+1)^¼ as polynomials on equal pieces of [0, cutoff].
// The divisor gives each product of two coefficients the power spectrum's
// 1/√(2l+1).
type table struct {
	pieces       int
	density      float64   // pieces per Å
	pieceSize    int       // coefficients in a piece
	coefficients []float64 // by piece, strip, l, falling power and lane
	center       []float64 // the value at d = 0 and l = 0, by n
}

func newTable(o *Options, strips []strip) (*table, error) {
	b, err := newBasis(o.Cutoff, o.NMax)
	if err != nil {
		return nil, err
	}
	t := &table{
		pieces:    min(max(int(math.Ceil(piecesPerSigma*o.Cutoff/o.Sigma)), minPieces), maxPieces),
		pieceSize: paddedWidth(strips) * (o.LMax + 1) * order,
		center:    make([]float64, o.NMax),
	}
	t.density = float64(t.pieces) / o.Cutoff
	t.coefficients = aligned(t.pieces * t.pieceSize)
	b.integrals(t.center, 0, o.Sigma, 0)

	nodes, lagrange := interpolation()
	parallel.For(t.pieces, func(_, piece int) {
		values := make([]float64, o.NMax)
		for l := range o.LMax + 1 {
			factor := math.Pow(float64(2*l+1), -0.25)
			for i, node := range nodes {
				b.integrals(values, l, o.Sigma, (float64(piece)+node)/t.density)
				for _, s := range strips {
					polynomial := t.coefficients[piece*t.pieceSize+(s.first*(o.LMax+1)+l*s.lanes)*order:]
					for k, weight := range lagrange[i] {
						addScaledPlain(polynomial[k*s.lanes:], values[s.first:][:s.count], factor*weight)
					}
				}
			}
		}
	})
	return t, nil
}

// locate returns where the piece that holds distance d starts among the
// coefficients, and the argument of its polynomials.
func (t *table) locate(d float64) (start int, argument float64) {
	position := d * t.density
	piece := min(int(position), t.pieces-1)
	return piece * t.pieceSize, position - float64(piece)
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
