// Package localglobal maps atoms by a property that belongs to whole structures.
// A model with a linear or an additive kernel predicts a structure A as the mean
// of what it predicts for each centre alone,
//
//	ŷ(A) = (1/N) Σ_i ŷ(i),
//
// and ŷ(i) is that centre's contribution. The three steps are:
//
//  1. Structures: ridge regression of the structures' values.
//  2. Share: that model, applied to each centre.
//  3. Atoms: a map of the centres, with their contributions as its targets.
//
// Steps 1 and 3 are ordinary fits, which the caller solves by any route.
package localglobal

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/features"
	"soapmap/internal/target"
)

// Problem is a local-from-global map to be made.
type Problem struct {
	Config    *config.Config
	Data      *dataset.Dataset
	Extractor *features.Extractor
}

// Regression is a fit that one of the steps needs.
type Regression struct {
	Table   *dataset.Table
	Source  *features.Source
	Targets target.Set
}

// Shape returns what a sample of the structure model is: always a mean.
func Shape(c *config.Config) features.Shape {
	return features.Shape{Additive: !c.IsLinear(), Merge: !c.IsLinear() && c.Kernel.MergeCopies}
}

// Totals returns the partitioned targets as the structure model fits them. Under
// samples.pooling: sum each is a total, whose contributions add up to it.
func Totals(c *config.Config, data *dataset.Dataset) []config.Target {
	targets := data.TargetsOf(data.Structures, c)
	for j, t := range targets {
		if c.Samples.Pooling == config.Sum && !t.PerAtom && t.Type != config.Class {
			targets[j].Extensive = config.Fixed(true)
		}
	}
	return targets
}

// Check refuses what cannot be shared out.
func (p Problem) Check() error {
	for _, t := range Totals(p.Config, p.Data) {
		if !p.Extractor.HasVectors() {
			return fault.Input("%q belongs to whole structures, and a precomputed kernel cannot share it out among atoms; "+
				"set samples.level: structure", t.Name)
		}
		if t.Transform == config.Log && t.Extensive.Value {
			return fault.Input("the atoms' contributions cannot add up to %q if its logarithm is fitted; "+
				"drop transform: log, or set samples.pooling: mean", t.Name)
		}
	}
	return nil
}

func (p Problem) source(table *dataset.Table, shape features.Shape) *features.Source {
	return &features.Source{Extractor: p.Extractor, Shape: shape, Catalogue: p.Data.Catalogue, Samples: table.Samples}
}

// Structures is step 1, on the table of structures or one of its folds.
func (p Problem) Structures(table *dataset.Table) Regression {
	return Regression{Table: table, Source: p.source(table, Shape(p.Config)), Targets: table.NewTargets(Totals(p.Config, p.Data))}
}

// Atoms is step 3. Each atom keeps its structure's side of the split, and a
// partitioned target its fitted steps, so that the map shows the excess.
// contributions has a row for each of the data's Centres.
func (p Problem) Atoms(structureTargets target.Set, contributions *mat.Dense) Regression {
	table, centre := *p.Data.Table, 0
	table.Y = mat.DenseCopyOf(table.Y)
	for i, s := range table.Samples {
		for p.Data.Centres[centre].Structure != s.Structure || p.Data.Centres[centre].Atom != s.Atom {
			centre++
		}
		for column, j := range p.Data.Partitioned {
			table.Y.Set(i, j, contributions.At(centre, column))
		}
	}
	targets := table.NewTargets(p.Config.Targets)
	for column, j := range p.Data.Partitioned {
		targets[j] = structureTargets[column].OfAtoms()
	}
	return Regression{Table: &table, Source: p.source(&table, features.ShapeOf(p.Config)), Targets: targets}
}
