package findings

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"soapmap/internal/annotate/motifs"
	"soapmap/internal/base/parallel"
)

// independent is the least share of a term that must lie outside those before it.
const independent = 0.01

// greedyFit is a least-squares fit that grows by a descriptor at a time.
type greedyFit struct {
	*Explainer
	basis                 []term // orthonormal on the training side
	residuals, original   []term // of each output
	trainTotal, testTotal float64
}

// best returns the descriptor that lowers the training error most, or -1.
func (f *greedyFit) best() (best int, curved bool) {
	scores, curves := make([]float64, len(f.candidates)), make([]bool, len(f.candidates))
	parallel.For(len(scores), func(_, j int) {
		if f.candidates[j] == nil {
			return
		}
		line, curve := f.gains(f.candidates[j])
		// A turn in a bond length is only an echo of a change in coordination.
		if curves[j] = curve > max(curvedGain*line, leastGain*f.trainTotal) && f.samples.Descriptors[j].Detail != motifs.Raw; curves[j] {
			line += curve * 0.9 // a plain trend is the better finding
		}
		scores[j] = line * f.samples.Descriptors[j].preference()
	})
	best = -1
	for j, score := range scores {
		if score > 0 && (best < 0 || score > scores[best]*(1+1e-6)) { // a tie goes to the earlier, whatever the rounding
			best = j
		}
	}
	return best, best >= 0 && curves[best]
}

// gains returns what a candidate's line takes off the squared error, and what its
// square takes off then.
func (f *greedyFit) gains(c *candidate) (line, curve float64) {
	ll, lc, cc := c.line.squares(), floats.Dot(c.line.train, c.curve.train), c.curve.squares()
	n := float64(len(f.train))
	for _, u := range f.basis {
		a, b := floats.Dot(u.train, c.line.train), floats.Dot(u.train, c.curve.train)
		ll, lc, cc = ll-a*a, lc-a*b, cc-b*b
	}
	if ll < independent*n {
		return 0, 0
	}
	cc -= lc * lc / ll
	for _, r := range f.residuals {
		a := floats.Dot(r.train, c.line.train)
		line += a * a / ll
		if cc > independent*n {
			b := floats.Dot(r.train, c.curve.train) - a*lc/ll
			curve += b * b / cc
		}
	}
	return line, curve
}

// extend adds to the basis what is new in t. It returns that part's length, t's
// coefficient on the last vector before it, and each output's on the new one.
func (f *greedyFit) extend(t term) (length, onLast float64, outputs []float64) {
	t = t.clone()
	for _, u := range f.basis {
		onLast = t.remove(u)
	}
	length = math.Sqrt(t.squares())
	f.basis = append(f.basis, t.scaled(1/length))
	for _, r := range f.residuals {
		outputs = append(outputs, r.remove(t))
	}
	return length, onLast, outputs
}

// add fits descriptor j, and reports whether the held-out samples confirm it.
func (f *greedyFit) add(j int, curved bool) (d Driver, confirmed bool) {
	c := f.candidates[j]
	var before [][]float64
	for _, r := range f.residuals {
		before = append(before, slices.Clone(r.test))
	}
	length, _, onLine := f.extend(c.line)
	d = Driver{Descriptor: j, Turn: math.NaN()}
	for k, coefficient := range onLine {
		// Among classes, the one that the descriptor speaks for.
		if coefficient > onLine[d.Output] {
			d.Output = k
		}
	}
	slope := onLine[d.Output] / length
	d.Slope, d.Reversed = slope/c.spread, slope*floats.Dot(f.original[d.Output].train, c.line.train) < 0
	if curved {
		curveLength, overlap, onCurve := f.extend(c.curve)
		square := onCurve[d.Output] / curveLength
		// A turn counts if the fit comes back by a good part of its rise, within the bulk.
		turn := -(slope - square*overlap/length) / (2 * square)
		if margin := (c.high - c.low) / 3; turn > c.low+margin && turn < c.high-margin {
			d.Turn, d.Peak = c.mean+turn*c.spread, square < 0
		}
	}
	d.R2 = 1
	for _, r := range f.residuals {
		d.R2 -= floats.Dot(r.test, r.test) / f.testTotal
	}
	predicted := floats.SubTo(make([]float64, len(f.test)), before[d.Output], f.residuals[d.Output].test)
	return d, areCorrelated(predicted, before[d.Output], Pick(f.samples.Units, f.test))
}
