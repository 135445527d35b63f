package workflow

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"soapmap/internal/annotate"
	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/parallel"
	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
)

// annotatedAtoms bounds the structures that wait to be annotated in parallel.
const annotatedAtoms = 50_000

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

// checkAnnotations finds a wrong name or atom before the fit, not after it.
func (j *job) checkAnnotations() error {
	kinds := annotate.Kinds()
	for _, a := range j.config.Annotations {
		if a.Dihedral == nil && !slices.Contains(kinds, a.Name) && !j.survey.HasProperty(a.Name) {
			return fault.Input("the annotation %q is neither built in (%s) nor a property of the input%s",
				a.Name, strings.Join(kinds, ", "), fault.Suggest(a.Name, append(kinds, j.survey.PropertyNames()...)))
		}
	}
	_, err := annotations(j.config, j.table.Samples[:1], func(visit func(int, *atoms.Structure) error) error {
		first := j.table.Samples[0].Structure
		return j.catalogue.Each(first, first+1, visit)
	})
	return err
}

// annotations returns the config's further columns for samples.
func annotations(c *config.Config, samples []sample.Sample, each func(func(int, *atoms.Structure) error) error) ([]report.Column, error) {
	if len(c.Annotations) == 0 {
		return nil, nil
	}
	annotator, err := newAnnotator(c)
	if err != nil {
		return nil, err
	}
	var columns []report.Column
	for _, name := range annotator.Names() {
		columns = append(columns, report.Column{Name: name, Numbers: make([]float64, 0, len(samples))})
	}
	var waiting []*atoms.Structure
	var sites [][]int
	next, atomCount := 0, 0
	flush := func() error {
		rows := make([][][]any, len(waiting))
		err := parallel.Try(len(waiting), func(_, i int) (err error) {
			rows[i], err = annotator.Values(waiting[i], sites[i])
			return err
		})
		for _, row := range slices.Concat(rows...) {
			for k, value := range row {
				appendValue(&columns[k], value)
			}
		}
		waiting, sites, atomCount = nil, nil, 0
		return err
	}
	err = each(func(index int, s *atoms.Structure) error {
		var own []int
		for ; next < len(samples) && samples[next].Structure == index; next++ {
			own = append(own, samples[next].Atom)
		}
		if own != nil {
			waiting, sites, atomCount = append(waiting, s), append(sites, own), atomCount+s.Len()
		}
		if atomCount < annotatedAtoms {
			return nil
		}
		return flush()
	})
	if err != nil {
		return nil, err
	}
	err = flush()
	return columns, err
}

// appendValue turns a column of numbers into labels at its first text.
func appendValue(column *report.Column, value any) {
	if _, isText := value.(string); isText && column.Labels == nil {
		numbers := *column
		column.Numbers, column.Labels = nil, make([]string, 0, cap(numbers.Numbers))
		for i := range numbers.Numbers {
			appendValue(column, numbers.At(i))
		}
	}
	switch number, isNumber := value.(float64); {
	case column.Labels != nil && value == nil:
		column.Labels = append(column.Labels, "")
	case column.Labels != nil:
		column.Labels = append(column.Labels, fmt.Sprint(value))
	case isNumber:
		column.Numbers = append(column.Numbers, number)
	default:
		column.Numbers = append(column.Numbers, math.NaN())
	}
}
