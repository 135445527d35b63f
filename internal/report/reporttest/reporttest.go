// Package reporttest makes up Results for the tests of the writers.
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

// Shape says what a made-up Result holds.
type Shape struct {
	Structures, Components, Targets int
	// Atoms makes an atom map, of the first two of each structure's three atoms.
	Atoms bool
}

// Structure returns the structure at an index of every made-up Result.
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

// New returns a seeded KPCovR Result at α = 0.5, with a sweep if it has targets and a map.
func New(shape Shape) *report.Result {
	r := &report.Result{Method: "kpcovr", Version: "test", Config: "input: {files: [water.xyz]}\n", Cutoff: 3.5}
	for i := range shape.Structures {
		r.Origins = append(r.Origins, sample.Origin{File: "water.xyz", Frame: i})
		split := sample.Split(i % 2)
		if shape.Atoms {
			r.Samples = append(r.Samples, sample.Sample{Structure: i, Atom: 0, Split: split}, sample.Sample{Structure: i, Atom: 1, Split: split})
		} else {
			r.Samples = append(r.Samples, sample.Sample{Structure: i, Atom: -1, Split: split})
		}
	}
	r.EachStructure = func(visit func(int, *atoms.Structure) error) error {
		for i := range shape.Structures {
			if err := visit(i, Structure(i)); err != nil {
				return err
			}
		}
		return nil
	}
	n, chance := len(r.Samples), rand.New(rand.NewPCG(1, 2))
	kinds := make([]string, n)
	for i := range n {
		r.Shown, kinds[i] = append(r.Shown, i), []string{"sp", "sp2", "sp3"}[chance.IntN(3)]
	}
	r.Annotations = []report.Column{{Name: "kind", Labels: kinds}}
	if shape.Components > 0 {
		r.Map = mat.NewDense(n, shape.Components, nil)
		r.Map.Apply(func(int, int, float64) float64 { return chance.NormFloat64() }, r.Map)
	}
	r.Metrics = report.Metrics{NTrain: n / 2, NTest: n - n/2, Alpha: new(0.5), Gamma: new(0.1), Targets: map[string]report.TargetErrors{}}
	for t := range shape.Targets {
		addTarget(r, t, chance)
	}
	if shape.Targets > 0 && shape.Components > 0 {
		addSweeps(r)
	}
	return r
}

// addTarget adds one that follows a component: the first target the last component, and so on back.
func addTarget(r *report.Result, t int, chance *rand.Rand) {
	target := report.Target{Name: "y" + strconv.Itoa(t+1), Unit: "eV"}
	for i := range r.Samples {
		predicted := chance.NormFloat64()
		if k := r.Components(); k > 0 {
			predicted = r.Map.At(i, k-1-t%k)
		}
		target.Predicted = append(target.Predicted, predicted-150)
		target.Values = append(target.Values, predicted-150+0.1*chance.NormFloat64())
	}
	r.Targets = append(r.Targets, target)
	r.Metrics.Targets[target.Name] = report.TargetErrors{RMSE: 0.1, MAE: 0.08, R2: new(0.99), Spread: 1}
}

func addSweeps(r *report.Result) {
	losses := func(regr, proj float64) report.Losses {
		l := report.Losses{Regr: &regr, Proj: &proj, TargetRegr: map[string]float64{}}
		for t, target := range r.Targets {
			l.TargetRegr[target.Name] = regr / float64(t+2)
		}
		return l
	}
	predicted := mat.NewDense(len(r.Samples), len(r.Targets), nil)
	for t, target := range r.Targets {
		predicted.SetCol(t, target.Predicted)
	}
	for step := range 21 {
		alpha := float64(step) / 20
		var moved mat.Dense
		moved.Apply(func(_, k int, x float64) float64 { return x * math.Pow(2*alpha, float64(k)) }, r.Map)
		r.Sweep = append(r.Sweep, report.SweepFit{Alpha: alpha, Map: &moved, Predicted: predicted})
		r.Metrics.AlphaSweep = append(r.Metrics.AlphaSweep, report.AlphaLoss{Alpha: alpha, Losses: losses(0.01+math.Pow(alpha, 4), 0.3+0.6*math.Exp(-5*alpha))})
	}
	for k := 1; k <= r.Components(); k++ {
		r.Metrics.ComponentSweep = append(r.Metrics.ComponentSweep, report.ComponentLoss{Components: k, Losses: losses(0.2/float64(k), 0.8/float64(k))})
	}
}

// Awkward returns Results that strain a writer, by name.
func Awkward() map[string]*report.Result {
	const markup = `</script><img src=x>=1+1 & "α" 温度 😀 ../a`
	changed := func(change func(r *report.Result)) *report.Result {
		r := New(Shape{Structures: 12, Components: 3, Targets: 2})
		change(r)
		return r
	}
	return map[string]*report.Result{
		"no target":     New(Shape{Structures: 12, Components: 2}),
		"no map":        New(Shape{Structures: 12, Targets: 1}),
		"one component": New(Shape{Structures: 12, Components: 1, Targets: 1}),
		"one sample":    New(Shape{Structures: 1, Components: 2, Targets: 1}),
		"atoms":         New(Shape{Structures: 12, Components: 2, Targets: 1, Atoms: true}),
		"flat map":      changed(func(r *report.Result) { r.Map.Zero() }),
		"huge values":   changed(func(r *report.Result) { r.Targets[0].Values[1], r.Targets[0].Predicted[3] = 1e200, math.Inf(1) }),
		"markup": changed(func(r *report.Result) {
			r.Targets[0].Name, r.Annotations[0].Name, r.Annotations[0].Labels[0], r.Origins[0].File = markup, markup, markup, markup
			r.Config, r.Warnings = markup, []string{markup}
		}),
		"projected": changed(func(r *report.Result) {
			old := New(Shape{Structures: 40, Components: 3, Targets: 2})
			r.Reference, r.Novelty = &report.Reference{Map: old.Map, Targets: old.Targets}, mat.Col(nil, 0, r.Map)
			r.Sweep, r.Metrics = nil, report.Metrics{}
			for i := range r.Samples {
				r.Samples[i].Split, r.Targets[0].Values[i], r.Targets[1].Values[i] = sample.Projected, math.NaN(), math.NaN()
			}
		}),
	}
}
