package view

import (
	"path/filepath"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
)

// View holds the shown samples of a Result. Every column has a row per entry of Samples.
type View struct {
	report.Layout
	Result  *report.Result
	Samples []sample.Sample
	Errors  []report.Column // prediction minus value, per target

	points *Points
	shown  []int // positions in Result.Shown
}

// New returns a view of at most limit samples, evenly spaced among Result.Shown.
func New(r *report.Result, limit int) *View {
	v := &View{Result: r, Layout: r.Layout(), points: Select(r.Frame(), limit)}
	v.shown = v.points.inShown
	rows := Pick(r.Shown, v.shown)
	v.Samples = Pick(r.Samples, rows)
	for _, group := range [][]report.Column{v.Components, v.Values, v.Predicted, v.Annotations, v.Novelty} {
		for i := range group {
			group[i] = PickRows(group[i], rows)
		}
	}
	for i, values := range v.Values {
		errs := make([]float64, len(rows))
		for row := range errs {
			errs[row] = v.Predicted[i].Numbers[row] - values.Numbers[row]
		}
		v.Errors = append(v.Errors, report.Column{Name: v.Taken.Claim(values.Name + "_error"), Unit: values.Unit, Numbers: errs})
	}
	return v
}

// PickRows returns the given rows of c.
func PickRows(c report.Column, rows []int) report.Column {
	c.Numbers, c.Labels = Pick(c.Numbers, rows), Pick(c.Labels, rows)
	return c
}

// SweepColumn returns the shown rows of a column of a SweepFit's matrix.
func (v *View) SweepColumn(m *mat.Dense, column int) []float64 {
	values := make([]float64, len(v.shown))
	for i, row := range v.shown {
		values[i] = m.At(row, column)
	}
	return values
}

// Splits returns the column that says which part of the data each sample is in.
func (v *View) Splits() report.Column {
	labels := make([]string, len(v.Samples))
	for i, point := range v.Samples {
		labels[i] = report.SplitName(point.Split)
	}
	return report.Column{Name: "split", Labels: labels}
}

// Label returns a name with its unit, as axes and legends show it.
func Label(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}

var methodNames = map[string]string{
	"kpcovr": "KPCovR", "pcovr": "PCovR", "kpca": "KPCA", "pca": "PCA", "mds": "MDS", "krr": "KRR", "ridge": "Ridge",
}

// MethodName returns the method as it is printed.
func MethodName(r *report.Result) string {
	if name, ok := methodNames[r.Method]; ok {
		return name
	}
	return r.Method
}

// AlphaOneName returns the method that the α sweep ends in.
func AlphaOneName(r *report.Result) string {
	if r.Method == "pcovr" {
		return "PCA"
	}
	return "KPCA"
}

// Source names the input in a few words.
func Source(r *report.Result) string {
	files := map[string]bool{}
	for _, o := range r.Origins {
		files[o.File] = true
	}
	switch {
	case len(files) != 1:
		return strconv.Itoa(len(files)) + " files"
	case r.Origins[0].File == "-":
		return "standard input"
	}
	return filepath.Base(r.Origins[0].File)
}

// Previous is Points.Previous.
func (v *View) Previous() ([]int, error) { return v.points.Previous() }

// ReadInput is Points.ReadInput.
func (v *View) ReadInput(maxAtoms int) (*Input, error) {
	input, err := v.points.ReadInput(maxAtoms)
	if err != nil {
		return nil, err
	}
	for i := range input.Properties {
		p := &input.Properties[i]
		if p.Name = p.Heading; !p.IsText() {
			p.Numbers = v.points.Numbers(p.Column)
			continue
		}
		for _, row := range v.points.Rows {
			p.Labels = append(p.Labels, p.Text(row))
		}
	}
	return input, nil
}
