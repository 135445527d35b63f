// Package publish chooses the files of a command by the names of output.write,
// and writes them side by side, so that they appear together or not at all.
package publish

import (
	"io"
	"slices"

	"github.com/sourcegraph/conc/pool"

	"soapmap/internal/base/outdir"
	"soapmap/internal/base/progress"
	"soapmap/internal/report"
	"soapmap/internal/report/figures"
)

// The files of a comparison.
const (
	CompareTable   = "compare.csv"
	CompareMetrics = "compare.json"
)

// File is a result that comes from elsewhere, such as the saved map.
type File struct {
	Name  string
	Write func(io.Writer) error
}

// Folder is a set of results in the making. Frame, Comparison and Files each
// complete it; Abort, which can be deferred, drops it unless it is complete.
type Folder struct {
	*outdir.Stage
	kind     string
	progress *progress.Reporter
	tasks    *pool.ErrorPool
}

// Begin starts the results of a kind of command, as outdir.Begin does.
func Begin(dir, kind string, reporter *progress.Reporter) (*Folder, error) {
	stage, err := outdir.Begin(dir, kind)
	if err != nil {
		return nil, err
	}
	stage.Warn = reporter.Warn
	return &Folder{stage, kind, reporter, pool.New().WithErrors().WithFirstError()}, nil
}

// Frame writes the wanted entries of output.write, and the further files.
func (o *Folder) Frame(f *report.Frame, wanted []string, further ...File) error {
	stage := o.progress.Stage("write", 0)
	if wantsFigures(wanted) {
		o.tasks.Go(func() error { return figures.Write(f, slices.Contains(wanted, "animation"), o.figures()) })
	}
	for _, output := range chosen(o.kind, wanted, f.Structures != nil) {
		o.start(File{output.file, func(w io.Writer) error { return output.write(f, w) }})
	}
	o.start(further...)
	if err := o.tasks.Wait(); err != nil {
		return err
	}
	stage.Done()
	if o.kind != outdir.Projection && slices.Contains(wanted, "metrics") {
		f.Metrics.Timings = o.progress.Timings()
		if err := o.Write(MetricsFile, f.WriteMetrics); err != nil {
			return err
		}
	}
	return o.Commit()
}

// Comparison writes the tables of c, and its figures if they are wanted.
func (o *Folder) Comparison(c *report.Comparison, wanted []string) error {
	if slices.Contains(wanted, "figures") {
		o.tasks.Go(func() error { return figures.Compare(c, o.figures()) })
	}
	return o.Files(File{CompareTable, c.WriteCSV}, File{CompareMetrics, c.WriteJSON})
}

// Files writes just these.
func (o *Folder) Files(files ...File) error {
	o.start(files...)
	if err := o.tasks.Wait(); err != nil {
		return err
	}
	return o.Commit()
}

func (o *Folder) start(files ...File) {
	for _, file := range files {
		o.tasks.Go(func() error { return o.Write(file.Name, file.Write) })
	}
}

func (o *Folder) figures() figures.Output {
	return figures.Output{Warn: o.progress.Warn, Write: func(name string, data []byte) error {
		return o.Write("figures/"+name, func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		})
	}}
}
