package workflow

import (
	"io"
	"slices"

	"github.com/sourcegraph/conc/pool"

	"soapmap/internal/base/outdir"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/kernels"
	"soapmap/internal/report"
	"soapmap/internal/report/chemiscope"
	"soapmap/internal/report/figures"
	"soapmap/internal/report/html"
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

func (o *output) writeFigure(name string, data []byte) error {
	return o.writeBytes(figuresFolder+name, data)
}

// startPictures starts the files that are for people, as far as they are wanted.
func (o *output) startPictures(wanted config.Output, r *report.Result) {
	if wanted.Writes("figures") || wanted.Writes("animation") {
		o.tasks.Go(func() error { return figures.Write(r, wanted.Writes("animation"), o.writeFigure) })
	}
	if wanted.Writes("report") {
		o.startResult(reportFile, html.Write, r)
	}
	if wanted.Writes("chemiscope") {
		o.startResult(chemiscopeFile, chemiscope.Write, r)
	}
}

// publish writes a fit's files and prints its summary.
func (f *fitted) publish() error {
	r, err := f.result()
	if err != nil {
		return err
	}
	f.warnOfDoubts(r)
	r.Warnings = f.warnings
	if slices.ContainsFunc([]string{"report", "chemiscope", "figures", "animation"}, f.config.Output.Writes) {
		r.Sweep = f.sweep(r)
	}
	if len(f.config.Annotations) > 0 {
		stage := f.Progress.Stage("annotate", 0)
		if r.Annotations, err = annotations(f.config, r.Samples, r.EachStructure); err != nil {
			return err
		}
		stage.Done()
	}
	if err := f.write(r); err != nil {
		return err
	}
	return f.summarise(f.summary(r))
}

func (f *fitted) write(r *report.Result) error {
	stage, wanted := f.Progress.Stage("write", 0), f.config.Output
	out, err := f.beginOutput(wanted.Dir, "run")
	if err != nil {
		return err
	}
	defer out.Abort()
	out.startPictures(wanted, r)
	out.tasks.Go(func() error { return out.writeBytes(configFile, []byte(r.Config)) })
	if wanted.Writes("map") {
		out.startResult(mapFile, report.WriteMap, r)
		if r.Structures != nil {
			out.startResult(structuresFile, report.WriteStructures, r)
		}
	}
	if wanted.Writes("xyz") {
		out.startResult(xyzFile, report.WriteXYZ, r)
	}
	if wanted.Writes("model") {
		out.start(modelFile, f.savedMap(r).Write)
	}
	if err := out.tasks.Wait(); err != nil {
		return err
	}
	stage.Done()
	if wanted.Writes("metrics") { // last, as it holds the time of the others
		r.Metrics.Timings = f.Progress.Timings()
		if err := out.Write(metricsFile, func(w io.Writer) error { return report.WriteMetrics(w, r) }); err != nil {
			return err
		}
	}
	return out.Commit()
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
