package workflow

import (
	"fmt"
	"io"

	"soapmap/internal/atoms"
	"soapmap/internal/base/outdir"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/inspect"
	"soapmap/internal/features"
	"soapmap/internal/fit"
	"soapmap/internal/report"
	"soapmap/internal/report/accuracy"
	"soapmap/internal/report/assemble"
	"soapmap/internal/report/publish"
	"soapmap/internal/report/reading"
	"soapmap/internal/report/style"
	"soapmap/internal/report/terminal"
	"soapmap/internal/store"
)

// Projection asks for structures to be placed on a saved map.
type Projection struct {
	Model       string
	Files, Sets []string
	Table       string
	ToFolder    bool // write to output.dir, not rows to standard output
}

// projection is a saved map with the input that is placed on it.
type projection struct {
	*Env
	*fit.Projector
	saved *store.Map
	input *dataset.Input
}

// Project places new structures on a saved map and predicts their properties.
func (e *Env) Project(request Projection) error {
	p, err := e.openProjection(request)
	if err != nil {
		return err
	}
	defer p.Extractor.Close()
	if request.ToFolder {
		return p.toFolder()
	}
	_, err = p.stream(e.Progress.Beside(e.Stdout), func(*fit.Projected) {})
	return err
}

// openProjection reads the model. Close the extractor after use.
func (e *Env) openProjection(request Projection) (*projection, error) {
	saved, err := readModel(request.Model)
	if err != nil {
		return nil, err
	}
	p := &projection{Env: e, Projector: &fit.Projector{Saved: saved.Saved, Warn: e.warn}, saved: saved}
	if p.Config, err = modelConfig(saved, request.Files, request.Sets, request.Table); err != nil {
		return nil, err
	}
	if p.input, err = e.openInput(p.Config.Input); err != nil {
		return nil, err
	}
	if p.Extractor, err = features.Open(saved.Recipe, p.Config); err != nil {
		return nil, err
	}
	if err = saved.CheckSizes(request.Model, p.Extractor.Width(), len(p.Config.Targets)); err == nil {
		err = p.Start()
	}
	if err != nil {
		p.Extractor.Close()
		return nil, err
	}
	return p, nil
}

// each hands on the input in batches.
func (p *projection) each(visit func(*fit.Projected) error) error {
	stage, warnings := p.Progress.Stage("project", 0), inspect.Warner{Warn: p.warn}
	err := p.Each(p.input, func(s *atoms.Structure) {
		warnings.Add(s)
		stage.Add(1)
	}, visit)
	if err != nil {
		return err
	}
	stage.Done()
	warnings.Done()
	for _, warning := range p.input.TableWarnings() {
		p.warn("%s", warning)
	}
	return nil
}

// stream writes the rows of map.csv batch by batch, and returns their number.
func (p *projection) stream(w io.Writer, seen func(*fit.Projected)) (rows int, err error) {
	write := (*report.Frame).WriteMap
	err = p.each(func(batch *fit.Projected) error {
		frame, err := p.frame(batch)
		if err != nil {
			return err
		}
		if err := write(frame, w); err != nil {
			return err
		}
		write, rows = (*report.Frame).WriteMapRows, rows+len(batch.Samples)
		seen(batch)
		return nil
	})
	return rows, err
}

func (p *projection) frame(batch *fit.Projected) (*report.Frame, error) {
	frame := assemble.Projection(p.Projector, batch)
	frame.Version, frame.Config = p.Version, p.saved.Config
	columns, err := annotations(p.Config, frame.Samples, frame.EachStructure)
	if err != nil {
		return nil, err
	}
	frame.Add(columns...)
	return frame, reading.AddGroups(frame, &p.saved.Regions)
}

func (p *projection) toFolder() error {
	wanted := p.Config.Output
	if err := checkResults(p.Config, outdir.Projection); err != nil {
		return err
	}
	out, err := publish.Begin(wanted.Dir, outdir.Projection, p.Progress)
	if err != nil {
		return err
	}
	defer out.Abort()
	drawn, rows := &fit.Thinned{}, 0
	if err := out.Write(publish.MapFile, func(w io.Writer) (err error) {
		rows, err = p.stream(w, drawn.Add)
		return err
	}); err != nil {
		return err
	}

	if drawn.Every() > 1 {
		p.warn("%s has all %s; the other files show one structure in %d", publish.MapFile, style.Counted(rows, "sample"), drawn.Every())
	}
	frame, err := p.frame(drawn.Joined())
	if err != nil {
		return err
	}
	frame.Reference, frame.Warnings = assemble.Reference(p.Projector), p.warnings
	frame.Metrics, frame.Sections = accuracy.Projected(p.Projector, rows)
	frame.Sections = append(frame.Sections, reading.Projected(frame)...)
	var metrics []publish.File
	if wanted.Writes("metrics") && frame.Metrics.NTest > 0 {
		metrics = append(metrics, publish.File{Name: publish.MetricsFile, Write: frame.WriteMetrics})
	}
	if err := out.Frame(frame, wanted.Write, metrics...); err != nil {
		return err
	}
	return p.summarise(fmt.Sprintf("Projected %s\n%s\n%s",
		style.Counted(rows, p.Config.Samples.Level), terminal.Sections(frame.Sections), terminal.Where(wanted.Dir, wanted.Write)))
}
