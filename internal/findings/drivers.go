package findings

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"soapmap/internal/base/parallel"
)

const (
	mostDrivers = 3
	// A driver must add leastGain to the held-out R².
	leastGain = 0.01
	// FewestForDrivers is the number of samples that each side needs.
	FewestForDrivers = 15
	// A descriptor's square is used if it explains curvedGain times what the
	// straight line does, and at least leastGain of the whole.
	curvedGain = 0.1
	// Values beyond the outer 1/clippedTail of the samples are pulled in, lest
	// one odd structure decide a fit.
	clippedTail = 200
)

// Driver is a descriptor that goes with a quantity, beyond the drivers before it.
type Driver struct {
	Descriptor int // an index into Samples.Descriptors
	// R2 is the share of the held-out variance that it and those before it
	// explain, and Gain what it adds.
	R2, Gain float64
	// Output is the column that it explains most of, where there are several.
	Output int
	// Slope is the change of that column per unit of the descriptor, with the
	// drivers before it held fixed.
	Slope float64
	// Reversed says that, alone, the descriptor has a slope of the other sign.
	Reversed bool
	// Turn is the value at which the trend changes sign, or NaN if it does not
	// within the bulk of the samples. Peak says that it turns from up to down.
	Turn float64
	Peak bool
}

// term is a vector over the samples, by side.
type term struct{ train, test []float64 }

// remove takes from t its projection on the unit vector u, as fitted on the
// training side, and returns the coefficient.
func (t term) remove(u term) float64 {
	c := floats.Dot(t.train, u.train)
	floats.AddScaled(t.train, -c, u.train)
	floats.AddScaled(t.test, -c, u.test)
	return c
}

func (t term) clone() term { return term{slices.Clone(t.train), slices.Clone(t.test)} }

func (t term) squares() float64 { return floats.Dot(t.train, t.train) }

func (t term) scaled(by float64) term {
	floats.Scale(by, t.train)
	floats.Scale(by, t.test)
	return t
}

// candidate is a descriptor z, standardised, and z², both centred.
type candidate struct {
	line, curve  term
	mean, spread float64 // of the descriptor
	low, high    float64 // of the bulk of z
}

// Explainer finds the drivers of quantities that are known for the same samples.
type Explainer struct {
	samples     *Samples
	train, test []int
	candidates  []*candidate // nil where a descriptor does not vary
}

// NewExplainer prepares the descriptors.
func NewExplainer(s *Samples) *Explainer {
	e := &Explainer{samples: s, candidates: make([]*candidate, len(s.Descriptors))}
	e.train, e.test = Where(s.Len(), func(i int) bool { return !s.HeldOut[i] }), Where(s.Len(), func(i int) bool { return s.HeldOut[i] })
	if e.HasEnough() {
		parallel.For(len(e.candidates), func(_, j int) { e.candidates[j] = e.newCandidate(s.Descriptors[j].Values) })
	}
	return e
}

// HasEnough reports whether there are enough samples to look for drivers.
func (e *Explainer) HasEnough() bool { return min(len(e.train), len(e.test)) >= FewestForDrivers }

// clipped returns the two sides with their tails pulled in and the mean for a
// missing value, and some of the training values, sorted.
func (e *Explainer) clipped(values []float64) (t term, sorted []float64) {
	const enough = 1000
	t = term{Pick(values, e.train), Pick(values, e.test)}
	for i := 0; i < len(t.train); i += 1 + len(t.train)/enough {
		sorted = append(sorted, t.train[i])
	}
	sorted = sortedFinite(sorted)
	low, high, mean := quantile(sorted, 1.0/clippedTail), quantile(sorted, 1-1.0/clippedTail), Mean(sorted)
	for _, side := range [][]float64{t.train, t.test} {
		for i, x := range side {
			switch {
			case x < low:
				side[i] = low
			case x > high:
				side[i] = high
			case math.IsNaN(x):
				side[i] = mean
			}
		}
	}
	return t, sorted
}

func (t term) centre() (mean float64) {
	mean = floats.Sum(t.train) / float64(len(t.train))
	floats.AddConst(-mean, t.train)
	floats.AddConst(-mean, t.test)
	return mean
}

func (e *Explainer) newCandidate(values []float64) *candidate {
	line, sorted := e.clipped(values)
	c := &candidate{line: line, mean: line.centre()}
	if c.spread = math.Sqrt(line.squares() / float64(len(e.train))); !(c.spread > 1e-9*math.Abs(c.mean)) {
		return nil
	}
	c.curve = line.scaled(1 / c.spread).clone()
	floats.Mul(c.curve.train, line.train)
	floats.Mul(c.curve.test, line.test)
	c.curve.centre()
	c.low, c.high = (quantile(sorted, 0.1)-c.mean)/c.spread, (quantile(sorted, 0.9)-c.mean)/c.spread
	return c
}

// Drivers explains a quantity of one column, or a class by a column of 0 and 1
// for each label. It is greedy least squares on a descriptor and its square: the
// training side picks each next descriptor, and the search ends with the first
// that the held-out side does not confirm.
func (e *Explainer) Drivers(outputs ...[]float64) []Driver {
	if !e.HasEnough() {
		return nil
	}
	f := &greedyFit{Explainer: e}
	for _, y := range outputs {
		residual := e.withoutWildValues(y)
		residual.centre()
		f.residuals, f.original = append(f.residuals, residual), append(f.original, residual.clone())
		mean := Mean(residual.test)
		f.trainTotal += residual.squares()
		f.testTotal += floats.Dot(residual.test, residual.test) - mean*mean*float64(len(e.test))
	}
	var drivers []Driver
	for len(drivers) < mostDrivers && f.trainTotal > 0 && f.testTotal > 0 {
		j, curved := f.best()
		if j < 0 {
			break
		}
		driver, confirmed := f.add(j, curved)
		if !confirmed {
			break
		}
		if driver.Gain = driver.R2; len(drivers) > 0 {
			driver.Gain -= drivers[len(drivers)-1].R2
		}
		if driver.Gain < leastGain {
			break
		}
		drivers = append(drivers, driver)
	}
	return drivers
}

// withoutWildValues pulls in the values that lie further outside the central 90%
// than wild times its width, so that a wrong label does not hide every driver.
func (e *Explainer) withoutWildValues(y []float64) term {
	const wild = 1.5
	t := term{Pick(y, e.train), Pick(y, e.test)}
	sorted := sortedFinite(t.train)
	low, high := quantile(sorted, 0.05), quantile(sorted, 0.95)
	for _, side := range [][]float64{t.train, t.test} {
		for i, x := range side {
			if width := high - low; width > 0 {
				side[i] = max(low-wild*width, min(x, high+wild*width))
			}
		}
	}
	return t
}
