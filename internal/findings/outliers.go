package findings

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"soapmap/internal/annotate/motifs"
)

// Remark says why a sample stands out.
type Remark struct {
	Row    int
	Reason string
}

// Outlier is a sample, and how many times the usual its value is.
type Outlier struct {
	Index int
	Times float64
}

// Beyond returns those of n samples whose value, a kind of distance, is more than
// factor times that which all but a twentieth stay below. The furthest comes first.
func Beyond(n int, value func(i int) float64, factor float64) []Outlier {
	const fewest, enough = 20, 200_000
	some, random := make([]float64, min(n, enough)), rand.New(rand.NewPCG(0, 2))
	for i := range some {
		lo, hi := i*n/len(some), (i+1)*n/len(some)
		some[i] = value(lo + random.IntN(hi-lo))
	}
	sorted := sortedFinite(some)
	usual := quantile(sorted, 0.95)
	if len(sorted) < fewest || !(usual > 0) {
		return nil
	}
	var outliers []Outlier
	for i := range n {
		if x := value(i); x > factor*usual && isFinite(x) {
			outliers = append(outliers, Outlier{i, x / usual})
		}
	}
	slices.SortStableFunc(outliers, func(a, b Outlier) int { return cmp.Compare(b.Times, a.Times) })
	return outliers
}

// Isolated returns the samples that lie far from all but at most two others on
// the map: further than 1.5 times its spread, which is the unit of Times.
func Isolated(m Map, seed uint64) []Outlier {
	const company = 3
	all := Where(len(m.X), func(i int) bool { return isFinite(m.X[i]) && isFinite(m.Y[i]) })
	if len(all) < 10*company {
		return nil
	}
	some := Thinned(all, mostPoints/4, seed)
	scale, landmarks, everyone := 1.5*spread(m.X, m.Y, some), newPlane(m.X, m.Y, some), newPlane(m.X, m.Y, all)
	var outliers []Outlier
	var found []neighbour
	for _, i := range all {
		if found = landmarks.nearest(found, m.X[i], m.Y[i], company+1); found[company].distance <= scale {
			continue
		}
		if found = everyone.nearest(found, m.X[i], m.Y[i], company+1); found[company].distance > scale && scale > 0 {
			outliers = append(outliers, Outlier{i, found[company].distance / scale})
		}
	}
	slices.SortStableFunc(outliers, func(a, b Outlier) int { return cmp.Compare(b.Times, a.Times) })
	return outliers
}

// Contrast is a descriptor in which some samples differ from the rest.
type Contrast struct {
	Descriptor  int
	Own, Others float64 // the means
}

// Distinction returns the descriptor whose mean over the members lies the most
// standard deviations from that of the others among some samples, if that is
// at least least.
func Distinction(s *Samples, members, among []int, least float64) (best Contrast, ok bool) {
	inside := make([]bool, s.Len())
	for _, i := range members {
		inside[i] = true
	}
	for j := range s.Descriptors {
		c := &s.Descriptors[j]
		var n, sum, squares float64
		for _, i := range among {
			if x := c.Values[i]; !inside[i] && isFinite(x) {
				n, sum, squares = n+1, sum+x, squares+x*x
			}
		}
		own, mean := Mean(Pick(c.Values, members)), sum/n
		variance := squares/n - mean*mean
		if c.Form != motifs.Measure { // or a rare motif would make every sample that has it look extreme
			variance += 0.01
		}
		if z := math.Abs(own-mean) / math.Sqrt(variance) * c.preference(); z > least {
			best, ok, least = Contrast{j, own, mean}, true, z
		}
	}
	return best, ok
}
