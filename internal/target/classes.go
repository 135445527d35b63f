package target

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Classes is the transform of a label: a column for each class, which is 1 for
// the sample's own and 0 for the others.
type Classes struct{ Names []string }

// Forward fills dst with the columns of a class.
func (*Classes) Forward(dst []float64, class float64) {
	clear(dst)
	dst[int(class)] = 1
}

// Inverse returns the class with the largest score.
func (*Classes) Inverse(scores []float64) float64 { return float64(floats.MaxIdx(scores)) }

// probability is the softmax of the scores at a temperature.
func probability(scores []float64, class int, temperature float64) float64 {
	largest, sum := floats.Max(scores), 0.0
	for _, score := range scores {
		sum += math.Exp((score - largest) / temperature)
	}
	return math.Exp((scores[class]-largest)/temperature) / sum
}

// temperature returns the one that minimises the log loss of held-out scores.
// One made-up mistake among them keeps a set without any from giving certainty.
func temperature(truth, scores *mat.Dense) float64 {
	n, classes := truth.Dims()
	doubt := 1 / float64(n+1)
	best, least := math.NaN(), math.Inf(1)
	for t := 0.01; t < 10; t *= 1.05 {
		loss := 0.0
		for i := range n {
			row := scores.RawRowView(i)
			own, average := row[floats.MaxIdx(truth.RawRowView(i))], floats.Sum(row)/float64(classes)
			top := floats.MaxIdx(row)
			loss += (row[top]-(1-doubt)*own-doubt*average)/t - math.Log(probability(row, top, t))
		}
		if loss < least {
			best, least = t, loss
		}
	}
	return best
}
