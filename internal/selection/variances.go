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
	ahead           map[int][]float64 // the prior covariances of likely picks
}

// NewVariances returns the field of points with these prior variances. Only the
// first most that are taken lower the scores of others, which bounds the memory.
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
	taken := []int{lo + floats.MaxIdx(v.variance[lo:hi])}
	room := v.factors.RawMatrix().Rows - v.taken
	if room == 0 || v.variance[taken[0]] == 0 {
		return taken
	}
	if hi-lo == 1 {
		v.condition(taken, mat.NewDense(1, len(v.prior), v.lookAhead(lo)), 0)
		return taken
	}
	// They are chosen on their own range, and then go to the others in one product.
	first, own := v.taken, slices.Clone(v.variance[lo:hi])
	for next := taken[0]; len(taken) < min(most, room); taken = append(taken, next) {
		v.condition([]int{next}, v.covariance([]int{next}, lo, hi), lo)
		if next = lo + floats.MaxIdx(v.variance[lo:hi]); v.variance[next] == 0 {
			break
		}
	}
	v.taken = first
	copy(v.variance[lo:hi], own)
	v.condition(taken, v.covariance(taken, 0, len(v.prior)), 0)
	return taken
}

// lookAhead returns a point's prior covariances. One point's cost about as much
// as those of a few, so the next best come with it.
func (v *Variances) lookAhead(point int) []float64 {
	const pointsAtOnce = 24
	if v.ahead[point] == nil {
		best := upTo(len(v.variance))
		slices.SortFunc(best, func(i, j int) int { return cmp.Or(cmp.Compare(v.variance[j], v.variance[i]), i-j) })
		best = append(best[:min(len(best), pointsAtOnce-1)], point)
		rows := v.covariance(best, 0, len(v.prior))
		v.ahead = map[int][]float64{}
		for k, i := range best {
			v.ahead[i] = rows.RawRowView(k)
		}
	}
	return slices.Clone(v.ahead[point])
}

// condition takes some points, given their prior covariances with a range that
// starts at lo and holds them. It updates that range alone, and overwrites rows.
func (v *Variances) condition(points []int, rows *mat.Dense, lo int) {
	hi, before := lo+rows.RawMatrix().Cols, v.taken
	for k, p := range points {
		v.dropCopies(p, rows.RawRowView(k), lo)
	}
	if before > 0 {
		weights := linalg.NewMatrix(len(points), before)
		weights.Apply(func(k, j int, _ float64) float64 { return v.factors.At(j, points[k]) }, weights)
		linalg.Gemm(blas.NoTrans, blas.NoTrans, -1, weights, v.factors.Slice(0, before, lo, hi).(*mat.Dense), 1, rows)
	}
	for k, p := range points {
		row := rows.RawRowView(k)
		for j := before; j < v.taken; j++ {
			floats.AddScaled(row, -v.factors.At(j, p), v.factors.RawRowView(j)[lo:hi])
		}
		f := floats.ScaleTo(v.factors.RawRowView(v.taken)[lo:hi], 1/math.Sqrt(max(row[p-lo], 0)+v.noise), row)
		for i, variance := range v.variance[lo:hi] {
			if variance > 0 {
				v.variance[lo+i] = max(variance-f[i]*f[i], leastVariance)
			}
		}
		v.variance[p], v.taken = 0, v.taken+1
	}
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
