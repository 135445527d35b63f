package kernels

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/linalg"
)

// Landmarks are fixed samples that others are compared with.
type Landmarks struct {
	*Samples
	// RBF distances are measured from the pattern's origin, as are the squares.
	pattern *linalg.Pattern
	squares []float64
}

// NewLandmarks prepares s, which must not change afterwards.
func NewLandmarks(s *Samples) *Landmarks {
	pattern := linalg.FindPattern(s.X)
	return &Landmarks{Samples: s, pattern: pattern, squares: pattern.Squares(s.X)}
}

// products overwrites dst with the dot products that toArguments takes, between
// the rows of a and some rows of landmarks with this pattern.
func (k Kernel) products(dst, a, b *mat.Dense, pattern *linalg.Pattern) {
	if k.Type == RBF {
		pattern.Products(dst, a, b)
	} else {
		linalg.Gemm(blas.NoTrans, blas.Trans, 1, a, b, 0, dst)
	}
}

// Between overwrites dst with the kernel between each of a (rows) and each of
// b (columns).
func (k Kernel) Between(dst *mat.Dense, a *Samples, b *Landmarks) {
	switch {
	case k.Type == Precomputed:
		k.Table.lookUp(dst, a.X, b.X)
	case a.Additive() || b.Additive():
		additive([]Kernel{k}, []*mat.Dense{dst}, a, b)
	default:
		k.products(dst, a.X, b.X, b.pattern)
		squares := b.pattern.Squares(a.X)
		EachRow(dst, func(i int, row []float64) {
			k.toArguments(row, squares[i], b.squares)
			k.toValues(row)
		})
	}
}

// Gram returns the kernel between all pairs of s.
func (k Kernel) Gram(s *Samples) *mat.Dense {
	gram := linalg.NewMatrix(s.Len(), s.Len())
	if s.Additive() {
		additive([]Kernel{k}, []*mat.Dense{gram}, s, NewLandmarks(s))
		return gram
	}
	k.lowerArguments(gram, s)
	EachRow(gram, func(i int, row []float64) { k.toValues(row[:i+1]) })
	linalg.MirrorLower(gram)
	return gram
}

// GramSeries returns a function that gives the Gram matrix of s at gammas[i].
// The dot products are computed once for all γ. Each call may overwrite the
// matrix that the one before returned.
func (k Kernel) GramSeries(s *Samples, gammas []float64) func(i int) *mat.Dense {
	n := s.Len()
	series := make([]Kernel, len(gammas))
	for i, gamma := range gammas {
		series[i] = k
		series[i].Gamma = gamma
	}
	if s.Additive() {
		grams := make([]*mat.Dense, len(gammas))
		for i := range grams {
			grams[i] = linalg.NewMatrix(n, n)
		}
		additive(series, grams, s, NewLandmarks(s))
		return func(i int) *mat.Dense { return grams[i] }
	}
	arguments, gram := linalg.NewMatrix(n, n), linalg.NewMatrix(n, n)
	k.lowerArguments(arguments, s)
	return func(g int) *mat.Dense {
		EachRow(gram, func(i int, row []float64) {
			copy(row[:i+1], arguments.RawRowView(i))
			series[g].toValues(row[:i+1])
		})
		linalg.MirrorLower(gram)
		return gram
	}
}

// lowerArguments fills the lower triangle of dst with the kernel's arguments.
func (k Kernel) lowerArguments(dst *mat.Dense, s *Samples) {
	switch k.Type {
	case Precomputed:
		k.Table.lookUp(dst, s.X, s.X)
	case RBF:
		b := NewLandmarks(s)
		b.pattern.LowerProducts(dst, s.X)
		EachRow(dst, func(i int, row []float64) { k.toArguments(row[:i+1], b.squares[i], b.squares) })
	case Linear, Polynomial:
		linalg.Syrk(blas.NoTrans, 1, s.X, 0, dst)
	}
}

// Self returns each sample's kernel with itself.
func (k Kernel) Self(s *Samples) []float64 {
	self := make([]float64, s.Len())
	switch {
	case k.Type == Precomputed:
		for i := range self {
			self[i] = k.Table.Self[int(s.X.At(i, 0))]
		}
	case s.Additive():
		for i := range self {
			lo, hi := s.Span(i)
			one := &Samples{X: RowRange(s.X, lo, hi), Starts: []int{0, hi - lo}, Weights: s.Weights[lo:hi]}
			self[i] = k.Gram(one).At(0, 0)
		}
	case k.Type != RBF: // whose value at distance 0 is its shift
		self = SquaredNorms(s.X)
		k.toValues(self)
	}
	return self
}
