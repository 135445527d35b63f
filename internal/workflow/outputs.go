package workflow

import (
	"io"

	"github.com/sourcegraph/conc/pool"

	"soapmap/internal/base/outdir"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/kernels"
	"soapmap/internal/report"
	"soapmap/internal/report/chemiscope"
	"soapmap/internal/report/figures"
	"soapmap/internal/report/html"
	"soapmap/internal/report/publish"
	"soapmap/internal/report/terminal"
	"soapmap/internal/store"
)

// The names of a run's files.
const (
	configFile     = "config.yaml"
	mapFile        = "map.csv"
	structuresFile = "structures.csv"
	metricsFile    = "metrics.json"
	modelFile      = "model.npz"
	reportFile     = "report.html"
	chemiscopeFile = "chemiscope.json.gz"
	xyzFile        = "annotated.xyz"
	figuresFolder  = "figures/"
)

// referenceSamples bounds the samples that a saved map keeps to draw new ones on.
const referenceSamples = 20_000

// outputFiles gives the file of each entry of output.write.
var outputFiles = map[string]string{
	"map": mapFile, "metrics": metricsFile, "model": modelFile, "report": reportFile, "chemiscope": chemiscopeFile, "xyz": xyzFile,
}

func outputNames(c *config.Config) []string {
	names := []string{configFile}
	for _, entry := range c.Output.Write {
		if name, ok := outputFiles[entry]; ok {
			names = append(names, name)
		}
	}
	if c.Output.Writes("map") && c.Samples.Level == config.Atom {
		names = append(names, structuresFile)
	}
	return names
}

// output is a set of files that are written side by side, and appear together.
type output struct {
	*outdir.Stage
	tasks *pool.ErrorPool
}

func (e *Env) beginOutput(dir, kind string) (*output, error) {
	stage, err := outdir.Begin(dir, kind)
	if err != nil {
		return nil, err
	}
	stage.Warn = e.Progress.Warn
	return &output{Stage: stage, tasks: pool.New().WithErrors().WithFirstError()}, nil
}

func (o *output) start(name string, write func(io.Writer) error) {
	o.tasks.Go(func() error { return o.Write(name, write) })
}

func (o *output) startResult(name string, write func(io.Writer, *report.Result) error, r *report.Result) {
	o.start(name, func(w io.Writer) error { return write(w, r) })
}

func (o *output) writeBytes(name string, data []byte) error {
	return o.Write(name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// publish writes a fit's files and prints its summary.
func (f *fitted) publish() error {
	r, err := f.result()
	if err != nil {
		return err
	}
	f.warnOfDoubts(r)
	r.Warnings = f.warnings
	if publish.NeedsSweep(f.config.Output.Write) {
		r.Sweep = f.sweep(r)
	}
	if len(f.config.Annotations) > 0 {
		stage := f.Progress.Stage("annotate", 0)
		if r.Annotations, err = annotations(f.config, r.Samples, r.EachStructure); err != nil {
			return err
		}
		stage.Done()
	}
	frame := r.Frame()
	frame.Sections = errorSections(frame)
	if err := f.write(frame, r); err != nil {
		return err
	}
	return f.summarise(terminal.Summary(frame) + "\n" + terminal.Where(f.config.Output.Dir, f.config.Output.Write))
}

func (f *fitted) write(frame *report.Frame, r *report.Result) error {
	out, err := publish.Begin(f.config.Output.Dir, outdir.Fit, f.Progress)
	if err != nil {
		return err
	}
	defer out.Abort()
	var model []publish.File
	if f.config.Output.Writes("model") {
		model = append(model, publish.File{Name: publish.ModelFile, Write: f.savedMap(r).Write})
	}
	return out.Frame(frame, f.config.Output.Write, model...)
}

func (f *fitted) savedMap(r *report.Result) *store.Map {
	saved := &store.Map{
		Program: f.Version, Config: r.Config, Recipe: f.extractor.Recipe, Shape: f.problem.Source.Shape,
		Model: f.outcome.Solution.Model, Novelty: f.outcome.Novelty,
	}
	if f.partition != nil {
		saved.Partition, saved.Partitioned = f.partition.model, f.partitioned
	}
	reference := dataset.Subset(r.Shown, referenceSamples, f.config.Split.Seed)
	saved.Reference.Outputs = kernels.SelectRows(f.outcome.Placement.Outputs, reference)
	if f.table.Y != nil {
		saved.Reference.Y = kernels.SelectRows(f.table.Y, reference)
	}
	return saved
}

// startPictures starts the files of a projection that are for people.
func (o *output) startPictures(wanted config.Output, r *report.Result) {
	if wanted.Writes("figures") || wanted.Writes("animation") {
		o.tasks.Go(func() error {
			return figures.Write(r.Frame(), false, figures.Output{Write: o.writeFigure, Warn: o.Warn})
		})
	}
	if wanted.Writes("report") {
		o.start(reportFile, func(w io.Writer) error { return html.Write(w, r.Frame()) })
	}
	if wanted.Writes("chemiscope") {
		o.start(chemiscopeFile, func(w io.Writer) error { return chemiscope.Write(w, r.Frame()) })
	}
}

func (o *output) writeFigure(name string, data []byte) error {
	return o.writeBytes(figuresFolder+name, data)
}
