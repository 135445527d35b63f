package selection

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/linalg"
)

// Covariance returns that of some points (rows) with those from lo to hi (columns).
type Covariance func(points []int, lo, hi int) *mat.Dense

// Variances is the field of a Gaussian process: a point scores its variance, given
// noisy values of those that were taken. With C the covariance so far, taking p makes it
//
//	C − f fᵀ, where f = C[:, p] / √(C[p, p] + noise).
type Variances struct {
	covariance      Covariance
	noise           float64
	prior, variance []float64
	factors         *mat.Dense // a row f for each point that was taken
	taken           int
	ahead           []column // of likely picks
}

// NewVariances returns the field of points with these prior variances, of
// which up to most may be taken.
func NewVariances(prior []float64, covariance Covariance, noise float64, most int) *Variances {
	v := &Variances{covariance: covariance, noise: noise, prior: prior, variance: make([]float64, len(prior))}
	for i, variance := range prior {
		v.variance[i] = max(variance, leastVariance)
	}
	v.factors = linalg.NewMatrix(min(most, len(prior)), len(prior))
	return v
}

// leastVariance keeps in play a point whose variance is lost in rounding.
const leastVariance = 1e-300

// Scores is that of Field.
func (v *Variances) Scores() []float64 { return v.variance }

// Take is that of Field.
func (v *Variances) Take(lo, hi, most int) []int {
	if hi-lo == 1 {
		if v.variance[lo] == 0 {
			return nil
		}
		v.condition(v.lookAhead(lo), 0)
		return []int{lo}
	}
	// They are chosen on their own range, and then go to the others in one product.
	var taken []int
	first, own := v.taken, slices.Clone(v.variance[lo:hi])
	for len(taken) < most {
		next := lo + floats.MaxIdx(v.variance[lo:hi])
		if v.variance[next] == 0 {
			break
		}
		v.condition(v.columns([]int{next}, lo, hi)[0], lo)
		taken = append(taken, next)
	}
	if taken != nil {
		v.taken = first
		copy(v.variance[lo:hi], own)
		for _, c := range v.columns(taken, 0, len(v.prior)) {
			v.condition(c, 0)
		}
	}
	return taken
}

// A column is a point's covariances with a range of points: the prior ones, and
// those that are left by the first few that were taken.
type column struct {
	point       int
	prior, left []float64
	taken       int
}

func (v *Variances) columns(points []int, lo, hi int) []column {
	prior := v.covariance(points, lo, hi)
	left := mat.DenseCopyOf(prior)
	if v.taken > 0 {
		weights := linalg.NewMatrix(len(points), v.taken)
		weights.Apply(func(k, j int, _ float64) float64 { return v.factors.At(j, points[k]) }, weights)
		linalg.Gemm(blas.NoTrans, blas.NoTrans, -1, weights, v.factors.Slice(0, v.taken, lo, hi).(*mat.Dense), 1, left)
	}
	columns := make([]column, len(points))
	for k, point := range points {
		columns[k] = column{point, prior.RawRowView(k), left.RawRowView(k), v.taken}
	}
	return columns
}

// lookAhead returns the whole column of the best point. One costs about as much
// as a few dozen, so those of the next best come with it.
func (v *Variances) lookAhead(point int) column {
	const pointsAtOnce = 32
	isWanted := func(c column) bool { return c.point == point }
	if !slices.ContainsFunc(v.ahead, isWanted) {
		best := upTo(len(v.variance))
		slices.SortFunc(best, func(i, j int) int { return cmp.Or(cmp.Compare(v.variance[j], v.variance[i]), i-j) })
		v.ahead = v.columns(append(best[:min(len(best), pointsAtOnce-1)], point), 0, len(v.prior))
	}
	return v.ahead[slices.IndexFunc(v.ahead, isWanted)]
}

// condition takes the point of a column whose range starts at lo and holds it. It
// updates that range alone, and uses the column up.
func (v *Variances) condition(c column, lo int) {
	hi := lo + len(c.left)
	v.dropCopies(c.point, c.prior, lo)
	for j := c.taken; j < v.taken; j++ {
		floats.AddScaled(c.left, -v.factors.At(j, c.point), v.factors.RawRowView(j)[lo:hi])
	}
	f := floats.ScaleTo(v.factors.RawRowView(v.taken)[lo:hi], 1/math.Sqrt(max(c.left[c.point-lo], 0)+v.noise), c.left)
	for i, variance := range v.variance[lo:hi] {
		if variance > 0 {
			v.variance[lo+i] = max(variance-f[i]*f[i], leastVariance)
		}
	}
	v.variance[c.point], v.taken = 0, v.taken+1
}

// dropCopies puts out the points that cannot differ from p. The noise would leave
// them more variance than some new points have.
func (v *Variances) dropCopies(p int, covariances []float64, lo int) {
	const rounding = 1e-10
	for i, covariance := range covariances {
		if sum := v.prior[p] + v.prior[lo+i]; sum > 0 && math.Abs(sum-2*covariance) <= rounding*sum {
			v.variance[lo+i] = 0
		}
	}
}
