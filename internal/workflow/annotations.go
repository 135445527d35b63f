package workflow

import (
	"slices"
	"strings"

	"soapmap/internal/annotate"
	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
)

func newAnnotator(c *config.Config) (*annotate.Annotator, error) {
	var specs []annotate.Spec
	for _, a := range c.Annotations {
		spec := annotate.Spec{Kind: "property", Name: a.Name, Atoms: a.Dihedral}
		if a.Dihedral != nil {
			spec.Kind = "dihedral"
		} else if slices.Contains(annotate.Kinds(), a.Name) {
			spec.Kind = a.Name
		}
		specs = append(specs, spec)
	}
	return annotate.New(specs, c.Samples.Level == config.Atom)
}

// checkAnnotations finds a wrong name or atom, also among the hull's coordinates,
// before the fit, not after it.
func (j *job) checkAnnotations() error {
	kinds := annotate.Kinds()
	for _, a := range j.Config.Annotations {
		if a.Dihedral == nil && !slices.Contains(kinds, a.Name) && !j.Data.HasProperty(a.Name) {
			return fault.Input("the annotation %q is neither built in (%s) nor a property of the input%s",
				a.Name, strings.Join(kinds, ", "), fault.Suggest(a.Name, append(kinds, j.Data.PropertyNames()...)))
		}
	}
	_, err := annotations(j.Config, j.Data.Table.Samples[:1], func(visit func(int, *atoms.Structure) error) error {
		first := j.Data.Table.Samples[0].Structure
		return j.Data.Each(first, first+1, visit)
	})
	if err != nil {
		return err
	}
	return j.checkHull()
}

// annotations returns the config's further columns for samples.
func annotations(c *config.Config, samples []sample.Sample, each func(func(int, *atoms.Structure) error) error) (report.Columns, error) {
	if len(c.Annotations) == 0 {
		return nil, nil
	}
	annotator, err := newAnnotator(c)
	if err != nil {
		return nil, err
	}
	collector, next := annotator.Collector(len(samples)), 0
	err = each(func(index int, s *atoms.Structure) error {
		var own []int
		for ; next < len(samples) && samples[next].Structure == index; next++ {
			own = append(own, int(samples[next].Atom))
		}
		if own == nil {
			return nil
		}
		return collector.Add(s, own)
	})
	if err != nil {
		return nil, err
	}
	found, err := collector.Columns()
	var columns report.Columns
	for _, a := range found {
		column := report.Column{Role: report.Annotation, Name: a.Name, Values: report.Numbers(a.Numbers)}
		if a.Labels != nil {
			column.Values = report.Texts(a.Labels)
		}
		columns = append(columns, column)
	}
	return columns, err
}
