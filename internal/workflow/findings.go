package workflow

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/findings"
	"soapmap/internal/fit"
	"soapmap/internal/report"
	"soapmap/internal/report/assemble"
	"soapmap/internal/report/reading"
)

// addFindings reads a finished frame, if the config asks for findings or a hull.
// It returns the regions of the groups, which are empty if there are none.
func (j *job) addFindings(r *fit.Result, frame *report.Frame, excluded, doubtful []findings.Remark) (*findings.Regions, error) {
	c := r.Config
	if !c.Output.Writes("findings") && c.Hull.Target == "" {
		return &findings.Regions{}, nil
	}
	o := reading.Options{Seed: c.Split.Seed, Duplicates: r.Data.Duplicates, Excluded: excluded, Outliers: doubtful}
	o.Hull = reading.Hull{Target: c.Hull.Target, Over: c.Hull.Over, KPCA: func(k int) (*mat.Dense, error) { return j.KPCA(r, k) }}
	o.Atoms, _ = r.Data.Totals()
	stage := j.Progress.Stage("findings", 0)
	regions, err := reading.Read(frame, o)
	if err == nil {
		stage.Done()
	}
	return regions, err
}

// checkHull finds a coordinate that there will not be before the fit, not after it.
func (j *job) checkHull() error {
	c := j.Config
	if c.Hull.Target == "" {
		return nil
	}
	if c.Samples.Level == config.Atom {
		return fault.Input("hull: a hull ranks whole structures, but the samples are atoms; remove hull, or set samples.level to structure")
	}
	annotator, err := newAnnotator(c)
	if err != nil {
		return err
	}
	known := slices.Concat([]string{reading.Density, reading.Composition, "kpca1", "kpca2"}, annotator.Names(), j.Data.PropertyNames())
	unknown := slices.DeleteFunc(slices.Clone(c.Hull.Over), func(name string) bool {
		ofTarget := func(t config.Target) bool { return strings.HasPrefix(name, t.Name+"_") }
		return slices.Contains(known, name) || reading.KPCAAxis(name) > 0 || name == "novelty" ||
			c.Model.MakesMap() && reading.IsAxis(name, c.Model.Components) || slices.ContainsFunc(c.Targets, ofTarget)
	})
	if len(unknown) == 0 {
		return nil
	}
	atomCount, _ := j.Data.Totals()
	descriptors, err := reading.DescriptorNames(assemble.Samples(c, j.Data), reading.Options{Seed: c.Split.Seed, Atoms: atomCount})
	if err != nil {
		return err
	}
	for _, name := range unknown {
		if !slices.Contains(descriptors, name) {
			return fault.Input("hull.over: %q is none of kpca1, kpca2, …, density and composition, nor a column, a named descriptor or a property of the input%s",
				name, fault.Suggest(name, append(known, descriptors...)))
		}
	}
	return nil
}
