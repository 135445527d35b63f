package workflow

import (
	"slices"
	"strings"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/features"
	"soapmap/internal/fit/curate"
)

// openPool reads the structures to select from. Close the extractor after use.
func (e *Env) openPool(request Selection) (pool *curate.Pool, err error) {
	if slices.Contains(request.Files, "-") && slices.Contains(request.Known, "-") {
		return nil, fault.Input("standard input can hold the structures to pick from or the known ones, but not both")
	}
	open := e.plainPool
	if request.Method == ByNovelty {
		open = e.modelPool
	}
	pool, c, err := open(request)
	if err != nil {
		return nil, err
	}
	pool.Unique = request.Unique
	if pool.Known, err = e.openKnown(request, c); err != nil {
		pool.Extractor.Close()
	}
	return pool, err
}

// openKnown reads the files as the pool's are read, but all their frames.
func (e *Env) openKnown(request Selection, c *config.Config) (*dataset.Input, error) {
	if request.Known == nil {
		return nil, nil
	}
	if file := c.FeatureFile(); file != "" && request.Count > 0 {
		return nil, fault.Input("--known needs SOAP, as %s has no rows for those structures; remove them first with select --unique --known", file)
	}
	given, err := config.FromFlags(request.Known, nil, "", nil)
	if err != nil {
		return nil, err
	}
	settings := c.Input
	settings.Files, settings.Table, settings.Frames, settings.Features = given.Input.Files, given.Input.Table, "", ""
	return e.openInput(settings)
}

// takeLevel parts samples.level, which a model leaves open here, from the other
// settings. The level is "" if it is not set.
func takeLevel(sets []string) (level string, others []string, err error) {
	for _, set := range sets {
		value, isLevel := strings.CutPrefix(set, "samples.level=")
		switch {
		case !isLevel:
			others = append(others, set)
		case slices.Contains([]string{config.Atom, config.Structure, config.Automatic}, value):
			level = value
		default:
			return "", nil, fault.Input("--set %s: the level is atom, structure or auto", set)
		}
	}
	return level, others, nil
}

// asPool returns c for samples that have no targets and no split.
func asPool(c *config.Config, byAtom bool) *config.Config {
	c = c.Clone()
	c.Targets, c.Samples.Level, c.Split = nil, config.Structure, config.Split{Seed: c.Split.Seed, By: config.Structure, Group: config.None}
	if byAtom {
		c.Samples.Level = config.Atom
	}
	return c.WithoutFit()
}

func poolConfig(request Selection) (*config.Config, error) {
	if request.Model == "" {
		c, err := config.FromFlags(request.Files, nil, "", request.Sets)
		if err != nil {
			return nil, err
		}
		return asPool(c, c.Samples.Level == config.Atom), nil
	}
	level, sets, err := takeLevel(request.Sets)
	if err != nil {
		return nil, err
	}
	saved, err := readModel(request.Model)
	if err != nil {
		return nil, err
	}
	c, err := modelConfig(saved, request.Files, sets, "")
	if err != nil {
		return nil, err
	}
	c.Samples.Limit, c.SOAP.Select.Count = 0, 0
	return asPool(c, level == config.Atom), nil
}

// plainPool has features of its own, though a model may give their settings.
func (e *Env) plainPool(request Selection) (*curate.Pool, *config.Config, error) {
	c, err := poolConfig(request)
	if err != nil {
		return nil, nil, err
	}
	j, err := e.read(c)
	if err != nil {
		return nil, nil, err
	}
	if err = j.SearchFeatures(); err == nil && request.Count > 0 {
		err = j.PrepareFeatures(true)
	}
	if err != nil {
		j.Close()
		return nil, nil, err
	}
	return &curate.Pool{Source: j.Source(), Machine: j.Machine}, j.Config, nil
}

// modelPool has the features of a model, and its kind of sample unless atoms are asked for.
func (e *Env) modelPool(request Selection) (*curate.Pool, *config.Config, error) {
	level, sets, err := takeLevel(request.Sets)
	if err != nil {
		return nil, nil, err
	}
	p, err := e.openProjection(Projection{Model: request.Model, Files: request.Files, Sets: sets})
	if err != nil {
		return nil, nil, err
	}
	source := &features.Source{Extractor: p.Extractor, Shape: p.Shape}
	if level == config.Atom && !p.Shape.Atoms {
		source.Shape = features.Shape{Atoms: true}
	}
	c := asPool(p.Config, source.Shape.Atoms)
	c.Samples.Limit = 0
	switch {
	case level == config.Structure && p.Shape.Atoms:
		err = fault.Input("--set samples.level=structure: the model is a map of atoms, and has a novelty for those alone")
	case source.Shape != p.Shape && p.Recipe.SOAP == nil:
		err = fault.Input("--set samples.level=atom: the model was fitted on a file with a row for each structure, and none for its atoms")
	default:
		err = p.readPool(c, source)
	}
	if err != nil {
		p.Extractor.Close()
		return nil, nil, err
	}
	if p.Seen.Signatures == nil && p.Recipe.SOAP != nil && request.Known == nil {
		e.warn("the model does not list its structures, so they are told by their places on its map; to be sure that none is picked, give them with --known")
	}
	return &curate.Pool{Source: source, Machine: e.machine(), Model: p.Saved}, c, nil
}

func (p *projection) readPool(c *config.Config, into *features.Source) error {
	data, _, err := p.readData(p.input, c)
	if err != nil {
		return err
	}
	into.Catalogue, into.Samples = data.Catalogue, data.Table.Samples
	return p.Extractor.CheckRows(data.Catalogue)
}
