package workflow

import (
	"soapmap/internal/base/outdir"
	"soapmap/internal/config"
	"soapmap/internal/findings"
	"soapmap/internal/fit"
	"soapmap/internal/report"
	"soapmap/internal/report/accuracy"
	"soapmap/internal/report/assemble"
	"soapmap/internal/report/publish"
	"soapmap/internal/report/terminal"
	"soapmap/internal/store"
)

// Run is the main job: structures in, map and report out.
func (e *Env) Run(c *config.Config) error {
	if err := checkResults(c, outdir.Fit); err != nil && !e.DryRun {
		return err
	}
	j, err := e.read(c)
	if err != nil {
		return err
	}
	defer j.Close()
	routes, err := j.prepare(false)
	if err != nil || e.DryRun {
		return err
	}
	result, err := j.Job.Run(routes)
	if err != nil {
		return err
	}
	return j.publish(result)
}

func checkResults(c *config.Config, kind string) error {
	return publish.Check(c.Output.Dir, kind, c.Output.Write, c.Samples.Level == config.Atom)
}

// publish writes a fit's files and prints its summary.
func (j *job) publish(r *fit.Result) error {
	frame, regions, err := j.describe(r)
	if err != nil {
		return err
	}
	wanted := r.Config.Output
	out, err := publish.Begin(wanted.Dir, outdir.Fit, j.Progress)
	if err != nil {
		return err
	}
	defer out.Abort()
	var model []publish.File
	if wanted.Writes("model") {
		saved := &store.Map{Program: j.Version, Config: frame.Config, Saved: r.Saved(), Regions: *regions}
		model = append(model, publish.File{Name: publish.ModelFile, Write: saved.Write})
	}
	if err := out.Frame(frame, wanted.Write, model...); err != nil {
		return err
	}
	return j.summarise(terminal.Summary(frame) + "\n" + terminal.Where(wanted.Dir, wanted.Write))
}

// describe returns all that the writers need of a fit, and the regions of its groups.
func (j *job) describe(r *fit.Result) (frame *report.Frame, regions *findings.Regions, err error) {
	frame, assessment, wanted := assemble.Run(r), accuracy.Assess(r), r.Config.Output
	doubtful := assessment.Warn(j.warn)
	var curve []fit.CurvePoint
	if publish.NeedsSweep(wanted.Write) {
		frame.Sweep = assemble.Sweep(r)
	}
	if publish.NeedsSweep(wanted.Write) || wanted.Writes("findings") {
		if curve, err = j.LearningCurve(r); err != nil {
			return nil, nil, err
		}
	}
	frame.Version, frame.Metrics, frame.Sections = j.Version, assessment.Metrics, assessment.Sections(curve)
	if err := j.annotate(r.Config, frame); err != nil {
		return nil, nil, err
	}
	regions, err = j.addFindings(r, frame, assessment.Excluded(), doubtful)
	frame.Warnings = j.warnings
	return frame, regions, err
}

func (j *job) annotate(c *config.Config, frame *report.Frame) error {
	if len(c.Annotations) == 0 {
		return nil
	}
	defer j.Progress.Stage("annotate", 0).Done()
	columns, err := annotations(c, frame.Samples, frame.EachStructure)
	frame.Add(columns...)
	return err
}
