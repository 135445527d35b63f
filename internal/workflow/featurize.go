package workflow

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/memory"
	"soapmap/internal/base/npy"
	"soapmap/internal/base/outdir"
	"soapmap/internal/config"
	"soapmap/internal/features"
	"soapmap/internal/fit"
	"soapmap/internal/kernels"
	"soapmap/internal/report"
)

// The names of featurize's files.
const (
	featuresFile = "features.npy"
	labelsFile   = "features.csv"
	samplesFile  = "samples.csv"
)

// Featurize writes each sample's vector, neither centred nor scaled.
func (e *Env) Featurize(c *config.Config) error {
	if c.Kernel.Type == config.Precomputed {
		return fault.Input("a precomputed kernel has no features to write; set another kernel.type")
	}
	if err := outdir.Check(c.Output.Dir, featuresFile, labelsFile, samplesFile); err != nil && !e.DryRun {
		return err
	}
	c.Kernel.Additive = false // a row per sample
	j, err := e.read(c)
	if err != nil {
		return err
	}
	defer j.close()
	if e.DryRun {
		size := 8 * int64(len(j.table.Samples)) * int64(j.extractor.ExportedWidth())
		_, err := fmt.Fprintf(e.Stdout, "%s\n%s would take up to %s, and is written batch by batch\n", j.describeInput(), featuresFile, memory.Format(size))
		return err
	}
	prepare := j.prepareFeatures
	if e.NoCache { // each row is needed once, so holding them would serve only the cache
		prepare = j.selectColumns
	}
	if err := prepare(); err != nil {
		return err
	}
	out, err := e.beginOutput(c.Output.Dir, "featurize")
	if err != nil {
		return err
	}
	defer out.Abort()
	out.start(featuresFile, j.writeFeatures)
	out.start(labelsFile, j.writeLabels)
	out.startResult(samplesFile, report.WriteSamples, j.baseResult(c))
	if err := out.tasks.Wait(); err != nil {
		return err
	}
	if err := out.Commit(); err != nil {
		return err
	}
	return e.summarise(fmt.Sprintf("%s for each of %s\n%s", counted(j.extractor.ExportedWidth(), "feature"),
		counted(len(j.table.Samples), c.Samples.Level), whereResults(c.Output.Dir, false)))
}

func (j *job) writeFeatures(w io.Writer) error {
	n, columns := len(j.table.Samples), j.extractor.Columns()
	file, err := npy.NewWriter(w, n, len(columns))
	if err != nil {
		return err
	}
	stage := j.Progress.Stage("export", n)
	const valuesAtOnce = 1 << 16 // few enough to be still in the cache when they are written
	buffer := mat.NewDense(min(n, max(1, valuesAtOnce/len(columns))), len(columns), nil)
	step := buffer.RawMatrix().Rows
	err = j.source(j.table, shapeOf(j.config)).Each(fit.Range(0, n), func(_ int, batch *kernels.Samples) error {
		for lo := 0; lo < batch.Len(); lo += step {
			rows := min(step, batch.Len()-lo)
			features.Export(kernels.RowRange(buffer, 0, rows), kernels.RowRange(batch.X, lo, lo+rows), columns)
			if err := file.WriteRows(buffer.RawMatrix().Data[:rows*len(columns)]); err != nil {
				return err
			}
		}
		stage.Add(batch.Len())
		return nil
	})
	if err != nil {
		return err
	}
	stage.Done()
	return file.Close()
}

func (j *job) writeLabels(w io.Writer) error {
	file := csv.NewWriter(w) // which keeps its first error
	_ = file.Write([]string{"column", "label"})
	for i, column := range j.extractor.Columns() {
		_ = file.Write([]string{strconv.Itoa(i), column.Label})
	}
	file.Flush()
	return file.Error()
}
