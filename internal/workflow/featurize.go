package workflow

import (
	"fmt"
	"io"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/memory"
	"soapmap/internal/base/outdir"
	"soapmap/internal/config"
	"soapmap/internal/report/assemble"
	"soapmap/internal/report/publish"
	"soapmap/internal/report/style"
	"soapmap/internal/report/terminal"
)

const featurizeKind = "featurize"

// The names of featurize's files.
const (
	featuresFile = "features.npy"
	labelsFile   = "features.csv"
	samplesFile  = "samples.csv"
)

// Featurize writes each sample's vector, neither centred nor scaled.
func (e *Env) Featurize(c *config.Config) error {
	if err := outdir.CheckFor(c.Output.Dir, featurizeKind, featuresFile, labelsFile, samplesFile); err != nil && !e.DryRun {
		return err
	}
	j, err := e.read(c.WithoutFit())
	if err != nil {
		return err
	}
	defer j.Close()
	if !j.Extractor.HasVectors() {
		return fault.Input("a precomputed kernel has no features to write; set another kernel.type")
	}
	samples := len(j.Data.Table.Samples)
	if e.DryRun {
		size := memory.Format(8 * int64(samples) * int64(j.Extractor.ExportedWidth()))
		_, err := fmt.Fprintf(e.Stdout, "%s\n%s would take up to %s, and is written batch by batch\n", j.describeInput(), featuresFile, size)
		return err
	}
	if err := j.SearchFeatures(); err != nil {
		return err
	}
	// Each row is needed once, so holding them serves only the cache.
	if err := j.PrepareFeatures(!e.NoCache); err != nil {
		return err
	}
	if j.Extractor.Recipe.Variety != nil {
		e.warn("the variety columns are fitted to these structures, so those of another input mean something else; --set samples.variety=0 leaves them out")
	}

	out, err := publish.Begin(c.Output.Dir, featurizeKind, e.Progress)
	if err != nil {
		return err
	}
	defer out.Abort()
	stage := e.Progress.Stage("export", samples)
	if err := out.Files(
		publish.File{Name: featuresFile, Write: func(w io.Writer) error { return j.Source().WriteMatrix(w, stage.Add) }},
		publish.File{Name: labelsFile, Write: j.Extractor.WriteLabels},
		publish.File{Name: samplesFile, Write: assemble.Samples(j.Config, j.Data).WriteSamples},
	); err != nil {
		return err
	}
	stage.Done()
	return e.summarise(fmt.Sprintf("%s for each of %s\n%s", style.Counted(j.Extractor.ExportedWidth(), "feature"),
		style.Counted(samples, j.Config.Samples.Level), terminal.Where(c.Output.Dir, nil)))
}
