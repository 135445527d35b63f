package features

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
)

// PickColumns returns, in ascending order, at most count of the exported
// columns that represent the others on the vectors x.
func (e *Extractor) PickColumns(x *mat.Dense, how kernels.Selection, count int) []int {
	columns := e.descriptor.columns()
	rows, _ := x.Dims()
	transposed := linalg.NewMatrix(len(columns), rows)
	kernels.EachRow(transposed, func(j int, values []float64) {
		if column := columns[j]; column.Index >= 0 {
			mat.Col(values, column.Index, x)
			floats.AddConst(-floats.Sum(values)/float64(rows), values)
			floats.Scale(column.Factor, values)
		}
	})
	picked := how.Pick(transposed, count, 0)
	slices.Sort(picked)
	return picked
}

// Keep narrows the vectors to some of the exported columns. nil keeps all.
func (e *Extractor) Keep(selected []int) error {
	e.Recipe.Selected, e.kept = selected, nil
	if selected == nil {
		return nil
	}
	columns := e.descriptor.columns()
	for _, j := range selected {
		if j < 0 || j >= len(columns) {
			return fault.Input("the selected column %d is not among the %d of the features", j, len(columns))
		}
		e.kept = append(e.kept, columns[j])
	}
	return nil
}
