package figures

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/report/view"
)

// axis maps values from low to high onto 0 to 1.
type axis struct {
	label     string
	low, high float64
	log       bool
	ticks     []plot.Tick // nil for round numbers
}

// spanning returns an axis that holds all the values, with a margin.
func spanning(label string, log bool, lists ...[]float64) axis {
	low, high := view.Extent(lists...)
	return between(label, log, low, high).widened(0.04, 0.04)
}

// between returns an axis that has some length, and is logarithmic only if it can be.
func between(label string, log bool, low, high float64) axis {
	if size := max(math.Abs(low), math.Abs(high)); high-low <= 1e-12*size {
		margin := 0.1 * size
		if size == 0 {
			margin = 1
		}
		low, high = low-margin, high+margin
	}
	return axis{label: label, low: low, high: high, log: log && low > 0}
}

func (a axis) fraction(x float64) float64 {
	if a.log {
		return math.Log(x/a.low) / math.Log(a.high/a.low)
	}
	return (x - a.low) / (a.high - a.low)
}

func (a axis) value(fraction float64) float64 {
	if a.log {
		return a.low * math.Pow(a.high/a.low, fraction)
	}
	return a.low + fraction*(a.high-a.low)
}

// widened adds fractions of the length below and above.
func (a axis) widened(below, above float64) axis {
	a.low, a.high = a.value(-below), a.value(1+above)
	return a
}

// marks returns ticks whose labels fit side by side in length, or with stacked one above another.
func (a axis) marks(length vg.Length, stacked bool) []plot.Tick {
	if a.ticks != nil {
		return a.ticks
	}
	for most := min(7, int(length/22)); ; most-- {
		ticks := a.roundTicks(max(most, 2))
		if most <= 2 || stacked || len(ticks) < 2 {
			return ticks
		}
		if gap := a.fraction(ticks[1].Value) - a.fraction(ticks[0].Value); vg.Length(gap)*length > widest(ticks)+6 {
			return ticks
		}
	}
}

func widest(ticks []plot.Tick) vg.Length {
	width := vg.Length(0)
	for _, t := range ticks {
		width = max(width, lettering(smallSize, text.XLeft).Width(t.Label))
	}
	return width
}

// roundTicks steps by 1, 2 or 5 times a power of ten, in at most intervals steps.
func (a axis) roundTicks(intervals int) []plot.Tick {
	if a.log && a.high > 10*a.low {
		return a.decadeTicks(intervals)
	}
	rough := (a.high - a.low) / float64(intervals)
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	factors := []float64{1, 2, 5, 10}
	step := power * factors[slices.IndexFunc(factors, func(f float64) bool { return f == 10 || f*power >= rough })]
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	var ticks []plot.Tick
	for i := math.Ceil(a.low/step - 1e-9); i <= a.high/step+1e-9; i++ {
		x := i*step + 0 // adding zero turns -0 into 0
		label := strconv.FormatFloat(x, 'f', decimals, 64)
		if size := max(-a.low, a.high); size >= 1e6 || size < 1e-3 {
			label = strconv.FormatFloat(x, 'g', 2+int(math.Log10(size/step)), 64)
		}
		ticks = append(ticks, plot.Tick{Value: x, Label: typeset(label)})
	}
	return ticks
}

func (a axis) decadeTicks(intervals int) []plot.Tick {
	decades := math.Log10(a.high / a.low)
	factors := []float64{1}
	if 3*decades <= float64(intervals) {
		factors = []float64{1, 2, 5}
	} else if 2*decades <= float64(intervals) {
		factors = []float64{1, 3}
	}
	format, digits := byte('g'), 6
	if a.low < 5e-5 || a.high > 1e6 {
		format, digits = 'e', 0
	}
	var ticks []plot.Tick
	for power := math.Floor(math.Log10(a.low)); power <= math.Log10(a.high); power += math.Ceil(decades / float64(intervals)) {
		for _, factor := range factors {
			if x := factor * math.Pow(10, power); x >= a.low && x <= a.high {
				ticks = append(ticks, plot.Tick{Value: x, Label: typeset(strconv.FormatFloat(x, format, digits, 64))})
			}
		}
	}
	return ticks
}

// typeset gives a number true minus signs and a short exponent.
var typeset = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace
