package workflow

import (
	"slices"
	"strings"

	"soapmap/internal/base/outdir"
	"soapmap/internal/config"
	"soapmap/internal/report/assemble"
	"soapmap/internal/report/publish"
	"soapmap/internal/report/terminal"
)

const compareKind = "compare"

// Compare fits every method on one split, and sets them side by side.
func (e *Env) Compare(c *config.Config) error {
	if err := outdir.CheckFor(c.Output.Dir, compareKind, publish.CompareTable, publish.CompareMetrics); err != nil && !e.DryRun {
		return err
	}
	j, err := e.read(c.With(config.Choices{Method: config.KPCovR}))
	if err != nil {
		return err
	}
	defer j.Close()
	routes, err := j.prepare(false)
	if err != nil || e.DryRun {
		return err
	}
	all := &assemble.Comparison{}
	if err := j.Job.Compare(routes, all); err != nil {
		return err
	}

	out, err := publish.Begin(c.Output.Dir, compareKind, e.Progress)
	if err != nil {
		return err
	}
	defer out.Abort()
	if err := out.Comparison(&all.Comparison, c.Output.Write); err != nil {
		return err
	}
	if err := all.WriteTable(e.Stdout); err != nil {
		return err
	}
	closing := append(slices.Clone(all.Verdicts), terminal.Where(c.Output.Dir, nil))
	return e.summarise("\n" + strings.Join(closing, "\n"))
}
