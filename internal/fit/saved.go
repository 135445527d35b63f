package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/features"
	"soapmap/internal/kernels"
	"soapmap/internal/target"
)

// referenceSamples bounds the samples that a saved map keeps to draw new ones on.
const referenceSamples = 20_000

// Saved is all that it takes to place new samples on a map.
type Saved struct {
	Recipe features.Recipe
	Shape  features.Shape
	Model  *Model

	// Partition is the structure model of a local-from-global map, and
	// Partitioned lists the targets that it predicts.
	Partition   *Model
	Partitioned []int

	// Blinds and LabelName serve to judge new samples that come with values. Each
	// target of Judged has a blind model, which may be nil.
	Blinds    []*target.Blind
	LabelName string

	Reference Reference
	Seen      Seen
}

// Judged returns the model that predicts the user's own values.
func (s *Saved) Judged() *Model {
	if s.Partition != nil {
		return s.Partition
	}
	return s.Model
}

// Reference is a bounded subset of a map's own samples, to draw new ones on.
type Reference struct {
	Outputs *mat.Dense // components, then a prediction for each target, in the user's units
	Y       *mat.Dense // nil without targets
	// Excess has for each target that of the value, and then that of the
	// prediction. It is nil if no target has one.
	Excess *mat.Dense
}

// Saved returns the saved map of a run.
func (r *Result) Saved() *Saved {
	saved := &Saved{Recipe: r.Recipe, Shape: features.ShapeOf(r.Config), Model: r.Map.Model, Reference: r.Map.reference(r.Config.Split.Seed)}
	saved.Blinds, saved.LabelName = r.Blinds(r.Fitted()), r.Data.Labels.Name
	if saved.Seen = r.seen(); r.Structures != nil {
		saved.Partition, saved.Partitioned = r.Structures.Model, r.Data.Partitioned
	}
	return saved
}

func (o *Outcome) reference(seed uint64) (reference Reference) {
	rows := slices.DeleteFunc(slices.Clone(o.Placement.Shown), func(i int) bool { return o.Table.Samples[i].Split == sample.Excluded })
	rows = dataset.Subset(rows, referenceSamples, seed)
	k, targets := o.Model.Components(), o.Model.Targets
	reference.Outputs = mat.NewDense(len(rows), k+len(targets), nil)
	kernels.EachRow(reference.Outputs, func(i int, row []float64) {
		copy(row[:k], o.Outputs.RawRowView(rows[i]))
		for j := range targets {
			row[k+j] = o.Estimate(rows[i], j).Value
		}
	})
	if len(targets) > 0 {
		reference.Y = kernels.SelectRows(o.Table.Y, rows)
	}
	for j, t := range targets {
		if !t.HasExcess() {
			continue
		}
		if reference.Excess == nil {
			reference.Excess = mat.NewDense(len(rows), 2*len(targets), slices.Repeat([]float64{math.NaN()}, 2*len(rows)*len(targets)))
		}
		for i, row := range rows {
			reference.Excess.Set(i, 2*j, t.Transform(reference.Y.At(i, j), o.Of(row)))
			reference.Excess.Set(i, 2*j+1, t.Transform(reference.Outputs.At(i, k+j), o.Of(row)))
		}
	}
	return reference
}
