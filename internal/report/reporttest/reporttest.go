// Package reporttest makes up Frames for the tests of the writers.
package reporttest

import (
	"math"
	"math/rand/v2"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
)

// Shape says what a made-up Frame holds.
type Shape struct {
	Structures, Components, Targets int
	// Atoms makes an atom map, of the first two of each structure's three atoms.
	Atoms bool
}

// Structure returns the structure at an index of every made-up Frame.
func Structure(index int) *atoms.Structure {
	side := 3 + float64(index%5)
	return &atoms.Structure{
		Elements:       []atoms.Element{8, 1, 1},
		Positions:      []atoms.Vec{{0, 0, 0}, {0.96, 0, 0}, {-0.24, 0.93, 0}},
		Cell:           atoms.Cell{Vectors: [3]atoms.Vec{{side, 0, 0}, {1, side, 0}, {0, 0, side}}, Periodic: [3]bool{true, true, true}},
		Properties:     []atoms.Property{{Name: "id", Value: int64(index)}},
		AtomProperties: []atoms.AtomProperty{{Name: "q", Width: 1, Values: []float64{-0.8, 0.4, 0.4}}},
	}
}

// Frame returns a seeded KPCovR Frame at α = 0.5, with a sweep if it has targets and a map.
func Frame(shape Shape) *report.Frame {
	f := &report.Frame{Method: "kpcovr", Version: "test", Config: "input: {files: [water.xyz]}\n", Cutoff: 3.5}
	for i := range shape.Structures {
		f.Origins = append(f.Origins, sample.Origin{File: "water.xyz", Frame: i})
		split := sample.Split(i % 2)
		if shape.Atoms {
			f.Samples = append(f.Samples, sample.Sample{Structure: i, Atom: 0, Split: split}, sample.Sample{Structure: i, Atom: 1, Split: split})
		} else {
			f.Samples = append(f.Samples, sample.Sample{Structure: i, Atom: -1, Split: split})
		}
	}
	f.EachStructure = func(visit func(int, *atoms.Structure) error) error {
		for i := range shape.Structures {
			if err := visit(i, Structure(i)); err != nil {
				return err
			}
		}
		return nil
	}
	n, chance := len(f.Samples), rand.New(rand.NewPCG(1, 2))
	kinds := make([]string, n)
	for i := range n {
		f.Shown, kinds[i] = append(f.Shown, i), []string{"sp", "sp2", "sp3"}[chance.IntN(3)]
	}
	f.Add(report.Column{Role: report.Annotation, Name: "kind", Values: report.Texts(kinds)})
	if shape.Components > 0 {
		coordinates := mat.NewDense(n, shape.Components, nil)
		coordinates.Apply(func(int, int, float64) float64 { return chance.NormFloat64() }, coordinates)
		f.Add(report.Axes(coordinates)...)
	}
	f.Metrics = report.Metrics{NTrain: n / 2, NTest: n - n/2, Alpha: new(0.5), Gamma: new(0.1), Targets: map[string]report.TargetErrors{}}
	for t := range shape.Targets {
		addTarget(f, t, chance)
	}
	if shape.Targets > 0 && shape.Components > 0 {
		addSweeps(f)
	}
	return f
}

// addTarget adds one that follows a component: the first target the last component, and so on back.
func addTarget(f *report.Frame, t int, chance *rand.Rand) {
	name, axes := "y"+strconv.Itoa(t+1), f.Columns.Of(report.Axis)
	var values, predictions []float64
	for i := range f.Samples {
		predicted := chance.NormFloat64()
		if k := len(axes); k > 0 {
			predicted = axes[k-1-t%k].Number(i)
		}
		predictions, values = append(predictions, predicted-150), append(values, predicted-150+0.1*chance.NormFloat64())
	}
	f.Add(report.Column{Role: report.Value, Name: name, Unit: "eV", Values: report.Numbers(values)},
		report.Column{Role: report.Prediction, Name: name, Unit: "eV", Values: report.Numbers(predictions)})
	f.Metrics.Targets[name] = report.TargetErrors{RMSE: 0.1, MAE: 0.08, R2: new(0.99), Spread: 1}
}

func addSweeps(f *report.Frame) {
	losses := func(regr, proj float64) report.Losses {
		l := report.Losses{Regr: &regr, Proj: &proj, TargetRegr: map[string]float64{}}
		for t, target := range f.Columns.Of(report.Value) {
			l.TargetRegr[target.Name] = regr / float64(t+2)
		}
		return l
	}
	axes := f.Columns.Of(report.Axis)
	for step := range 21 {
		fit := report.SweepFit{Alpha: float64(step) / 20, Columns: f.Columns.Of(report.Prediction)}
		for k, axis := range axes {
			fit.Columns = append(fit.Columns, report.Column{Role: report.Axis, Name: axis.Name,
				Values: report.Computed(func(row int) float64 { return axis.Number(row) * math.Pow(2*fit.Alpha, float64(k)) })})
		}
		f.Sweep = append(f.Sweep, fit)
		f.Metrics.AlphaSweep = append(f.Metrics.AlphaSweep,
			report.AlphaLoss{Alpha: fit.Alpha, Losses: losses(0.01+math.Pow(fit.Alpha, 4), 0.3+0.6*math.Exp(-5*fit.Alpha))})
	}
	for k := 1; k <= len(axes); k++ {
		f.Metrics.ComponentSweep = append(f.Metrics.ComponentSweep, report.ComponentLoss{Components: k, Losses: losses(0.2/float64(k), 0.8/float64(k))})
	}
}
