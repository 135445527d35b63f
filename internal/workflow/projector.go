package workflow

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/npy"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/features"
	"soapmap/internal/fit"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/localglobal"
	"soapmap/internal/store"
)

// projector places structures on a saved map as they are read.
type projector struct {
	*Env
	saved     *store.Map
	config    *config.Config // the model's, with the new input
	extractor *features.Extractor
	input     *dataset.Input
}

// projected holds a batch of samples on a saved map, a row each.
type projected struct {
	structures []*atoms.Structure
	first      int             // the number of structures[0] in the input
	samples    []sample.Sample // Structure counts from first
	outputs    *mat.Dense      // components, then predictions in the user's units
	y          *mat.Dense      // nil without targets
	novelty    []float64
}

func (e *Env) newProjector(model string, files, sets []string, table string) (*projector, error) {
	saved, err := readModel(model)
	if err != nil {
		return nil, err
	}
	p := &projector{Env: e, saved: saved}
	if p.config, err = modelConfig(saved, files, sets, table); err != nil {
		return nil, err
	}
	if p.input, err = e.openInput(p.config.Input); err != nil {
		return nil, err
	}
	var species []atoms.Element
	if saved.Recipe.SOAP != nil {
		species = saved.Recipe.SOAP.Species
	}
	p.input.Accept = dataset.Acceptor(species, p.config.SOAP.Centers, "those that the model knows")
	if p.config.Kernel.Type == config.Precomputed {
		if err := p.loadKernel(); err != nil {
			return nil, err
		}
	}
	if p.extractor, err = newExtractor(saved.Recipe, p.config); err != nil {
		return nil, err
	}
	return p, saved.CheckSizes(model, p.extractor.Width(), len(p.config.Targets))
}

func (p *projector) loadKernel() error {
	path, n := p.config.Kernel.File, p.saved.Recipe.File.Columns
	values, err := npy.ReadMatrix(path)
	if err != nil {
		return err
	}
	if _, columns := values.Dims(); columns != n && columns != n+1 {
		return fault.Input("%s: has %d columns; it needs one for each of the fit's %d samples, and for novelty a last one "+
			"with each row's kernel with itself", path, columns, n)
	}
	table := kernels.NewTable(values, n)
	p.saved.Model.Embedding.Kernel.Table, p.saved.Novelty.Embedding.Kernel.Table = table, table
	return nil
}

// each hands on the input in batches. From a pipe, a batch ends whenever no
// further frame has arrived. The frames before a bad one are handed on too.
func (p *projector) each(visit func(*projected) error) error {
	type arrival struct {
		structure *atoms.Structure
		err       error
	}
	const readAhead = 8
	arrivals, stop := make(chan arrival, readAhead), make(chan struct{})
	defer close(stop)
	go func() {
		defer close(arrivals)
		for s, err := range p.input.Structures() {
			select {
			case arrivals <- arrival{s, err}:
			case <-stop:
				return
			}
		}
	}()

	shape := p.saved.Shape
	if p.saved.Partition != nil { // whose structures must stay whole
		shape = features.Shape{Additive: true}
	}
	batcher := features.Batcher{Extractor: p.extractor, Shape: shape, Visit: func(batch *kernels.Samples, items []features.Item) error {
		placed, err := p.place(batch, items)
		if err != nil {
			return err
		}
		return visit(placed)
	}}
	stage, live, place := p.Progress.Stage("project", 0), !p.input.Repeatable(), features.Place{}
	for next := range arrivals {
		if next.err != nil {
			if err := batcher.Flush(); err != nil {
				return err
			}
			return next.err
		}
		centres := dataset.Centres(next.structure, p.config.SOAP.Centers)
		err := batcher.Add(features.Item{Structure: next.structure, Atoms: centres, Place: place})
		if err == nil && live && len(arrivals) == 0 {
			err = batcher.Flush()
		}
		if err != nil {
			return err
		}
		place = place.After(next.structure.Len(), len(centres))
		stage.Add(1)
	}
	if err := p.extractor.CheckEnd(place); err != nil {
		return err
	}
	if err := batcher.Flush(); err != nil {
		return err
	}
	stage.Done()
	for _, warning := range p.input.TableWarnings() {
		p.warn("%s", warning)
	}
	return nil
}

func (p *projector) place(batch *kernels.Samples, items []features.Item) (placed *projected, err error) {
	placed = &projected{first: items[0].Structures}
	for i, item := range items {
		placed.structures = append(placed.structures, item.Structure)
		sites := []int{-1}
		if p.saved.Shape.Atoms {
			sites = item.Atoms
		}
		for _, atom := range sites {
			placed.samples = append(placed.samples, sample.Sample{Structure: i, Atom: atom, Split: sample.Projected})
		}
	}
	placed.y = p.knownValues(batch, items, placed.samples)
	if p.saved.Partition != nil {
		batch = batch.Sites()
	}
	if placed.novelty, err = p.saved.Novelty.Of(batch); err != nil {
		return nil, err
	}
	placed.outputs = p.saved.Model.Apply(batch)
	if err := kpcovr.CheckFinite(placed.outputs); err != nil {
		return nil, err
	}
	_, predicted := p.saved.Model.Split(placed.outputs)
	fit.ToUserUnits(predicted, fitTargets(p.config.Targets))
	return placed, nil
}

// knownValues returns the targets that the samples come with or, on a
// local-from-global map, their contributions.
func (p *projector) knownValues(batch *kernels.Samples, items []features.Item, samples []sample.Sample) *mat.Dense {
	targets := p.config.Targets
	if len(targets) == 0 {
		return nil
	}
	y := mat.NewDense(len(samples), len(targets), nil)
	for i, s := range samples {
		for j, target := range targets {
			y.Set(i, j, dataset.KnownValue(items[s.Structure].Structure, s.Atom, items[s.Structure].Atoms, target, p.config.Samples))
		}
	}
	if p.saved.Partition == nil {
		return y
	}
	merged := kernels.Structures(mat.DenseCopyOf(batch.X), batch.Starts, true, structureShape(p.config).Merge)
	contributions, _ := localglobal.Partition(p.saved.Partition, merged)
	for column, j := range p.saved.Partitioned {
		fit.ToUserUnits(contributions.Slice(0, len(samples), column, column+1).(*mat.Dense), fitTargets(targets[j:j+1]))
		y.SetCol(j, mat.Col(nil, column, contributions))
	}
	return y
}
