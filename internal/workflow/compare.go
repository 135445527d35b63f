package workflow

import (
	"io"
	"strings"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/outdir"
	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
	"soapmap/internal/report/figures"
)

// The names of compare's files.
const (
	compareTable   = "compare.csv"
	compareMetrics = "compare.json"
)

// comparedActive is the size of the sparse fits' active set, if the config has
// none and half of the training samples are more.
const comparedActive = 500

// comparison collects fits of one job.
type comparison struct {
	*job
	report.Comparison
}

// Compare fits every method on one split. Each family is tuned once, on its
// mixed method, and the other members share its γ and λ.
func (e *Env) Compare(c *config.Config) error {
	if err := outdir.Check(c.Output.Dir, compareTable, compareMetrics); err != nil && !e.DryRun {
		return err
	}
	if c.Model.Method = config.KPCovR; len(c.Targets) == 0 {
		c.Model.Method = config.KPCA
	}
	j, routes, err := e.start(c, false)
	if j != nil {
		defer j.close()
	}
	if err != nil || e.DryRun {
		return err
	}
	linear := c.Clone()
	if j.structures != nil {
		if _, err := j.partition(routes.Routes[1]); err != nil {
			return err
		}
	}
	all := &comparison{job: j}
	if c.Kernel.Type != config.Precomputed {
		if err := all.addFamily(linear, config.PCovR, config.Ridge, config.PCA, config.MDS); err != nil {
			return err
		}
	}
	if err := all.addKernelFamilies(); err != nil {
		return err
	}
	return all.write()
}

func (all *comparison) addKernelFamilies() error {
	full, sparse := all.config.Clone(), all.config.Clone()
	if full.Model.Active != config.ActiveNone {
		full.Model.Active = config.ActiveAuto
	}
	if routes, err := all.plan(full, false); err != nil || routes.Routes[0].Active > 0 {
		all.warn("the full kernel methods are left out, as they would not fit or take too long; model.active: none or samples.limit brings them in")
	} else {
		if err := all.addFamily(full, config.KPCovR, config.KRR, config.KPCA); err != nil {
			return err
		}
		sparse.Kernel.Gamma = full.Kernel.Gamma
	}
	rows := all.source(all.table, shapeOf(sparse)).Rows(all.table.In(sample.Train))
	if sparse.Model.Active <= 0 {
		sparse.Model.Active = config.Active(min(comparedActive, max(rows/2, sparse.Model.Components+1)))
	}
	if err := all.addFamily(sparse, config.KPCovR, config.KRR, config.KPCA); err != nil {
		return err
	}
	return all.addActiveSets(sparse, rows)
}

// addFamily fits the mixed method first, which resolves c, and lists it last.
func (all *comparison) addFamily(c *config.Config, mixed, regression string, unmixed ...string) error {
	methods := unmixed
	if len(c.Targets) > 0 {
		methods = append(append([]string{mixed}, unmixed...), regression)
	}
	var family []report.ComparedFit
	for i, method := range methods {
		settings := c
		if i > 0 {
			settings = c.Clone()
		}
		settings.Model.Method = method
		r, err := all.fitResult(settings)
		if fault.IsInput(err) && !c.Model.UsesKernel() {
			all.warn("the linear methods are left out: %v", err)
			return nil
		}
		if err != nil {
			return err
		}
		family = append(family, report.ComparedFit{Name: methodName(method, r.Metrics.NActive > 0), Result: r})
	}
	if len(c.Targets) > 0 {
		family = append(family[1:], family[0])
	}
	all.Fits = append(all.Fits, family...)
	return nil
}

func (all *comparison) fitResult(c *config.Config) (*report.Result, error) {
	routes, err := all.plan(c, false)
	if err != nil {
		return nil, err
	}
	all.Progress.Note("%s: %s", methodNames[c.Model.Method], routes.Describe(0))
	f, err := all.fit(c, routes.Routes[0], false)
	if err != nil {
		return nil, err
	}
	r, err := f.result()
	if err == nil {
		r.LocalFromGlobal = all.structures != nil
	}
	return r, err
}

// addActiveSets refits the resolved sparse map with growing active sets.
func (all *comparison) addActiveSets(c *config.Config, rows int) error {
	c.Model.Sweep = false
	largest := min(rows, max(2*comparedActive, int(c.Model.Active)))
	for _, size := range []int{5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000} {
		if size > largest {
			break
		}
		settings := c.Clone()
		settings.Model.Active = config.Active(size)
		r, err := all.fitResult(settings)
		if err != nil {
			return err
		}
		all.ActiveSets = append(all.ActiveSets, report.ActiveSetLoss{Active: size, Losses: r.Metrics.Losses})
	}
	return nil
}

func (all *comparison) write() error {
	wanted, c := all.config.Output, &all.Comparison
	out, err := all.beginOutput(wanted.Dir, "compare")
	if err != nil {
		return err
	}
	defer out.Abort()
	out.start(compareTable, func(w io.Writer) error { return report.WriteComparisonCSV(w, c) })
	out.start(compareMetrics, func(w io.Writer) error { return report.WriteComparisonJSON(w, c) })
	if wanted.Writes("figures") {
		out.tasks.Go(func() error { return figures.WriteComparison(c, out.writeFigure) })
	}
	if err := out.tasks.Wait(); err != nil {
		return err
	}
	if err := out.Commit(); err != nil {
		return err
	}
	var table strings.Builder
	if err := report.WriteComparisonTable(&table, c); err != nil {
		return err
	}
	if _, err := io.WriteString(all.Stdout, table.String()); err != nil {
		return err
	}
	return all.summarise("\n" + whereResults(wanted.Dir, false))
}
