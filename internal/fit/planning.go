package fit

import (
	"slices"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/features"
	"soapmap/internal/fit/plan"
	"soapmap/internal/localglobal"
)

// Plan picks the routes: that of the map, then that of its structure model.
// A sharded fit is streamed.
func (j *Job) Plan(sharded bool) (*plan.Plan, error) { return j.plan(j.Config, j.Extractor, sharded) }

func (j *Job) plan(c *config.Config, extractor *features.Extractor, sharded bool) (*plan.Plan, error) {
	request := plan.Request{Limit: j.Memory, Subsample: c.Model.Subsample.Value, MustStream: sharded}
	if c.Model.UsesKernel() {
		request.Active, request.MaySparse = max(0, int(c.Model.Active)), c.Model.Active == config.ActiveAuto
	}
	if sharded && !c.IsLinear() && c.Model.Active == config.ActiveNone {
		return nil, fault.Input("a full kernel cannot be split into shards; set model.active to a number")
	}
	shapes := []plan.Shape{j.planShape("The map", c, extractor, j.Data.Table, features.ShapeOf(c))}
	if j.Data.Structures != nil {
		shapes = append(shapes, j.planShape("The structure model", c, extractor, j.Data.Structures, localglobal.Shape(c)))
	} else if mayFitByElement(c) {
		for _, indices := range byElement(j.Data.Table, j.Data.Table.In(sample.Train)) {
			shapes[0].Elements = append(shapes[0].Elements, len(indices))
		}
	}
	return plan.Make(shapes, request)
}

// mayFitByElement reports whether a target of atoms gets a predictor for each
// element, if there are several. A baseline that is auto will then be of elements.
func mayFitByElement(c *config.Config) bool {
	return c.Samples.Level == config.Atom && predictorOf(c) == config.Ridge &&
		slices.ContainsFunc(c.Targets, func(t config.Target) bool { return t.Baseline != config.None && t.Type != config.Class })
}

func (j *Job) planShape(name string, c *config.Config, extractor *features.Extractor, table *dataset.Table, shape features.Shape) plan.Shape {
	source, width := j.source(table, shape), extractor.Width()
	if source.Extractor = extractor; c.SOAP.Select.Count > 0 && c.SOAP.Select.Count < extractor.ExportedWidth() && extractor.HasVectors() {
		width = c.SOAP.Select.Count
	}
	request := mapRequest(c)
	s := plan.Shape{
		Name: name, Samples: len(table.Samples), Train: table.Count(sample.Train),
		Width: width, BatchRows: extractor.BatchRows(), Outputs: c.Model.Components, Targets: len(table.Classes),
		Findings: c.Output.Writes("findings"),
		Pictures: slices.ContainsFunc([]string{"report", "figures", "chemiscope", "findings"}, c.Output.Writes),
		Linear:   c.IsLinear(), Tunes: request.tunes() || table == j.Data.Structures && structureRequest(c).tunes(),
	}
	if s.Rows, s.TrainRows = s.Samples, s.Train; shape.Additive {
		s.Rows, s.TrainRows = source.Rows(dataset.Range(0, s.Samples)), source.Rows(table.In(sample.Train))
	}
	for _, classes := range table.Classes {
		s.Outputs += max(1, len(classes))
	}
	// A structure in use also has its cell list, and its place in a batch. Every
	// structure has its entry and its signature, and an input too large to keep is read ahead.
	const activeAtomBytes, structureBytes, readAhead = 400, 250, 16 << 20
	atomCount, largest := 0, dataset.Entry{}
	for _, entry := range j.Data.Entries {
		if atomCount += entry.Atoms; entry.Atoms > largest.Atoms {
			largest = entry
		}
	}
	if shape.Additive || j.Data.Structures != nil {
		s.BatchRows += largest.Centres
	}
	if s.Input = int64(atomCount) * atomBytes; atomCount > j.KeptAtoms() {
		s.Input = min(s.Input, readAhead)
	}
	s.Input += int64(len(j.Data.Entries))*structureBytes + int64(largest.Atoms)*activeAtomBytes + extractor.Bytes()
	if table == j.Data.Table {
		s.Input += source.HeldBytes(width, j.Memory)
	}
	return s
}

// routeChoices are what a route fixes in the config.
func routeChoices(route plan.Route) config.Choices {
	choices := config.Choices{Subsample: config.Fixed(route.Subsample), Active: config.ActiveNone}
	if route.Active > 0 {
		choices.Active = config.Active(route.Active)
	}
	return choices
}
