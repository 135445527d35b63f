package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
)

// Surprise is a labelled sample whose value the other samples contradict.
type Surprise struct {
	Row, Target int
	Predicted   float64
	// Times is the error in half widths of its interval, or in the errors that nine
	// in ten stay below, whichever is less.
	Times float64
}

// leastSurprise is far out even for the long tails of real errors.
const leastSurprise = 8

// Surprises returns such samples, of either side, the worst first.
func (o *Outcome) Surprises() []Surprise {
	const judged, leastJudged = 20_000, 30
	labelled := o.Table.Labelled()
	var all []Surprise
	for j, t := range o.Model.Targets {
		if t.Classes != nil || !o.Calibrated() || len(labelled) < leastJudged {
			continue
		}
		miss := func(row int) (size, predicted, halfWidths float64) {
			e, value := o.Unseen(row, j), o.Table.Y.At(row, j)
			size = math.Abs(t.Transform(value, o.Of(row)) - t.Transform(e.Value, o.Of(row)))
			return size, e.Value, 2 * size / (t.Transform(e.High, o.Of(row)) - t.Transform(e.Low, o.Of(row)))
		}
		sizes := map[int][]float64{} // by predictor
		for _, row := range dataset.Subset(labelled, judged, 0) {
			size, _, _ := miss(row)
			k := o.Model.predictorOf(o.Table.Samples[row].Element)
			sizes[k] = append(sizes[k], size)
		}
		usual := make([]float64, len(o.Model.Predictors))
		for k, own := range sizes {
			slices.Sort(own)
			usual[k] = own[len(own)*9/10]
		}
		for _, row := range labelled {
			size, predicted, halfWidths := miss(row)
			if times := min(halfWidths, size/usual[o.Model.predictorOf(o.Table.Samples[row].Element)]); times > leastSurprise {
				all = append(all, Surprise{row, j, predicted, times})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Surprise) int { return cmp.Compare(b.Times, a.Times) })
	return all
}

// CopiesInTest counts the test samples that have a training sample's basis
// coordinates, among those that pictures draw.
func (o *Outcome) CopiesInTest() (copies, tests int) {
	z, tolerance := o.Placement.Z, 1e-6
	if z.RawMatrix().Cols == 1 { // where chance alone brings samples that close
		tolerance = 1e-10
	}
	var train, test [][]float64
	scale := 0.0
	for row, index := range o.Placement.Shown {
		switch o.Table.Samples[index].Split {
		case sample.Train:
			train, scale = append(train, z.RawRowView(row)), max(scale, math.Abs(z.At(row, 0)))
		case sample.Test:
			test = append(test, z.RawRowView(row))
		default:
		}
	}
	reach := tolerance * scale
	slices.SortFunc(train, func(a, b []float64) int { return cmp.Compare(a[0], b[0]) })
	for _, point := range test {
		i, _ := slices.BinarySearchFunc(train, point[0]-reach, func(a []float64, x float64) int { return cmp.Compare(a[0], x) })
		for ; i < len(train) && train[i][0] <= point[0]+reach; i++ {
			if floats.Distance(train[i], point, math.Inf(1)) <= reach {
				copies++
				break
			}
		}
	}
	return copies, len(test)
}
