package fit

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/features"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/localglobal"
	"soapmap/internal/target"
)

// Projector places structures on a saved map as they are read.
type Projector struct {
	*Saved
	Config    *config.Config // the model's, with the new input
	Extractor *features.Extractor
	Warn      func(format string, args ...any)

	// Tallies have the errors so far of the samples that come with values. Those of a
	// local-from-global map are its structure model's, one for each of Partitioned.
	Tallies []*target.Tally

	warned map[string]bool
}

// Projected holds a batch of samples on a saved map, a row each.
type Projected struct {
	Structures []*atoms.Structure
	First      int             // the number of Structures[0] in the input
	Samples    []sample.Sample // Structure counts from First
	Predictions
	// Y has the values that the samples come with or, on a local-from-global map,
	// their contributions. It is nil without targets.
	Y *mat.Dense
}

// Start readies the models, once Extractor is known to fit them.
func (p *Projector) Start() error {
	if err := p.Extractor.Load(true); err != nil {
		return err
	}
	p.warned = map[string]bool{}
	for j, t := range p.Judged().Targets {
		p.Tallies = append(p.Tallies, target.NewTally(t, p.Blinds[j]))
	}
	if p.Partition != nil {
		if err := p.Partition.Bind(p.Extractor); err != nil {
			return err
		}
	}
	return p.Model.Bind(p.Extractor)
}

// Each hands on an input in batches, and calls seen after each structure.
func (p *Projector) Each(in *dataset.Input, seen func(*atoms.Structure), visit func(*Projected) error) error {
	var species []atoms.Element
	if p.Recipe.SOAP != nil {
		species = p.Recipe.SOAP.Species
	}
	in.Accept = dataset.Acceptor(species, p.Config.SOAP.Centers, "those that the model knows")
	shape := p.Shape
	if p.Partition != nil { // whose structures must stay whole
		shape = features.Shape{Additive: true}
	}
	batcher := features.Batcher{Extractor: p.Extractor, Shape: shape, Visit: func(batch *kernels.Samples, items []features.Item) error {
		placed, err := p.place(batch, items)
		if err != nil {
			return err
		}
		return visit(placed)
	}}
	return batcher.Stream(in, seen)
}

func (p *Projector) place(batch *kernels.Samples, items []features.Item) (*Projected, error) {
	placed := &Projected{First: items[0].Structures}
	var compositions []target.Composition
	for i, item := range items {
		if placed.Structures = append(placed.Structures, item.Structure); !p.Shape.Atoms {
			placed.Samples = append(placed.Samples, sample.Sample{Structure: i, Atom: -1, Split: sample.Projected})
			compositions = append(compositions, dataset.CompositionOf(item.Structure, item.Atoms))
			continue
		}
		for _, atom := range item.Atoms {
			element := item.Structure.Elements[atom]
			placed.Samples = append(placed.Samples, sample.Sample{Structure: i, Atom: int32(atom), Split: sample.Projected, Element: element})
			compositions = append(compositions, target.OfAtom(element))
		}
	}
	element := func(i int) atoms.Element { return placed.Samples[i].Element }
	if placed.Y = p.knownValues(items, placed.Samples, p.Config.Targets, p.Model.Targets); p.Partition != nil {
		p.partition(batch, items, placed.Y, element)
		batch = batch.Sites()
	}
	onMap := p.Model.Place(batch, element)
	placed.Predictions = Predictions{p.Model, onMap.Outputs, onMap.Novelty, func(row int) target.Composition { return compositions[row] }}
	if p.Partition == nil {
		p.judge(placed.Predictions, placed.Y, func(row int) *atoms.Structure { return placed.Structures[placed.Samples[row].Structure] })
	}
	return placed, kpcovr.CheckFinite(onMap.Outputs)
}

func (p *Projector) knownValues(items []features.Item, samples []sample.Sample, settings []config.Target, targets target.Set) *mat.Dense {
	if len(targets) == 0 {
		return nil
	}
	y := mat.NewDense(len(samples), len(targets), nil)
	for j, t := range targets {
		var classes []string
		if t.Classes != nil {
			classes = t.Classes.Names
		}
		for i, s := range samples {
			y.Set(i, j, dataset.KnownValue(items[s.Structure].Structure, int(s.Atom), items[s.Structure].Atoms, settings[j], classes, p.Config.Samples))
		}
	}
	return y
}

// partition writes the atoms' contributions into y, and judges the structure model.
func (p *Projector) partition(batch *kernels.Samples, items []features.Item, y *mat.Dense, element func(int) atoms.Element) {
	merged := kernels.Structures(mat.DenseCopyOf(batch.X), batch.Starts, true, localglobal.Shape(p.Config).Merge)
	shares := localglobal.Partition(p.Partition.Predictors[0].Model, p.Partition.Targets, merged, element)
	for column, j := range p.Partitioned {
		y.SetCol(j, mat.Col(nil, column, shares.Contributions))
	}
	structures := make([]sample.Sample, len(items))
	for i := range structures {
		structures[i] = sample.Sample{Structure: i, Atom: -1}
	}
	of := func(i int) target.Composition { return dataset.CompositionOf(items[i].Structure, items[i].Atoms) }
	known := p.knownValues(items, structures, pick(p.Config.Targets, p.Partitioned), p.Partition.Targets)
	p.judge(Predictions{p.Partition, shares.Outputs, shares.Novelty, of}, known, func(i int) *atoms.Structure { return items[i].Structure })
}

// judge scores the predictions that can be checked, and warns of those that
// cannot be right.
func (p *Projector) judge(predictions Predictions, known *mat.Dense, structure func(row int) *atoms.Structure) {
	for j, t := range predictions.Model.Targets {
		for row := range predictions.Outputs.RawMatrix().Rows {
			if p.Config.Split.IsolatedAtoms == config.Exclude && p.Recipe.SOAP != nil && dataset.IsLoneAtom(structure(row)) {
				continue
			}
			of := predictions.Of(row)
			if value := known.At(row, j); !math.IsNaN(value) {
				p.score(p.Tallies[j], value, of, predictions.At(row, j), structure(row))
			}
			if doubt := p.doubt(t, of); doubt != "" && !p.warned[doubt] {
				p.warned[doubt] = true
				p.Warn("%s (%s), and perhaps others: %s", structure(row).Where(), structure(row).Formula(), doubt)
			}
		}
	}
}

func (p *Projector) score(tally *target.Tally, value float64, of target.Composition, predicted target.Estimate, s *atoms.Structure) {
	var element atoms.Element
	if p.Shape.Atoms && p.Partition == nil {
		element = of[0].Element
	}
	label := dataset.KnownLabel(s, p.LabelName)
	if tally.ByLabel[label] == nil && len(tally.ByLabel) == dataset.MostLabels { // so that memory stays constant
		label = ""
	}
	tally.Add(value, of, predicted, element, label)
}

func (p *Projector) doubt(t *target.Target, of target.Composition) string {
	switch baseline := t.Baseline(); {
	case baseline != nil && !baseline.Spans(of):
		return OutsideBaseline(t)
	case t.OnlySize > 1 && of.Centres() != t.OnlySize && t.Classes == nil && !t.IsTotal() && !p.Config.IsDivided(t.Name):
		return "its size is not the one that all training structures had, and " + t.Name + " was not fitted as a total; " +
			"if it is one, fit again with extensive: true"
	}
	return ""
}

// OutsideBaseline is the warning for a composition that a target's baseline does not span.
func OutsideBaseline(t *target.Target) string {
	return "its composition is no combination of the training ones, so the baseline of " + t.Name + ", and with it the prediction, is a guess"
}
