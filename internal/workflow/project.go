package workflow

import (
	"fmt"
	"io"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/outdir"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/fit"
	"soapmap/internal/report"
)

// Projection asks for structures to be placed on a saved map.
type Projection struct {
	Model       string
	Files, Sets []string
	Table       string
	ToFolder    bool // write to output.dir, not rows to standard output
}

// Project places new structures on a saved map and predicts their properties.
func (e *Env) Project(request Projection) error {
	p, err := e.newProjector(request.Model, request.Files, request.Sets, request.Table)
	if err != nil {
		return err
	}
	defer p.extractor.Close()
	if request.ToFolder {
		return p.projectToFolder()
	}
	_, err = p.stream(e.Progress.Beside(e.Stdout), func(*projected) {})
	return err
}

// stream writes the rows of map.csv batch by batch, and returns their number.
func (p *projector) stream(w io.Writer, seen func(*projected)) (rows int, err error) {
	write := report.WriteMap
	err = p.each(func(batch *projected) error {
		r, err := p.result(batch)
		if err != nil {
			return err
		}
		if err := write(w, r); err != nil {
			return err
		}
		write, rows = report.WriteMapRows, rows+len(batch.samples)
		seen(batch)
		return nil
	})
	return rows, err
}

func (p *projector) result(batch *projected) (*report.Result, error) {
	coordinates, predicted := p.saved.Model.Split(batch.outputs)
	r := &report.Result{
		Method: p.config.Model.Method, Version: p.Version, Config: p.saved.Config, Cutoff: p.config.SOAP.Cutoff,
		LocalFromGlobal: p.saved.Partition != nil,
		Samples:         batch.samples, Map: coordinates, Targets: reportTargets(p.config.Targets, batch.y, predicted),
		Novelty: batch.novelty, Shown: fit.Range(0, len(batch.samples)),
		EachStructure: func(visit func(int, *atoms.Structure) error) error {
			for i, s := range batch.structures {
				if err := visit(i, s); err != nil {
					return err
				}
			}
			return nil
		},
	}
	for _, s := range batch.structures {
		r.Origins = append(r.Origins, sample.Origin{File: s.File, Frame: s.Frame})
	}
	var err error
	r.Annotations, err = annotations(p.config, r.Samples, r.EachStructure)
	return r, err
}

func (p *projector) projectToFolder() error {
	wanted := p.config.Output
	names := slices.DeleteFunc(outputNames(p.config), func(name string) bool {
		return name == configFile || name == metricsFile || name == modelFile || name == structuresFile
	})
	if err := outdir.Check(wanted.Dir, append(names, mapFile)...); err != nil {
		return err
	}
	out, err := p.beginOutput(wanted.Dir, "project")
	if err != nil {
		return err
	}
	defer out.Abort()
	drawn, rows := &thinned{every: 1}, 0
	if err := out.Write(mapFile, func(w io.Writer) (err error) {
		rows, err = p.stream(w, drawn.add)
		return err
	}); err != nil {
		return err
	}

	if drawn.every > 1 {
		p.warn("%s has all %s; the other files show one structure in %d", mapFile, counted(rows, "sample"), drawn.every)
	}
	r, err := p.result(drawn.joined())
	if err != nil {
		return err
	}
	r.Shown, r.Warnings, r.Metrics = fit.Shown(len(r.Samples), 0), p.warnings, report.Metrics{Method: r.Method, NUnlabelled: rows}
	coordinates, predicted := p.saved.Model.Split(p.saved.Reference.Outputs)
	r.Reference = &report.Reference{Map: coordinates, Targets: reportTargets(p.config.Targets, p.saved.Reference.Y, predicted)}
	out.startPictures(wanted, r)
	if wanted.Writes("xyz") {
		out.startResult(xyzFile, report.WriteXYZ, r)
	}
	if err := out.tasks.Wait(); err != nil {
		return err
	}
	if err := out.Commit(); err != nil {
		return err
	}
	return p.summarise(fmt.Sprintf("Projected %s\n%s", counted(rows, p.config.Samples.Level), whereResults(wanted.Dir, wanted.Writes("report"))))
}
